//! Outcomes over time, on the grid that an MTTF target is searched with.

use crate::reliability::Outcome;
use crate::search::control::Control;
use crate::search::ids::KindId;
use crate::search::proof::Stop;
use crate::search::space::{Kind, Space};
use crate::study::{BlockId, Entry, Holds, Reach, Rule, StatedGate, Study};
use crate::units::Hours;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::f64::consts::LN_2;
use std::sync::Arc;

/// The grid starts this many halvings below the target.
const OCTAVES_BELOW: i32 = 14;
/// It ends where even the best design has only this share of the target left to gain.
const TAIL: f64 = 1e-11;
/// The trapezoid rule errs by about exp(−14·ladders/order), with the order of [`sharpness`].
const LADDERS_PER_ORDER: f64 = 1.5;

/// The trapezoid rule in ln t, in units of the MTTF target.
#[derive(Debug)]
pub struct Grid {
    /// Rising.
    pub times: Vec<f64>,
    pub weights: Vec<f64>,
    /// The integral before the first point, with R taken as 1.
    pub head: f64,
}

impl Grid {
    /// A design whose ln(target / MTTF) on the grid is above this misses the target. It is far
    /// beyond the rule's error.
    pub const SURELY_MISSED: f64 = 1e-6;
    /// Below this it meets the target, even if R were 0 before the first point.
    pub const SURELY_MET: f64 = -2e-4;

    /// MTTF / target, from the cumulative hazard at each point.
    pub fn share_of_target(&self, mut hazard: impl FnMut(usize) -> f64) -> f64 {
        let points = self.weights.iter().enumerate();
        self.head + points.map(|(point, weight)| weight * (-hazard(point)).exp()).sum::<f64>()
    }
}

/// The outcome of each kind of a function's blocks, in the view that it has of them, at each point of its grid.
#[derive(Debug)]
pub struct Curves {
    pub grid: Grid,
    pub of_kind: FxHashMap<(KindId, usize), Vec<Outcome>>,
}

/// The curves of the functions that have needed them so far.
#[derive(Debug, Default)]
pub struct CurveCache(FxHashMap<usize, Arc<Curves>>);

impl CurveCache {
    pub fn get(
        &mut self,
        space: &Space,
        function: usize,
        target: Hours,
        control: &Control,
    ) -> Result<Arc<Curves>, Stop> {
        if let Some(curves) = self.0.get(&function) {
            return Ok(curves.clone());
        }
        let curves = Arc::new(Curves::new(space, function, target, control)?);
        Ok(self.0.entry(function).or_insert(curves).clone())
    }
}

impl Curves {
    fn new(space: &Space, function: usize, target: Hours, control: &Control) -> Result<Self, Stop> {
        let first = 2f64.powi(-OCTAVES_BELOW);
        let ladders = (LADDERS_PER_ORDER * sharpness(space, function)).ceil().max(3.0) as usize;
        let octaves = octaves(space, function, Hours(target.0 * first));
        let time = |point: usize| first * (point as f64 / ladders as f64).exp2();
        let times: Vec<f64> = (0..octaves * ladders).map(time).collect();
        let step = LN_2 / ladders as f64;
        let weights = Vec::from_iter(times.iter().map(|time| step * time));
        let blocks = space.study().possible_in(function).blocks;
        let mut kinds: Vec<(KindId, usize)> =
            blocks.iter().flat_map(|&block| kinds_of(space, function, block)).collect();
        kinds.sort_unstable();
        kinds.dedup();
        let curve = |(kind, view): (KindId, usize)| {
            control.check()?;
            let Kind { block, units, .. } = &space.kinds[kind];
            let life = space.evaluator.life(*block, view, units);
            let mut curve = vec![Outcome::UP; times.len()];
            for ladder in 0..ladders {
                let rungs = life.doubling(Hours(target.0 * times[ladder]));
                curve[ladder..].iter_mut().step_by(ladders).zip(rungs).for_each(|(at, o)| *at = o);
            }
            Ok(((kind, view), curve))
        };
        let of_kind = kinds.into_par_iter().map(curve).collect::<Result<_, Stop>>()?;
        let grid = Grid { times, weights, head: step * first / step.exp_m1() };
        Ok(Self { grid, of_kind })
    }
}

