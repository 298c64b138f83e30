//! FMEDA sheets: tables with a row for each failure mode.
//!
//! Each row is a mode, a total that equals a sum of modes, or a line with no rate, mark or designator.

mod analysis;
pub mod columns;
mod components;
mod marks;
mod results;
mod rows;
mod sorting;
mod totals;

pub use analysis::Analysis;
pub use marks::{Marks, check_shares, judge_shares};
pub use results::Printed;
pub use rows::{Entry, Sheet, WHOLE_DESIGN, load, uncovered_transients};

/// A rate per hour in FIT, rounded for a message.
fn in_fit(rate: f64) -> f64 {
    (rate * 1e15).round() / 1e6
}
