//! The reasons behind an answer: margins, savings, importance, limits, conflicts and sweeps.

mod alternatives;
pub mod budget;
pub mod conflict;
mod endurance;
mod explanation;
mod importance;
pub mod sweep;
mod uncertainty;

pub use crate::search::trial::Step;
pub use alternatives::Alternative;
pub use conflict::{Conflict, conflict};
pub use endurance::Reach;
pub use explanation::{Explanation, Margin, explain};
pub use importance::{Contribution, Source};
pub use uncertainty::{Percentiles, Sampling, Spread, Uncertainty};
