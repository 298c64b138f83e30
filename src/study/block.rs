//! A block: the units that do one job, and the choices that it leaves open.

use super::Variant;
use crate::diagnostic::Place;
use crate::units::{Hours, Probability, Rate};

/// An index into a study's blocks.
pub type BlockId = usize;

/// A group of units of which `need` must work.
#[derive(Debug, Clone)]
pub struct Block {
    pub name: String,
    /// Never empty, and without repeats.
    pub candidates: Vec<Variant>,
    /// The grades that the items of its assemblies may have; all, if empty.
    pub item_grades: Vec<String>,
    /// Never below `need`. See [`super::Study::count`].
    pub count: Count,
    /// At least one.
    pub need: u32,
    /// Whether units may differ in part and grade.
    pub mix: bool,
    pub coverage: Option<Probability>,
    pub latent_coverage: Option<Probability>,
    /// Whether a vote masks failures while three units work.
    pub voted: bool,
    /// The functions for which that vote holds; all, if empty.
    pub voted_for: Vec<String>,
    /// The share of uncovered failures that the units catch by comparing their results.
    pub cross_check: Probability,
    /// Whether the study states that its units' multi-point modes guard nothing in another block.
    pub multi_point_alone: bool,
    /// β; `None` where the study is silent, which counts as zero.
    pub common_cause: Option<Probability>,
    /// The share of those strikes that the units notice.
    pub common_cause_coverage: Probability,
    /// The share of the rate at which spares fail: 1 hot, 0 cold.
    pub dormancy: f64,
    pub repair: Option<Hours>,
    pub overhead: f64,
    pub spare_cost: f64,
    /// The block whose design this one must share. That block has no `same_as` itself, and every
    /// other field but `name` and `place` is a copy of its own.
    pub same_as: Option<BlockId>,
    /// The user's own chain, in place of the standard one. `count` is then fixed and `mix` is off.
    pub chain: Option<OwnChain>,
    pub place: Place,
}

impl Block {
    /// Whether it votes for a function once it has three units. `None` stands for any function.
    pub fn votes_for(&self, function: Option<&str>) -> bool {
        let is_named = |name: &str| self.voted_for.iter().any(|other| other == name);
        self.outvotes(3) && (self.voted_for.is_empty() || function.is_none_or(is_named))
    }

    /// Whether its vote masks a failure for some function if it has so many units. Unpowered spares cannot vote.
    pub fn outvotes(&self, count: u32) -> bool {
        self.voted && self.dormancy == 1.0 && count >= 3
    }

    /// How many of so many units count, with spares as far as they are powered.
    pub fn powered_units(&self, count: u32) -> f64 {
        f64::from(self.need) + f64::from(count - self.need) * self.dormancy
    }
}

/// An inclusive range of unit counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Count {
    pub min: u32,
    pub max: u32,
}

impl Count {
    pub fn exactly(count: u32) -> Self {
        Self { min: count, max: count }
    }
}

/// The condition of a block or a gate.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum State {
    Up,
    /// Down, and known to be.
    Lost,
    /// Down unnoticed.
    Violated,
}

/// A block's behaviour as named states. Lost and violated states have no way out.
#[derive(Debug, Clone, PartialEq)]
pub struct OwnChain {
    pub states: Vec<(String, State)>,
    /// An up state.
    pub initial: usize,
    pub transitions: Vec<OwnTransition>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OwnTransition {
    pub from: usize,
    pub to: usize,
    pub rate: OwnRate,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum OwnRate {
    /// A multiple of the chosen part's dangerous rate.
    Times(f64),
    /// A rate that no part changes, such as a repair.
    Fixed(Rate),
}
