//! A problem as a MILP with one binary for each option: the general path.
//!
//! The solver's tolerances are near 1e-9 and so are failure rates, so each row is counted from its
//! least value and scaled to about one. Rounding in that only ever loosens a row. A solution that
//! the solver accepts and the unscaled rows reject is cut off, and the solver runs again.

use super::highs::{Constraint, Effort, Ending, Program};
use super::problem::{Problem, Solution, range};
use super::{Answer, Prices};

/// A row's bound after scaling, which keeps its small terms above the solver's threshold.
const ROW_SIZE: f64 = 100.0;
/// What each scaled row is loosened by, to be well clear of the solver's tolerances.
const LOOSENING: f64 = 1e-7;
/// Terms below this are left out, as the solver would do.
const NEGLIGIBLE: f64 = 2e-9;
/// The range of the scaled cost where it has no step.
const COST_SIZE: f64 = 1e6;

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
            .constraints
            .extend(rows.into_iter().zip(bounds).map(|(r, b)| Constraint::AtMost(r, b)));
        let choices =
            problem.vars.iter().zip(&starts).map(|(var, &s)| (s..s + var.len()).collect());
        program.constraints.extend(choices.map(Constraint::OneOf));
        Self { problem, program, starts, row_units, cost_unit, least_cost }
    }

    fn indexes(&self, values: &[f64]) -> Vec<usize> {
        let chosen = |(var, &start): (&super::Var, &usize)| {
            (0..var.len())
                .max_by(|&a, &b| values[start + a].total_cmp(&values[start + b]))
                .unwrap_or(0)
        };
        self.problem.vars.iter().zip(&self.starts).map(chosen).collect()
    }

    fn values(&self, solution: &Solution) -> Vec<f64> {
        let mut values = vec![0.0; self.program.columns.len()];
        self.starts
            .iter()
            .zip(&solution.indexes)
            .for_each(|(start, index)| values[start + index] = 1.0);
        values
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
        self.program.constraints.push(Constraint::AtMost(as_large, members - 1.0));
    }
}

/// The duals of the linear relaxation, for a problem with too many rows for the small simplex.
pub fn prices(problem: &Problem, effort: Effort) -> Option<Prices> {
    let milp = Milp::new(problem);
    let duals = milp.program.duals(effort)?;
    let price = |(dual, unit): (&f64, &f64)| (-dual * milp.cost_unit / unit).clamp(0.0, 1e300);
    Some(Prices::new(problem, duals.iter().zip(&milp.row_units).map(price).collect()))
}

/// The problem has been reduced, so every row has room. `start` is a solution that the solver begins from.
pub fn solve(problem: &Problem, cutoff: f64, start: Option<&Solution>, effort: Effort) -> Answer {
    let mut milp = Milp::new(problem);
    let start = start.map(|solution| milp.values(solution));
    // Well clear of the solver's tolerances, and short of the next step.
    let ceiling = (cutoff - milp.least_cost) / milp.cost_unit + 0.01;
    let gap = if problem.step > 0.0 { 0.5 } else { 0.0 };
    let within = |solution: &Solution| solution.cost <= cutoff;
    loop {
        match milp.program.solve(start.as_deref(), gap, ceiling, effort) {
            Ending::Infeasible => return Answer::proved(None),
            Ending::Optimal(values) => match problem.checked(milp.indexes(&values)) {
                Some(solution) => return Answer::proved(Some(solution).filter(within)),
                None => milp.cut_off(&milp.indexes(&values)),
            },
            Ending::Stopped { values, bound } => {
                let best = values.and_then(|values| problem.checked(milp.indexes(&values)));
                return Answer::open(
                    best.filter(within),
                    milp.least_cost + (bound - 1e-6) * milp.cost_unit,
                );
            }
        }
    }
}
