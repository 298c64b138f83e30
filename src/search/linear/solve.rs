//! Splits a problem into independent parts, and picks the method for each.

use super::dynamic::{FEW_ROWS, FULL_BUDGET, QUICK_BUDGET, deepen};
use super::multipliers::Multipliers;
use super::problem::{Problem, Solution};
use super::tables::{self, Layout};
use super::{milp, step};
use crate::search::answer::Answer;
use crate::search::control::{Effort, Method};
use crate::search::ids::{Assignment, OptionId};
use crate::search::margins::SUM_ROUNDING;

/// An option for each of some variables, in their order, and what they cost.
#[derive(Debug, Clone)]
pub struct Options {
    pub cost: f64,
    pub options: Vec<OptionId>,
}

/// Multipliers that give a good bound: those of the linear relaxation, or nearly.
pub fn multipliers(problem: &Problem, cutoff: f64, effort: Effort) -> Multipliers {
    if problem.rows.len() <= FEW_ROWS {
        return Multipliers::by_simplex(problem, cutoff);
    }
    let layout = Layout::of(problem).filter(|layout| layout.common_rows.is_empty());
    let by_subproblems = layout.map(|layout| layout.multipliers(problem));
    by_subproblems
        .or_else(|| milp::multipliers(problem, effort))
        .unwrap_or_else(|| Multipliers::new(problem, vec![0.0; problem.rows.len()]))
}

/// The cheapest solution that costs at most `cutoff`. `start` may be a good one.
///
/// Costs add up over the parts. So a part may cost the cutoff, less what the others are known to
/// cost at least, and the parts' bounds add up too.
pub fn solve(
    mut problem: Problem,
    cutoff: f64,
    start: Option<&Assignment>,
    effort: Effort,
) -> Answer<Options> {
    let cutoff = step::snap(cutoff, problem.step);
    if !problem.presolve(cutoff) {
        return Answer::Infeasible;
    }
    let parts = problem.split();
    let all: Vec<Multipliers> =
        parts.iter().map(|(part, _)| multipliers(part, cutoff, effort)).collect();
    let floor = |multipliers: &Multipliers| step::round_up(multipliers.bound, problem.step);
    let mut unsolved: f64 = all.iter().map(floor).sum();
    let (mut solved, mut stop) = (0.0, None);
    let mut best =
        Some(Options { cost: 0.0, options: vec![OptionId::default(); problem.vars.len()] });
    for ((part, vars), multipliers) in parts.iter().zip(&all) {
        unsolved -= floor(multipliers);
        let others = solved + unsolved;
        let margin = if parts.len() > 1 { SUM_ROUNDING * others.abs() } else { 0.0 };
        let left = cutoff - others + margin;
        let start = start.and_then(|start| solution_of(part, start));
        let known = start.as_ref().filter(|start| start.cost <= left);
        let answer = solve_part(part, multipliers, step::snap(left, part.step), known, effort);
        match &answer {
            Answer::Optimal(solution) => solved += solution.cost,
            Answer::Infeasible => return Answer::Infeasible,
            &Answer::Stopped { bound, reason, .. } => {
                solved += step::round_up(bound.max(multipliers.bound), part.step);
                stop = Some(reason);
            }
        }
        best = best.zip(answer.into_best().or(start)).map(|(mut whole, solution)| {
            whole.cost += solution.cost;
            vars.iter()
                .zip(part.named(&solution))
                .for_each(|(&at, option)| whole.options[at] = option);
            whole
        });
    }
    Answer::new(best.filter(|best| best.cost <= cutoff), stop.map(|reason| (solved, reason)))
}

/// `None` if the problem lacks one of its options, or it breaks a row.
fn solution_of(problem: &Problem, assignment: &Assignment) -> Option<Solution> {
    let indexes =
        problem.vars.iter().map(|var| var.options.binary_search(&assignment[var.id]).ok());
    problem.checked(indexes.collect::<Option<_>>()?)
}

/// A brief try of the dynamic program alone, which may well stop.
pub fn attempt(
    problem: &Problem,
    multipliers: &Multipliers,
    cutoff: f64,
    effort: Effort,
) -> Answer<Solution> {
    deepen(problem, multipliers, step::snap(cutoff, problem.step), QUICK_BUDGET, effort)
}

/// `known` is a solution within the cutoff.
fn solve_part(
    problem: &Problem,
    multipliers: &Multipliers,
    cutoff: f64,
    known: Option<&Solution>,
    effort: Effort,
) -> Answer<Solution> {
    let cutoff = cutoff.min(problem.dearest());
    if multipliers.bound > cutoff {
        return Answer::Infeasible;
    }
    let mut floor = multipliers.bound;
    if problem.rows.is_empty() || effort.control.method != Method::Milp {
        let layout = Layout::of(problem);
        let budget =
            if layout.is_some() || !effort.is_for_proof() { QUICK_BUDGET } else { FULL_BUDGET };
        let answer = deepen(problem, multipliers, cutoff, budget, effort);
        match answer.stop() {
            Some((bound, _)) if !effort.control.must_stop() => floor = bound,
            _ => return answer,
        }
        if let Some(layout) = layout
            && let Some(answer) = tables::solve(problem, &layout, multipliers, cutoff, None, effort)
        {
            return at_least(answer, floor);
        }
    }
    at_least(milp::solve(problem, multipliers, cutoff, known.cloned(), effort), floor)
}

/// Keeps a bound that an earlier method had reached.
fn at_least(mut answer: Answer<Solution>, floor: f64) -> Answer<Solution> {
    if let Answer::Stopped { bound, .. } = &mut answer {
        *bound = bound.max(floor);
    }
    answer
}
