//! The use cases. The command is flags in and text out, around these.

pub mod bom;
mod budgets;
pub mod can_bus;
pub mod catalogs;
pub mod chains;
mod designs;
mod explanations;
pub mod fault_trees;
pub mod fmeda;
mod fronts;
pub mod interference;
mod options;
mod plain;
mod reports;
pub mod revisions;
mod schemas;
mod shown;
mod study;
mod sweeps;
pub mod upgrade;

pub use options::{Cancel, Options};
pub use schemas::Schema;
pub use shown::Shown;
pub use sweeps::Axis;
