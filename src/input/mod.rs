//! Users' files into checked types, with errors that name the file and the line.

pub mod bom;
pub mod builtin;
pub mod can;
pub mod catalog;
pub mod chain;
pub mod columns;
mod design;
pub mod emi;
mod forms;
#[cfg(fuzzing)]
pub mod fuzzing;
mod keys;
pub mod open_psa;
pub mod plausible;
pub mod provenance;
pub mod resolved;
pub mod result;
pub mod schema;
pub mod sheet;
pub mod source;
mod study;
pub mod table;
pub mod temperature;
pub mod text;
pub mod typical;
pub mod upgrade;

pub use design::{design_of, load_design, parse_design};
pub use resolved::resolved_yaml;
pub use study::load::{
    changes, load_catalog, load_draft, load_parts, load_study, mission_of, of_unit, parse_study,
    reload,
};
pub use study::rated_for;
