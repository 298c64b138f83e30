//! The best design: the least cost or risk, with ties settled in a fixed order.

use super::answer::Answer;
use super::control::{Method, Progress};
use super::margins::{SAME_COST, SAME_RISK};
use super::proof::Stop;
use super::solver::{Aim, Found, Query, Restriction, Solver};
use crate::study::Objective;
use crate::units::Span;
use crate::units::tolerance::EQUAL;

/// Where no lower risk is known to be out of reach, a bold question asks for this share of the best so far.
const BOLDEST_SHARE: f64 = 0.1;
/// Greedy steps are tried under lower caps on the risk until the range that is left is this narrow.
const GREEDY_RISK_RANGE: f64 = 1.1;

impl Solver<'_> {
    /// The best design for the study's objective, among those of a query.
    pub fn optimum(&mut self, query: Query) -> Answer<Found> {
        if self.model.evaluator.study.objective == Objective::Cost || query.aim == Aim::Any {
            return self.solve(query);
        }
        if !query.is_main || self.is_risk_a_sum(&query) {
            return self.least_risk(None, query);
        }
        let start = self.least_risk(None, Query { aim: Aim::Greedy, ..query }).into_best();
        self.greedy = start.as_ref().map(Found::risk);
        match self.budget.control.method {
            Method::Greedy => Answer::Stopped { best: start, bound: 0.0, reason: Stop::Greedy },
            _ => self.least_risk(start, query),
        }
    }

    /// The least risk among the designs of a query, of which `best` is one.
    ///
    /// Unless the risk is a sum, this asks for any design under ever other caps. Every other question asks
    /// for any improvement at all, which is how the search ends. Those between are bold, and halve the
    /// range in which the least risk can lie.
    fn least_risk(&mut self, mut best: Option<Found>, within: Query) -> Answer<Found> {
        let (control, is_greedy) = (self.budget.control, within.aim == Aim::Greedy);
        let (mut floor, mut is_bold) = (0.0f64, is_greedy);
        loop {
            let ceiling =
                best.as_ref().map_or(within.most_risk, |best| self.below(best.risk(), EQUAL));
            if best.is_some() && (ceiling <= floor || ceiling < f64::MIN_POSITIVE) {
                return Answer::proved(best);
            }
            if is_greedy && ceiling <= floor * GREEDY_RISK_RANGE {
                return Answer::Stopped { best, bound: 0.0, reason: Stop::Greedy };
            }
            let mut query = Query { most_risk: ceiling, ..within };
            if self.is_risk_a_sum(&query) {
                query.objective = Objective::Risk;
            } else {
                (query.aim, query.is_main) =
                    (if is_greedy { Aim::Greedy } else { Aim::Any }, false);
                if is_bold && best.is_some() {
                    query.most_risk = (ceiling.sqrt() * floor.sqrt()).max(ceiling * BOLDEST_SHARE);
                }
            }
            let answer = self.solve(query);
            if query.objective == Objective::Risk
                && answer.stop().is_some()
                && !self.is_risk_a_sum(&query)
                && self.budget.spend(0).is_ok()
            {
                // An architecture has been added to the model, in which the risk is no sum.
                continue;
            }
            match answer {
                Answer::Optimal(found) if query.objective == Objective::Risk => {
                    (floor, best) = (found.value, Some(found))
                }
                Answer::Stopped { best: found, bound, reason }
                    if query.objective == Objective::Risk =>
                {
                    return Answer::Stopped {
                        best: found.or(best),
                        bound: bound.min(ceiling).max(floor),
                        reason,
                    };
                }
                Answer::Optimal(found) | Answer::Stopped { best: Some(found), .. } => {
                    best = Some(found)
                }
                Answer::Infeasible | Answer::Stopped { reason: Stop::Greedy, .. }
                    if best.is_some() =>
                {
                    floor = query.most_risk
                }
                Answer::Infeasible => return Answer::Infeasible,
                Answer::Stopped { reason, .. } => {
                    return Answer::Stopped { best, bound: floor, reason };
                }
            }
            if let Some(best) = best.as_ref().filter(|_| within.is_main) {
                control.report(Progress::Found(best.risk()));
                control.report(Progress::Bound(if is_greedy { 0.0 } else { floor }));
            }
            is_bold = is_greedy || !is_bold;
        }
    }

    /// Among the designs within `restrictions` that are as good as `best`: the least risk or else the least
    /// cost, then the longest cycle. This gets a bounded effort.
    pub fn settle_ties(
        &mut self,
        best: Found,
        restrictions: &[Restriction],
        work_of_proof: usize,
    ) -> Found {
        let (budget, within) = (self.budget.clone(), Query { restrictions, ..Query::CHEAPEST });
        budget.within(budget.control.tuning.work_for_ties + work_of_proof / 4, || {
            let (best, most_risk) = match self.model.evaluator.study.objective {
                Objective::Cost => {
                    let within = Query { most_cost: best.cost() * (1.0 + SAME_COST), ..within };
                    let safest =
                        self.least_risk(Some(best.clone()), within).into_best().unwrap_or(best);
                    let most_risk = safest.risk() * (1.0 + SAME_RISK);
                    (safest, most_risk)
                }
                Objective::Risk => self.cheapest_of_the_safest(best, within),
            };
            self.at_longest_cycle(best, most_risk, restrictions)
        })
    }

    /// That design, and the highest risk that ties with the least.
    fn cheapest_of_the_safest(&mut self, mut safest: Found, within: Query) -> (Found, f64) {
        loop {
            let most_risk = safest.risk() * (1.0 + EQUAL);
            let query = Query { most_cost: self.cheaper_than(safest.cost()), most_risk, ..within };
            let Some(cheaper) = self.solve(query).into_best() else { return (safest, most_risk) };
            // `safest` is so only to within `EQUAL`, and the two allowances must not add up.
            let query =
                Query { aim: Aim::Any, most_risk: cheaper.risk() * (1.0 - EQUAL), ..within };
            match self.solve(query).into_best().filter(|safer| safer.risk() < safest.risk()) {
                Some(safer) => safest = safer,
                None => return (cheaper, most_risk),
            }
        }
    }

    /// Among the designs that cost no more than `best` and keep to `most_risk`, one with the longest cycle.
    fn at_longest_cycle(
        &mut self,
        best: Found,
        most_risk: f64,
        restrictions: &[Restriction],
    ) -> Found {
        let Some((network, timings)) = self.model.timings() else { return best };
        let from = |shortest: Span| {
            let is_allowed = timings.iter().map(|timing| timing.cycle >= shortest).collect();
            [restrictions, &[(network, is_allowed)]].concat()
        };
        let as_good =
            Query { most_cost: best.cost() * (1.0 + SAME_COST), most_risk, ..Query::CHEAPEST };
        let (mut best, mut has_moved) = (self.with_longest_cycle(best), false);
        loop {
            let cycle = timings[best.options[network]].cycle;
            match self
                .solve(Query { aim: Aim::Any, restrictions: &from(cycle + Span(1)), ..as_good })
                .into_best()
            {
                Some(longer) => (best, has_moved) = (self.with_longest_cycle(longer), true),
                None if has_moved => {
                    let within = Query { restrictions: &from(cycle), ..as_good };
                    return self.least_risk(Some(best.clone()), within).into_best().unwrap_or(best);
                }
                None => return best,
            }
        }
    }

    /// The same hardware at the longest cycle that is valid and adds no risk.
    pub fn with_longest_cycle(&self, found: Found) -> Found {
        let Some((network, timings)) = self.model.timings() else { return found };
        let (taken, now) = (found.options[network], timings[found.options[network]]);
        let longer = timings.iter().enumerate().position(|(option, timing)| {
            self.model.are_alike(network, option, taken)
                && timing.replicas == now.replicas
                && timing.cycle > now.cycle
                && timing.risk <= now.risk
        });
        let Some(longer) = longer else { return found };
        let mut options = found.options.clone();
        options[network] = longer;
        match self.model.evaluate(&options) {
            Ok(evaluation) if evaluation.meets_targets() => Found { options, evaluation, ..found },
            _ => found,
        }
    }
}
