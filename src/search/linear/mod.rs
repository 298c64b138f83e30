//! Problems whose targets are all sums: multiple-choice knapsacks with several rows.
//!
//! Independent parts are solved one by one. A part with few rows goes to the dynamic program, one
//! of many functions that share a few blocks is tabulated, and all else goes to the MILP solver.

mod dynamic;
mod highs;
mod milp;
mod multipliers;
mod problem;
mod solve;
pub mod step;
mod tables;
#[cfg(test)]
mod tests;

pub use dynamic::Pass;
pub use multipliers::{Multipliers, dot};
pub use problem::{Problem, Row, Solution, Var, range};
pub use solve::{Options, attempt, multipliers, solve};
pub use tables::{Layout, Oracle, solve as by_tables};
