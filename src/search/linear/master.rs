//! Choosing shared variables at the least sum of tables over them.
//!
//! Cost is passed between the tables of a variable until they agree on what each of its options
//! is worth (min-sum diffusion). That leaves every total as it was, makes the sum of the tables'
//! minima a tight bound, and shows which entries cannot be in a good solution. The solver gets the rest.

use super::Answer;
use super::highs::{Constraint, Effort, Ending, Program};
use super::problem::{NOISE, Solution, range};

const MOST_SWEEPS: usize = 400;

/// A cost for settings of a few variables.
pub struct Table {
    pub vars: Vec<usize>,
    /// For each entry, an option of each variable.
    pub settings: Vec<usize>,
    pub costs: Vec<f64>,
    /// A cost that any setting may have instead.
    pub beyond: f64,
}

/// A table with cost moved in and out of it.
struct Shifted {
    table: Table,
    /// For each of its variables and each option, what has been moved in.
    moved: Vec<Vec<f64>>,
    /// Each entry's cost with that.
    values: Vec<f64>,
}

impl Shifted {
    fn setting(&self, entry: usize) -> &[usize] {
        &self.table.settings[entry * self.table.vars.len()..][..self.table.vars.len()]
    }

    fn recompute(&mut self) {
        let moved =
            |entry| self.setting(entry).iter().zip(&self.moved).map(|(&o, m)| m[o]).sum::<f64>();
        self.values =
            self.table.costs.iter().enumerate().map(|(e, cost)| cost + moved(e)).collect();
    }

    fn least_beyond(&self) -> f64 {
        self.table.beyond + self.moved.iter().map(|m| range(m.iter().copied()).0).sum::<f64>()
    }

    fn least(&self) -> f64 {
        range(self.values.iter().copied()).0.min(self.least_beyond())
    }

    /// The table's least value for each option of the variable at `position`.
    fn marginals(&self, position: usize, ceiling: f64) -> Vec<f64> {
        let moved = &self.moved[position];
        let others = self.least_beyond() - range(moved.iter().copied()).0;
        let mut least: Vec<f64> = moved.iter().map(|moved| others + moved).collect();
        let options = self.table.settings.iter().skip(position).step_by(self.table.vars.len());
        for (&option, &value) in options.zip(&self.values) {
            if value < least[option] {
                least[option] = value;
            }
        }
        // An option that a whole table lacks would move an infinite cost.
        let floor = range(least.iter().copied()).0;
        least.iter().map(|value| (value - floor).min(ceiling)).collect()
    }

    fn shift(&mut self, position: usize, by: &[f64]) {
        self.moved[position].iter_mut().zip(by).for_each(|(moved, by)| *moved += by);
        let options = self.table.settings.iter().skip(position).step_by(self.table.vars.len());
        options.zip(&mut self.values).for_each(|(&option, value)| *value += by[option]);
    }
}

pub struct Master {
    /// Each variable's number of options.
    sizes: Vec<usize>,
    tables: Vec<Shifted>,
    /// No choice costs less.
    pub bound: f64,
    /// How far apart the entries of a table typically lie.
    spread: f64,
}

impl Master {
    pub fn new(sizes: Vec<usize>) -> Self {
        Self { sizes, tables: Vec::new(), bound: f64::NEG_INFINITY, spread: 0.0 }
    }

    /// Takes new tables over the same variables as before, and keeps what was moved.
    pub fn update(&mut self, tables: Vec<Table>, effort: Effort) {
        let mut earlier = std::mem::take(&mut self.tables).into_iter();
        let mut holders = vec![Vec::new(); self.sizes.len()];
        for (index, table) in tables.into_iter().enumerate() {
            table.vars.iter().enumerate().for_each(|(at, &var)| holders[var].push((index, at)));
            let fresh = || table.vars.iter().map(|&var| vec![0.0; self.sizes[var]]).collect();
            let moved = earlier.next().map_or_else(fresh, |shifted| shifted.moved);
            self.tables.push(Shifted { table, moved, values: Vec::new() });
        }
        let spreads = self.tables.iter().map(|shifted| range(shifted.table.costs.iter().copied()));
        self.spread = spreads.map(|(least, most)| (most - least).max(0.0)).sum::<f64>()
            / self.tables.len() as f64;
        self.settle();
        for sweep in 1..=MOST_SWEEPS {
            holders
                .iter()
                .filter(|holders| holders.len() > 1)
                .for_each(|holders| self.agree(holders));
            if sweep % 10 == 0 {
                let before = self.bound;
                self.settle();
                let is_slow = self.bound - before <= 1e-5 * self.spread * self.tables.len() as f64;
                if is_slow || !self.bound.is_finite() || effort.control.must_stop() {
                    break;
                }
            }
        }
    }

