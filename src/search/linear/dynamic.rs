//! A dynamic program that adds one variable at a time to a list of partial solutions.
//!
//! A partial solution goes if no completion fits the rows, if a Lagrangian bound puts it above the
//! cutoff, or if another is no worse in cost and in every row. With a cutoff near the bound, few stay.
//! That is Nemhauser and Ullmann's list (1969) with the bounds of Morin and Marsten (1976).
//!
//! The bound: a partial solution with cost c and row sums s completes to no less than
//! c + μ·(s − b) + Σ min (c_v + μ·a_v) over the variables that are left, for any μ ≥ 0.

use super::multipliers::Multipliers;
use super::problem::{Problem, Row, Solution, range};
use super::step;
use crate::search::answer::Answer;
use crate::search::control::Effort;
use crate::search::ids::SubproblemId;
use crate::search::margins::{LEAST_RISE, ROUNDING, STEP_ROUNDING, SUM_ROUNDING};
use crate::search::proof::{ProofMethod, Stop};

/// The bound is taken at these multiples of the multipliers, since a partial solution that has used much
/// of a row faces higher multipliers for the rest. The first is one.
const MULTIPLES: [f64; 9] = [1.0, 0.85, 1.2, 0.6, 1.6, 0.3, 2.5, 0.0, 6.0];
/// A partial solution is compared with this many of those kept before it.
const WINDOW: usize = 150;
/// The sum of a row that holds whatever follows.
const SAFE: f64 = f64::NEG_INFINITY;

/// The most rows for the small simplex and the dynamic program.
pub const FEW_ROWS: usize = 24;
/// How many partial solutions it may look at before it gives way.
pub const FULL_BUDGET: usize = 6_000_000;
pub const QUICK_BUDGET: usize = 60_000;
/// How fast the distance between bound and cutoff grows from pass to pass.
const DEEPENING: f64 = 1.6;
/// The first distance, as a share of a typical reduced cost.
const FIRST_DEPTH: f64 = 1.0 / 32.0;

/// Runs passes with a cutoff that rises from the bound. A pass keeps every solution within its
/// cutoff, or a better one, so the first that is found is optimal.
pub fn deepen(
    problem: &Problem,
    multipliers: &Multipliers,
    cutoff: f64,
    mut budget: usize,
    effort: Effort,
) -> Answer<Solution> {
    let mut bound = step::round_up(multipliers.bound, problem.step);
    let stopped =
        |bound| Answer::Stopped { best: None, bound, reason: effort.reason(Stop::TooLarge) };
    if problem.rows.len() > FEW_ROWS {
        return stopped(bound);
    }
    let plan = Plan::new(problem, &multipliers.of_row, |_| false);
    let mut depth = FIRST_DEPTH * plan.typical_reduced_cost();
    while bound <= cutoff && bound.is_finite() {
        let least = bound + STEP_ROUNDING * problem.step + LEAST_RISE * bound.abs();
        let reached = (multipliers.bound + depth).max(least);
        let limit = step::snap(reached, problem.step).min(cutoff);
        let Some(mut pass) = plan.pass(limit, &mut budget) else { return stopped(bound) };
        if !problem.rows.is_empty() {
            effort.used(ProofMethod::DynamicProgram);
        }
        if let Some(solution) = pass.solutions.pop() {
            return Answer::proved(Some(solution).filter(|solution| solution.cost <= cutoff));
        }
        if limit >= cutoff {
            break;
        }
        bound = step::round_up(pass.next, problem.step).max(bound);
        depth = DEEPENING * (reached - multipliers.bound).max(f64::MIN_POSITIVE);
        if effort.control.must_stop() {
            return stopped(bound);
        }
    }
    Answer::Infeasible
}

/// What does not depend on the cutoff.
pub struct Plan<'a> {
    problem: &'a Problem,
    multipliers: &'a [f64],
    stages: Vec<Stage>,
}

struct Stage {
    var: usize,
    /// Whether solutions that differ here are all kept.
    is_key: bool,
    /// Each option's lagrangian cost and index, best first.
    options: Vec<(f64, usize)>,
    /// Of the variables after it: the highest sum of each row that they can complete,
    limits: Vec<f64>,
    /// the most that they add to each row,
    most: Vec<f64>,
    /// and their least lagrangian cost, at each multiple of the multipliers.
    rest: [f64; MULTIPLES.len()],
}

