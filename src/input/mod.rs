//! Users' files into checked types, with errors that name the file and the line.

pub mod builtin;
pub mod can;
pub mod catalog;
pub mod chain;
mod design;
pub mod emi;
#[cfg(fuzzing)]
pub mod fuzzing;
pub mod plausible;
pub mod resolved;
pub mod result;
pub mod schema;
pub mod source;
mod study;
pub mod table;
pub mod temperature;
pub mod text;

pub(crate) use crate::yaml;
pub use design::{load_design, parse_design};
pub use resolved::resolved_yaml;
pub use study::function::asil;
pub use study::{load_catalog, load_parts, load_study, parse_study};
