//! A row that every valid assignment meets, in place of a nonlinear constraint.
//!
//! An MTTF is Σ w·exp(−H) over a grid of times, which is convex in the hazards H. Its tangents
//! would exclude valid designs, so each exponential is replaced by its chord over the range that
//! its H can have. The narrower those ranges, the tighter the row.
//!
//! The inequality, for l ≤ H ≤ u: exp(−H) ≤ exp(−l) − s·(H − l), with s = (exp(−l) − exp(−u))/(u − l).
//! So MTTF ≥ target implies Σ w·s·H ≤ Σ w·(exp(−l) + s·l) − target (the secant of Falk and Soland 1969).

use super::gates::{Gates, Rises};
use super::task::Domains;
use crate::search::ids::{OptionId, VariableId};
use crate::search::linear::{dot, range};
use crate::search::margins::{GATE_ROUNDING, MANY_SUMS_ROUNDING, RANGE_ROUNDING};
use crate::search::model::{Constraint, Grid, Model};

/// What a constraint amounts to with the options that are left.
pub enum Relaxed {
    Broken,
    /// It holds whatever is chosen.
    Met,
    /// For each member of the constraint, the term of each option that is left; and the bound.
    Row(Vec<Vec<f64>>, f64),
}

/// The least and the greatest hazard at each point of a grid.
pub type Ranges = Vec<(f64, f64)>;

/// Each member's terms at one point.
pub fn terms_at(
    model: &Model,
    constraint: &Constraint,
    domains: &Domains,
    point: usize,
) -> Vec<Vec<f64>> {
    let member = |&(variable, offset): &(VariableId, usize)| {
        domains[variable]
            .iter()
            .map(|&option| model.option(variable, option).sums[offset + point])
            .collect()
    };
    constraint.members.iter().map(member).collect()
}

/// The range of the sum alone at each point.
pub fn sum_ranges(model: &Model, constraint: &Constraint, domains: &Domains) -> Ranges {
    let points = constraint.points();
    let mut ranges = vec![(0.0, 0.0); points];
    for &(variable, offset) in &constraint.members {
        let mut own = vec![(f64::INFINITY, f64::NEG_INFINITY); points];
        for &option in domains[variable].iter() {
            let terms = &model.option(variable, option).sums[offset..];
            own.iter_mut().zip(terms).for_each(|(r, &term)| *r = (r.0.min(term), r.1.max(term)));
        }
        ranges.iter_mut().zip(own).for_each(|(sum, own)| *sum = (sum.0 + own.0, sum.1 + own.1));
    }
    ranges
}

/// For each member, the sum over the points of each option's term times that point's factor.
pub fn weighted(
    model: &Model,
    constraint: &Constraint,
    domains: &Domains,
    factors: &[f64],
) -> Vec<Vec<f64>> {
    let member = |&(variable, offset): &(VariableId, usize)| {
        let term = |&option: &OptionId| {
            model.option(variable, option).sums[offset..]
                .iter()
                .zip(factors)
                .map(|(h, f)| h * f)
                .sum()
        };
        domains[variable].iter().map(term).collect()
    };
    constraint.members.iter().map(member).collect()
}

fn add(constraint: &Constraint, terms: &mut [Vec<f64>], rises: &Rises, factor: f64) {
    for (variable, rises) in rises {
        let member = constraint.members.partition_point(|&(other, _)| other < *variable);
        terms[member].iter_mut().zip(rises).for_each(|(term, rise)| *term += factor * rise);
    }
}

/// `known` holds, for an MTTF without a tree, ranges that every assignment of interest lies in; it
/// is narrowed to the options that are left.
pub fn relax(
    model: &Model,
    constraint: &Constraint,
    bound: f64,
    domains: &Domains,
    known: &mut Ranges,
) -> Relaxed {
    let sums = sum_ranges(model, constraint, domains);
    match (constraint.grid(), &constraint.tree) {
        (Some(grid), _) => mttf(model, constraint, grid, domains, &sums, known),
        (None, Some(tree)) => {
            let gates = Gates::new(model, tree, domains, 0);
            let loose = bound * (1.0 + GATE_ROUNDING);
            let room = loose - sums[0].0 - gates.least;
            if room < 0.0 {
                return Relaxed::Broken;
            }
            if sums[0].1 + gates.most() <= bound {
                return Relaxed::Met;
            }
            let mut terms = terms_at(model, constraint, domains, 0);
            add(constraint, &mut terms, &gates.rises(room), 1.0);
            Relaxed::Row(terms, loose - gates.least)
        }
        (None, None) => Relaxed::Row(terms_at(model, constraint, domains, 0), bound),
    }
}

