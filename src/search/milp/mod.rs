//! A problem as one compact mixed-integer program for HiGHS.
//!
//! Each option is a binary. Each formula is a continuous column that lies above all its facets, so the
//! program is a relaxation. A solution that the formulas themselves reject is cut off, and it is solved again.

mod highs;

use super::answer::Answer;
use super::budget::Budget;
use super::formula::Facet;
use super::margins::SOLVER_TOLERANCE;
use super::presolve::two_sided;
use super::problem::{ConstraintId, Domains, FigureId, Form, Problem, Row, Solution};
use super::proof::ProofMethod;
use highs::{Condition, Program, Run};

/// The work that a run of HiGHS counts as, for each term of the problem.
const WORK_OF_A_RUN: usize = 1000;
/// Costs that are not whole numbers are scaled so that the cutoff is this.
const SCALED_CUTOFF: f64 = 1e6;

/// The best solution within the cutoff. It is proved once both configurations of HiGHS find no better.
pub fn solve(problem: &Problem, mut cutoff: f64, budget: &Budget) -> Answer<Solution> {
    let mut domains = Domains::new(problem);
    if domains.narrow(problem).is_err() {
        return Answer::Infeasible;
    }
    budget.used(ProofMethod::Milp);
    let mut milp = Milp::new(problem, &domains);
    let (mut best, mut bound) = (None, 0.0f64);
    // The run that has left nothing within the cutoff, which the other has yet to confirm.
    let (mut run, mut unconfirmed) = (Run::Usual, false);
    while cutoff >= 0.0 {
        if let Err(reason) = budget.spend(WORK_OF_A_RUN * problem.size()) {
            return Answer::Stopped { best, bound, reason };
        }
        let (answer, scale) = milp.solve(run, cutoff, budget);
        let stop = answer.stop();
        let mut has_left_nothing = true;
        if let Some(options) = answer.into_best() {
            let (broken, solution) = (problem.broken_by(&options), problem.solution(&options));
            if stop.is_none() {
                bound = bound.max(problem.cheaper_than(solution.cost).min(cutoff));
            }
            if broken.is_empty() && solution.cost <= cutoff {
                cutoff = problem.cheaper_than(solution.cost);
                best = Some(solution);
                if std::mem::take(&mut unconfirmed) {
                    budget.record(|proof| proof.overturned_answers += 1);
                }
            } else if solution.cost <= cutoff {
                has_left_nothing = false;
                for constraint in broken {
                    milp.cut_off(constraint, &options);
                }
            }
        }
        if let Some((of_run, reason)) = stop {
            return Answer::Stopped {
                best,
                bound: bound.max((of_run / scale).min(cutoff)),
                reason,
            };
        }
        if has_left_nothing && unconfirmed {
            break;
        }
        if has_left_nothing {
            (run, unconfirmed) = (run.other(), true);
        }
    }
    budget.record(|proof| proof.solver_answers += 1);
    Answer::proved(best)
}

struct Milp<'a> {
    problem: &'a Problem,
    domains: &'a Domains,
    program: Program,
    /// For each variable, its live options with their columns.
    columns: Vec<Vec<(usize, usize)>>,
    /// For each formula, the column that runs from 0 to 1 over its range.
    formula_columns: Vec<usize>,
}

impl<'a> Milp<'a> {
    fn new(problem: &'a Problem, domains: &'a Domains) -> Self {
        let (program, columns, formula_columns) = Default::default();
        let mut milp = Self { problem, domains, program, columns, formula_columns };
        for variable in 0..problem.variables.len() {
            let live = domains.live(problem, variable);
            let columns =
                Vec::from_iter(live.map(|option| (option, milp.program.column(0.0, true))));
            milp.program
                .conditions
                .push(Condition::OneOf(columns.iter().map(|&(_, column)| column).collect()));
            milp.columns.push(columns);
        }
        for (id, figure) in problem.figures.iter().enumerate() {
            if figure.is_sum() {
                milp.formula_columns.push(usize::MAX);
                continue;
            }
            milp.formula_columns.push(milp.program.column(0.0, false));
            for Facet { constant, slopes } in figure.facets(&domains.ranges) {
                let mut weights = Vec::from_iter(figure.inputs.iter().copied().zip(slopes));
                weights.push((id, -1.0));
                milp.add_row(&weights, -constant);
            }
        }
        for (constraint, &is_met) in problem.constraints.iter().zip(&domains.is_met) {
            if !is_met {
                milp.add_row(&[(constraint.figure, 1.0)], constraint.most);
            }
        }
        milp
    }

