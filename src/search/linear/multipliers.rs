//! The multipliers that make the Lagrangian bound highest: the duals of the linear relaxation.
//!
//! With few rows they come from a small simplex whose columns are whole solutions (Dantzig and
//! Wolfe 1960), each found by taking every variable's best option at the current multipliers. The bound is valid for any multipliers,
//! so the simplex's rounding can weaken it but never falsify it.

use super::problem::Problem;

/// The highest multiplier of a row, with costs and rows scaled to about one.
const PENALTY: f64 = 1e7;
const PIVOT: f64 = 1e-10;

#[derive(Debug, Clone)]
pub struct Multipliers {
    pub of_row: Vec<f64>,
    /// No solution costs less.
    pub bound: f64,
}

impl Multipliers {
    pub fn new(problem: &Problem, of_row: Vec<f64>) -> Self {
        Self { bound: problem.bound(&of_row), of_row }
    }

    /// Stops early once the bound is above `cutoff`.
    pub fn by_simplex(problem: &Problem, cutoff: f64) -> Self {
        let scaled = Scaled::new(problem);
        let rows = problem.rows.len();
        let mut multipliers = vec![0.0; rows];
        let mut pool = vec![scaled.column(&multipliers)];
        let mut best = (pool[0].cost, multipliers.clone());
        let mut basis = Basis::new(&pool[0], &scaled.room);
        pool.extend(
            (0..rows).flat_map(|row| [1.0, -1.0].map(|sign| Column::unit(rows, row, sign))),
        );
        for _ in 0..100 + 60 * rows {
            let duals = basis.duals();
            let tolerance = 1e-9 * basis.objective().abs().max(1e-6);
            let reduced = |column: &Column| column.cost - dot(&duals, &column.entries);
            let cheapest =
                (0..pool.len()).min_by(|&a, &b| reduced(&pool[a]).total_cmp(&reduced(&pool[b])));
            let mut entering = cheapest.filter(|&column| reduced(&pool[column]) < -tolerance);
            if entering.is_none() {
                let clamped: Vec<f64> = duals[..rows].iter().map(|dual| (-dual).max(0.0)).collect();
                multipliers = clamped
                    .iter()
                    .zip(&scaled.units)
                    .map(|(p, unit)| p * scaled.cost_unit / unit)
                    .collect();
                let column = scaled.column(&multipliers);
                let bound =
                    column.cost + dot(&clamped, &column.entries) - dot(&clamped, &scaled.room);
                if bound > best.0 {
                    best = (bound, multipliers.clone());
                }
                let is_cut_off = scaled.least_cost + bound * scaled.cost_unit > cutoff;
                entering = (reduced(&column) < -tolerance && !is_cut_off).then_some(pool.len());
                pool.push(column);
            }
            if !entering.is_some_and(|column| basis.pivot(&pool[column])) {
                break;
            }
        }
        Self::new(problem, best.1)
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// A problem with costs and rows counted from their least values, in units of about their range.
struct Scaled<'a> {
    problem: &'a Problem,
    least_cost: f64,
    cost_unit: f64,
    least: Vec<f64>,
    units: Vec<f64>,
    /// Each row's bound.
    room: Vec<f64>,
}

impl<'a> Scaled<'a> {
    fn new(problem: &'a Problem) -> Self {
        let (reach, (least_cost, most_cost)) = (problem.reach(), problem.cost_range());
        let positive =
            |sizes: [f64; 2]| sizes.into_iter().find(|&size| size > 1e-300).unwrap_or(1.0);
        let room =
            problem.rows.iter().zip(&reach).map(|(row, reach)| (row.bound - reach.least).max(0.0));
        let room: Vec<f64> = room.collect();
        let units: Vec<f64> =
            room.iter().zip(&reach).map(|(&room, r)| positive([room, r.most - r.least])).collect();
        Self {
            problem,
            least_cost,
            cost_unit: positive([most_cost - least_cost, 1.0]),
            least: reach.iter().map(|reach| reach.least).collect(),
            room: room.iter().zip(&units).map(|(room, unit)| room / unit).collect(),
            units,
        }
    }

    /// The solution that is best at `multipliers`. Its last entry is that of the convexity row.
    fn column(&self, multipliers: &[f64]) -> Column {
        let (mut cost, mut entries) = (0.0, vec![0.0; self.units.len()]);
        for var in &self.problem.vars {
            let index = var.best(multipliers).0;
            cost += var.cost[index];
            var.terms_of(index).for_each(|(row, term)| entries[row] += term);
        }
        for (row, entry) in entries.iter_mut().enumerate() {
            *entry = (*entry - self.least[row]) / self.units[row];
        }
        entries.push(1.0);
        Column { cost: (cost - self.least_cost) / self.cost_unit, entries }
    }
}

struct Column {
    cost: f64,
    entries: Vec<f64>,
}

impl Column {
    /// A row's slack, or with a negative sign its penalized excess.
    fn unit(rows: usize, row: usize, sign: f64) -> Self {
        let mut entries = vec![0.0; rows + 1];
        entries[row] = sign;
        Self { cost: if sign < 0.0 { PENALTY } else { 0.0 }, entries }
    }
}

/// The basic columns' costs and values, and the inverse of their matrix.
struct Basis {
    costs: Vec<f64>,
    values: Vec<f64>,
    inverse: Vec<Vec<f64>>,
}

impl Basis {
    /// One solution, and for each row its slack or its excess.
    fn new(first: &Column, room: &[f64]) -> Self {
        let rows = room.len();
        let mut basis = Self { costs: Vec::new(), values: Vec::new(), inverse: Vec::new() };
        for (row, (room, used)) in room.iter().zip(&first.entries).enumerate() {
            let sign = if room >= used { 1.0 } else { -1.0 };
            let mut unit = Column::unit(rows, row, sign);
            unit.entries[rows] = -sign * used;
            basis.costs.push(unit.cost);
            basis.values.push((room - used).abs());
            basis.inverse.push(unit.entries);
        }
        basis.costs.push(first.cost);
        basis.values.push(1.0);
        basis.inverse.push(Column::unit(rows, rows, 1.0).entries);
        basis
    }

    fn objective(&self) -> f64 {
        dot(&self.costs, &self.values)
    }

    fn duals(&self) -> Vec<f64> {
        let dual = |row: usize| self.costs.iter().zip(&self.inverse).map(|(c, r)| c * r[row]).sum();
        (0..self.costs.len()).map(dual).collect()
    }

    /// Returns false if no column can leave.
    fn pivot(&mut self, entering: &Column) -> bool {
        let direction: Vec<f64> =
            self.inverse.iter().map(|row| dot(row, &entering.entries)).collect();
        let ratio = |row: usize| (self.values[row].max(0.0) + 1e-12) / direction[row];
        let rows = (0..direction.len()).filter(|&row| direction[row] > PIVOT);
        let Some(leaving) = rows.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b))) else {
            return false;
        };
        let pivot_row: Vec<f64> =
            self.inverse[leaving].iter().map(|x| x / direction[leaving]).collect();
        let value = self.values[leaving].max(0.0) / direction[leaving];
        for (row, &share) in direction.iter().enumerate() {
            self.inverse[row].iter_mut().zip(&pivot_row).for_each(|(x, p)| *x -= share * p);
            self.values[row] -= share * value;
        }
        self.inverse[leaving] = pivot_row;
        self.values[leaving] = value;
        self.costs[leaving] = entering.cost;
        true
    }
}
