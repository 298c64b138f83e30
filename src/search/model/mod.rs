//! The search's view of a study: groups of options, and gauges that their figures add up on.
//!
//! Most targets are a bound on a sum with one term for each block: −ln R in series, SPFM, LFM,
//! resources, cost. Two kinds are *curved*: an MTTF, and gates that merging could not collapse.

mod build;
mod curves;
mod dominance;
mod merge;
mod tree;

pub use build::{Deferred, Scope};
pub use curves::{CurveCache, Grid};
pub use tree::{Term, Tree};

use super::space::{Picks, Space};
use crate::reliability::{Life, Outcome, mttf};
use crate::units::Span;
use crate::units::tolerance::at_most;
use smallvec::SmallVec;
use std::sync::Arc;

/// The gauge of the total cost.
pub const COST: usize = 0;
/// Stands for an infinite hazard, which no solver could take.
pub const CERTAIN_FAILURE: f64 = 1e9;
/// The highest bound on a hazard, which [`CERTAIN_FAILURE`] breaks.
pub const HIGHEST_BOUND: f64 = 0.9 * CERTAIN_FAILURE;

/// Slots that are decided together.
#[derive(Debug, Clone, Default)]
pub struct Group {
    pub slots: Vec<usize>,
    /// The gauges that it has a term in, rising, each with its offset in [`Opt::sums`].
    pub gauges: Vec<(usize, usize)>,
    pub leaves: Vec<Leaf>,
    pub options: Vec<Opt>,
}

impl Group {
    /// The options whose parts sustain the cycle `level`, and which run at no less than `shortest`.
    pub fn running_at(&self, level: Span, shortest: Span) -> Vec<u32> {
        let fits = |option: &Opt| option.min_cycle <= level && option.cycle >= shortest;
        (0..self.options.len() as u32).filter(|&o| fits(&self.options[o as usize])).collect()
    }
}

/// An outcome that a group feeds into a gauge's tree.
#[derive(Debug, Clone, Copy)]
pub struct Leaf {
    pub gauge: usize,
    /// Its name in the tree's gates.
    pub id: usize,
    /// Where its outcomes start in [`Opt::leaves`].
    pub offset: usize,
}

/// One option of a group.
#[derive(Debug, Clone)]
pub struct Opt {
    /// A choice for each of the group's slots.
    pub picks: SmallVec<[u32; 4]>,
    /// For each gauge, a term at each of its points. The cost is first.
    pub sums: SmallVec<[f64; 4]>,
    /// For each leaf, an outcome at each of its gauge's points.
    pub leaves: Vec<Outcome>,
    pub min_cycle: Span,
    /// The longest span there is, unless the group holds the network.
    pub cycle: Span,
}

/// What a gauge measures.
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

/// A figure that must not exceed a bound.
#[derive(Debug, Clone)]
pub struct Gauge {
    pub measured: Measured,
    pub bound: f64,
    /// The same for all gauges of one function.
    pub owner: usize,
    /// Each group with a term, and the term's offset in [`Opt::sums`].
    pub members: Vec<(usize, usize)>,
    /// The gates whose hazard is added to the sum.
    pub tree: Option<Tree>,
}

impl Gauge {
    pub fn grid(&self) -> Option<&Grid> {
        if let Measured::Mttf { grid, .. } = &self.measured { Some(grid) } else { None }
    }

    pub fn points(&self) -> usize {
        self.grid().map_or(1, |grid| grid.weights.len())
    }

    pub fn is_curved(&self) -> bool {
        self.tree.is_some() || self.grid().is_some()
    }

    pub fn is_risk(&self) -> bool {
        matches!(self.measured, Measured::Hazard { is_risk: true })
    }

    /// The value from the sum at each point, and each leaf's outcome at a point.
    pub fn value(&self, sums: &[f64], leaf: impl Fn((usize, usize), usize) -> Outcome) -> f64 {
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

/// For each group, the index of its option.
pub type Selection = Vec<u32>;

#[derive(Debug)]
pub struct Model<'a> {
    pub space: &'a Space<'a>,
    pub groups: Vec<Group>,
    pub gauges: Vec<Gauge>,
}

impl Model<'_> {
    pub fn option(&self, group: usize, option: u32) -> &Opt {
        &self.groups[group].options[option as usize]
    }

    pub fn picks(&self, selection: &[u32]) -> Picks {
        let mut picks = vec![0; self.space.slots.len()];
        for (group, &option) in self.groups.iter().zip(selection) {
            for (&slot, &pick) in group.slots.iter().zip(&group.options[option as usize].picks) {
                picks[slot] = pick;
            }
        }
        picks
    }

    /// A gauge's sum at each of its points.
    pub fn sums(&self, gauge: &Gauge, selection: &[u32]) -> Vec<f64> {
        let mut sums = vec![0.0; gauge.points()];
        for &(group, offset) in &gauge.members {
            let terms = &self.option(group, selection[group]).sums[offset..];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        }
        sums
    }

    pub fn value(&self, gauge: &Gauge, selection: &[u32]) -> f64 {
        gauge.value(&self.sums(gauge, selection), |(group, offset), point| {
            self.option(group, selection[group]).leaves[offset + point]
        })
    }

    /// Whether a selection keeps a gauge within `bound`. Close to an MTTF target, the grid is not
    /// trusted to tell.
    pub fn holds(&self, gauge: &Gauge, bound: f64, selection: &[u32]) -> bool {
        let value = self.value(gauge, selection);
        match gauge.measured {
            Measured::Mttf { function, .. } if (Grid::SURELY_MET..=bound).contains(&value) => {
                let (space, picks) = (self.space, self.picks(selection));
                let structure = &space.evaluator.compiled(function).structure;
                let life = |&block: &usize| {
                    let slot = space.slot_of[block];
                    space.evaluator.life(block, &space.kind(slot, picks[slot]).units)
                };
                let lives: Vec<Life> = structure.blocks().iter().map(life).collect();
                let target = space.study().functions[function].targets.mttf;
                target.is_none_or(|target| at_most(target.0, mttf(structure, &lives).0))
            }
            _ => value <= bound,
        }
    }

    /// The design's risk, as a hazard over the lifetime.
    pub fn risk(&self, selection: &[u32]) -> f64 {
        let risks = self.gauges.iter().filter(|gauge| gauge.is_risk());
        risks.map(|gauge| self.value(gauge, selection)).fold(0.0, f64::max)
    }

    /// The one gauge that is the design's risk, if that is a plain sum and nothing else is curved.
    pub fn linear_risk(&self) -> Option<usize> {
        let mut risks = (0..self.gauges.len()).filter(|&gauge| self.gauges[gauge].is_risk());
        let only = risks.next().filter(|_| risks.next().is_none());
        only.filter(|_| !self.gauges.iter().any(Gauge::is_curved))
    }

    /// The cases that tie parts to the cycle: in each, no part needs a longer cycle than this and
    /// the network runs at none that is shorter.
    pub fn cycle_levels(&self) -> Vec<Span> {
        let options = || self.groups.iter().flat_map(|group| &group.options);
        let mut levels: Vec<Span> = options().map(|option| option.min_cycle).collect();
        levels.sort_unstable();
        levels.dedup();
        // A level adds nothing if the next one leaves the network the same cycles.
        let cycle_in = |from: Span, to: Span| options().any(|o| (from..to).contains(&o.cycle));
        let useful = levels.windows(2).filter(|pair| cycle_in(pair[0], pair[1]));
        useful.map(|pair| pair[0]).chain(levels.last().copied()).collect()
    }
}
