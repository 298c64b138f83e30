//! The elements of a `mil217` failure model.
