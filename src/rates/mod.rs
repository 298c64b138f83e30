//! A part's failure rate under a mission's temperatures and a quality grade.

mod breakdown;
mod confirmed;
pub mod cycles;
mod doubts;
mod handbook;
mod hazard;
mod iec61709;
mod iec62380;
mod listed;
mod mil217;
mod omissions;
mod picks;
mod table;

pub use breakdown::{Breakdown, Term, breakdown, of_assembly};
pub use doubts::{warnings, warnings_of};
pub use handbook::Handbook;
pub use hazard::{Hazard, hazard};
pub use omissions::{calendar as calendar_omissions, omissions, omissions_of};
pub use picks::MOST_PIECES;
pub use table::RateTable;

/// Each has a folder here, with its keys, tables and formulas.
pub const HANDBOOKS: &[Handbook] =
    &[mil217::HANDBOOK, iec61709::HANDBOOK, iec61709::SN_29500, iec62380::HANDBOOK];

/// The codes that a mission's `environment` may have.
pub fn environments() -> impl Iterator<Item = &'static str> {
    HANDBOOKS.iter().flat_map(|handbook| handbook.environments).copied()
}
