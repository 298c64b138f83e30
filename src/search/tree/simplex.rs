//! The dual simplex method for the linear relaxation: each variable may take a mix of its options.
//!
//! That the shares of a variable sum to one is not a row. One option of each is its *key*, and takes what
//! the others leave (Dantzig and Van Slyke 1967). No proof rests on this file: it only proposes prices for
//! the rows, and any prices give a valid bound.

use crate::search::budget::Budget;
use crate::search::problem::{Domains, Mix, Problem, Row, VariableId};
use crate::search::proof::Stop;
use std::rc::Rc;

/// Rows are scaled to about one. They and the shares may be off by this much.
pub const TOLERANCE: f64 = 1e-9;
/// The share of the mean range of a variable's costs by which ties between options are broken.
const PERTURBATION: f64 = 1e-7;
/// With more rows, the worst violation leaves the basis without regard to the length of its edge.
const MOST_ROWS_FOR_EDGES: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Column {
    Slack(usize),
    Option(VariableId, usize),
}

#[derive(Debug, Clone)]
pub struct Simplex {
    pub rows: Vec<Rc<Row>>,
    /// For each row.
    pub prices: Vec<f64>,
    /// For each variable.
    keys: Vec<usize>,
    /// The columns beside the keys that may be above zero; as many as there are rows.
    basis: Vec<Column>,
    values: Vec<f64>,
    /// For each column of the basis, a factor for each row.
    inverse: Vec<Vec<f64>>,
    /// For each option of each variable.
    reduced_costs: Vec<f64>,
    /// The mean range of a variable's costs.
    cost_scale: f64,
}

/// A place in the basis that must be left, and +1 if its value is too low or −1 if too high.
#[derive(Clone, Copy)]
struct Leaving {
    place: usize,
    sign: f64,
}

/// How fast each reduced cost changes as the prices move along an edge.
#[derive(Default)]
struct Edge {
    of_row: Vec<f64>,
    of_option: Vec<f64>,
    /// Those with a rate that is not zero.
    variables: Vec<VariableId>,
    is_touched: Vec<bool>,
}

impl Simplex {
    pub fn new(problem: &Problem) -> Self {
        let mean = problem.dearest() / problem.variables.len() as f64;
        let cost_scale = if mean > 0.0 { mean } else { 1.0 };
        let mut reduced_costs = Vec::with_capacity(problem.option_count());
        let mut keys = Vec::with_capacity(problem.variables.len());
        for variable in &problem.variables {
            let least = variable.cost_range().low;
            let key = variable.costs.iter().position(|&cost| cost == least).unwrap_or(0);
            for (option, cost) in variable.costs.iter().enumerate() {
                // Multiples of the golden ratio spread evenly over 0 to 1.
                let noise = (reduced_costs.len() as f64 * 0.618_033_988_75).fract();
                let is_shifted = problem.has_whole_costs && option != key;
                let shift = if is_shifted { PERTURBATION * cost_scale * noise } else { 0.0 };
                reduced_costs.push(cost - least + shift);
            }
            keys.push(key);
        }
        let (rows, prices, basis, values, inverse) = Default::default();
        Self { rows, prices, keys, basis, values, inverse, reduced_costs, cost_scale }
    }

    /// What a column adds to a row, beyond what its key would.
    fn entry(&self, row: usize, column: Column) -> f64 {
        match column {
            Column::Slack(other) => f64::from(other == row),
            Column::Option(variable, option) => match self.rows[row].terms_of(variable) {
                Some(terms) => terms[option] - terms[self.keys[variable]],
                None => 0.0,
            },
        }
    }

    pub fn add_row(&mut self, row: Row) {
        let new = self.rows.len();
        self.rows.push(Rc::new(row));
        let mut factors = vec![0.0; new];
        for (&column, inverse) in self.basis.iter().zip(&self.inverse) {
            let entry = self.entry(new, column);
            if entry != 0.0 {
                add_multiple(&mut factors, -entry, inverse);
            }
        }
        factors.push(1.0);
        for inverse in &mut self.inverse {
            inverse.push(0.0);
        }
        self.inverse.push(factors);
        self.basis.push(Column::Slack(new));
        self.prices.push(0.0);
        self.values.push(0.0);
    }

