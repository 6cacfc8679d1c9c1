//! The limits hold, and no input is lost.
