//! Which variables belong to which function, and prices found function by function.

use crate::search::linear::{Prices, Problem, Row};
use std::collections::BTreeMap;

const MOST_SHARED: usize = 8;
const SWEEPS: usize = 4;

/// Which variables each owner of rows has. Rows of [`Row::EVERYONE`] tie no variables together
/// here; that owner has the variables that no other has.
pub struct Layout {
    pub owners: BTreeMap<usize, Vec<usize>>,
    /// For each variable, its number of owners.
    pub degrees: Vec<usize>,
    /// The rows of [`Row::EVERYONE`].
    pub common_rows: Vec<usize>,
}

impl Layout {
    /// `None` unless there are several owners, each with few shared variables.
    pub fn of(problem: &Problem) -> Option<Self> {
        let (mut owners, mut degrees) = (BTreeMap::<usize, Vec<usize>>::new(), Vec::new());
        for (index, var) in problem.vars.iter().enumerate() {
            let mut own: Vec<usize> = var.rows.iter().map(|&row| problem.rows[row].owner).collect();
            own.retain(|&owner| owner != Row::EVERYONE);
            own.sort_unstable();
            own.dedup();
            own.resize(own.len().max(1), Row::EVERYONE);
            own.iter().for_each(|&owner| owners.entry(owner).or_default().push(index));
            degrees.push(own.len());
        }
        let has_few_shared = |members: &Vec<usize>| {
            let shared = members.iter().filter(|&&var| degrees[var] > 1);
            let sizes: Vec<f64> =
                shared.map(|&var| problem.vars[var].len() as f64).filter(|&n| n > 1.0).collect();
            sizes.len() <= MOST_SHARED && sizes.iter().product::<f64>() < 1e18
        };
        let rows = 0..problem.rows.len();
        let common_rows = rows.filter(|&row| problem.rows[row].owner == Row::EVERYONE).collect();
        (owners.len() > 1 && owners.values().all(has_few_shared)).then_some(Self {
            owners,
            degrees,
            common_rows,
        })
    }

    /// Sets one owner's prices at a time, with the others' held. That ends a little short of the
    /// linear relaxation, in time that grows only linearly. Common rows get no price.
    pub fn prices(&self, problem: &Problem) -> Prices {
        let mut of_row = vec![0.0; problem.rows.len()];
        let part = |(&owner, vars): (&usize, &Vec<usize>)| {
            problem.part(vars, |row| problem.rows[row].owner == owner && owner != Row::EVERYONE)
        };
        let mut parts: Vec<(Problem, Vec<usize>)> = self.owners.iter().map(part).collect();
        for _ in 0..SWEEPS {
            for ((part, rows), vars) in parts.iter_mut().zip(self.owners.values()) {
                rows.iter().for_each(|&row| of_row[row] = 0.0);
                for (own, var) in
                    part.vars.iter_mut().zip(vars.iter().map(|&var| &problem.vars[var]))
                {
                    own.cost = (0..var.len()).map(|index| var.priced(index, &of_row)).collect();
                }
                let own = Prices::by_simplex(part, f64::INFINITY).of_row;
                rows.iter().zip(own).for_each(|(&row, price)| of_row[row] = price);
            }
        }
        Prices::new(problem, of_row)
    }
}
