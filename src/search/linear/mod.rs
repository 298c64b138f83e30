//! Problems whose targets are all sums: multiple-choice knapsacks with several rows.
//!
//! Independent parts are solved one by one. A part with few rows goes to the dynamic program, one
//! of many functions that share a few blocks is tabulated, and all else goes to the MILP solver.

mod highs;
mod milp;
mod prices;
mod problem;
mod stages;
pub mod step;
mod tables;
#[cfg(test)]
mod tests;

pub use highs::Effort;
pub use prices::{Prices, dot};
pub use problem::{NOISE, Problem, Row, Solution, Var, range};
pub use stages::Pass;
pub use tables::{Layout, Oracle, solve as by_tables};

use super::control::Method;
use stages::Plan;

/// The most rows for the small simplex and the dynamic program.
const FEW_ROWS: usize = 24;
/// How many partial solutions the dynamic program may look at before it gives way.
const FULL_BUDGET: usize = 6_000_000;
const QUICK_BUDGET: usize = 60_000;
/// How fast the distance between bound and cutoff grows from pass to pass.
const DEEPENING: f64 = 1.6;

/// What a search found among the solutions within its cutoff.
#[derive(Debug, Clone)]
pub struct Answer<T = Solution> {
    pub best: Option<T>,
    /// `None` if nothing is better than `best`, or nothing exists. Otherwise the search ended
    /// early, and nothing within the cutoff costs less than this.
    pub open: Option<f64>,
}

impl<T> Answer<T> {
    pub fn proved(best: Option<T>) -> Self {
        Self { best, open: None }
    }

    pub fn open(best: Option<T>, bound: f64) -> Self {
        Self { best, open: Some(bound) }
    }
}

/// Prices that give a good bound: those of the linear relaxation, or nearly.
pub fn prices(problem: &Problem, cutoff: f64, effort: Effort) -> Prices {
    if problem.rows.len() <= FEW_ROWS {
        return Prices::by_simplex(problem, cutoff);
    }
    let layout = Layout::of(problem).filter(|layout| layout.common_rows.is_empty());
    let by_owners = layout.map(|layout| layout.prices(problem));
    by_owners
        .or_else(|| milp::prices(problem, effort))
        .unwrap_or_else(|| Prices::new(problem, vec![0.0; problem.rows.len()]))
}

/// The cheapest solution that costs at most `cutoff`, as the caller's name of an option for each
/// variable. `start` names options that may make a good solution.
pub fn solve(
    mut problem: Problem,
    cutoff: f64,
    start: Option<&[u32]>,
    effort: Effort,
) -> Answer<(f64, Vec<u32>)> {
    let cutoff = step::snap(cutoff, problem.step);
    if !problem.reduce(cutoff) {
        return Answer::proved(None);
    }
    let parts = problem.split();
    let all_prices: Vec<Prices> =
        parts.iter().map(|(part, _)| prices(part, cutoff, effort)).collect();
    let mut unsolved: f64 =
        all_prices.iter().map(|prices| step::round_up(prices.bound, problem.step)).sum();
    let (mut bound, mut is_open) = (0.0, false);
    let mut best = Some((0.0, vec![0; problem.vars.len()]));
    for ((part, vars), prices) in parts.iter().zip(&all_prices) {
        unsolved -= step::round_up(prices.bound, problem.step);
        let others = bound + unsolved;
        let left =
            cutoff - others + if parts.len() > 1 { 10.0 * NOISE * others.abs() } else { 0.0 };
        let named = |(var, &at): (&Var, &usize)| {
            var.options.iter().position(|&o| Some(o) == start.map(|s| s[at]))
        };
        let start = part
            .vars
            .iter()
            .zip(vars)
            .map(named)
            .collect::<Option<_>>()
            .and_then(|i| part.checked(i));
        let answer = solve_part(
            part,
            prices,
            step::snap(left, part.step),
            start.as_ref().filter(|s| s.cost <= left),
            effort,
        );
        bound += match (&answer.best, answer.open) {
            (_, Some(open)) => step::round_up(open.max(prices.bound), part.step),
            (Some(solution), None) => solution.cost,
            (None, None) => return Answer::proved(None),
        };
        is_open |= answer.open.is_some();
        best = best.zip(answer.best.or(start)).map(|((cost, mut options), solution)| {
            for ((var, &at), index) in part.vars.iter().zip(vars).zip(solution.indexes) {
                options[at] = var.options[index];
            }
            (cost + solution.cost, options)
        });
    }
    Answer { best: best.filter(|(cost, _)| *cost <= cutoff), open: is_open.then_some(bound) }
}

