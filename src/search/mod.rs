//! The search for the best design, the next-best ones, and the front of cost against risk.
//!
//! Every design that leaves this module has been accepted by the evaluator, and `Optimal` and
//! `Infeasible` are said only when a search ran to its end and its checks held.
//! `docs/architecture-search.md` is the guide to it.

mod answer;
mod budget;
mod control;
mod descent;
mod ending;
mod enumeration;
mod formula;
mod front;
mod greedy;
mod groundwork;
mod margins;
mod milp;
mod model;
mod neighbourhood;
mod optimize;
mod optimum;
mod portfolio;
mod presolve;
mod problem;
mod proof;
mod ranking;
mod solver;
mod staircase;
mod steps;
mod tables;
#[cfg(test)]
mod tests;
mod tree;
pub mod trial;
mod tuning;
mod units;
mod verify;

pub use control::{Control, Method, Observer, Progress};
pub use ending::{Ending, Front, Optimum};
pub use front::{Ladder, Rules, Rung};
pub use groundwork::Groundwork;
pub use margins::SAME_RISK;
pub use optimize::{optimize, optimize_top};
pub use proof::{Proof, ProofMethod, Stop};
pub use verify::completed;
