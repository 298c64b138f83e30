//! One function's own problem, and its table.

use super::layout::Layout;
use super::master::Table;
use crate::search::control::Effort;
use crate::search::ids::SubproblemId;
use crate::search::linear::dynamic::{FULL_BUDGET, Pass, Plan, deepen};
use crate::search::linear::multipliers::Multipliers;
use crate::search::linear::problem::{Problem, Row, Solution, range};

const MOST_ENTRIES: usize = 50_000;
const BUDGET: usize = 3_000_000;
/// A table starts with about this many entries, unless they lie far apart.
const FIRST_ENTRIES: usize = 100;
const GROWTH: f64 = 1.3;

/// Solves the subproblems whose rows only approximate their targets.
pub trait Oracle: Sync {
    fn covers(&self, subproblem: SubproblemId) -> bool;

    /// For each setting of the variables `keys`, the best valid solution within `cutoff`, at the
    /// costs of `part`. `None` if the search had to stop first.
    fn pass(
        &self,
        subproblem: SubproblemId,
        part: &Problem,
        keys: &[usize],
        cutoff: f64,
    ) -> Option<Pass>;
}

/// A shared variable has this subproblem's share of its cost here, and the common rows are dualized into
/// the costs.
pub struct Part<'a> {
    subproblem: SubproblemId,
    /// Its own rows, then the common rows and the plain cost, which are only carried along.
    problem: Problem,
    own_rows: usize,
    multipliers: Multipliers,
    /// What solves it, if its rows only stand in for nonlinear constraints.
    oracle: Option<&'a dyn Oracle>,
    /// Its variables' indexes in the whole problem.
    pub vars: Vec<usize>,
    /// The positions of the shared ones.
    shared: Vec<usize>,
    pub solutions: Vec<Solution>,
    /// What a solution costs at least if no entry is as good.
    beyond: f64,
    /// How far above the bound the table reaches, and how far it must.
    depth: f64,
    wanted: f64,
}

impl<'a> Part<'a> {
    pub fn new(
        whole: &Problem,
        layout: &Layout,
        multipliers: &Multipliers,
        subproblem: SubproblemId,
        oracle: Option<&'a dyn Oracle>,
    ) -> Self {
        let vars = layout.subproblems[&subproblem].clone();
        let (mut problem, rows) = whole.part(&vars, |row| {
            whole.rows[row].subproblem == subproblem && subproblem != SubproblemId::COMMON
        });
        let mut of_row: Vec<f64> = rows.iter().map(|&row| multipliers.of_row[row]).collect();
        let common = &layout.common_rows;
        let carried = common.len() + usize::from(!common.is_empty());
        for (var, &at) in problem.vars.iter_mut().zip(&vars) {
            // Each subproblem gets an equal share of the reduced cost, and the shares sum to the cost.
            let (full, degree) = (&whole.vars[at], layout.degrees[at] as f64);
            let mut terms = Vec::new();
            for index in 0..var.len() {
                var.cost[index] = full.lagrangian(index, &multipliers.of_row) / degree
                    - var.charge(index, &of_row);
                terms.extend(var.terms_of(index).map(|(_, term)| term));
                let mut plain = var.cost[index];
                for &row in common {
                    let term = full
                        .terms_of(index)
                        .find(|term| term.0 == row)
                        .map_or(0.0, |term| term.1 / degree);
                    plain -= multipliers.of_row[row] * term;
                    terms.push(term);
                }
                terms.extend((carried > 0).then_some(plain));
            }
            var.terms = terms;
            var.rows.extend(rows.len()..rows.len() + carried);
        }
        problem.rows.resize(rows.len() + carried, Row { bound: Row::CARRIED, subproblem });
        of_row.resize(problem.rows.len(), 0.0);
        problem.step = 0.0;
        Self {
            subproblem,
            own_rows: rows.len(),
            multipliers: Multipliers::new(&problem, of_row),
            problem,
            oracle: oracle.filter(|oracle| oracle.covers(subproblem)),
            shared: (0..vars.len()).filter(|&at| layout.degrees[vars[at]] > 1).collect(),
            vars,
            solutions: Vec::new(),
            beyond: f64::NEG_INFINITY,
            depth: 0.0,
            wanted: 0.0,
        }
    }

    /// Asks for a longer table.
    pub fn want_more(&mut self) {
        // An oracle starts each table afresh, so it is asked less often.
        let growth = if self.oracle.is_some() { GROWTH * GROWTH } else { GROWTH };
        self.wanted = growth * (self.beyond - self.multipliers.bound);
    }

