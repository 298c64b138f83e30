//! A figure that must not exceed a bound.

use super::curves::Grid;
use super::tree::{CERTAIN_FAILURE, Tree};
use crate::reliability::Outcome;
use crate::search::ids::{SubproblemId, VariableId};
use std::sync::Arc;

/// The highest bound on a hazard, which [`CERTAIN_FAILURE`] breaks.
pub const HIGHEST_BOUND: f64 = 0.9 * CERTAIN_FAILURE;

/// What a constraint measures.
#[derive(Debug, Clone)]
pub enum Measured {
    /// Cost or a resource.
    Amount,
    /// A cumulative hazard over the lifetime; `is_risk` if the design's risk depends on it.
    Hazard { is_risk: bool },
    /// A sum with terms of both signs and a bound of zero: SPFM or LFM.
    Ratio,
    /// One side of the equation between the replicas sent and those that the network counts on.
    Replicas,
    /// ln(target / MTTF) of a function, from its hazards at the points of a grid.
    Mttf { function: usize, grid: Arc<Grid> },
}

/// Σ term(variable) + hazard(tree) ≤ bound. For an MTTF that sum is taken at each point of a grid.
#[derive(Debug, Clone)]
pub struct Constraint {
    pub measured: Measured,
    pub bound: f64,
    /// The same for all constraints of one function.
    pub subproblem: SubproblemId,
    /// Each variable with a term, and the term's offset in [`Effects::sums`].
    pub members: Vec<(VariableId, usize)>,
    /// The gates whose hazard is added to the sum.
    pub tree: Option<Tree>,
}

impl Constraint {
    pub fn grid(&self) -> Option<&Grid> {
        if let Measured::Mttf { grid, .. } = &self.measured { Some(grid) } else { None }
    }

    pub fn points(&self) -> usize {
        self.grid().map_or(1, |grid| grid.weights.len())
    }

    pub fn is_nonlinear(&self) -> bool {
        self.tree.is_some() || self.grid().is_some()
    }

    pub fn is_risk(&self) -> bool {
        matches!(self.measured, Measured::Hazard { is_risk: true })
    }

    /// The value from the sum at each point, and each leaf's outcome at a point.
    pub fn value(&self, sums: &[f64], leaf: impl Fn((VariableId, usize), usize) -> Outcome) -> f64 {
        let (mut outcomes, mut scratch) = (Vec::new(), Vec::new());
        let mut at = |point: usize| {
            let Some(tree) = &self.tree else { return sums[point] };
            outcomes.clear();
            outcomes.extend(tree.leaves.iter().map(|&place| leaf(place, point)));
            sums[point] + tree.hazard(&outcomes, &mut scratch)
        };
        match self.grid() {
            Some(grid) => -grid.share_of_target(at).ln(),
            None => at(0),
        }
    }
}