    /// Takes out the rows that do not bind.
    pub fn drop_slack_rows(&mut self) {
        let mut is_kept = vec![true; self.rows.len()];
        let mut stays = vec![true; self.rows.len()];
        for (place, &column) in self.basis.iter().enumerate() {
            if let Column::Slack(row) = column {
                (is_kept[row], stays[place]) = (false, false);
            }
        }
        retain(&mut self.basis, &stays);
        retain(&mut self.values, &stays);
        retain(&mut self.inverse, &stays);
        retain(&mut self.rows, &is_kept);
        retain(&mut self.prices, &is_kept);
        for inverse in &mut self.inverse {
            retain(inverse, &is_kept);
        }
    }

    /// The options of the basis with their shares, by variable. What they leave goes to the keys.
    fn mixed(&self) -> Vec<(VariableId, usize, f64)> {
        let mut mixed = Vec::new();
        for (&column, &value) in self.basis.iter().zip(&self.values) {
            if let Column::Option(variable, option) = column {
                mixed.push((variable, option, value));
            }
        }
        mixed.sort_unstable_by_key(|&(variable, option, _)| (variable, option));
        mixed
    }

    /// For each variable, the live options that have a share, with that share; rising.
    pub fn shares(&self, problem: &Problem, domains: &Domains) -> Vec<Mix> {
        let mut shares =
            Vec::from_iter(self.keys.iter().map(|&key| smallvec::smallvec![(key, 1.0)]));
        let all: &mut [Mix] = &mut shares;
        for (variable, option, share) in self.mixed() {
            all[variable][0].1 -= share;
            all[variable].push((option, share));
        }
        for (variable, mix) in all.iter_mut().enumerate() {
            let first = problem.first_option[variable];
            mix.retain(|&mut (option, share)| {
                share > 10.0 * TOLERANCE && domains.is_live[first + option]
            });
            mix.sort_unstable_by_key(|&(option, _)| option);
            if mix.is_empty() {
                mix.extend(domains.live(problem, variable).next().map(|option| (option, 1.0)));
            }
        }
        shares
    }

    /// Gives a variable whose key is dead, and which has nothing in the basis, its best live option for
    /// a key. Says whether it did.
    fn renew_key(&mut self, problem: &Problem, domains: &Domains, variable: VariableId) -> bool {
        let [first, end] = [variable, variable + 1].map(|at| problem.first_option[at]);
        let is_its =
            |column: &Column| matches!(column, Column::Option(other, _) if *other == variable);
        if domains.is_live[first + self.keys[variable]] || self.basis.iter().any(is_its) {
            return false;
        }
        let costs = &mut self.reduced_costs[first..end];
        let best = domains.live(problem, variable).min_by(|&a, &b| costs[a].total_cmp(&costs[b]));
        self.keys[variable] = best.expect("narrowed domains are not empty");
        let least = costs[self.keys[variable]];
        for cost in costs {
            *cost -= least;
        }
        true
    }

