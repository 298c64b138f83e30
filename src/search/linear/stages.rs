//! A dynamic program that adds one variable at a time to a list of partial solutions.
//!
//! A partial solution goes if no completion fits the rows, if a Lagrangian bound puts it above the
//! cutoff, or if another is no worse in cost and in every row. With a cutoff near the bound, few stay.

use super::problem::{NOISE, Problem, Row, Solution, range};

/// The bound is taken at these multiples of the prices, since a partial solution that has used much
/// of a row faces higher prices for the rest. The first is one.
const MULTIPLES: [f64; 9] = [1.0, 0.85, 1.2, 0.6, 1.6, 0.3, 2.5, 0.0, 6.0];
/// A partial solution is compared with this many of those kept before it.
const WINDOW: usize = 150;
/// The sum of a row that holds whatever follows.
const SAFE: f64 = f64::NEG_INFINITY;

/// What does not depend on the cutoff.
pub struct Plan<'a> {
    problem: &'a Problem,
    prices: &'a [f64],
    stages: Vec<Stage>,
}

struct Stage {
    var: usize,
    /// Whether solutions that differ here are all kept.
    is_key: bool,
    /// Each option's priced cost and index, best first.
    options: Vec<(f64, usize)>,
    /// Of the variables after it: the highest sum of each row that they can complete,
    limits: Vec<f64>,
    /// the most that they add to each row,
    most: Vec<f64>,
    /// and their least priced cost, at each multiple of the prices.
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
    pub fn new(problem: &'a Problem, prices: &'a [f64], is_key: impl Fn(usize) -> bool) -> Self {
        let stage = |var: usize| {
            let priced = |index| (problem.vars[var].priced(index, prices), index);
            let mut options: Vec<_> = (0..problem.vars[var].len()).map(priced).collect();
            options.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (limits, most, rest) = Default::default();
            Stage { var, is_key: is_key(var), options, limits, most, rest }
        };
        let mut stages: Vec<Stage> = (0..problem.vars.len()).map(stage).collect();
        // An owner's rows stop telling states apart once its variables are done, and a variable
        // with a close second option multiplies the states of every stage after it.
        let place = |stage: &Stage| {
            let owners = || problem.vars[stage.var].rows.iter().map(|&row| problem.rows[row].owner);
            (
                stage.is_key,
                stage.options.len() > 1,
                owners().rfind(|_| true),
                !owners().min().unwrap_or(0),
            )
        };
        stages.sort_by(|a, b| place(a).cmp(&place(b)).then(b.regret().total_cmp(&a.regret())));
        let mut limits: Vec<f64> = problem.rows.iter().map(|row| row.bound).collect();
        let mut most = vec![0.0; limits.len()];
        let allowance: f64 =
            problem.rows.iter().zip(prices).map(|(row, p)| p * row.bound.abs()).sum();
        let mut rest = MULTIPLES.map(|multiple| -10.0 * NOISE * multiple * allowance);
        for stage in stages.iter_mut().rev() {
            (stage.limits, stage.most, stage.rest) = (limits.clone(), most.clone(), rest);
            let var = &problem.vars[stage.var];
            for (row, least, greatest) in var.ranges() {
                limits[row] -= least - NOISE * (least.abs() + limits[row].abs());
                most[row] += greatest;
            }
            let charges: Vec<f64> = (0..var.len()).map(|index| var.charge(index, prices)).collect();
            for (rest, multiple) in rest.iter_mut().zip(MULTIPLES) {
                let least = range(var.cost.iter().zip(&charges).map(|(c, x)| c + multiple * x)).0;
                *rest += least - 10.0 * NOISE * least.abs();
            }
        }
        Self { problem, prices, stages }
    }

    /// The typical reduced cost of a variable's second option: the scale of a useful cutoff.
    pub fn typical_regret(&self) -> f64 {
        let regrets = self.stages.iter().map(Stage::regret);
        let mut regrets: Vec<f64> = regrets.filter(|regret| regret.is_finite()).collect();
        regrets.sort_by(f64::total_cmp);
        regrets.get(regrets.len() / 2).copied().unwrap_or(0.0)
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
            for &(priced, option) in &stage.options {
                let least = floor + priced - 10.0 * NOISE * (head.cost.abs() + priced.abs());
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

    /// The price of what `sums` exceed their bounds by. A safe row has room for just the `most`
    /// that can follow.
    fn charge(&self, sums: &[f64], most: &[f64]) -> f64 {
        let rows = self.problem.rows.iter().zip(self.prices).zip(sums.iter().zip(most));
        rows.map(|((row, price), (&sum, most))| {
            price * if sum == SAFE { -most } else { sum - row.bound }
        })
        .sum()
    }
}

impl Stage {
    fn regret(&self) -> f64 {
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
