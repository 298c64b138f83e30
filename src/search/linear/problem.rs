//! The multiple-choice multidimensional knapsack problem: one option x_v for each variable v, with
//!
//! ```text
//! min Σ_v c_v(x_v)   subject to   Σ_v a_rv(x_v) ≤ b_r   for each row r.
//! ```

use crate::partition::connected;

use crate::search::ids::{OptionId, SubproblemId, VariableId};
use crate::search::margins::{ROUNDING, SUM_ROUNDING};

/// A variable of the model, with the options that are left to it.
#[derive(Debug, Clone)]
pub struct Var {
    pub id: VariableId,
    /// Rising.
    pub options: Vec<OptionId>,
    pub cost: Vec<f64>,
    /// Among solutions of equal cost, a lower sum of these is preferred where that is free.
    pub tie: Vec<f64>,
    pub rows: Vec<usize>,
    /// For each option, its term in each of `rows`.
    pub terms: Vec<f64>,
}

impl Var {
    pub fn len(&self) -> usize {
        self.options.len()
    }

    /// Each row with the term of the option at `index`.
    pub fn terms_of(&self, index: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let width = self.rows.len();
        self.rows.iter().copied().zip(self.terms[index * width..][..width].iter().copied())
    }

    /// What the option at `index` pays for its terms.
    pub fn charge(&self, index: usize, multipliers: &[f64]) -> f64 {
        self.terms_of(index).map(|(row, term)| multipliers[row] * term).sum()
    }

    /// c + μ·a of the option at `index`.
    pub fn lagrangian(&self, index: usize, multipliers: &[f64]) -> f64 {
        self.cost[index] + self.charge(index, multipliers)
    }

    /// The index and the lagrangian cost of its best option.
    pub fn best(&self, multipliers: &[f64]) -> (usize, f64) {
        let lagrangian = (0..self.len()).map(|index| (index, self.lagrangian(index, multipliers)));
        lagrangian.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
    }

    /// Each row with its least and greatest term.
    pub fn ranges(&self) -> impl Iterator<Item = (usize, f64, f64)> + '_ {
        self.rows.iter().enumerate().map(|(column, &row)| {
            let (least, most) =
                range(self.terms.iter().skip(column).step_by(self.rows.len()).copied());
            (row, least, most)
        })
    }

    /// Keeps the options at the indexes that `keep` accepts.
    pub fn retain(&mut self, keep: impl Fn(&Self, usize) -> bool) {
        let (width, mut kept) = (self.rows.len(), 0);
        for index in 0..self.len() {
            if keep(self, index) {
                self.options[kept] = self.options[index];
                self.cost[kept] = self.cost[index];
                self.tie[kept] = self.tie[index];
                self.terms.copy_within(index * width..(index + 1) * width, kept * width);
                kept += 1;
            }
        }
        self.options.truncate(kept);
        self.cost.truncate(kept);
        self.tie.truncate(kept);
        self.terms.truncate(kept * width);
    }

    /// The variable with only the rows that `rename` gives a new index.
    pub fn with_rows(&self, rename: impl Fn(usize) -> Option<usize>) -> Self {
        let kept = |index| self.terms_of(index).filter(|&(row, _)| rename(row).is_some());
        Self {
            id: self.id,
            options: self.options.clone(),
            cost: self.cost.clone(),
            tie: self.tie.clone(),
            rows: self.rows.iter().filter_map(|&row| rename(row)).collect(),
            terms: (0..self.len()).flat_map(kept).map(|(_, term)| term).collect(),
        }
    }
}

/// The least and the greatest of some numbers.
pub fn range(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let empty = (f64::INFINITY, f64::NEG_INFINITY);
    values.into_iter().fold(empty, |(least, most), value| (least.min(value), most.max(value)))
}

#[derive(Debug, Clone, Copy)]
pub struct Row {
    pub bound: f64,
    /// Rows of one subproblem tend to have the same variables.
    pub subproblem: SubproblemId,
}

impl Row {
    /// The bound of a row that forbids nothing, but in which less is better.
    pub const CARRIED: f64 = f64::MAX;
}

#[derive(Debug, Clone, Default)]
pub struct Problem {
    pub vars: Vec<Var>,
    pub rows: Vec<Row>,
    /// Every cost is a multiple of this; zero if there is no such step.
    pub step: f64,
}

/// The least and the greatest that a row's sum can be.
#[derive(Debug, Clone, Copy, Default)]
pub struct Reach {
    pub least: f64,
    pub most: f64,
    /// How far rounding may have moved `least`.
    pub noise: f64,
}

#[derive(Debug, Clone)]
pub struct Solution {
    pub cost: f64,
    /// For each variable, the index of its option.
    pub indexes: Vec<usize>,
}

impl Problem {
    pub fn size(&self) -> usize {
        self.vars.iter().map(Var::len).sum()
    }

    pub fn reach(&self) -> Vec<Reach> {
        let mut reach = vec![Reach::default(); self.rows.len()];
        for (row, least, most) in self.vars.iter().flat_map(Var::ranges) {
            reach[row].least += least;
            reach[row].most += most;
            reach[row].noise += ROUNDING * least.abs();
        }
        reach
    }