/// The result of one pass.
pub struct Pass {
    /// The best solution within the cutoff, for each setting of the key variables that has one.
    /// With carried rows, all that no other beats in those too.
    pub solutions: Vec<Solution>,
    /// No other setting has a solution that costs less than this.
    pub next: f64,
}

/// Partial solutions, column by column.
#[derive(Default)]
struct States {
    heads: Vec<Head>,
    sums: Vec<f64>,
}

#[derive(Clone, Copy, Default)]
struct Head {
    key: u64,
    cost: f64,
    tie: f64,
    /// The state that it extends, and the option that it extends it by.
    parent: u32,
    option: u32,
}

impl<'a> Plan<'a> {
    /// The product of the key variables' numbers of options must fit 64 bits.
    pub fn new(
        problem: &'a Problem,
        multipliers: &'a [f64],
        is_key: impl Fn(usize) -> bool,
    ) -> Self {
        let stage = |var: usize| {
            let lagrangian = |index| (problem.vars[var].lagrangian(index, multipliers), index);
            let mut options: Vec<_> = (0..problem.vars[var].len()).map(lagrangian).collect();
            options.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (limits, most, rest) = Default::default();
            Stage { var, is_key: is_key(var), options, limits, most, rest }
        };
        let mut stages: Vec<Stage> = (0..problem.vars.len()).map(stage).collect();
        // A subproblem's rows stop telling states apart once its variables are done, and a variable
        // with a close second option multiplies the states of every stage after it.
        let place = |stage: &Stage| {
            let subproblems =
                || problem.vars[stage.var].rows.iter().map(|&row| problem.rows[row].subproblem);
            (
                stage.is_key,
                stage.options.len() > 1,
                subproblems().rfind(|_| true),
                std::cmp::Reverse(subproblems().min().unwrap_or(SubproblemId::COMMON)),
            )
        };
        stages.sort_by(|a, b| {
            place(a)
                .cmp(&place(b))
                .then(b.second_reduced_cost().total_cmp(&a.second_reduced_cost()))
        });
        let mut limits: Vec<f64> = problem.rows.iter().map(|row| row.bound).collect();
        let mut most = vec![0.0; limits.len()];
        let allowance: f64 =
            problem.rows.iter().zip(multipliers).map(|(row, p)| p * row.bound.abs()).sum();
        let mut rest = MULTIPLES.map(|multiple| -SUM_ROUNDING * multiple * allowance);
        for stage in stages.iter_mut().rev() {
            (stage.limits, stage.most, stage.rest) = (limits.clone(), most.clone(), rest);
            let var = &problem.vars[stage.var];
            for (row, least, greatest) in var.ranges() {
                limits[row] -= least - ROUNDING * (least.abs() + limits[row].abs());
                most[row] += greatest;
            }
            let charges: Vec<f64> =
                (0..var.len()).map(|index| var.charge(index, multipliers)).collect();
            for (rest, multiple) in rest.iter_mut().zip(MULTIPLES) {
                let least = range(var.cost.iter().zip(&charges).map(|(c, x)| c + multiple * x)).0;
                *rest += least - SUM_ROUNDING * least.abs();
            }
        }
        Self { problem, multipliers, stages }
    }

    /// The typical reduced cost of a variable's second option: the scale of a useful cutoff.
    pub fn typical_reduced_cost(&self) -> f64 {
        let reduced_costs = self.stages.iter().map(Stage::second_reduced_cost);
        let mut reduced_costs: Vec<f64> =
            reduced_costs.filter(|second_reduced_cost| second_reduced_cost.is_finite()).collect();
        reduced_costs.sort_by(f64::total_cmp);
        reduced_costs.get(reduced_costs.len() / 2).copied().unwrap_or(0.0)
    }

    /// `None` if it would look at more partial solutions than `budget` has left.
    pub fn pass(&self, cutoff: f64, budget: &mut usize) -> Option<Pass> {
        let mut states =
            States { heads: vec![Head::default()], sums: vec![0.0; self.problem.rows.len()] };
        let mut trail: Vec<Vec<(u32, u32)>> = Vec::new();
        let mut next = f64::INFINITY;
        for stage in &self.stages {
            states = self.extend(stage, &states, cutoff, &mut next, budget)?.undominated();
            trail.push(states.heads.iter().map(|head| (head.parent, head.option)).collect());
        }
        let solution = |(mut state, head): (usize, &Head)| {
            let mut indexes = vec![0; self.stages.len()];
            for (stage, steps) in self.stages.iter().zip(&trail).rev() {
                indexes[stage.var] = steps[state].1 as usize;
                state = steps[state].0 as usize;
            }
            Solution { cost: head.cost, indexes }
        };
        Some(Pass { solutions: states.heads.iter().enumerate().map(solution).collect(), next })
    }

