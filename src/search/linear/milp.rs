//! A problem as a MILP with one binary for each option: the general path.
//!
//! The solver's tolerances are near 1e-9 and so are failure rates, so each row is counted from its
//! least value and scaled to about one. Rounding in that only ever loosens a row. A solution that
//! the solver accepts and the unscaled rows reject is cut off, and the solver runs again.

use super::highs::{Condition, Program, Run};
use super::multipliers::Multipliers;
use super::problem::{Problem, Solution, Var, range};
use super::step;
use crate::search::answer::Answer;
use crate::search::control::Effort;
use crate::search::ids::OptionId;
use crate::search::margins::SOLVER_TOLERANCE;
use crate::search::proof::ProofMethod;

/// A row's bound after scaling, which keeps its small terms above the solver's threshold.
const ROW_SIZE: f64 = 100.0;
/// What each scaled row is loosened by, to be well clear of the solver's tolerances.
const LOOSENING: f64 = 100.0 * SOLVER_TOLERANCE;
/// Terms below this are left out, as the solver would do.
const NEGLIGIBLE: f64 = 2.0 * SOLVER_TOLERANCE;
/// The range of the scaled cost where it has no step.
const COST_SIZE: f64 = 1e6;
/// What the scaled cutoff is raised by: well clear of the solver's tolerances, and short of a step.
const CEILING_SLACK: f64 = 0.01;

struct Milp<'a> {
    problem: &'a Problem,
    /// The problem's rows come first.
    program: Program,
    /// The column of each variable's first option.
    starts: Vec<usize>,
    row_units: Vec<f64>,
    cost_unit: f64,
    least_cost: f64,
}

impl<'a> Milp<'a> {
    fn new(problem: &'a Problem) -> Self {
        let (reach, (least_cost, most_cost)) = (problem.reach(), problem.cost_range());
        let finest = ((most_cost - least_cost) / COST_SIZE).max(f64::MIN_POSITIVE);
        let cost_unit = if problem.step > 0.0 { problem.step } else { finest };
        let room = problem.rows.iter().zip(&reach).map(|(row, r)| row.bound - r.least + r.noise);
        let room: Vec<f64> = room.collect();
        let row_units: Vec<f64> = room.iter().map(|room| (room / ROW_SIZE).max(1e-300)).collect();
        let mut rows = vec![Vec::new(); problem.rows.len()];
        let (mut program, mut starts) = (Program::default(), Vec::new());
        for var in &problem.vars {
            starts.push(program.columns.len());
            let cheapest = range(var.cost.iter().copied()).0;
            let least: Vec<f64> = var.ranges().map(|(_, least, _)| least).collect();
            for index in 0..var.len() {
                let column = program.column((var.cost[index] - cheapest) / cost_unit, true);
                for ((row, term), least) in var.terms_of(index).zip(&least) {
                    let scaled = ((term - least) / row_units[row]).min(2.0 * ROW_SIZE);
                    rows[row].extend((scaled > NEGLIGIBLE).then_some((column, scaled)));
                }
            }
        }
        let bounds = room.iter().zip(&row_units).map(|(room, unit)| room / unit + LOOSENING);
        program
            .conditions
            .extend(rows.into_iter().zip(bounds).map(|(r, b)| Condition::AtMost(r, b)));
        let choices =
            problem.vars.iter().zip(&starts).map(|(var, &s)| (s..s + var.len()).collect());
        program.conditions.extend(choices.map(Condition::OneOf));
        Self { problem, program, starts, row_units, cost_unit, least_cost }
    }

    fn indexes(&self, values: &[f64]) -> Vec<usize> {
        let chosen = |(var, &start): (&Var, &usize)| {
            (0..var.len())
                .max_by(|&a, &b| values[start + a].total_cmp(&values[start + b]))
                .unwrap_or(0)
        };
        self.problem.vars.iter().zip(&self.starts).map(chosen).collect()
    }