    /// Σ weight · figure ≤ most, scaled to about one and loosened by what HiGHS would drop.
    fn add_row(&mut self, weights: &[(FigureId, f64)], most: f64) {
        let mut form = Form::within(most);
        let mut terms = Vec::new();
        for &(figure, weight) in weights {
            if self.problem.figures[figure].is_sum() {
                form.weights.push((figure, weight));
            } else {
                let range = self.domains.ranges[figure];
                form.most -= weight * range.low;
                form.magnitude += (weight * range.low).abs();
                terms.push((self.formula_columns[figure], weight * range.width()));
            }
        }
        let row = Row::new(self.problem, self.domains, &form);
        for (variable, of_option) in row.entries() {
            terms.extend(
                self.columns[variable].iter().map(|&(option, column)| (column, of_option[option])),
            );
        }
        let scale = terms.iter().map(|&(_, term)| term.abs()).fold(row.room.abs(), f64::max);
        if scale == 0.0 {
            return;
        }
        let (mut scaled, mut room) = (Vec::new(), row.room / scale + SOLVER_TOLERANCE);
        for (column, term) in terms {
            if term.abs() > 10.0 * SOLVER_TOLERANCE * scale {
                scaled.push((column, term / scale));
            } else {
                room -= (term / scale).min(0.0);
            }
        }
        self.program.conditions.push(Condition::AtMost(scaled, room));
    }

    /// These options break the constraint, and so do any that are no better in its sums.
    fn cut_off(&mut self, constraint: ConstraintId, options: &[usize]) {
        let (problem, is_two_sided) = (self.problem, two_sided(&self.problem.figures));
        let mut terms = Vec::new();
        for &id in &problem.scopes[constraint] {
            let variable = &problem.variables[id];
            for &(option, column) in &self.columns[id] {
                let is_no_better = variable.sums.iter().enumerate().all(|(slot, sum)| {
                    let (term, taken) =
                        (variable.term(option, slot), variable.term(options[id], slot));
                    term == taken
                        || (term > taken && !is_two_sided[*sum])
                        || problem.cones[constraint].binary_search(sum).is_err()
                });
                if is_no_better {
                    terms.push((column, 1.0));
                }
            }
        }
        let most = problem.scopes[constraint].len() as f64 - 1.0;
        self.program.conditions.push(Condition::AtMost(terms, most));
    }

    /// One run, and the factor that its costs were scaled by.
    fn solve(&mut self, run: Run, cutoff: f64, budget: &Budget) -> (Answer<Vec<usize>>, f64) {
        let variables = &self.problem.variables;
        let cutoff = cutoff.min(self.problem.dearest());
        let step = self.problem.cost_step();
        let (scale, gap) = match step > 0.0 {
            true => (1.0 / step, 0.25),
            false if cutoff > 0.0 => (SCALED_CUTOFF / cutoff, 0.0),
            false => (1.0, 0.0),
        };
        let ceiling = cutoff * scale + 2.0 * gap + SOLVER_TOLERANCE * SCALED_CUTOFF;
        for (variable, columns) in variables.iter().zip(&self.columns) {
            for &(option, column) in columns {
                // An option that is too dear by itself need not be any dearer, which would blur the rest.
                let cost = variable.costs[option];
                self.program.columns[column].0 =
                    if cost > cutoff { ceiling.ceil() + 1.0 } else { cost * scale };
            }
        }
        let options = |values: Vec<f64>| {
            let largest = |columns: &Vec<(usize, usize)>| {
                let taken = columns.iter().max_by(|a, b| values[a.1].total_cmp(&values[b.1]));
                taken.map_or(0, |&(option, _)| option)
            };
            self.columns.iter().map(largest).collect()
        };
        (self.program.solve(run, gap, ceiling, budget.control).map(options), scale)
    }
}
