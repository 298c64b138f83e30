//! The times at which an MTTF target is modelled, and each listed option's outcome at those.

use super::listing::{Kind, KindId, Listing};
use crate::evaluate::Evaluator;
use crate::reliability::{Life, Outcome};
use crate::search::control::Control;
use crate::search::formula::Grid;
use crate::search::proof::Stop;
use crate::study::{BlockId, Entry, Holds, Reach, Rule, StatedGate, Study, Units};
use crate::units::Hours;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::f64::consts::LN_2;

/// Where a block's builds are not listed, its best is not known. The grid then ends so many doublings above the
/// target, and its last time stands for all later ones, with a weight that lets any design pass that is still up there.
const OPEN_END: (i32, f64) = (12, 1e250);

/// Either grid overrates an MTTF, the coarse one by up to a thousandth. It has under half the times.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Fineness {
    #[default]
    Coarse,
    Fine,
}

#[derive(Clone, Copy)]
struct Spacing {
    /// The grid starts this many halvings below the target. Before that R is taken as 1.
    octaves_below: i32,
    /// It ends where even the best design has only this share of the target left to gain.
    tail: f64,
    /// The trapezoid rule errs by about exp(−14·ladders/order), with the order of [`Planner::sharpness`].
    ladders_per_order: f64,
    /// An MTTF on the grid may be this share too short: a hundred times the errors of the rule and the tail.
    error: f64,
}

impl Fineness {
    fn spacing(self) -> Spacing {
        match self {
            Self::Coarse => {
                Spacing { octaves_below: 6, tail: 1e-6, ladders_per_order: 1.0, error: 1e-4 }
            }
            Self::Fine => {
                Spacing { octaves_below: 12, tail: 1e-11, ladders_per_order: 1.5, error: 1e-7 }
            }
        }
    }
}

pub struct Curves {
    /// Rising.
    pub times: Vec<Hours>,
    /// The outcome at each time, for each kind in each view that the function may have of it.
    pub of_kind: FxHashMap<(KindId, usize), Vec<Outcome>>,
}

impl Curves {
    pub fn new(
        evaluator: &Evaluator,
        listing: &Listing,
        (function, target): (usize, Hours),
        fineness: Fineness,
        control: &Control,
    ) -> Result<(Self, Grid), Stop> {
        let spacing = fineness.spacing();
        let planner =
            Planner { evaluator, listing, function, reach: evaluator.study.possible_in(function) };
        let first = 2f64.powi(-spacing.octaves_below);
        let ladders = (spacing.ladders_per_order * planner.sharpness().max(2.0)).ceil() as usize;
        let is_open = planner.reach.blocks.iter().any(|&block| listing.is_vast[block]);
        let octaves = if is_open {
            (spacing.octaves_below + OPEN_END.0) as usize
        } else {
            planner.octaves(Hours(target.0 * first), spacing, control)?
        };
        let shares = Vec::from_iter(
            (0..octaves * ladders).map(|at| first * (at as f64 / ladders as f64).exp2()),
        );
        let times = Vec::from_iter(shares.iter().map(|share| Hours(target.0 * share)));
        let step = LN_2 / ladders as f64;
        let mut weights = Vec::from_iter(shares.iter().map(|share| step * share));
        if is_open {
            weights[shares.len() - 1] = OPEN_END.1;
        }
        let mut kinds =
            Vec::from_iter(planner.reach.blocks.iter().flat_map(|&block| planner.kinds_of(block)));
        kinds.sort_unstable();
        kinds.dedup();
        let curve = |(kind, view): (KindId, usize)| {
            control.check()?;
            let (life, mut curve) = (planner.life(kind, view), vec![Outcome::UP; times.len()]);
            for ladder in 0..ladders {
                for (point, outcome) in
                    curve[ladder..].iter_mut().step_by(ladders).zip(life.doubling(times[ladder]))
                {
                    *point = outcome;
                }
            }
            Ok(((kind, view), curve))
        };
        let of_kind = kinds.into_par_iter().map(curve).collect::<Result<_, Stop>>()?;
        Ok((
            Self { times, of_kind },
            Grid { weights, head: step * first / step.exp_m1(), error: spacing.error },
        ))
    }
}

struct Planner<'a> {
    evaluator: &'a Evaluator<'a>,
    listing: &'a Listing,
    function: usize,
    /// What the function may need.
    reach: Reach,
}

