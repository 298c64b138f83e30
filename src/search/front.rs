//! The front of cost against risk.
//!
//! A weighted sum would miss the points in the front's hollows. Where nothing but the risk ties the
//! groups together, their fronts are merged. Otherwise each point is the cheapest design with less
//! risk than the point before.

use super::control::Progress;
use super::model::{COST, Model, Selection};
use super::optimum::{SAME_COST, SAME_RISK};
use super::solver::{Found, Query, Solver};

/// The most partial designs that merging may keep.
const MOST_MERGED: usize = 20_000_000;

/// In a larger study a design of the same cost replaces a point only if it is more than a tie.
const MOST_SLOTS_FOR_NEAR_TIES: usize = 30;

/// The points, cheapest first, and whether they are all of them.
pub fn trace(solver: &mut Solver) -> (Vec<Found>, bool) {
    let control = solver.control;
    while let Some(selections) = solver.model(true).and_then(merged) {
        let mut points = Vec::new();
        for selection in &selections {
            let Some(found) = solver.accepted(selection) else { break };
            points.push(solver.with_longest_cycle(found));
            if control.must_stop() {
                return (points, false);
            }
        }
        if points.len() == selections.len() {
            return (points, true);
        }
        if !solver.is_stale() {
            break;
        }
    }
    let mut points: Vec<Found> = Vec::new();
    loop {
        let most_hazard =
            points.last().map_or(f64::INFINITY, |last| last.hazard * (1.0 - SAME_RISK));
        if most_hazard == 0.0 {
            return (points, true);
        }
        let answer = solver.solve(Query { most_hazard, ..Query::CHEAPEST });
        let Some(found) = answer.best.filter(|_| answer.open.is_none()) else {
            return (points, answer.open.is_none());
        };
        points.pop_if(|last| found.cost() <= last.cost() * (1.0 + SAME_COST));
        let is_settled =
            solver.risk_is_linear() || solver.space.slots.len() > MOST_SLOTS_FOR_NEAR_TIES;
        let found = if is_settled { found } else { solver.least_risk_at_its_cost(found) };
        points.push(solver.with_longest_cycle(found));
        control.report(Progress::Settled(points.len()));
    }
}

/// Keeps the items, sorted by cost, that each lower the risk of the one before by more than
/// `margin`; of those with the same cost, the one with the least risk.
pub fn staircase<T>(items: Vec<T>, figures: impl Fn(&T) -> (f64, f64), margin: f64) -> Vec<T> {
    let mut kept: Vec<T> = Vec::new();
    for item in items {
        let (cost, risk) = figures(&item);
        match kept.last().map(&figures) {
            Some(last) if cost <= last.0 * (1.0 + SAME_COST) && risk < last.1 => {
                *kept.last_mut().expect("it has figures") = item
            }
            Some(last) if risk >= last.1 * (1.0 - margin) => {}
            _ => kept.push(item),
        }
    }
    kept
}

/// The whole front by dominance, if the cost and one sum of hazards are the only gauges.
fn merged(model: &Model) -> Option<Vec<Selection>> {
    let risk = model.linear_risk().filter(|_| model.gauges.len() == 2)?;
    let [level] = model.cycle_levels()[..] else { return None };
    /// The cost, the hazard, the partial design that it extends and the option that it adds.
    type Partial = (f64, f64, u32, u32);
    let mut layers: Vec<Vec<Partial>> = vec![vec![(0.0, 0.0, 0, 0)]];
    for group in &model.groups {
        let offset = group.gauges.iter().find(|gauge| gauge.0 == risk).map(|gauge| gauge.1);
        let mut layer = Vec::new();
        for option in group.running_at(level, level) {
            let sums = &group.options[option as usize].sums;
            let hazard = offset.map_or(0.0, |offset| sums[offset]);
            let before = layers.last()?.iter().zip(0..);
            layer
                .extend(before.map(|(p, parent)| (p.0 + sums[COST], p.1 + hazard, parent, option)));
        }
        layer.retain(|p| p.0 <= model.gauges[COST].bound && p.1 <= model.gauges[risk].bound);
        layer.sort_by(|a, b| a.0.total_cmp(&b.0));
        layers.push(staircase(layer, |p| (p.0, p.1), 0.0));
        if layers.iter().map(Vec::len).sum::<usize>() > MOST_MERGED {
            return None;
        }
    }
    let selection = |mut partial: Partial| {
        let mut selection = vec![0; model.groups.len()];
        for (option, layer) in selection.iter_mut().zip(&layers).rev() {
            *option = partial.3;
            partial = layer[partial.2 as usize];
        }
        selection
    };
    let points = staircase(layers.last()?.clone(), |p| (p.0, p.1), SAME_RISK);
    Some(points.into_iter().map(selection).collect())
}
