//! Many functions that share a few blocks each.
//!
//! Given its shared blocks, a function is a small problem of its own. So each gets a table of its
//! least cost for every setting of them that comes near its bound, and one figure that no other
//! setting undercuts. Choosing the shared blocks over those tables is a far tighter program than
//! the plain one. A function that the choice leaves outside its table gets a longer one.

use super::highs::Effort;
use super::master::{Master, Table};
use super::problem::{Problem, Solution};
use super::stages::Plan;
use super::{Answer, FULL_BUDGET, Prices, deepen};
use crate::search::control::Progress;
use rayon::prelude::*;
use std::collections::BTreeMap;

const MOST_SHARED: usize = 8;
const MOST_ENTRIES: usize = 50_000;
const TABLE_BUDGET: usize = 3_000_000;
/// A table starts with about this many entries.
const FIRST_ENTRIES: usize = 100;
const GROWTH: f64 = 1.3;

/// Which variables each owner of rows has.
pub struct Layout {
    owners: BTreeMap<usize, Vec<usize>>,
    /// For each variable, the number of owners that it has rows of.
    degrees: Vec<usize>,
}

impl Layout {
    /// `None` unless there are several owners, each with few shared variables.
    pub fn of(problem: &Problem) -> Option<Self> {
        let mut layout = Self { owners: BTreeMap::new(), degrees: vec![0; problem.vars.len()] };
        for (index, var) in problem.vars.iter().enumerate() {
            for &row in &var.rows {
                let members = layout.owners.entry(problem.rows[row].owner).or_default();
                if members.last() != Some(&index) {
                    members.push(index);
                    layout.degrees[index] += 1;
                }
            }
        }
        let has_few_shared = |members: &Vec<usize>| {
            let shared = members.iter().filter(|&&var| layout.degrees[var] > 1);
            let sizes: Vec<f64> =
                shared.map(|&var| problem.vars[var].len() as f64).filter(|&n| n > 1.0).collect();
            sizes.len() <= MOST_SHARED && sizes.iter().product::<f64>() < 1e18
        };
        (layout.owners.len() > 1 && layout.owners.values().all(has_few_shared)).then_some(layout)
    }
}

/// One owner's own problem, in which a shared variable has this owner's share of its cost.
struct Part {
    problem: Problem,
    prices: Prices,
    /// Its variables' indexes in the whole problem.
    vars: Vec<usize>,
    /// The positions of the shared ones.
    shared: Vec<usize>,
    /// How far above its bound the table reaches.
    depth: f64,
    solutions: Vec<Solution>,
    /// What a setting that is not in the table costs at least.
    beyond: f64,
}

impl Part {
    fn new(whole: &Problem, layout: &Layout, prices: &Prices, owner: usize) -> Self {
        let vars = layout.owners[&owner].clone();
        let (mut problem, rows) = whole.part(&vars, |row| whole.rows[row].owner == owner);
        let of_row: Vec<f64> = rows.iter().map(|&row| prices.of_row[row]).collect();
        let shared: Vec<usize> =
            (0..vars.len()).filter(|&at| layout.degrees[vars[at]] > 1).collect();
        // Each owner gets an equal share of the reduced cost, and the shares sum to the cost.
        for &at in &shared {
            let (var, degree) = (&mut problem.vars[at], layout.degrees[vars[at]] as f64);
            let share = |i| {
                whole.vars[vars[at]].priced(i, &prices.of_row) / degree - var.charge(i, &of_row)
            };
            var.cost = (0..var.len()).map(share).collect();
        }
        problem.step = 0.0;
        let prices = Prices::new(&problem, of_row);
        Self {
            problem,
            prices,
            vars,
            shared,
            depth: 0.0,
            solutions: Vec::new(),
            beyond: f64::NEG_INFINITY,
        }
    }

    /// Deepens the table until it has `entries` and reaches `cost`. `None` if that is too much.
    fn extend(&mut self, entries: usize, cost: f64) -> Option<()> {
        let plan = Plan::new(&self.problem, &self.prices.of_row, |var| self.shared.contains(&var));
        let mut budget = TABLE_BUDGET;
        while self.beyond < f64::INFINITY && (self.solutions.len() < entries || self.beyond < cost)
        {
            let least = (self.beyond - self.prices.bound).max(plan.typical_regret() / 4.0);
            self.depth =
                (GROWTH * self.depth).max(1.01 * least).max(1e-9 * self.prices.bound.abs());
            let Some(pass) = plan.pass(self.prices.bound + self.depth, &mut budget) else {
                return (self.beyond >= cost && !self.solutions.is_empty()).then_some(());
            };
            (self.solutions, self.beyond) = (pass.solutions, pass.next);
            // A table of few settings is whole long before the passes can tell.
            let settings: usize =
                self.shared.iter().map(|&at| self.problem.vars[at].len()).product();
            if self.solutions.len() == settings {
                self.beyond = f64::INFINITY;
            }
            if self.depth > 2.0 * plan.typical_regret()
                && !self.solutions.is_empty()
                && self.beyond >= cost
            {
                break;
            }
        }
        (self.solutions.len() <= MOST_ENTRIES).then_some(())
    }

