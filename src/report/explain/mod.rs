//! Explanations and conflicts, for people and as CSV.

pub mod conflict;
mod facts;
pub mod page;
pub mod words;
