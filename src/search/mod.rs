//! The search for the best design, the next-best ones, and the front of cost against risk.
//!
//! Every design that leaves this module has been accepted by the evaluator, and `Optimal` and
//! `Infeasible` are said only when a search ran to its end and its checks held.
//! `docs/architecture-search.md` is the guide to it.

mod answer;
mod architectures;
mod branch;
mod control;
mod ending;
mod enumeration;
mod findings;
mod front;
mod greedy;
mod ids;
mod importance;
mod linear;
mod margins;
mod model;
mod optimize;
mod optimum;
mod proof;
mod quick;
mod ranking;
mod shortlist;
mod solver;
mod space;
mod stages;
mod staircase;
mod steps;
#[cfg(test)]
mod tests;
pub mod trial;
mod units;
mod upgrades;
mod verify;

pub use control::{Control, Method, Observer, Progress};
pub use ending::{Ending, Front, Optimum};
pub use front::{Ladder, Rules, Rung, front};
pub use margins::SAME_RISK;
pub use optimize::{optimize, optimize_top};
pub use proof::{Proof, ProofMethod, Stop};
pub use shortlist::has_vast_block;
pub use verify::completed;