/// A brief try of the dynamic program alone, which may well end open.
pub fn attempt(problem: &Problem, prices: &Prices, cutoff: f64, effort: Effort) -> Answer {
    deepen(problem, prices, step::snap(cutoff, problem.step), QUICK_BUDGET, effort)
}

fn solve_part(
    problem: &Problem,
    prices: &Prices,
    cutoff: f64,
    start: Option<&Solution>,
    effort: Effort,
) -> Answer {
    let cutoff = cutoff.min(problem.dearest());
    if prices.bound > cutoff {
        return Answer::proved(None);
    }
    if problem.rows.is_empty() || effort.control.method != Method::Milp {
        let layout = Layout::of(problem);
        let budget =
            if layout.is_some() || effort.nodes.is_some() { QUICK_BUDGET } else { FULL_BUDGET };
        let answer = deepen(problem, prices, cutoff, budget, effort);
        if answer.open.is_none() || effort.control.must_stop() {
            return answer;
        }
        if let Some(answer) =
            layout.and_then(|layout| by_tables(problem, &layout, prices, cutoff, None, effort))
        {
            return answer;
        }
    }
    // The solver sees only the options that the prices leave.
    let mut reduced = problem.clone();
    for var in &mut reduced.vars {
        var.options = (0..var.len() as u32).collect();
    }
    let cutoff =
        start.map_or(cutoff, |start| cutoff.min(start.cost + 10.0 * NOISE * start.cost.abs()));
    reduced.fix_by_reduced_cost(&prices.of_row, cutoff);
    if !reduced.reduce(cutoff) {
        return Answer::proved(None);
    }
    let position =
        |(var, &index): (&Var, &usize)| var.options.iter().position(|&o| o as usize == index);
    let start =
        start.and_then(|start| reduced.vars.iter().zip(&start.indexes).map(position).collect());
    let start = start.and_then(|indexes| reduced.checked(indexes));
    let mut answer = milp::solve(&reduced, cutoff, start.as_ref(), effort);
    for (index, var) in
        answer.best.iter_mut().flat_map(|best| best.indexes.iter_mut().zip(&reduced.vars))
    {
        *index = var.options[*index] as usize;
    }
    answer
}

/// Runs the dynamic program with a cutoff that rises from the bound. The first solution is optimal.
fn deepen(
    problem: &Problem,
    prices: &Prices,
    cutoff: f64,
    mut budget: usize,
    effort: Effort,
) -> Answer {
    let mut bound = step::round_up(prices.bound, problem.step);
    if problem.rows.len() > FEW_ROWS {
        return Answer::open(None, bound);
    }
    let plan = Plan::new(problem, &prices.of_row, |_| false);
    let mut gap = plan.typical_regret() / 32.0;
    while bound <= cutoff && bound.is_finite() {
        let reached =
            (prices.bound + gap).max(bound + 1e-4 * problem.step + 20.0 * NOISE * bound.abs());
        let limit = step::snap(reached, problem.step).min(cutoff);
        let Some(mut pass) = plan.pass(limit, &mut budget) else {
            return Answer::open(None, bound);
        };
        if let Some(solution) = pass.solutions.pop() {
            return Answer::proved(Some(solution).filter(|solution| solution.cost <= cutoff));
        }
        if limit >= cutoff {
            break;
        }
        bound = step::round_up(pass.next, problem.step).max(bound);
        gap = DEEPENING * (reached - prices.bound).max(f64::MIN_POSITIVE);
        if effort.control.must_stop() {
            return Answer::open(None, bound);
        }
    }
    Answer::proved(None)
}
