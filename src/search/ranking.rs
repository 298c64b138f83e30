//! The next-best designs, by Lawler's method: the designs other than a known one fall into sets
//! that agree with it up to some slot and differ there, and each set has its own best.

use super::control::Progress;
use super::optimum::SAME_COST;
use super::solver::{Found, Query, Solver};
use super::space::{Picks, Space};
use crate::study::Objective;

/// The designs that agree with `picks` before `slot`, and have none of `banned` there.
struct Set {
    picks: Picks,
    slot: usize,
    /// Kinds of units, so that designs that differ only in the cycle count as one.
    banned: Vec<usize>,
}

impl Set {
    fn allowed(&self, space: &Space) -> Vec<Vec<u32>> {
        let choices = |slot: usize| {
            let kind = |pick: u32| space.slots[slot].choices[pick as usize].kind;
            let allows = |&pick: &u32| match slot.cmp(&self.slot) {
                std::cmp::Ordering::Less => kind(pick) == kind(self.picks[slot]),
                std::cmp::Ordering::Equal => !self.banned.contains(&kind(pick)),
                std::cmp::Ordering::Greater => true,
            };
            (0..space.slots[slot].choices.len() as u32).filter(allows).collect()
        };
        (0..space.slots.len()).map(choices).collect()
    }
}

/// Up to `count` designs from `best` on, and whether their order is proved.
pub fn rank(solver: &mut Solver, best: Found, count: usize) -> (Vec<Found>, bool) {
    let (space, objective) = (solver.space, solver.space.study().objective);
    let key = |found: &Found| match objective {
        Objective::Cost => (found.cost(), found.hazard),
        Objective::Risk => (found.hazard, found.cost()),
    };
    let whole = Set { picks: best.picks.clone(), slot: 0, banned: Vec::new() };
    let (mut ranked, mut waiting) = (Vec::new(), vec![(best, whole)]);
    while !waiting.is_empty() {
        let (found, set) = waiting.remove(0);
        let picks = found.picks.clone();
        ranked.push(found);
        solver.control.report(Progress::Settled(ranked.len()));
        let places = count.saturating_sub(ranked.len());
        if places == 0 {
            break;
        }
        for slot in set.slot..space.slots.len() {
            let mut banned = if slot == set.slot { set.banned.clone() } else { Vec::new() };
            banned.push(space.slots[slot].choices[picks[slot] as usize].kind);
            let part = Set { picks: picks.clone(), slot, banned };
            solver.restrict(part.allowed(space));
            let last = waiting.get(places - 1).map_or(f64::INFINITY, |(found, _)| key(found).0);
            let answer = match objective {
                Objective::Cost => {
                    solver.solve(Query { most_cost: last * (1.0 + SAME_COST), ..Query::CHEAPEST })
                }
                Objective::Risk => solver.least_risk(None, Query::CHEAPEST),
            };
            if answer.open.is_some() {
                return (ranked, false);
            }
            let Some(found) = answer.best else { continue };
            let found = solver.settle_ties(found, objective);
            let place = waiting.partition_point(|(other, _)| key(other) <= key(&found));
            waiting.insert(place, (found, part));
            waiting.truncate(places);
        }
    }
    (ranked, true)
}
