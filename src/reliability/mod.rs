//! A block's chain, a function's gates, and the ISO 26262 metrics.

mod ageing;
mod block;
mod chain;
mod cut_sets;
mod diagram;
mod gates;
mod life;
pub mod metrics;
mod mttf;
mod outcome;
mod structure;
pub mod tail;
#[cfg(test)]
mod tests;

pub use block::Redundancy;
pub use chain::BlockChain;
pub use cut_sets::{CutSet, CutSets, cut_sets};
pub use diagram::TooEntangled;
pub use gates::{Occurrences, flattened};
pub use life::Life;
pub use mttf::mttf;
pub use outcome::{Measure, Outcome};
pub use structure::Structure;
