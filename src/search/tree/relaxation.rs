//! The bound of a node, and the options that it rules out.
//!
//! For rows a·x ≤ b that every solution meets and any prices y ≥ 0, a solution costs at least
//! L = Σ min (c + y·a) − y·b, with one minimum for each variable (Geoffrion 1974). What an option lies
//! above its variable's minimum adds to that, so it goes if this leads past the cutoff.

use super::simplex::{Simplex, TOLERANCE, add_multiple};
use crate::search::budget::{Budget, Halt};
use crate::search::margins::ROUNDING;
use crate::search::presolve::Excess;
use crate::search::problem::{Domains, Form, Mix, Point, Problem, Range, Row};
use crate::search::proof::Stop;

/// The most times that rows are added at one node.
const MOST_ROUNDS: usize = 30;
/// The rounds end once so many have raised the bound by less than this share of what is left.
const MOST_STALLS: usize = 3;
const LEAST_RISE: f64 = 0.003;
/// A row is added if the mix breaks it by this share of its largest term.
const LEAST_VIOLATION: f64 = 100.0 * TOLERANCE;
/// Options are tried against a formula itself, and not just its row, if it has at most so many variables.
const MOST_PROBED: usize = 24;

/// What holds for every solution of interest in a node, beyond its constraints.
#[derive(Clone, Copy)]
pub struct Known<'a> {
    /// For each figure.
    pub ranges: &'a [Range],
    pub rows: &'a [Row],
}

pub struct Relaxation {
    /// No solution within the domains costs less, beyond what is settled.
    pub bound: f64,
    /// For each option of each variable, what it adds to the bound.
    pub reduced_costs: Vec<f64>,
    /// For each variable.
    pub mixes: Vec<Mix>,
}

impl Relaxation {
    /// Solves the linear relaxation, adding the rows that its mix breaks. It ends early above `cutoff`.
    pub fn new(
        problem: &Problem,
        domains: &Domains,
        known: Known,
        simplex: &mut Simplex,
        cutoff: f64,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (mut mixes, mut center, mut is_within) = (Vec::new(), Vec::new(), true);
        let (mut last_cost, mut stalls) = (f64::NEG_INFINITY, 0);
        for round in 0..=MOST_ROUNDS {
            is_within = simplex.solve(problem, domains, cutoff, budget)?;
            mixes = simplex.shares(problem, domains);
            let cost = cost_of(problem, &mixes);
            stalls += usize::from(cost - last_cost <= LEAST_RISE * (cutoff - cost).min(cost));
            last_cost = cost;
            if !is_within || round == MOST_ROUNDS || stalls >= MOST_STALLS {
                break;
            }
            // Rows that are drawn between this mix and the earlier ones cut deeper (Ben-Ameur and Neto 2007).
            center = if round == 0 { mixes.clone() } else { blended(&center, &mixes) };
            let mut rows = broken_rows(problem, domains, known, [&center, &mixes], budget)?;
            if rows.is_empty() && round > 0 {
                center.clone_from(&mixes);
                rows = broken_rows(problem, domains, known, [&mixes, &mixes], budget)?;
            }
            if round % 5 == 4 && stalls == 0 {
                simplex.drop_slack_rows();
            }
            if rows.is_empty() {
                break;
            }
            for row in rows {
                simplex.add_row(row);
            }
        }
        let (bound, reduced_costs) = lagrangian(problem, domains, simplex);
        if !is_within && bound <= cutoff {
            // Rounding has misled the simplex method, so it starts afresh at the next node.
            *simplex = Simplex::new(problem);
        }
        Ok(Self { bound, reduced_costs, mixes })
    }

    /// The option of each variable with the largest share.
    pub fn rounded(&self) -> Vec<usize> {
        let largest = |mix: &Mix| {
            mix.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |&(option, _)| option)
        };
        self.mixes.iter().map(largest).collect()
    }

    pub fn excess(&self, cutoff: f64) -> Excess {
        Excess { of_option: self.reduced_costs.clone(), slack: cutoff - self.bound }
    }

    /// Takes out the options that lead past the cutoff (Crowder, Johnson and Padberg 1983).
    pub fn rule_out(&self, problem: &Problem, domains: &mut Domains, cutoff: f64) {
        for variable in 0..problem.variables.len() {
            let costs = &self.reduced_costs[problem.first_option[variable]..];
            domains.retain(problem, variable, |option| costs[option] <= cutoff - self.bound);
        }
    }

    /// Takes out the options, from the most attractive on, that break a formula with all else at its best.
    pub fn probe(
        &self,
        problem: &Problem,
        domains: &mut Domains,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let mut scratch = domains.ranges.clone();
        let mut dead = Vec::new();
        for variable in 0..problem.variables.len() {
            let mut constraints = problem.watchers[variable].clone();
            constraints.retain(|&id| {
                !domains.is_met[id]
                    && !problem.is_linear(id)
                    && problem.scopes[id].len() <= MOST_PROBED
            });
            if constraints.is_empty() || domains.sizes[variable] == 1 {
                continue;
            }
            let costs = &self.reduced_costs[problem.first_option[variable]..];
            let mut options = Vec::from_iter(domains.live(problem, variable));
            options.sort_by(|&a, &b| costs[a].total_cmp(&costs[b]));
            'options: for option in options {
                for &constraint in &constraints {
                    budget.spend(Budget::FORMULA * problem.cones[constraint].len() / 3)?;
                    if domains.least_with(problem, constraint, (variable, option), &mut scratch)
                        > problem.constraints[constraint].most
                    {
                        dead.push((variable, option));
                        continue 'options;
                    }
                }
                if self.mixes[variable]
                    .iter()
                    .all(|&(mixed, _)| costs[mixed] < costs[option] || mixed == option)
                {
                    break;
                }
            }
        }
        for (variable, option) in dead {
            domains.retain(problem, variable, |other| other != option);
        }
        Ok(())
    }

    /// Whether every option with a share is still live.
    pub fn is_within(&self, problem: &Problem, domains: &Domains) -> bool {
        self.mixes
            .iter()
            .zip(&problem.first_option)
            .all(|(mix, first)| mix.iter().all(|&(option, _)| domains.is_live[first + option]))
    }
}