    fn extend(
        &self,
        stage: &Stage,
        states: &States,
        cutoff: f64,
        next: &mut f64,
        budget: &mut usize,
    ) -> Option<States> {
        let (var, rows) = (&self.problem.vars[stage.var], &self.problem.rows);
        let mut extended = States::default();
        let mut sums = vec![0.0; rows.len()];
        let mut most_before = stage.most.clone();
        var.ranges().for_each(|(row, _, greatest)| most_before[row] += greatest);
        for (parent, head) in states.heads.iter().enumerate() {
            let before = &states.sums[parent * rows.len()..][..rows.len()];
            let floor = head.cost + self.charge(before, &most_before) + stage.rest[0];
            for &(lagrangian, option) in &stage.options {
                let least =
                    floor + lagrangian - SUM_ROUNDING * (head.cost.abs() + lagrangian.abs());
                if least > cutoff {
                    *next = next.min(least);
                    break;
                }
                *budget = budget.checked_sub(1)?;
                sums.copy_from_slice(before);
                var.terms_of(option).for_each(|(row, term)| sums[row] += term);
                if sums.iter().zip(&stage.limits).any(|(sum, limit)| sum > limit) {
                    continue;
                }
                for ((sum, most), row) in sums.iter_mut().zip(&stage.most).zip(rows) {
                    if *sum + most <= row.bound && row.bound < Row::CARRIED {
                        *sum = SAFE;
                    }
                }
                let (cost, charge) =
                    (head.cost + var.cost[option], self.charge(&sums, &stage.most));
                let bounds =
                    MULTIPLES.iter().zip(stage.rest).map(|(m, rest)| cost + m * charge + rest);
                let bound = bounds.fold(f64::NEG_INFINITY, f64::max);
                if bound > cutoff {
                    *next = next.min(bound);
                    continue;
                }
                let key = if stage.is_key {
                    head.key * var.len() as u64 + option as u64
                } else {
                    head.key
                };
                let (tie, parent) = (head.tie + var.tie[option], parent as u32);
                extended.heads.push(Head { key, cost, tie, parent, option: option as u32 });
                extended.sums.extend_from_slice(&sums);
            }
        }
        Some(extended)
    }

    /// The multiplier of what `sums` exceed their bounds by. A safe row has room for just the `most`
    /// that can follow.
    fn charge(&self, sums: &[f64], most: &[f64]) -> f64 {
        let rows = self.problem.rows.iter().zip(self.multipliers).zip(sums.iter().zip(most));
        rows.map(|((row, multiplier), (&sum, most))| {
            multiplier * if sum == SAFE { -most } else { sum - row.bound }
        })
        .sum()
    }
}

impl Stage {
    fn second_reduced_cost(&self) -> f64 {
        self.options.get(1).map_or(f64::INFINITY, |second| second.0 - self.options[0].0)
    }
}

impl States {
    fn undominated(self) -> Self {
        if self.heads.len() < 2 {
            return self;
        }
        let width = self.sums.len() / self.heads.len();
        let mut order: Vec<usize> = (0..self.heads.len()).collect();
        order.sort_unstable_by(|&a, &b| {
            let (x, y) = (&self.heads[a], &self.heads[b]);
            x.key
                .cmp(&y.key)
                .then(x.cost.total_cmp(&y.cost))
                .then(x.tie.total_cmp(&y.tie))
                .then(a.cmp(&b))
        });
        let mut kept = Self::default();
        for index in order {
            let (head, sums) = (self.heads[index], &self.sums[index * width..][..width]);
            let rivals = (0..kept.heads.len()).rev().take(WINDOW);
            let beats =
                |rival: usize| kept.sums[rival * width..].iter().zip(sums).all(|(a, b)| a <= b);
            if !rivals.take_while(|&rival| kept.heads[rival].key == head.key).any(beats) {
                kept.heads.push(head);
                kept.sums.extend_from_slice(sums);
            }
        }
        kept
    }
}
