//! A block's chain, a function's gates, and the ISO 26262 metrics.

mod ageing;
mod block;
mod chain;
mod classes;
mod cut_sets;
mod diagram;
mod figures;
pub mod fmeda;
mod gates;
mod hardware;
mod leaves;
mod life;
pub mod metrics;
mod modules;
mod mttf;
mod outcome;
mod repair;
mod structure;
mod tail;
#[cfg(test)]
mod tests;
mod timeline;
mod unit;

pub use block::{Redundancy, Watch, may_be_violated};
pub use chain::BlockChain;
pub use classes::{Causes, Classes};
pub use cut_sets::{CutSet, CutSets, cut_sets};
pub use diagram::Diagram;
pub use figures::{BlockFigures, Reading};
pub use gates::{Gate, Identity, Node, flattened};
pub use hardware::Hardware;
pub use leaves::Leaves;
pub use life::Life;
pub use mttf::mttf;
pub use outcome::{Counted, Measure, Outcome, TINY};
pub use repair::Repaired;
pub use structure::{Structure, independent_parts};
pub use timeline::Nodes;
pub use unit::UnitRates;
