//! The choice of one entry of each table, so that they agree on the shared variables.
//!
//! Cost is passed between the tables of a variable until they agree on what each of its options is worth.
//! That leaves every total as it was, so the sum of the tables' least values is a bound (Werner 2007). Few
//! entries then lie near their table's least, and HiGHS chooses among those.

use super::group::Table;
use crate::search::answer::Answer;
use crate::search::budget::Budget;
use crate::search::milp;
use crate::search::problem::{Origin, Problem, Range, Rank, Statement, Variable, VariableId};
use crate::search::proof::Stop;
use std::collections::BTreeMap;
use std::sync::Arc;

const MOST_SWEEPS: usize = 200;
/// The sweeps end once one raises the bound by less than this share of a step for each table.
const LEAST_RISE: f64 = 1e-4;

pub struct Master {
    tables: Vec<Shifted>,
    /// For each shared variable, its tables, each with its place there.
    holders: BTreeMap<VariableId, Vec<(usize, usize)>>,
}

/// A table with cost moved in and out of it.
struct Shifted {
    table: Table,
    /// For each of its shared variables and each option, what has been moved in.
    moved: Vec<Vec<f64>>,
    /// Each entry's cost with that.
    values: Vec<f64>,
}

fn least_of(values: &[f64]) -> f64 {
    Range::of(values.iter().copied()).low
}

impl Shifted {
    fn new(table: Table, moved: Vec<Vec<f64>>) -> Self {
        let mut values = table.costs.clone();
        for (entry, value) in values.iter_mut().enumerate() {
            for (&option, moved) in table.setting(entry).iter().zip(&moved) {
                *value += moved[option];
            }
        }
        Self { table, moved, values }
    }

    fn least_beyond(&self) -> f64 {
        self.table.beyond + self.moved.iter().map(|moved| least_of(moved)).sum::<f64>()
    }

    fn least(&self) -> f64 {
        least_of(&self.values).min(self.least_beyond())
    }

    /// How far its least value with each option of one shared variable lies above its least of all.
    fn marginals(&self, place: usize, ceiling: f64) -> Vec<f64> {
        let others = self.least_beyond() - least_of(&self.moved[place]);
        let mut marginals = Vec::from_iter(self.moved[place].iter().map(|moved| others + moved));
        for (entry, &value) in self.values.iter().enumerate() {
            let least = &mut marginals[self.table.setting(entry)[place]];
            *least = least.min(value);
        }
        let least = least_of(&marginals);
        // An option that the whole table lacks would move an infinite cost.
        marginals.iter().map(|marginal| (marginal - least).min(ceiling)).collect()
    }

    fn shift(&mut self, place: usize, by: &[f64]) {
        for (moved, by) in self.moved[place].iter_mut().zip(by) {
            *moved += by;
        }
        for (entry, value) in self.values.iter_mut().enumerate() {
            *value += by[self.table.setting(entry)[place]];
        }
    }
}