    /// Works out the values of the basis, and returns the cost of the mix.
    pub fn refresh(&mut self, problem: &Problem) -> f64 {
        let mut rooms = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            let taken: f64 =
                row.entries().map(|(variable, terms)| terms[self.keys[variable]]).sum();
            rooms.push(row.room - taken);
        }
        let mut cost: f64 =
            problem.variables.iter().zip(&self.keys).map(|(it, &key)| it.costs[key]).sum();
        for place in 0..self.basis.len() {
            self.values[place] = self.inverse[place].iter().zip(&rooms).map(|(a, b)| a * b).sum();
            if let Column::Option(variable, option) = self.basis[place] {
                let costs = &problem.variables[variable].costs;
                cost += self.values[place] * (costs[option] - costs[self.keys[variable]]);
            }
        }
        cost
    }

    /// Raises the bound until the mix meets the rows, or until it is above `enough`. Says which.
    pub fn solve(
        &mut self,
        problem: &Problem,
        domains: &Domains,
        enough: f64,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        for variable in 0..self.keys.len() {
            self.renew_key(problem, domains, variable);
        }
        let mut cost = self.refresh(problem);
        let mut edge = Edge {
            of_option: vec![0.0; problem.option_count()],
            is_touched: vec![false; self.keys.len()],
            ..Edge::default()
        };
        // The perturbation must not pass for a bound.
        let enough = enough + 2.0 * PERTURBATION * self.cost_scale * self.keys.len() as f64;
        for _ in 0..200 + 10 * self.rows.len() + problem.option_count() {
            if cost > enough {
                return Ok(false);
            }
            let Some(leaving) = self.leaving(problem, domains) else { break };
            budget.spend(self.trace(problem, leaving, &mut edge) + 10 * self.rows.len())?;
            let violation = self.values[leaving.place].abs();
            let Some((entering, step)) = self.entering(problem, domains, &edge) else {
                // No mix meets the rows, so the bound rises without end along this edge.
                let step = 2.0 * (enough - cost + self.cost_scale) / violation;
                add_multiple(&mut self.prices, step, &edge.of_row);
                return Ok(false);
            };
            cost += step * violation;
            self.move_prices(problem, &edge, step);
            let left = self.basis[leaving.place];
            self.pivot(leaving.place, entering);
            if let Column::Option(variable, _) = left
                && self.renew_key(problem, domains, variable)
            {
                cost = self.refresh(problem);
            }
        }
        Ok(true)
    }

    /// The column that is furthest out of its bounds. If that is a key, it first joins the basis.
    fn leaving(&mut self, problem: &Problem, domains: &Domains) -> Option<Leaving> {
        let is_live =
            |variable: VariableId, option| domains.is_live[problem.first_option[variable] + option];
        let violation = |value: f64, is_live: bool| if is_live { -value } else { value.abs() };
        let (mut worst, mut worst_score) = (None, 0.0);
        let mut consider = |place: usize, is_key: bool, violation: f64| {
            if violation <= TOLERANCE {
                return;
            }
            let mut score = violation * violation;
            if self.rows.len() <= MOST_ROWS_FOR_EDGES {
                score /= self.inverse[place].iter().map(|factor| factor * factor).sum::<f64>();
            }
            if score > worst_score {
                (worst, worst_score) = (Some((place, is_key)), score);
            }
        };
        let mut options = Vec::new();
        for (place, (&column, &value)) in self.basis.iter().zip(&self.values).enumerate() {
            match column {
                Column::Slack(_) => consider(place, false, -value),
                Column::Option(variable, option) => {
                    consider(place, false, violation(value, is_live(variable, option)));
                    options.push((variable, place));
                }
            }
        }
        options.sort_unstable();
        for of_variable in options.chunk_by(|a, b| a.0 == b.0) {
            let (variable, place) = of_variable[0];
            let left = 1.0 - of_variable.iter().map(|&(_, place)| self.values[place]).sum::<f64>();
            consider(place, true, violation(left, is_live(variable, self.keys[variable])));
        }
        let (place, is_key) = worst?;
        if is_key {
            self.swap_with_key(place);
        }
        Some(Leaving { place, sign: -self.values[place].signum() })
    }

    fn swap_with_key(&mut self, place: usize) {
        let Column::Option(variable, option) = self.basis[place] else { return };
        let (mut factors, mut left) = (vec![0.0; self.rows.len()], 1.0);
        for (other, column) in self.basis.iter().enumerate() {
            if matches!(column, Column::Option(its, _) if *its == variable) {
                add_multiple(&mut factors, -1.0, &self.inverse[other]);
                left -= self.values[other];
            }
        }
        (self.inverse[place], self.values[place]) = (factors, left);
        self.basis[place] =
            Column::Option(variable, std::mem::replace(&mut self.keys[variable], option));
    }

    /// Fills in the edge along which a column leaves. Returns the work that this took.
    fn trace(&self, problem: &Problem, leaving: Leaving, edge: &mut Edge) -> usize {
        let options = |variable: VariableId| {
            problem.first_option[variable]..problem.first_option[variable + 1]
        };
        for variable in edge.variables.drain(..) {
            edge.of_option[options(variable)].fill(0.0);
            edge.is_touched[variable] = false;
        }
        edge.of_row.clear();
        edge.of_row.extend(self.inverse[leaving.place].iter().map(|factor| leaving.sign * factor));
        let mut work = 0;
        for (row, &rate) in self.rows.iter().zip(&edge.of_row) {
            if rate.abs() < TOLERANCE * TOLERANCE.sqrt() {
                continue;
            }
            for (variable, terms) in row.entries() {
                if !std::mem::replace(&mut edge.is_touched[variable], true) {
                    edge.variables.push(variable);
                }
                add_multiple(&mut edge.of_option[options(variable)], rate, terms);
                work += terms.len();
            }
        }
        for &variable in &edge.variables {
            let rates = &mut edge.of_option[options(variable)];
            let of_key = rates[self.keys[variable]];
            for rate in rates.iter_mut() {
                *rate -= of_key;
            }
            work += 3 * rates.len();
        }
        work
    }

    /// The column whose reduced cost reaches zero first along an edge, and after what step. Among those
    /// that nearly tie, the one that gives the soundest pivot (Harris 1973).
    fn entering(&self, problem: &Problem, domains: &Domains, edge: &Edge) -> Option<(Column, f64)> {
        let (mut falling, mut longest) = (Vec::new(), f64::INFINITY);
        let mut consider = |column: Column, cost: f64, rate: f64| {
            let (cost, fall) = (cost.max(0.0), -rate);
            if cost <= longest * fall {
                longest = longest.min((cost + TOLERANCE * self.cost_scale) / fall);
                falling.push((column, cost / fall, fall));
            }
        };
        for (row, (&price, &rate)) in self.prices.iter().zip(&edge.of_row).enumerate() {
            if rate < -TOLERANCE {
                consider(Column::Slack(row), price, rate);
            }
        }
        for &variable in &edge.variables {
            let first = problem.first_option[variable];
            for at in first..problem.first_option[variable + 1] {
                if edge.of_option[at] < -TOLERANCE && domains.is_live[at] {
                    consider(
                        Column::Option(variable, at - first),
                        self.reduced_costs[at],
                        edge.of_option[at],
                    );
                }
            }
        }
        let (mut best, mut steepest) = (None, 0.0);
        for (column, step, fall) in falling {
            if step <= longest && fall > steepest {
                (best, steepest) = (Some((column, step)), fall);
            }
        }
        best
    }

    fn move_prices(&mut self, problem: &Problem, edge: &Edge, step: f64) {
        add_multiple(&mut self.prices, step, &edge.of_row);
        for &variable in &edge.variables {
            let options = problem.first_option[variable]..problem.first_option[variable + 1];
            add_multiple(&mut self.reduced_costs[options.clone()], step, &edge.of_option[options]);
        }
    }

    fn pivot(&mut self, place: usize, entering: Column) {
        let mut entries = Vec::new();
        for row in 0..self.rows.len() {
            let entry = self.entry(row, entering);
            if entry != 0.0 {
                entries.push((row, entry));
            }
        }
        let rate_of =
            |inverse: &[f64]| entries.iter().map(|&(row, entry)| inverse[row] * entry).sum::<f64>();
        let mut factors = std::mem::take(&mut self.inverse[place]);
        let pivot = rate_of(&factors);
        for factor in &mut factors {
            *factor /= pivot;
        }
        let value = self.values[place] / pivot;
        for (other, inverse) in self.inverse.iter_mut().enumerate() {
            let rate = if other == place { 0.0 } else { rate_of(inverse) };
            if rate.abs() > TOLERANCE * TOLERANCE.sqrt() {
                add_multiple(inverse, -rate, &factors);
                self.values[other] -= rate * value;
            }
        }
        (self.inverse[place], self.values[place], self.basis[place]) = (factors, value, entering);
    }
}

pub fn add_multiple(totals: &mut [f64], factor: f64, terms: &[f64]) {
    for (total, term) in totals.iter_mut().zip(terms) {
        *total += factor * term;
    }
}

fn retain<T>(items: &mut Vec<T>, is_kept: &[bool]) {
    let mut is_kept = is_kept.iter();
    items.retain(|_| is_kept.next() == Some(&true));
}
