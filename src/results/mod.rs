//! What each use case returns. JSON, CSV, workbooks and the library all show these types.

pub mod can;
pub mod catalog;
pub mod chain;
mod design;
pub mod emi;
mod message;
pub mod parts;
pub mod summary;

pub use design::*;
pub(crate) use message::{Message, Severity};
