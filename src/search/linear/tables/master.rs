//! A bound on the least sum of tables over shared variables.
//!
//! Cost is passed between the tables of a variable until they agree on what each of its options
//! is worth (min-sum diffusion). That leaves every total as it was, makes the sum of the tables'
//! minima a tight bound, and shows which entries cannot be in a good solution.
//!
//! The bound: min_x Σ_t f_t(x) ≥ Σ_t min (f_t + m_t), for any shifts m_t that sum to zero for each
//! option of each variable (Werner 2007).

use crate::search::control::Effort;
use crate::search::linear::problem::range;
use crate::search::margins::MANY_SUMS_ROUNDING;

const MOST_SWEEPS: usize = 400;

/// A cost for settings of a few variables.
pub struct Table {
    pub vars: Vec<usize>,
    /// For each entry, an option of each variable.
    pub settings: Vec<usize>,
    pub costs: Vec<f64>,
    /// A cost that any setting may have instead.
    pub beyond: f64,
    /// For each common row, what each entry uses of it; and the least and most that others can.
    pub uses: Vec<Vec<f64>>,
    pub uses_beyond: Vec<(f64, f64)>,
}

/// A table with cost moved in and out of it.
pub struct Shifted {
    pub table: Table,
    /// For each of its variables and each option, what has been moved in.
    moved: Vec<Vec<f64>>,
    /// Each entry's cost with that.
    pub values: Vec<f64>,
}

impl Shifted {
    pub fn setting(&self, entry: usize) -> &[usize] {
        &self.table.settings[entry * self.table.vars.len()..][..self.table.vars.len()]
    }

    fn recompute(&mut self) {
        let moved =
            |entry| self.setting(entry).iter().zip(&self.moved).map(|(&o, m)| m[o]).sum::<f64>();
        self.values =
            self.table.costs.iter().enumerate().map(|(e, cost)| cost + moved(e)).collect();
    }

    pub fn least_beyond(&self) -> f64 {
        self.table.beyond + self.moved.iter().map(|m| range(m.iter().copied()).0).sum::<f64>()
    }

    pub fn least(&self) -> f64 {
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
    pub sizes: Vec<usize>,
    pub tables: Vec<Shifted>,
    /// The bound and the multiplier of each common row.
    pub common: Vec<(f64, f64)>,
    /// No choice costs less.
    pub bound: f64,
    /// How far apart the entries of a table typically lie.
    spread: f64,
}

impl Master {
    pub fn new(sizes: Vec<usize>, common: Vec<(f64, f64)>) -> Self {
        Self { sizes, common, tables: Vec::new(), bound: f64::NEG_INFINITY, spread: 0.0 }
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
        let least = least.chain(self.common.iter().map(|(bound, multiplier)| -multiplier * bound));
        self.bound = least.map(|least| least * (1.0 - MANY_SUMS_ROUNDING * least.signum())).sum();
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
}
