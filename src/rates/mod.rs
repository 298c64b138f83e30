//! A part's failure rate under a mission's temperatures and a quality grade.

mod breakdown;
mod handbook;
mod hazard;
mod mil217;
mod table;

pub use breakdown::{Breakdown, Term, breakdown, of_assembly, warnings};
pub use handbook::Handbook;
pub use hazard::{Hazard, hazard};
pub use table::RateTable;

/// Each has a folder here, with its keys, tables and formulas.
pub const HANDBOOKS: &[Handbook] = &[mil217::HANDBOOK];

/// The codes that a mission's `environment` may have.
pub fn environments() -> impl Iterator<Item = &'static str> {
    HANDBOOKS.iter().flat_map(|handbook| handbook.environments).copied()
}
