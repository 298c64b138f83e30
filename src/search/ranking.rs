//! The next-best designs, by Lawler's method (1972): the designs other than a known one fall into sets
//! that agree with it up to some variable and differ there, and each set has its own best.

use super::answer::Answer;
use super::control::Progress;
use super::margins::SAME_COST;
use super::problem::VariableId;
use super::proof::Stop;
use super::solver::{Found, Query, Restriction, Solver};
use crate::study::{Design, Objective};

/// Some designs, and the best of them.
struct Set {
    best: Found,
    /// One for each variable up to the last that is restricted; only that one allows several options.
    restrictions: Vec<Restriction>,
}

/// Up to `count` designs from `best` on, and why there are fewer if the search stopped.
pub fn rank(solver: &mut Solver, best: Found, count: usize) -> (Vec<Found>, Option<Stop>) {
    let study = solver.model.evaluator.study;
    let key = |found: &Found| match study.objective {
        Objective::Cost => (found.cost(), found.risk()),
        Objective::Risk => (found.risk(), found.cost()),
    };
    let variables = solver.model.variables_of(0..study.blocks.len());
    let (mut ranked, mut waiting) = (Vec::new(), vec![Set { best, restrictions: Vec::new() }]);
    while !waiting.is_empty() {
        let set = waiting.remove(0);
        // Lanes of a mix that have the same rate can trade places, which gives the same design again.
        let hardware = |found: &Found| Design { cycle: None, ..found.evaluation.design.clone() };
        if ranked.iter().all(|other| hardware(other) != hardware(&set.best)) {
            ranked.push(set.best.clone());
            solver.budget.control.report(Progress::Settled(ranked.len()));
        }
        if ranked.len() >= count {
            break;
        }
        // The smallest sets come first: they are quick, and what they hold cuts the others short.
        for place in (set.restrictions.len().saturating_sub(1)..variables.len()).rev() {
            let restrictions = differing_at(solver, &set, &variables[..=place]);
            if !restrictions[place].1.contains(&true) {
                continue;
            }
            let mut query = Query { restrictions: &restrictions, ..Query::CHEAPEST };
            let mut distinct = Vec::new();
            for other in &waiting {
                let design = hardware(&other.best);
                if !distinct.contains(&design)
                    && ranked.iter().all(|found| hardware(found) != design)
                {
                    distinct.push(design);
                }
                if ranked.len() + distinct.len() == count {
                    match study.objective {
                        Objective::Cost => query.most_cost = other.best.cost() * (1.0 + SAME_COST),
                        Objective::Risk => {
                            query.most_risk = other.best.risk() * (1.0 + super::margins::SAME_RISK)
                        }
                    }
                    break;
                }
            }
            let before = solver.budget.spent();
            let best = match solver.optimum(query) {
                Answer::Optimal(found) => {
                    solver.settle_ties(found, &restrictions, solver.budget.spent() - before)
                }
                Answer::Infeasible => continue,
                Answer::Stopped { reason, .. } => return (ranked, Some(reason)),
            };
            let place = waiting.partition_point(|other| key(&other.best) < key(&best));
            waiting.insert(place, Set { best, restrictions });
        }
    }
    (ranked, None)
}

/// The designs of a set that agree with its best in all these variables but the last, and differ there.
fn differing_at(solver: &Solver, set: &Set, variables: &[VariableId]) -> Vec<Restriction> {
    let mut restrictions = Vec::new();
    for (place, &variable) in variables.iter().enumerate() {
        let mut is_allowed = Vec::new();
        for option in 0..solver.model.statement.variables[variable].len() {
            let is_in_set =
                set.restrictions.get(place).is_none_or(|(_, is_allowed)| is_allowed[option]);
            let agrees = solver.model.are_alike(variable, option, set.best.options[variable]);
            is_allowed.push(is_in_set && agrees != (place + 1 == variables.len()));
        }
        restrictions.push((variable, is_allowed));
    }
    restrictions
}