    /// Works the values out afresh, free of the rounding of many shifts.
    fn settle(&mut self) {
        self.tables.iter_mut().for_each(Shifted::recompute);
        let least = self.tables.iter().map(Shifted::least);
        self.bound = least.map(|least| least * (1.0 - 1e3 * NOISE * least.signum())).sum();
    }

    /// Gives each of the tables that hold a variable the mean of their marginals for it.
    fn agree(&mut self, holders: &[(usize, usize)]) {
        let ceiling = 100.0 * self.spread;
        let marginals: Vec<Vec<f64>> =
            holders.iter().map(|&(t, at)| self.tables[t].marginals(at, ceiling)).collect();
        let mean =
            |option: usize| marginals.iter().map(|m| m[option]).sum::<f64>() / holders.len() as f64;
        let means: Vec<f64> = (0..marginals[0].len()).map(mean).collect();
        for (&(table, position), own) in holders.iter().zip(&marginals) {
            let by: Vec<f64> = means.iter().zip(own).map(|(mean, own)| mean - own).collect();
            self.tables[table].shift(position, &by);
        }
    }

    /// A reach that leaves few entries.
    pub fn first_reach(&self, step: f64) -> f64 {
        (self.spread / 30.0).max(0.1 * step).max(1e-12 * self.bound.abs()).max(f64::MIN_POSITIVE)
    }

    /// The best choice among the entries within `reach` of their table's least, if it costs at most
    /// `cutoff`. Variables in no table get their first option.
    pub fn solve(&self, reach: f64, cutoff: Option<f64>, step: f64, effort: Effort) -> Answer {
        let unit = if step > 0.0 { step } else { reach / 100.0 };
        let mut program = Program::default();
        let mut columns: Vec<Vec<usize>> = vec![Vec::new(); self.sizes.len()];
        for &var in self.tables.iter().flat_map(|shifted| &shifted.table.vars) {
            if columns[var].is_empty() {
                columns[var] = (0..self.sizes[var]).map(|_| program.column(0.0, true)).collect();
                program.constraints.push(Constraint::OneOf(columns[var].clone()));
            }
        }
        let mut base = 0.0;
        for shifted in &self.tables {
            let Table { vars, costs, beyond, .. } = &shifted.table;
            let (limit, cheapest) =
                (shifted.least() + reach, range(costs.iter().copied()).0.min(*beyond));
            base += cheapest;
            let mut users: Vec<Vec<Vec<(usize, f64)>>> =
                vars.iter().map(|&v| vec![Vec::new(); self.sizes[v]]).collect();
            let mut entries = Vec::new();
            for entry in (0..costs.len()).filter(|&entry| shifted.values[entry] <= limit) {
                let column = program.column((costs[entry] - cheapest) / unit, false);
                entries.push(column);
                users
                    .iter_mut()
                    .zip(shifted.setting(entry))
                    .for_each(|(u, &o)| u[o].push((column, 1.0)));
            }
            if shifted.least_beyond() <= limit {
                entries.push(program.column((beyond - cheapest) / unit, false));
            }
            program.constraints.push(Constraint::OneOf(entries));
            for (&var, users) in vars.iter().zip(users) {
                for (mut terms, &chosen) in
                    users.into_iter().zip(&columns[var]).filter(|(u, _)| !u.is_empty())
                {
                    terms.push((chosen, -1.0));
                    program.constraints.push(Constraint::AtMost(terms, 0.0));
                }
            }
        }
        let solution = |values: Vec<f64>| Solution {
            cost: base
                + unit * program.columns.iter().zip(&values).map(|(c, x)| c.0 * x).sum::<f64>(),
            indexes: columns
                .iter()
                .map(|c| c.iter().position(|&c| values[c] > 0.5).unwrap_or(0))
                .collect(),
        };
        if std::env::var_os("DBG").is_some() {
            eprintln!(
                "  columns {} rows {} {:?}",
                program.columns.len(),
                program.constraints.len(),
                std::time::SystemTime::now()
                    .duration_since(std::time::UNIX_EPOCH)
                    .unwrap()
                    .as_millis()
                    % 100000
            );
        }
        match program.solve(None, 1e-6, effort) {
            Ending::Optimal(values) => {
                let within = |solution: &Solution| {
                    cutoff.is_none_or(|cutoff| solution.cost <= cutoff + 1e-5 * unit)
                };
                Answer::proved(Some(solution(values)).filter(within))
            }
            Ending::Infeasible => Answer::proved(None),
            Ending::Stopped { values, bound } => {
                Answer::open(values.map(solution), base + unit * (bound - 1e-6))
            }
        }
    }
}