    /// The least and the greatest cost, whatever the rows say.
    pub fn cost_range(&self) -> (f64, f64) {
        let ranges = self.vars.iter().map(|var| range(var.cost.iter().copied()));
        ranges.fold((0.0, 0.0), |sum, range| (sum.0 + range.0, sum.1 + range.1))
    }

    /// A cost that no solution is above, however its sum is rounded. Costs may have either sign.
    pub fn dearest(&self) -> f64 {
        let most = self.vars.iter().map(|var| range(var.cost.iter().copied()).1);
        most.map(|cost| cost + SUM_ROUNDING * cost.abs()).sum()
    }

    /// Drops each option that breaks a row or the cutoff with every other variable at its best.
    /// Returns false if that leaves no solution.
    ///
    /// Bound tightening (Savelsbergh 1994): a_rv(x) − min a_rv ≤ b_r − Σ_u min a_ru.
    pub fn presolve(&mut self, cutoff: f64) -> bool {
        let mut least = vec![0.0; self.rows.len()];
        loop {
            let (size, reach) = (self.size(), self.reach());
            let rows = self.rows.iter().zip(&reach);
            let room: Vec<f64> =
                rows.map(|(row, reach)| row.bound - reach.least + reach.noise).collect();
            if self.vars.iter().any(|var| var.options.is_empty()) || room.iter().any(|&r| r < 0.0) {
                return false;
            }
            let cheapest = self.vars.iter().map(|var| range(var.cost.iter().copied()).0);
            let budget = cutoff - cheapest.map(|cost| cost - ROUNDING * cost.abs()).sum::<f64>();
            for var in &mut self.vars {
                var.ranges().for_each(|(row, term, _)| least[row] = term);
                let base = range(var.cost.iter().copied()).0;
                var.retain(|var, index| {
                    var.cost[index] - base <= budget
                        && var.terms_of(index).all(|(row, term)| term - least[row] <= room[row])
                });
            }
            if self.size() == size {
                return true;
            }
        }
    }

    /// The Lagrangian bound: no solution costs less, whatever multipliers μ ≥ 0 the rows have.
    ///
    /// c(x) ≥ c(x) + μ·(a(x) − b) ≥ Σ_v min (c_v + μ·a_v) − μ·b = L(μ) (Geoffrion 1974).
    pub fn bound(&self, multipliers: &[f64]) -> f64 {
        let best = self.vars.iter().map(|var| var.best(multipliers).1);
        let allowance =
            self.rows.iter().zip(multipliers).map(|(row, multiplier)| -multiplier * row.bound);
        best.chain(allowance).map(|term| term - SUM_ROUNDING * term.abs()).sum()
    }

    /// Drops each option whose reduced cost lifts the bound above the cutoff.
    ///
    /// By the same inequality, c(x) ≥ L(μ) + d_v(x_v), where the reduced cost d_v is c_v + μ·a_v
    /// less its minimum (Crowder, Johnson and Padberg 1983).
    pub fn fix_by_reduced_cost(&mut self, multipliers: &[f64], cutoff: f64) {
        let gap = cutoff - self.bound(multipliers);
        for var in &mut self.vars {
            let best = var.best(multipliers).1;
            var.retain(|var, index| var.lagrangian(index, multipliers) - best <= gap);
        }
    }

    /// The solution with these options, if it keeps every row within its bound.
    pub fn checked(&self, indexes: Vec<usize>) -> Option<Solution> {
        let (mut sums, mut cost) = (vec![0.0; self.rows.len()], 0.0);
        for (var, &index) in self.vars.iter().zip(&indexes) {
            cost += var.cost[index];
            var.terms_of(index).for_each(|(row, term)| sums[row] += term);
        }
        let valid = sums.iter().zip(&self.rows).all(|(&sum, row)| sum <= row.bound);
        valid.then_some(Solution { cost, indexes })
    }

    /// The options of a solution.
    pub fn named(&self, solution: &Solution) -> Vec<OptionId> {
        self.vars.iter().zip(&solution.indexes).map(|(var, &index)| var.options[index]).collect()
    }

    /// The problem over some of the variables, with those of their rows that `keep` accepts.
    pub fn part(&self, vars: &[usize], keep: impl Fn(usize) -> bool) -> (Self, Vec<usize>) {
        let all = vars.iter().flat_map(|&var| &self.vars[var].rows).copied();
        let mut rows: Vec<usize> = all.filter(|&row| keep(row)).collect();
        rows.sort_unstable();
        rows.dedup();
        let vars =
            vars.iter().map(|&v| self.vars[v].with_rows(|row| rows.binary_search(&row).ok()));
        let own = rows.iter().map(|&row| self.rows[row]).collect();
        (Self { vars: vars.collect(), rows: own, step: self.step }, rows)
    }

    /// Independent problems without the rows that always hold, each with its variables' indexes.
    pub fn split(&self) -> Vec<(Self, Vec<usize>)> {
        let reach = self.reach();
        let binds = |row: usize| reach[row].most > self.rows[row].bound;
        let sets = connected(self.vars.len(), |var, link| {
            self.vars[var].rows.iter().filter(|&&row| binds(row)).for_each(|&row| link(row));
        });
        sets.into_iter().map(|vars| (self.part(&vars, binds).0, vars)).collect()
    }
}
