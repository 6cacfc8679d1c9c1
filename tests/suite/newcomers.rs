//! What people type without having read the docs.
