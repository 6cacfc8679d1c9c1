//! The XML readers account for all of their input.