fn mttf(
    model: &Model,
    constraint: &Constraint,
    grid: &Grid,
    domains: &Domains,
    sums: &Ranges,
    known: &mut Ranges,
) -> Relaxed {
    let needed = (-Grid::SURELY_MISSED).exp();
    let at = |point| constraint.tree.as_ref().map(|tree| Gates::new(model, tree, domains, point));
    let gates: Vec<Option<Gates>> = (0..sums.len()).map(at).collect();
    let floor = |point: usize| gates[point].as_ref().map_or(0.0, |gates| gates.least);
    if constraint.tree.is_some() || known.is_empty() {
        *known =
            sums.iter().enumerate().map(|(p, sum)| (sum.0 + floor(p), sum.1 + floor(p))).collect();
    } else {
        known.iter_mut().zip(sums).for_each(|(k, sum)| *k = (k.0.max(sum.0), k.1.min(sum.1)));
    }
    let is_empty = |&(least, most): &(f64, f64)| least > most * (1.0 + RANGE_ROUNDING);
    if known.iter().any(is_empty) || grid.share_of_target(|point| known[point].0) < needed {
        return Relaxed::Broken;
    }
    let worst = |point: usize| sums[point].1 + gates[point].as_ref().map_or(0.0, Gates::most);
    if -grid.share_of_target(worst).ln() <= Grid::SURELY_MET {
        return Relaxed::Met;
    }
    // A point that adds next to nothing even in the best case is not worth a term.
    let matters = |point: usize| grid.weights[point] * (-known[point].0).exp() > 1e-5;
    let rises = |(point, gates): (usize, &Option<Gates>)| {
        gates
            .as_ref()
            .filter(|_| matters(point))
            .map_or_else(Rises::new, |g| g.rises(f64::INFINITY))
    };
    let rises: Vec<Rises> = gates.iter().enumerate().map(rises).collect();
    for (known, rises) in known.iter_mut().zip(&rises) {
        known.1 += rises.iter().map(|(_, terms)| range(terms.iter().copied()).1).sum::<f64>();
    }
    cap_by_target(grid, known, needed);
    let slope = |(weight, &(least, most)): (&f64, &(f64, f64))| {
        let span = most - least;
        weight * (-least).exp() * if span > 0.0 { -(-span).exp_m1() / span } else { 0.0 }
    };
    let slopes: Vec<f64> = grid.weights.iter().zip(known.iter()).map(slope).collect();
    let mut terms = weighted(model, constraint, domains, &slopes);
    rises.iter().zip(&slopes).for_each(|(rises, &slope)| add(constraint, &mut terms, rises, slope));
    let start =
        slopes.iter().enumerate().map(|(point, slope)| slope * (known[point].0 - floor(point)));
    let best = grid.share_of_target(|point| known[point].0);
    Relaxed::Row(terms, best * (1.0 + MANY_SUMS_ROUNDING) - needed + start.sum::<f64>())
}

/// A hazard never falls with time, so one that is too high at one point spoils all later ones.
fn cap_by_target(grid: &Grid, ranges: &mut Ranges, needed: f64) {
    let best: Vec<f64> = ranges.iter().map(|range| (-range.0).exp()).collect();
    let mut before = grid.head;
    for point in 0..best.len() {
        // With R = r here, the points up to some later one have at most r, and the rest their best.
        let (mut flat, mut later) = (0.0, dot(&grid.weights[point..], &best[point..]));
        let mut least = 0.0f64;
        for (weight, best) in grid.weights.iter().zip(&best).skip(point) {
            flat += weight;
            later -= weight * best;
            least = least
                .max((needed - before - later.max(0.0) - RANGE_ROUNDING * (1.0 + later)) / flat);
        }
        ranges[point].1 = ranges[point].1.min(-least.ln()).max(ranges[point].0);
        before += grid.weights[point] * best[point];
    }
}