impl Planner<'_> {
    /// A block's listed kinds, in each view that the function may have of it.
    fn kinds_of(&self, block: BlockId) -> Vec<(KindId, usize)> {
        let mut kinds = Vec::new();
        for view in self.evaluator.views_of(self.function, block) {
            let listed = &self.listing.of_block[self.evaluator.study.leader(block)];
            kinds.extend(listed.iter().map(|listed| (listed.kind, view)));
        }
        kinds.dedup();
        kinds
    }

    fn life(&self, kind: KindId, view: usize) -> Life {
        let Kind { block, units, .. } = &self.listing.kinds[kind];
        self.evaluator.life(*block, view, units)
    }

    /// How many doublings of `start` it takes until the function is down, with each block at its best.
    fn octaves(&self, start: Hours, spacing: Spacing, control: &Control) -> Result<usize, Stop> {
        let (study, blocks) = (self.evaluator.study, &self.reach.blocks);
        let lives_of = |&block: &BlockId| {
            Vec::from_iter(
                self.kinds_of(block).into_iter().map(|(kind, view)| self.life(kind, view)),
            )
        };
        let lives = Vec::from_iter(blocks.iter().map(lives_of));
        let mut ladders = Vec::new();
        for lives in &lives {
            control.check()?;
            ladders.push(Vec::from_iter(lives.iter().map(|life| life.doubling(start))));
        }
        let mut needed = 1;
        for octave in (0..900).take_while(|&octave| start.0 * 2f64.powi(octave) < 1e307) {
            control.check()?;
            let mut best = Vec::new();
            for of_block in &mut ladders {
                best.push(Outcome::best(of_block.iter_mut().flat_map(Iterator::next)));
            }
            let up = if self.reach.decisions.is_empty() {
                let structure = &self.evaluator.compiled(self.function).structure;
                best.resize(structure.blocks().len(), Outcome::UP);
                structure.outcome(&best, &mut Vec::new()).up
            } else {
                let of_block = |block| best[blocks.partition_point(|&other| other < block)].up;
                study.fold(study.functions[self.function].needs, of_block, |gate, ups| {
                    most_up(study, gate, ups)
                })
            };
            if up < f64::MIN_POSITIVE {
                break;
            }
            if up * 2f64.powi(octave - spacing.octaves_below) > spacing.tail {
                needed = octave as usize + 1;
            }
        }
        Ok(needed)
    }

    /// The highest power of t in the function's unreliability at early times: the more failures it takes,
    /// the more abruptly R falls.
    fn sharpness(&self) -> f64 {
        let study = self.evaluator.study;
        let of_block = |id: BlockId| {
            let block = &study.blocks[id];
            let mut sharpness = 1.0f64;
            for &variant in &block.candidates {
                let units = [Units { variant, count: study.count(block, variant).max }];
                sharpness = sharpness.max(self.evaluator.redundancy(id, 0, &units).sharpness());
            }
            sharpness
        };
        let of_gate = |gate: &StatedGate, orders: Vec<Option<f64>>| {
            let mut orders = Vec::from_iter(orders.into_iter().flatten());
            orders.sort_by(f64::total_cmp);
            match gate.rule {
                Rule::Choose(_) | Rule::All => orders.pop().unwrap_or(0.0),
                Rule::AtLeast(need) => orders[need - 1..].iter().sum(),
            }
        };
        let of_all: f64 = self.reach.blocks.iter().map(|&block| of_block(block)).sum();
        study.fold(study.functions[self.function].needs, of_block, of_gate).min(of_all)
    }
}

/// A bound on the probability that a gate is up, from those of its entries, whatever they share and
/// whatever is chosen. Of any n − k + 1 entries one must be up.
fn most_up(study: &Study, gate: &StatedGate, entries: Vec<Option<f64>>) -> f64 {
    let may_leave =
        |entry: &Entry| !matches!(study.may_leave(*entry, &study.undecided()), Holds::No);
    let mut ups = Vec::from_iter(entries.iter().flatten().copied());
    match gate.rule {
        Rule::Choose(_) => ups.into_iter().fold(0.0, f64::max),
        Rule::All => {
            let staying = gate.entries.iter().zip(&ups).filter(|(entry, _)| !may_leave(entry));
            staying.map(|(_, &up)| up).fold(ups.iter().copied().fold(0.0, f64::max), f64::min)
        }
        Rule::AtLeast(need) => {
            ups.sort_by(f64::total_cmp);
            ups[..=ups.len() - need].iter().sum::<f64>().min(1.0)
        }
    }
}
