//! A figure that must not exceed a bound.

use super::curves::{Curves, Grid};
use super::tree::{CERTAIN_FAILURE, Tree};
use crate::evaluate::{BlockSil, MOST_TOLERANCE};
use crate::reliability::metrics::{Faults, Role};
use crate::reliability::{BlockFigures, Measure, Outcome};
use crate::search::ids::{SubproblemId, VariableId};
use crate::search::space::{Choice, Space};
use crate::study::{BlockId, State};
use std::sync::Arc;

/// The highest bound on a hazard, which [`CERTAIN_FAILURE`] breaks.
pub const HIGHEST_BOUND: f64 = 0.9 * CERTAIN_FAILURE;

/// What a constraint measures.
#[derive(Debug, Clone)]
pub enum Measured {
    Cost,
    Resource(usize),
    /// One side of the equation between the replicas sent and those that the network counts on.
    Replicas {
        sign: f64,
    },
    /// A cumulative hazard over the lifetime, with or without that of the `routes`; `is_risk` if the
    /// design's risk depends on it.
    Hazard {
        function: usize,
        measure: Measure,
        routes: bool,
        is_risk: bool,
    },
    Ratio(Ratio),
    Sil(Sil),
    /// ln(target / MTTF) of a function, from its hazards at the points of a grid.
    Mttf {
        function: usize,
        curves: Arc<Curves>,
    },
}

/// SPFM ≥ s is Σ (λ_SR − (1 − s)·λ_all) ≤ 0, and LFM likewise: a sum with terms of both signs.
#[derive(Debug, Clone, Copy)]
pub struct Ratio {
    pub function: usize,
    pub parts: fn(Faults) -> (f64, f64),
    /// 1 − s
    pub allowed: f64,
}

impl Ratio {
    pub fn term(&self, figures: &BlockFigures, role: Role) -> f64 {
        let (part, whole) = (self.parts)(figures.faults.in_role(role));
        part - self.allowed * whole
    }
}

/// Route 1H of a function. Without `paired`, the number of its blocks that miss `level` even with the
/// best of partners. With it, a sum that breaks if that block needs a fault tolerance of 2, and has 1.
#[derive(Debug, Clone, Copy)]
pub struct Sil {
    pub function: usize,
    pub level: u8,
    pub paired: Option<BlockId>,
}

impl Sil {
    /// Whether a block with this fault tolerance misses the level.
    pub fn is_missed(&self, figures: &BlockFigures, role: Role, fault_tolerance: u32) -> bool {
        BlockSil::new(&figures.hardware, role, fault_tolerance).highest() < self.level
    }
}

impl Measured {
    pub fn function(&self) -> Option<usize> {
        match *self {
            Self::Hazard { function, .. }
            | Self::Ratio(Ratio { function, .. })
            | Self::Sil(Sil { function, .. })
            | Self::Mttf { function, .. } => Some(function),
            Self::Cost | Self::Resource(_) | Self::Replicas { .. } => None,
        }
    }

    /// What counts as a failure, if the function's gates count.
    pub fn measure(&self) -> Option<Measure> {
        match *self {
            Self::Hazard { measure, .. } => Some(measure),
            Self::Mttf { .. } => Some(Measure::Down),
            Self::Cost
            | Self::Resource(_)
            | Self::Replicas { .. }
            | Self::Ratio(_)
            | Self::Sil(_) => None,
        }
    }

    /// The outcome at a point of one of the function's blocks, which has this choice and this view.
    pub fn outcome(&self, space: &Space, choice: &Choice, view: usize, point: usize) -> Outcome {
        match self {
            Self::Hazard { measure, .. } => {
                space.kinds[choice.kind].figures[view].outcome_for(*measure)
            }
            Self::Mttf { curves, .. } => curves.of_kind[&(choice.kind, view)][point],
            Self::Cost
            | Self::Resource(_)
            | Self::Replicas { .. }
            | Self::Ratio(_)
            | Self::Sil(_) => Outcome::UP,
        }
    }

    /// What such a block adds to the sum, given its role and what its loss and its violation alone
    /// do to the function. Of a hazard, that is what fails the function by itself.
    pub fn term(
        &self,
        space: &Space,
        choice: &Choice,
        view: usize,
        (role, effects): (Role, [State; 2]),
        point: usize,
    ) -> f64 {
        let figures = &space.kinds[choice.kind].figures[view];
        let fatal = self.measure().and_then(|measure| measure.fatal(effects));
        let hazard = match self {
            Self::Ratio(ratio) => return ratio.term(figures, role),
            Self::Sil(sil) => {
                let is_backed_up = effects[0] == State::Up;
                let tolerance = if is_backed_up { MOST_TOLERANCE } else { figures.hardware.spares };
                return f64::from(sil.paired.is_none() && sil.is_missed(figures, role, tolerance));
            }
            Self::Hazard { measure, .. } => fatal.map(|by| figures.hazard_of(by, *measure)),
            Self::Mttf { .. } => {
                fatal.map(|by| self.outcome(space, choice, view, point).hazard(by))
            }
            Self::Cost | Self::Resource(_) | Self::Replicas { .. } => None,
        };
        hazard.unwrap_or(0.0).min(CERTAIN_FAILURE) + self.of_routes(space, choice)
    }

    /// What the routes add, if the choice is the network's.
    pub fn of_routes(&self, space: &Space, choice: &Choice) -> f64 {
        let timing = choice.timing.filter(|_| matches!(self, Self::Hazard { routes: true, .. }));
        timing.map_or(0.0, |own| (own.risk * space.study().mission.lifetime.0).min(CERTAIN_FAILURE))
    }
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
        if let Measured::Mttf { curves, .. } = &self.measured { Some(&curves.grid) } else { None }
    }

    pub fn points(&self) -> usize {
        self.grid().map_or(1, |grid| grid.weights.len())
    }

    pub fn is_nonlinear(&self) -> bool {
        self.tree.is_some() || self.grid().is_some()
    }

    pub fn is_risk(&self) -> bool {
        matches!(self.measured, Measured::Hazard { is_risk: true, .. })
    }

    /// The value from the sum at each point, and each leaf's outcomes from the first point on.
    pub fn value<'a>(
        &self,
        sums: &[f64],
        leaf: impl Fn((VariableId, usize)) -> &'a [Outcome],
    ) -> f64 {
        let (mut outcomes, mut scratch) = (Vec::new(), Vec::new());
        match (self.grid(), &self.tree) {
            (None, None) => sums[0],
            (Some(grid), None) => -grid.share_of_target(|point| sums[point]).ln(),
            (None, Some(tree)) => {
                outcomes.extend(tree.leaves.iter().map(|&place| leaf(place)[0]));
                sums[0] + tree.hazard(&outcomes, &mut scratch)
            }
            (Some(grid), Some(tree)) => {
                let curve = tree.whole.curve(sums.len(), |at| leaf(tree.leaves[at]), &mut scratch);
                let terms = grid
                    .weights
                    .iter()
                    .zip(sums)
                    .zip(curve)
                    .map(|((weight, sum), own)| weight * (-sum).exp() * own.up);
                -(grid.head + terms.sum::<f64>()).ln()
            }
        }
    }
}
