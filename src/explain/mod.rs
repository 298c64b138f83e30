//! The reasons behind an answer: margins, savings, importance, limits, conflicts and sweeps.

pub mod conflict;
mod endurance;
mod explanation;
mod importance;
pub mod sweep;
mod uncertainty;

pub use crate::search::trial::Step;
pub use conflict::{Conflict, conflict};
pub use endurance::{Endurance, Reach};
pub use explanation::{Explanation, Margin, explain};
pub use importance::{Contribution, Source, Upgrade};
pub use uncertainty::{Percentiles, Sampling, Spread, Uncertainty};