    fn table(&self) -> Table {
        let setting = |solution: &'_ Solution| {
            self.shared.iter().map(|&at| solution.indexes[at]).collect::<Vec<_>>()
        };
        Table {
            vars: self.shared.iter().map(|&at| self.vars[at]).collect(),
            settings: self.solutions.iter().flat_map(setting).collect(),
            costs: self.solutions.iter().map(|solution| solution.cost).collect(),
            beyond: self.beyond,
        }
    }

    /// The best solution with the shared variables as in `indexes`, and whether the table had it.
    fn complete(&self, indexes: &[usize], effort: Effort) -> (Option<Solution>, bool) {
        let agrees =
            |s: &&Solution| self.shared.iter().all(|&at| s.indexes[at] == indexes[self.vars[at]]);
        if let Some(listed) = self.solutions.iter().find(agrees) {
            return (Some(listed.clone()), true);
        }
        let mut fixed = self.problem.clone();
        for &at in &self.shared {
            fixed.vars[at].retain(|_, index| index == indexes[self.vars[at]]);
        }
        let prices = Prices::by_simplex(&fixed, f64::INFINITY);
        let mut best =
            deepen(&fixed, &prices, fixed.cost_range().1.abs() * 2.0, FULL_BUDGET, effort).best;
        if let Some(solution) = &mut best {
            self.shared.iter().for_each(|&at| solution.indexes[at] = indexes[self.vars[at]]);
        }
        (best, false)
    }
}

/// `None` if the tables grow too large.
pub fn solve(
    problem: &Problem,
    layout: &Layout,
    prices: &Prices,
    cutoff: f64,
    effort: Effort,
) -> Option<Answer> {
    let mut parts: Vec<Part> =
        layout.owners.keys().map(|&o| Part::new(problem, layout, prices, o)).collect();
    let mut wanted = vec![f64::NEG_INFINITY; parts.len()];
    let sizes: Vec<usize> = problem.vars.iter().map(super::Var::len).collect();
    let mut master = Master::new(sizes);
    let (mut best, mut bound, mut cutoff) = (None::<Solution>, prices.bound, cutoff);
    loop {
        let extend = |(part, &cost): (&mut Part, &f64)| {
            if effort.control.must_stop() { Some(()) } else { part.extend(FIRST_ENTRIES, cost) }
        };
        parts.par_iter_mut().zip(&wanted).try_for_each(extend)?;
        if effort.control.must_stop() {
            return Some(Answer::open(best, bound));
        }
        master.update(parts.iter().map(Part::table).collect(), effort);
        // First only the entries that look best, to find a solution; then all that could beat it.
        let mut reach = master.first_reach(problem.step);
        loop {
            bound = bound.max(master.bound);
            effort.control.report(Progress::Bound(problem.round_up(bound)));
            if problem.round_up(bound) > cutoff {
                return Some(Answer::proved(best));
            }
            let is_whole = master.bound + reach >= cutoff;
            let answer = master.solve(
                reach.min(cutoff - master.bound),
                is_whole.then_some(cutoff),
                problem.step,
                effort,
            );
            let mut outside = false;
            if let Some(chosen) = &answer.best {
                let mut indexes = chosen.indexes.clone();
                for (part, wanted) in parts.iter().zip(&mut wanted) {
                    let (solution, listed) = part.complete(&chosen.indexes, effort);
                    if !listed {
                        outside = true;
                        *wanted = part.prices.bound + GROWTH * (part.beyond - part.prices.bound);
                    }
                    let own = solution.iter().flat_map(|s| part.vars.iter().zip(&s.indexes));
                    own.for_each(|(&var, &index)| indexes[var] = index);
                }
                if let Some(solution) = problem.checked(indexes).filter(|s| s.cost <= cutoff) {
                    effort.control.report(Progress::Found(solution.cost));
                    cutoff = problem.below(solution.cost);
                    best = Some(solution);
                }
            }
            // What the program left out costs more than its bound and the reach.
            let settled =
                answer.open.or(answer.best.as_ref().map(|s| s.cost)).unwrap_or(f64::INFINITY);
            bound = bound.max(if is_whole { settled } else { settled.min(master.bound + reach) });
            if std::env::var_os("DBG").is_some() {
                eprintln!(
                    "entries {} master {} reach {reach} whole {is_whole} settled {settled} outside {outside} cutoff {cutoff} lp {} {:?}",
                    parts.iter().map(|p| p.solutions.len()).sum::<usize>(),
                    master.bound,
                    prices.bound,
                    std::time::SystemTime::now()
                        .duration_since(std::time::UNIX_EPOCH)
                        .unwrap()
                        .as_millis()
                        % 100000
                );
            }
            if problem.round_up(bound) > cutoff {
                return Some(Answer::proved(best));
            }
            if answer.open.is_some() {
                return Some(Answer::open(best, bound));
            }
            if outside {
                break;
            }
            if is_whole {
                // Only rounding can leave a listed optimum unaccepted.
                return None;
            }
            reach *= 3.0;
        }
    }
}
