//! Many functions whose targets are sums, and which share a few variables each.
//!
//! Given its shared variables, a function is a small problem of its own. So each gets a *table* of its
//! best solution for each setting of those that comes near its bound, and one cost, `beyond`, that none of
//! its other solutions undercuts. The best choice of entries that agree is then a bound, which is far
//! tighter than the plain relaxation. If it goes beyond no table, it is a solution too.

mod group;
mod master;

use super::answer::Answer;
use super::budget::{Budget, Halt};
use super::problem::{Problem, Solution};
use super::proof::{ProofMethod, Stop};
use group::Groups;
use master::Master;

/// How fast the entries that HiGHS sees reach further above their table's least.
const WIDENING: f64 = 2.5;
/// The share of a step of cost that every bound here is lowered by. Rounding is far below that.
const MARGIN: f64 = 0.25;

/// The best solution within the cutoff. `None` if the problem is not of this kind. It is restated and narrowed.
pub fn solve(problem: &Problem, cutoff: f64, budget: &Budget) -> Option<Answer<Solution>> {
    let groups = Groups::of(problem, budget.control.tuning.fewest_hubs_for_tables)?;
    let mut search = Search { problem, groups, step: problem.cost_step(), bound: 0.0, budget };
    Some(match search.run(cutoff.min(problem.dearest())) {
        Ok(best) => Answer::Optimal(best),
        Err(Halt::Empty) => Answer::Infeasible,
        Err(Halt::Stopped(reason)) => Answer::Stopped { best: None, bound: search.bound, reason },
    })
}

struct Search<'a> {
    problem: &'a Problem,
    groups: Groups,
    /// Every solution costs a multiple of this.
    step: f64,
    bound: f64,
    budget: &'a Budget<'a>,
}

impl Search<'_> {
    fn run(&mut self, cutoff: f64) -> Result<Solution, Halt> {
        self.budget.used(ProofMethod::Decomposition);
        let cutoff = ((cutoff / self.step).floor() + 2.0 * MARGIN) * self.step;
        self.groups.share_costs(self.budget)?;
        let mut tables = Vec::new();
        for group in &mut self.groups.all {
            tables.push(group.deeper_table(self.step, self.budget)?);
        }
        let mut master = Master::new(self.problem, tables);
        let mut reach = self.step;
        loop {
            // 1. The bound. A table whose `beyond` is within reach of its least is too short to tell.
            let least = master.diffuse(self.step, self.budget)?;
            self.raise_bound(least, cutoff)?;
            let mut outgrown = master.short_tables(self.step);
            // 2. The best choice, among ever more entries.
            while outgrown.is_empty() {
                let most = (least + reach).min(cutoff);
                let Some(choice) = master.choose(most - least, self.budget)? else {
                    self.raise_bound(if most < cutoff { most } else { f64::INFINITY }, cutoff)?;
                    reach *= WIDENING;
                    continue;
                };
                outgrown =
                    Vec::from_iter((0..choice.len()).filter(|&table| choice[table].is_none()));
                if outgrown.is_empty() {
                    return self.solution(&master, &choice);
                }
            }
            // 3. Longer tables.
            for table in outgrown {
                master.replace(table, self.groups.all[table].deeper_table(self.step, self.budget)?);
            }
        }
    }

    fn raise_bound(&mut self, bound: f64, cutoff: f64) -> Result<(), Halt> {
        self.bound = self.bound.max((bound / self.step - MARGIN).ceil() * self.step);
        if self.bound > cutoff { Err(Halt::Empty) } else { Ok(()) }
    }

    fn solution(&self, master: &Master, choice: &[Option<usize>]) -> Result<Solution, Halt> {
        let mut picks = Solution::default();
        for (table, entry) in master.tables().zip(choice.iter().flatten()) {
            picks.add(&table.solution(*entry));
        }
        let options = picks.options(self.problem.variables.len());
        if !self.problem.broken_by(&options).is_empty() {
            return Err(Stop::Precision.into());
        }
        Ok(self.problem.solution(&options))
    }
}
