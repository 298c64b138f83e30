//! A node of the search: what is left to each decision and each variable.

use crate::study::{Choices, DecisionId};
use smallvec::SmallVec;

/// Some labels of a decision, one bit each.
pub type Labels = u64;

pub fn each(mut labels: Labels) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let label = (labels != 0).then(|| labels.trailing_zeros() as usize)?;
        labels &= labels - 1;
        Some(label)
    })
}

/// For any price μ ≥ 0 on one load, c(x) ≥ Σ_v min (c_v − μ·carried_v) + μ·total.
#[derive(Debug, Clone, Copy, Default)]
pub struct Price {
    pub load: usize,
    pub mu: f64,
}

#[derive(Debug, Clone)]
pub struct State {
    /// The labels that each decision may have if it is made.
    pub labels: Vec<Labels>,
    /// Whether it surely is.
    pub is_made: Vec<bool>,
    /// The options that are left to each variable, cheapest first.
    pub options: Vec<SmallVec<[u32; 12]>>,
    /// For each block, whether it is surely there.
    pub is_present: Vec<bool>,
    /// For each function, the least that its own variables cost.
    pub own_costs: Vec<f64>,
    /// For each function, whether something of it has changed since it was last looked at.
    pub is_stale: Vec<bool>,
    pub price: Price,
    /// No design in the node costs less.
    pub bound: f64,
}

impl State {
    pub fn label(&self, decision: DecisionId) -> Option<usize> {
        let labels = self.labels[decision];
        labels.is_power_of_two().then(|| labels.trailing_zeros() as usize)
    }

    pub fn choices(&self) -> Choices {
        (0..self.labels.len()).map(|decision| self.label(decision)).collect()
    }

    /// The label of a decision that is surely made.
    pub fn picked(&self, decision: DecisionId) -> Option<usize> {
        self.label(decision).filter(|_| self.is_made[decision])
    }

    pub fn options(&self, variable: usize) -> impl Iterator<Item = usize> + Clone {
        self.options[variable].iter().map(|&option| option as usize)
    }

    /// How much is left, which every change lowers.
    pub fn size(&self) -> usize {
        let labels = self.labels.iter().map(|own| own.count_ones() as usize);
        let unsure = self.is_made.iter().chain(&self.is_present).filter(|&&is| !is).count();
        labels.chain(self.options.iter().map(SmallVec::len)).sum::<usize>() + unsure
    }
}