fn kinds_of(space: &Space, function: usize, block: BlockId) -> Vec<(KindId, usize)> {
    let choices = space.slots[space.slot_of[block]].choices.iter().filter(|own| own.has_units());
    let in_view = |view| choices.clone().map(move |choice| (choice.kind, view));
    let mut kinds = Vec::from_iter(space.evaluator.views_of(function, block).flat_map(in_view));
    kinds.dedup();
    kinds
}

/// How many doublings of `start` it takes until the function is down, with each block at its best.
fn octaves(space: &Space, function: usize, start: Hours) -> usize {
    let (study, structure) = (space.study(), &space.evaluator.compiled(function).structure);
    let Reach { blocks, decisions, .. } = study.possible_in(function);
    let lives_of = |&block: &BlockId| {
        let kinds = kinds_of(space, function, block)
            .into_iter()
            .map(|(kind, view)| (&space.kinds[kind], view));
        kinds
            .map(|(kind, view)| space.evaluator.life(kind.block, view, &kind.units))
            .collect::<Vec<_>>()
    };
    let lives: Vec<_> = blocks.iter().map(lives_of).collect();
    let mut ladders: Vec<Vec<_>> =
        lives.iter().map(|lives| lives.iter().map(|life| life.doubling(start)).collect()).collect();
    let mut needed = 1;
    for octave in (0..900).take_while(|&octave| start.0 * 2f64.powi(octave) < 1e307) {
        let best = ladders
            .iter_mut()
            .map(|ladders| Outcome::best(ladders.iter_mut().flat_map(Iterator::next)));
        let best = Vec::from_iter(best);
        let of_block = |block| best[blocks.partition_point(|&other| other < block)].up;
        let up = match decisions[..] {
            [] => structure.outcome(&best, &mut Vec::new()).up,
            _ => study.fold(study.functions[function].needs, of_block, |own, ups| {
                most_up(study, own, ups)
            }),
        };
        if up < f64::MIN_POSITIVE {
            break;
        }
        if up * 2f64.powi(octave - OCTAVES_BELOW) > TAIL {
            needed = octave as usize + 1;
        }
    }
    needed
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
            let staying = gate.entries.iter().zip(&ups).filter(|own| !may_leave(own.0));
            staying.map(|own| *own.1).fold(ups.iter().copied().fold(0.0, f64::max), f64::min)
        }
        Rule::AtLeast(need) => {
            ups.sort_by(f64::total_cmp);
            ups[..=ups.len() - need].iter().sum::<f64>().min(1.0)
        }
    }
}

/// The highest power of t in the function's unreliability at early times: the more failures it takes,
/// the more abruptly R falls.
fn sharpness(space: &Space, function: usize) -> f64 {
    let of_kind = |(kind, view): (KindId, usize)| {
        let Kind { block, units, .. } = &space.kinds[kind];
        space.evaluator.redundancy(*block, view, units).sharpness()
    };
    let of_block =
        |block| kinds_of(space, function, block).into_iter().map(of_kind).fold(1.0, f64::max);
    let of_gate = |gate: &StatedGate, orders: Vec<Option<f64>>| {
        let mut orders = Vec::from_iter(orders.into_iter().flatten());
        orders.sort_by(f64::total_cmp);
        match gate.rule {
            Rule::Choose(_) | Rule::All => orders.pop().unwrap_or(0.0),
            Rule::AtLeast(need) => orders[need - 1..].iter().sum(),
        }
    };
    let study = space.study();
    let of_all: f64 = study.possible_in(function).blocks.into_iter().map(of_block).sum();
    study.fold(study.functions[function].needs, of_block, of_gate).min(of_all)
}
