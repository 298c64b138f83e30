//! What each use case returns. JSON, CSV, workbooks and the library all show these types.

pub mod can;
pub mod catalog;
pub mod chain;
mod conflict;
mod design;
pub mod emi;
mod message;
pub mod parts;
mod reasons;
pub mod summary;

pub use conflict::*;
pub use design::*;
pub(crate) use message::{Message, Severity};
pub use reasons::*;
