//! Narrower ranges for the hazards of an MTTF and the rates of units, whose facets are as loose as those are wide.
//!
//! A hazard cannot be at its best within the cutoff, nor at its worst within the rows. Each limit is the
//! Lagrangian bound of a knapsack: min h(x) subject to w(x) ≤ b is at least Σ min (h + μ·w) − μ·b, for
//! any μ ≥ 0 (Quesada and Grossmann 1993).

use super::relaxation::{Relaxation, priced_rows};
use super::simplex::Simplex;
use crate::search::budget::{Budget, Halt};
use crate::search::formula::Formula;
use crate::search::margins::FACET_ROUNDING;
use crate::search::problem::{Domains, FigureId, Problem, Range};

/// A sum of fewer variables narrows soon enough as those lose options.
const FEWEST_MEMBERS: usize = 8;
/// How many multipliers are tried for one limit.
const MULTIPLIERS: usize = 6;

/// Some sums, each with a range that holds its value in every solution of interest.
#[derive(Clone)]
pub struct Limits(Vec<(FigureId, Range)>);

impl Limits {
    pub fn new(problem: &Problem) -> Self {
        let mut limits = Vec::new();
        for figure in &problem.figures {
            if matches!(figure.formula, Formula::Mttf(_) | Formula::Units(_)) {
                limits.extend(figure.inputs.iter().map(|&input| problem.sum_within(input)));
            }
        }
        limits.retain(|&sum| problem.members[sum].len() >= FEWEST_MEMBERS);
        limits.sort_unstable();
        limits.dedup();
        Self(limits.into_iter().map(|sum| (sum, Range { low: 0.0, high: f64::INFINITY })).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The range of each figure, within the limits.
    pub fn ranges(&self, problem: &Problem, domains: &Domains) -> Result<Vec<Range>, Halt> {
        let mut ranges = domains.ranges.clone();
        for &(sum, limit) in &self.0 {
            ranges[sum] = Range {
                low: ranges[sum].low.max(limit.low),
                high: ranges[sum].high.min(limit.high),
            };
            if ranges[sum].width() < 0.0 {
                return Err(Halt::Empty);
            }
        }
        for (id, figure) in problem.figures.iter().enumerate() {
            if matches!(figure.formula, Formula::Total) {
                ranges[id] = figure.range(&ranges);
            }
        }
        Ok(ranges)
    }

    /// `room` is the most that the variables may cost.
    pub fn narrow(
        &mut self,
        (problem, domains): (&Problem, &Domains),
        (relaxation, simplex): (&Relaxation, &Simplex),
        room: f64,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let costs = problem.variables.iter().flat_map(|variable| variable.costs.iter().copied());
        let by_cost = Knapsack::new(problem, domains, (costs.collect(), room));
        let by_rows = Knapsack::new(problem, domains, priced_rows(problem, simplex));
        let by_both = Knapsack::new(
            problem,
            domains,
            (relaxation.reduced_costs.clone(), room - relaxation.bound),
        );
        for (sum, limit) in &mut self.0 {
            budget.spend(4 * MULTIPLIERS * problem.option_count())?;
            limit.low = limit.low.max(by_cost.least(*sum, 1.0)).max(by_both.least(*sum, 1.0));
            limit.low = limit.low.max(by_rows.least(*sum, 1.0));
            limit.high = limit.high.min(-by_rows.least(*sum, -1.0)).min(-by_both.least(*sum, -1.0));
        }
        Ok(())
    }
}

/// Σ weight ≤ room, where the least live weight of each variable is zero.
struct Knapsack<'a> {
    problem: &'a Problem,
    domains: &'a Domains,
    /// For each option of each variable.
    weights: Vec<f64>,
    room: f64,
}

/// An option, or one of each variable together.
#[derive(Clone, Copy, Default)]
struct Load {
    value: f64,
    weight: f64,
}

impl<'a> Knapsack<'a> {
    fn new(
        problem: &'a Problem,
        domains: &'a Domains,
        (mut weights, room): (Vec<f64>, f64),
    ) -> Self {
        let mut room = room + FACET_ROUNDING * room.abs();
        for variable in 0..problem.variables.len() {
            let weights =
                &mut weights[problem.first_option[variable]..problem.first_option[variable + 1]];
            let least =
                Range::of(domains.live(problem, variable).map(|option| weights[option])).low;
            room -= least;
            for weight in weights {
                *weight -= least;
            }
        }
        Self { problem, domains, weights, room: room.max(0.0) }
    }

    /// A lower bound on `sign` times a sum. Each multiplier is the one at which the last load that was too
    /// heavy ties with the last that fitted.
    fn least(&self, sum: FigureId, sign: f64) -> f64 {
        let (mut options, mut ends) = (Vec::new(), vec![0]);
        for member in &self.problem.members[sum] {
            let variable = &self.problem.variables[member.variable];
            let weights = &self.weights[self.problem.first_option[member.variable]..];
            for option in self.domains.live(self.problem, member.variable) {
                options.push(Load {
                    value: sign * variable.term(option, member.slot),
                    weight: weights[option],
                });
            }
            ends.push(options.len());
        }
        let constant = sign * self.problem.figures[sum].formula.constant();
        let best_at = |multiplier: f64| {
            let mut whole = Load { value: constant, weight: 0.0 };
            for ends in ends.windows(2) {
                let (mut best, mut least) = (Load::default(), f64::INFINITY);
                for &option in &options[ends[0]..ends[1]] {
                    if option.value + multiplier * option.weight < least {
                        (best, least) = (option, option.value + multiplier * option.weight);
                    }
                }
                whole =
                    Load { value: whole.value + best.value, weight: whole.weight + best.weight };
            }
            whole
        };
        let (mut heavy, mut light) = (best_at(0.0), best_at(f64::MAX.sqrt()));
        let mut bound = heavy.value - FACET_ROUNDING * heavy.value.abs();
        for _ in 0..MULTIPLIERS {
            let multiplier = (light.value - heavy.value) / (heavy.weight - light.weight);
            if heavy.weight <= self.room || !multiplier.is_normal() || multiplier < 0.0 {
                break;
            }
            let load = best_at(multiplier);
            let magnitude = load.value.abs() + multiplier * (load.weight + self.room);
            bound = bound.max(
                load.value + multiplier * (load.weight - self.room) - FACET_ROUNDING * magnitude,
            );
            if load.weight > self.room { heavy = load } else { light = load }
        }
        bound
    }
}
