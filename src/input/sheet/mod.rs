//! FMEDA sheets: tables with a row for each failure mode.

mod analysis;
pub mod columns;
mod marks;
mod rows;

pub use analysis::Analysis;
pub use marks::{check_shares, judge_shares, treatment};
pub use rows::{Entry, Printed, load};
