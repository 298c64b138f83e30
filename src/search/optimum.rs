//! The best design: the least cost or risk, with ties settled in a fixed order.

use super::answer::Answer;
use super::control::Progress;
use super::margins::{SAME_COST, SAME_RISK};
use super::quick::Quick;
use super::solver::{Found, Query, Solver};
use crate::evaluate::Mttf;
use crate::study::Objective;
use crate::units::Span;
use crate::units::tolerance::EQUAL;

/// In a study of more slots than this, ties are settled only where that is free.
const MOST_SLOTS_FOR_TIES: usize = 150;
/// The most nodes that one question about a tie may take, times the number of slots.
const TIE_EFFORT: usize = 30_000;

impl Solver<'_> {
    /// The best design for the study's objective that is better than `start`, or else `start`.
    /// A bound is a cost, or a hazard over the lifetime.
    pub fn optimum(&mut self, start: Option<Found>) -> Answer<Found> {
        let query = Query { reports: true, ..Query::CHEAPEST };
        match self.space.study().objective {
            Objective::Cost => {
                let most_cost =
                    start.as_ref().map_or(f64::INFINITY, |own| own.cost() * (1.0 + SAME_COST));
                let chosen = start.as_ref().map(|start| &start.chosen);
                self.solve(Query { most_cost, start: chosen, ..query }).or(start)
            }
            Objective::Risk => self.least_risk(start, query),
        }
    }

    /// The least risk within the caps of `within`, which `start` keeps to.
    pub fn least_risk(&mut self, start: Option<Found>, within: Query) -> Answer<Found> {
        let (reports, within) = (within.reports, Query { reports: false, ..within });
        let lifetime = self.space.study().mission.lifetime.0;
        let (mut best, mut floor) = (start, 0.0f64);
        // Every other question asks for any improvement at all, which is how the search ends. Those
        // between halve the range in which the least risk can lie.
        let mut bold = false;
        loop {
            let ceiling = best.as_ref().map_or(f64::INFINITY, |best| best.hazard * (1.0 - EQUAL));
            if ceiling <= floor {
                return Answer::proved(best);
            }
            let direct = self.can_minimize_risk();
            let halfway = (ceiling * floor.max(ceiling * 1e-4)).sqrt();
            let most_hazard = if bold && !direct { halfway.min(ceiling) } else { ceiling };
            let objective = if direct { Objective::Risk } else { Objective::Cost };
            let answer = self.solve(Query { objective, most_hazard, ..within });
            // A deferred target may have bent the model, which then minimized the cost.
            let direct = direct && self.can_minimize_risk();
            let stop = answer.stop();
            match answer {
                Answer::Infeasible => floor = most_hazard,
                Answer::Optimal(_) | Answer::Stopped { .. } => best = answer.into_best().or(best),
            }
            if reports {
                best.iter()
                    .for_each(|best| self.control.report(Progress::Found(best.evaluation.risk)));
                self.control.report(Progress::Bound(floor / lifetime));
            }
            match stop {
                Some((bound, reason)) => {
                    let bound = if direct { bound.max(floor) } else { floor };
                    return Answer::Stopped { best, bound, reason };
                }
                None if direct => return Answer::proved(best),
                // Stages go on from one question to the next only while the cap falls, and ties are few.
                None => {
                    bold = !bold
                        && (within.nodes.is_none() || self.quick.method() != Some(Quick::Stages))
                }
            }
        }
    }

    /// Among the designs as good as `best`: the least risk or else the least cost, then the longest
    /// cycle.
    pub fn settle_ties(&mut self, mut best: Found, objective: Objective) -> Found {
        if self.space.slots.len() > MOST_SLOTS_FOR_TIES {
            return self.with_longest_cycle(best);
        }
        let bounded = Query { nodes: Some(TIE_EFFORT / self.space.slots.len()), ..Query::CHEAPEST };
        let most_hazard = match objective {
            Objective::Cost => {
                best = self.least_risk_at_its_cost(best);
                best.hazard * (1.0 + SAME_RISK)
            }
            Objective::Risk => loop {
                let (most_cost, most_hazard) =
                    (self.cheaper_than(best.cost()), best.hazard * (1.0 + EQUAL));
                let query = Query { most_cost, most_hazard, ..bounded };
                let Some(cheaper) = self.solve(query).into_best() else { break most_hazard };
                // `best` is the safest only to within `EQUAL`, and the two allowances must not add up.
                let query = Query { most_hazard: cheaper.hazard * (1.0 - EQUAL), ..bounded };
                match self.solve(query).into_best().filter(|safer| safer.hazard < best.hazard) {
                    Some(safer) => best = safer,
                    None => {
                        best = cheaper;
                        break most_hazard;
                    }
                }
            },
        };
        let as_good = Query { most_cost: best.cost() * (1.0 + SAME_COST), most_hazard, ..bounded };
        let mut has_moved = false;
        while let Some(timing) = self.space.timing(&best.chosen) {
            let shortest_cycle = timing.cycle + Span(1);
            let Some(longer) = self.solve(Query { shortest_cycle, ..as_good }).into_best() else {
                break;
            };
            (best, has_moved) = (longer, true);
        }
        match self.space.timing(&best.chosen).filter(|_| has_moved) {
            Some(timing) => {
                let within = Query { shortest_cycle: timing.cycle, ..as_good };
                self.least_risk(Some(best.clone()), within).into_best().unwrap_or(best)
            }
            None => best,
        }
    }

    pub fn least_risk_at_its_cost(&mut self, found: Found) -> Found {
        let most_cost = found.cost() * (1.0 + SAME_COST);
        let within = Query {
            most_cost,
            nodes: Some(TIE_EFFORT / self.space.slots.len()),
            ..Query::CHEAPEST
        };
        self.least_risk(Some(found.clone()), within).into_best().unwrap_or(found)
    }

    /// The same hardware at the longest cycle that is valid and adds no risk.
    pub fn with_longest_cycle(&self, found: Found) -> Found {
        let space = self.space;
        let (Some(slot), Some(now)) = (space.network_slot(), space.timing(&found.chosen)) else {
            return found;
        };
        let choices = &space.slots[slot].choices;
        let kind = choices[found.chosen[slot]].kind;
        let longer = choices.position(|choice| {
            choice.kind == kind
                && choice.timing.is_some_and(|t| {
                    t.replicas == now.replicas && t.cycle > now.cycle && t.risk <= now.risk
                })
        });
        let Some(longer) = longer else { return found };
        let mut chosen = found.chosen.clone();
        chosen[slot] = longer;
        match space.evaluate(&chosen, Mttf::Targeted) {
            Ok(evaluation) if evaluation.meets_targets() => Found { chosen, evaluation, ..found },
            _ => found,
        }
    }
}