    /// For a row that `indexes` break, forbids every solution whose terms there are all as large.
    fn cut_off(&mut self, indexes: &[usize]) {
        let problem = self.problem;
        let mut sums = vec![0.0; problem.rows.len()];
        for (var, &index) in problem.vars.iter().zip(indexes) {
            var.terms_of(index).for_each(|(row, term)| sums[row] += term);
        }
        let broken = (0..sums.len()).find(|&row| sums[row] > problem.rows[row].bound);
        let (mut as_large, mut members) = (Vec::new(), 0.0);
        for ((var, &index), start) in problem.vars.iter().zip(indexes).zip(&self.starts) {
            let term =
                |index| var.terms_of(index).find(|&(row, _)| Some(row) == broken).map(|t| t.1);
            if term(index).is_some() {
                members += 1.0;
                as_large.extend(
                    (0..var.len()).filter(|&o| term(o) >= term(index)).map(|o| (start + o, 1.0)),
                );
            }
        }
        self.program.conditions.push(Condition::AtMost(as_large, members - 1.0));
    }
}

/// The duals of the linear relaxation, for a problem with too many rows for the small simplex.
pub fn multipliers(problem: &Problem, effort: Effort) -> Option<Multipliers> {
    let milp = Milp::new(problem);
    let duals = milp.program.duals(effort)?;
    let multiplier = |(dual, unit): (&f64, &f64)| (-dual * milp.cost_unit / unit).clamp(0.0, 1e300);
    Some(Multipliers::new(problem, duals.iter().zip(&milp.row_units).map(multiplier).collect()))
}

/// The cheapest solution within `cutoff`, which `best` is within.
///
/// The two configurations take turns. Each looks for something cheaper than the best so far, and
/// the search ends when one confirms that the other left nothing, or when our own bounds do.
pub fn solve(
    problem: &Problem,
    multipliers: &Multipliers,
    mut cutoff: f64,
    mut best: Option<Solution>,
    effort: Effort,
) -> Answer<Solution> {
    let (mut run, mut is_claimed) = (Run::Usual, false);
    loop {
        cutoff = best.as_ref().map_or(cutoff, |best| step::below(best.cost, problem.step));
        let Some(reduced) = reduced(problem, multipliers, cutoff) else {
            return Answer::proved(best);
        };
        effort.used(ProofMethod::Milp);
        let answer = run_once(&reduced, run, cutoff, effort).map(|mut solution| {
            solution.indexes = reduced.named(&solution).into_iter().map(OptionId::index).collect();
            solution
        });
        match answer {
            Answer::Stopped { .. } => return answer.or(best),
            Answer::Optimal(_) | Answer::Infeasible if !effort.is_for_proof() => {
                return answer.or(best);
            }
            Answer::Infeasible if is_claimed => {
                effort.record(|proof| proof.solver_answers += 1);
                return Answer::proved(best);
            }
            Answer::Infeasible => {}
            Answer::Optimal(better) => {
                effort.record(|proof| proof.overturned_answers += usize::from(is_claimed));
                best = Some(better);
            }
        }
        (run, is_claimed) = (run.other(), true);
    }
}

/// The problem without the options that our own bounds rule out, and with each option named by its
/// position in `problem`. `None` if they rule out every solution.
fn reduced(problem: &Problem, multipliers: &Multipliers, cutoff: f64) -> Option<Problem> {
    let mut reduced = problem.clone();
    for var in &mut reduced.vars {
        var.options = (0..var.len()).map(OptionId::new).collect();
    }
    reduced.fix_by_reduced_cost(&multipliers.of_row, cutoff);
    reduced.presolve(cutoff).then_some(reduced)
}

/// What one configuration claims. The problem has been presolved, so every row has room.
fn run_once(problem: &Problem, run: Run, cutoff: f64, effort: Effort) -> Answer<Solution> {
    let mut milp = Milp::new(problem);
    let ceiling = (cutoff - milp.least_cost) / milp.cost_unit + CEILING_SLACK;
    // Where costs are whole steps, a solution within half a step of the bound is the best.
    let gap = if problem.step > 0.0 { 0.5 } else { 0.0 };
    let within = |solution: &Solution| solution.cost <= cutoff;
    loop {
        match milp.program.solve(run, gap, ceiling, effort) {
            Answer::Infeasible => return Answer::Infeasible,
            Answer::Optimal(values) => match problem.checked(milp.indexes(&values)) {
                Some(solution) => return Answer::proved(Some(solution).filter(within)),
                None => milp.cut_off(&milp.indexes(&values)),
            },
            Answer::Stopped { best, bound, reason } => {
                let best =
                    best.and_then(|values| problem.checked(milp.indexes(&values))).filter(within);
                return Answer::Stopped {
                    best,
                    bound: milp.least_cost + bound * milp.cost_unit,
                    reason,
                };
            }
        }
    }
}
