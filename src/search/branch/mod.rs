//! Branch and bound over a model with nonlinear constraints.
//!
//! At each node the nonlinear constraints are replaced by rows that every valid assignment meets. Bounds and
//! reduced costs then drop options, which tightens the rows in turn. If the best assignment under
//! the rows is valid, the node is solved; otherwise it is split.

mod gates;
mod narrow;
mod node;
mod relax;
mod rows;
mod search;
mod solve;
mod split;
mod subproblems;
mod task;

pub use solve::solve;
pub use task::{Domains, Task};
