//! The next-best designs, by Lawler's method: the designs other than a known one fall into sets
//! that agree with it up to some slot and differ there, and each set has its own best.

use super::answer::Answer;
use super::control::Progress;
use super::ids::{ChoiceId, Chosen, KindId, SlotId};
use super::margins::SAME_COST;
use super::model::Allowed;
use super::proof::Stop;
use super::solver::{Found, Query, Solver};
use super::space::Space;
use crate::study::Objective;

/// The designs that agree with `chosen` before `slot`, and have none of `banned` there.
struct Set {
    chosen: Chosen,
    slot: SlotId,
    banned: Vec<Essence>,
}

/// A choice without its timing, so that designs that differ only in the cycle count as one.
type Essence = (KindId, Option<usize>);

fn essence(space: &Space, slot: SlotId, choice: ChoiceId) -> Essence {
    let choice = &space.slots[slot].choices[choice];
    (choice.kind, choice.label)
}

impl Set {
    fn allowed(&self, space: &Space) -> Allowed {
        let choices = |slot: SlotId| {
            let kind = |choice: ChoiceId| essence(space, slot, choice);
            let allows = |&choice: &ChoiceId| match slot.cmp(&self.slot) {
                std::cmp::Ordering::Less => kind(choice) == kind(self.chosen[slot]),
                std::cmp::Ordering::Equal => !self.banned.contains(&kind(choice)),
                std::cmp::Ordering::Greater => true,
            };
            space.slots[slot].choices.indices().filter(allows).collect()
        };
        space.slots.indices().map(choices).collect()
    }
}

/// Up to `count` designs from `best` on, and why there are fewer if the search stopped.
pub fn rank(solver: &mut Solver, best: Found, count: usize) -> (Vec<Found>, Option<Stop>) {
    let (space, objective) = (solver.space, solver.space.study().objective);
    let key = |found: &Found| match objective {
        Objective::Cost => (found.cost(), found.hazard),
        Objective::Risk => (found.hazard, found.cost()),
    };
    let whole = Set { chosen: best.chosen.clone(), slot: SlotId::new(0), banned: Vec::new() };
    let (mut ranked, mut waiting) = (Vec::new(), vec![(best, whole)]);
    while !waiting.is_empty() {
        let (found, set) = waiting.remove(0);
        let chosen = found.chosen.clone();
        ranked.push(found);
        solver.control.report(Progress::Settled(ranked.len()));
        let places = count.saturating_sub(ranked.len());
        if places == 0 {
            break;
        }
        // The smallest sets come first: they are quick, and what they hold cuts the others short.
        for slot in space.slots.indices().skip(set.slot.index()).rev() {
            let mut banned = if slot == set.slot { set.banned.clone() } else { Vec::new() };
            banned.push(essence(space, slot, chosen[slot]));
            let part = Set { chosen: chosen.clone(), slot, banned };
            solver.restrict(part.allowed(space));
            let last = waiting.get(places - 1).map_or(f64::INFINITY, |(found, _)| key(found).0);
            let answer = match objective {
                Objective::Cost => {
                    solver.solve(Query { most_cost: last * (1.0 + SAME_COST), ..Query::CHEAPEST })
                }
                Objective::Risk => solver.least_risk(None, Query::CHEAPEST),
            };
            let found = match answer {
                Answer::Optimal(found) => solver.settle_ties(found, objective),
                Answer::Infeasible => continue,
                Answer::Stopped { reason, .. } => return (ranked, Some(reason)),
            };
            let place = waiting.partition_point(|(other, _)| key(other) < key(&found));
            waiting.insert(place, (found, part));
            waiting.truncate(places);
        }
    }
    (ranked, None)
}