    /// Makes the table as long as is wanted. `None` if that is too much.
    pub fn extend(&mut self) -> Option<()> {
        let multipliers = self.multipliers.of_row.clone();
        let plan = Plan::new(&self.problem, &multipliers, |var| self.shared.contains(&var));
        let (scale, dearest) = (plan.typical_reduced_cost(), self.problem.dearest());
        if let Some(oracle) = self.oracle.filter(|_| self.beyond == f64::NEG_INFINITY) {
            let best =
                oracle.pass(self.subproblem, &self.problem, &[], f64::INFINITY)?.solutions.pop();
            self.multipliers.bound = best.map_or(dearest + 1.0, |best| best.cost);
        }
        let settings: usize = self.shared.iter().map(|&at| self.problem.vars[at].len()).product();
        let mut budget = BUDGET;
        loop {
            let is_deep =
                self.beyond - self.multipliers.bound >= self.wanted && !self.solutions.is_empty();
            let is_rich = self.solutions.len() >= FIRST_ENTRIES
                || self.depth > 2.0 * scale
                || self.oracle.is_some();
            if self.beyond == f64::INFINITY || (is_deep && is_rich) {
                return (self.solutions.len() <= MOST_ENTRIES).then_some(());
            }
            let least =
                (1.01 * (self.beyond - self.multipliers.bound)).max(scale / 4.0).max(self.wanted);
            self.depth = (GROWTH * self.depth)
                .max(least)
                .max(1e-9 * self.multipliers.bound.abs())
                .max(1e-300);
            let limit = self.multipliers.bound + self.depth;
            let pass = match self.oracle {
                Some(oracle) => oracle.pass(self.subproblem, &self.problem, &self.shared, limit),
                None => plan.pass(limit, &mut budget),
            };
            let Some(Pass { solutions, next }) = pass else { return is_deep.then_some(()) };
            let has_every_setting =
                solutions.len() == settings && self.own_rows == self.problem.rows.len();
            self.beyond = if has_every_setting || limit > dearest { f64::INFINITY } else { next };
            self.solutions = solutions;
        }
    }

    pub fn table(&self) -> Table {
        let common = self.own_rows..self.problem.rows.len().saturating_sub(1);
        let term = |var: usize, index: usize, row: usize| {
            self.problem.vars[var]
                .terms_of(index)
                .find(|term| term.0 == row)
                .map_or(0.0, |term| term.1)
        };
        let uses = |solution: &Solution, row| {
            solution.indexes.iter().enumerate().map(|(v, &i)| term(v, i, row)).sum()
        };
        let reach = |row: usize| {
            let vars = self.problem.vars.iter().enumerate();
            let ranges =
                vars.map(|(at, var)| range((0..var.len()).map(|index| term(at, index, row))));
            ranges.fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1))
        };
        let each = || self.solutions.iter();
        Table {
            vars: self.shared.iter().map(|&at| self.vars[at]).collect(),
            settings: each()
                .flat_map(|solution| self.shared.iter().map(|&at| solution.indexes[at]))
                .collect(),
            costs: each().map(|solution| solution.cost).collect(),
            uses: common
                .clone()
                .map(|row| each().map(|solution| uses(solution, row)).collect())
                .collect(),
            beyond: self.beyond,
            uses_beyond: common.map(reach).collect(),
        }
    }

    /// The best solution with the shared variables as in `indexes`, which are the whole problem's.
    pub fn best_given(&self, indexes: &[usize], effort: Effort) -> Option<Solution> {
        let all: Vec<usize> = (0..self.vars.len()).collect();
        let mut fixed = self.problem.part(&all, |row| row < self.own_rows).0;
        for &at in &self.shared {
            fixed.vars[at].retain(|_, index| index == indexes[self.vars[at]]);
        }
        let mut best = match self.oracle {
            Some(oracle) => {
                oracle.pass(self.subproblem, &fixed, &[], f64::INFINITY)?.solutions.pop()?
            }
            None => {
                let multipliers = Multipliers::by_simplex(&fixed, f64::INFINITY);
                deepen(&fixed, &multipliers, fixed.dearest(), FULL_BUDGET, effort).into_best()?
            }
        };
        self.shared.iter().for_each(|&at| best.indexes[at] = indexes[self.vars[at]]);
        Some(best)
    }
}