impl Master {
    pub fn new(problem: &Problem, tables: Vec<Table>) -> Self {
        let mut master = Self { tables: Vec::new(), holders: BTreeMap::new() };
        for table in tables {
            let mut moved = Vec::new();
            for (place, &variable) in table.shared.iter().enumerate() {
                master.holders.entry(variable).or_default().push((master.tables.len(), place));
                moved.push(vec![0.0; problem.variables[variable].len()]);
            }
            master.tables.push(Shifted::new(table, moved));
        }
        master
    }

    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.tables.iter().map(|shifted| &shifted.table)
    }

    /// Takes a longer table, and keeps what has been moved.
    pub fn replace(&mut self, at: usize, table: Table) {
        self.tables[at] = Shifted::new(table, std::mem::take(&mut self.tables[at].moved));
    }

    fn bound(&self) -> f64 {
        self.tables.iter().map(Shifted::least).sum()
    }

    /// Gives the tables of each variable the mean of their marginals for it, over and over. Returns the bound.
    pub fn diffuse(&mut self, step: f64, budget: &Budget) -> Result<f64, Stop> {
        let widths = self.tables().map(|table| Range::of(table.costs.iter().copied()).width());
        let ceiling = 2.0 * widths.fold(step, f64::max);
        let mut bound = self.bound();
        for _ in 0..MOST_SWEEPS {
            budget.spend(
                self.tables().map(|table| 4 * table.costs.len() * table.shared.len()).sum(),
            )?;
            for holders in self.holders.values() {
                let marginals = holders
                    .iter()
                    .map(|&(table, place)| self.tables[table].marginals(place, ceiling));
                let marginals = Vec::from_iter(marginals);
                let mean = |option: usize| {
                    marginals.iter().map(|of_table| of_table[option]).sum::<f64>()
                        / holders.len() as f64
                };
                let means = Vec::from_iter((0..marginals[0].len()).map(mean));
                for (&(table, place), of_table) in holders.iter().zip(&marginals) {
                    let by = means.iter().zip(of_table).map(|(mean, marginal)| mean - marginal);
                    self.tables[table].shift(place, &Vec::from_iter(by));
                }
            }
            let before = std::mem::replace(&mut bound, self.bound());
            if bound - before < LEAST_RISE * step * self.tables.len() as f64 {
                break;
            }
        }
        Ok(bound)
    }

    /// Those that may go beyond their entries for less than `reach` above their least.
    pub fn short_tables(&self, reach: f64) -> Vec<usize> {
        let is_short =
            |&at: &usize| self.tables[at].least_beyond() < self.tables[at].least() + reach;
        (0..self.tables.len()).filter(is_short).collect()
    }

    /// The entry of each table in the best choice, or `None` where it goes beyond that table. There is no
    /// choice unless one lies within `reach` of the bound.
    pub fn choose(&self, reach: f64, budget: &Budget) -> Result<Option<Vec<Option<usize>>>, Stop> {
        let (mut statement, mut admitted) = (Statement::default(), Vec::new());
        for shifted in &self.tables {
            let least = shifted.least();
            let listed = shifted
                .values
                .iter()
                .enumerate()
                .map(|(entry, &value)| (Some(entry), value - least));
            let all = listed.chain([(None, shifted.least_beyond() - least)]);
            let (entries, costs): (Vec<_>, Vec<_>) = all.filter(|&(_, cost)| cost <= reach).unzip();
            add_variable(&mut statement, &costs);
            admitted.push(entries);
        }
        for holders in self.holders.values() {
            let (first, place) = holders[0];
            let size = self.tables[first].moved[place].len();
            let shared = add_variable(&mut statement, &vec![0.0; size]);
            // An entry that has an option of the variable needs that option.
            for &(table, place) in holders {
                let option_of = |entry: &Option<usize>| {
                    entry.map(|entry| self.tables[table].table.setting(entry)[place])
                };
                let options = Vec::from_iter(admitted[table].iter().map(option_of));
                for option in (0..size).filter(|&option| options.contains(&Some(option))) {
                    let has_it =
                        options.iter().map(|&had| f64::from(had == Some(option))).collect();
                    let is_it = (0..size).map(|other| -f64::from(other == option)).collect();
                    statement.cap_new_sum(0.0, &[(table, has_it), (shared, is_it)], 0.0);
                }
            }
        }
        let problem = Problem::new(statement);
        match milp::solve(&problem, reach, budget) {
            Answer::Optimal(solution) => {
                let options = solution.options(problem.variables.len());
                Ok(Some(
                    admitted.iter().zip(options).map(|(entries, option)| entries[option]).collect(),
                ))
            }
            Answer::Infeasible => Ok(None),
            Answer::Stopped { reason, .. } => Err(reason),
        }
    }
}

fn add_variable(statement: &mut Statement, costs: &[f64]) -> VariableId {
    let id = statement.variables.len();
    let mut variable = Variable::new(Vec::new(), Arc::new(Origin::Stated(id)), Rank::Plain);
    for (label, &cost) in (0..).zip(costs) {
        variable.push(label, cost, 0.0, &[]);
    }
    statement.variables.push(variable);
    id
}
