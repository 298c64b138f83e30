//! The elements of a MIL-HDBK-217F model.

#[derive(Debug, Clone)]
pub struct Element {}