/// The known rows that the mix breaks, and for each constraint that it surely breaks a row that says so.
fn broken_rows(
    problem: &Problem,
    domains: &Domains,
    known: Known,
    [center, mixes]: [&[Mix]; 2],
    budget: &Budget,
) -> Result<Vec<Row>, Stop> {
    let (mut point, values) = (Point::new(problem, center), Point::new(problem, mixes).values);
    let mut rows = Vec::from_iter(
        known.rows.iter().filter(|row| row.excess(mixes) > LEAST_VIOLATION).cloned(),
    );
    budget.spend(10 * known.rows.len())?;
    for (id, constraint) in problem.constraints.iter().enumerate() {
        if domains.is_met[id]
            || (problem.is_linear(id) && values[constraint.figure] <= constraint.most)
        {
            continue;
        }
        budget.spend(Budget::FORMULA * problem.cones[id].len())?;
        let form = Form::below(problem, domains, known.ranges, id, &mut point);
        if !problem.is_linear(id) && point.values[constraint.figure] <= constraint.most {
            continue;
        }
        let row = Row::new(problem, domains, &form).scaled();
        if row.excess(mixes) > LEAST_VIOLATION {
            rows.push(row);
        }
    }
    Ok(rows)
}

/// L, and each option's reduced cost. No cost and no term is negative, so rounding is relative.
fn lagrangian(problem: &Problem, domains: &Domains, simplex: &Simplex) -> (f64, Vec<f64>) {
    let (mut costs, room) = priced_rows(problem, simplex);
    for (variable, &first) in problem.variables.iter().zip(&problem.first_option) {
        add_multiple(&mut costs[first..], 1.0, &variable.costs);
    }
    let mut bound = -room;
    for variable in 0..problem.variables.len() {
        let costs = &mut costs[problem.first_option[variable]..problem.first_option[variable + 1]];
        let least = Range::of(domains.live(problem, variable).map(|option| costs[option])).low;
        bound += least * (1.0 - ROUNDING);
        for cost in costs {
            *cost = (*cost - least) * (1.0 - ROUNDING);
        }
    }
    (bound, costs)
}

/// The sum of the rows at their prices: a term for each option of each variable, and the room.
pub fn priced_rows(problem: &Problem, simplex: &Simplex) -> (Vec<f64>, f64) {
    let (mut terms, mut room) = (vec![0.0; problem.option_count()], 0.0);
    for (row, &price) in simplex.rows.iter().zip(&simplex.prices) {
        if price > 0.0 && price < f64::MAX.sqrt() {
            room += price * (row.room + ROUNDING * row.room.abs());
            for (variable, of_option) in row.entries() {
                add_multiple(&mut terms[problem.first_option[variable]..], price, of_option);
            }
        }
    }
    (terms, room)
}

fn cost_of(problem: &Problem, mixes: &[Mix]) -> f64 {
    let mut cost = 0.0;
    for (variable, mix) in problem.variables.iter().zip(mixes) {
        cost += mix.iter().map(|&(option, share)| share * variable.costs[option]).sum::<f64>();
    }
    cost
}

/// For each variable, the mean of two mixes.
fn blended(old: &[Mix], new: &[Mix]) -> Vec<Mix> {
    let mut all = Vec::new();
    for (old, new) in old.iter().zip(new) {
        let mut mix = Mix::from_iter(old.iter().map(|&(option, share)| (option, share / 2.0)));
        for &(option, share) in new {
            match mix.binary_search_by_key(&option, |&(other, _)| other) {
                Ok(at) => mix[at].1 += share / 2.0,
                Err(at) => mix.insert(at, (option, share / 2.0)),
            }
        }
        all.push(mix);
    }
    all
}
