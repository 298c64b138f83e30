//! The search's view of a study: variables with options, and constraints on their effects.
//!
//! Most targets are a bound on a sum with one term for each block: −ln R in series, SPFM, LFM,
//! resources, cost. Two kinds are *nonlinear*: an MTTF, and gates that merging could not collapse.

mod build;
mod clusters;
mod constraint;
mod curves;
mod dominance;
mod merge;
mod targets;
mod tree;
mod variable;
mod whole;

pub use build::{Allowed, bare_variable, common_term};
pub use clusters::{labels, settled};
pub use constraint::{Constraint, HIGHEST_BOUND, Measured};
pub use curves::{CurveCache, Grid};
pub use targets::{Deferred, constraints};
pub use tree::{CERTAIN_FAILURE, Term, Tree};
pub use variable::Variable;
pub use whole::{Model, Reduction};
