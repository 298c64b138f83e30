//! Improves a solution by freeing a few variables and solving those exactly (Shaw 1998). No proof rests on it.

use super::budget::Budget;
use super::problem::{Domains, Problem, Solution};
use super::proof::Stop;
use super::tree::Tree;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use std::rc::Rc;

/// The work that one neighbourhood may take.
const WORK: usize = 3_000_000;

pub struct Neighbourhoods {
    random: Pcg64Mcg,
    /// How many variables are freed. It grows while they are solved, and shrinks when they are not.
    size: usize,
}

impl Neighbourhoods {
    pub fn new() -> Self {
        Self { random: Pcg64Mcg::seed_from_u64(0), size: 6 }
    }

    /// Tries neighbourhoods of `best` for so much work. `problem` is restated.
    pub fn improve(
        &mut self,
        problem: &Rc<Problem>,
        best: &mut Solution,
        work: usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let end = budget.spent().saturating_add(work);
        while budget.spent() < end {
            let (options, is_free) = (best.options(problem.variables.len()), self.pick(problem));
            let mut domains = Domains::new(problem);
            for (variable, &kept) in options.iter().enumerate() {
                domains.retain(problem, variable, |option| is_free[variable] || option == kept);
            }
            let mut tree = Tree::within(problem, domains, problem.cheaper_than(best.cost), false);
            let ending = budget.within(WORK + 10 * problem.size(), || tree.run(usize::MAX, budget));
            if let Some(better) = tree.best {
                *best = better;
            }
            self.size = if ending.is_ok() { self.size + 1 } else { self.size * 4 / 5 };
            self.size = self.size.min(problem.variables.len() * 3 / 4).max(2);
            budget.spend(0)?;
        }
        Ok(())
    }

    /// For each variable, whether it is freed: one at random, and those that constraints lead to from there.
    fn pick(&mut self, problem: &Problem) -> Vec<bool> {
        let mut is_free = vec![false; problem.variables.len()];
        let mut freed = vec![self.random.random_range(0..is_free.len())];
        is_free[freed[0]] = true;
        for _ in 0..4 * self.size {
            let from = freed[self.random.random_range(0..freed.len())];
            let Some(&constraint) = problem.watchers[from].choose(&mut self.random) else { break };
            let mut others = problem.scopes[constraint].clone();
            others.retain(|&other| !is_free[other]);
            others.shuffle(&mut self.random);
            others.truncate(self.size.saturating_sub(freed.len()).min(self.size.div_ceil(2)));
            for other in others {
                is_free[other] = true;
                freed.push(other);
            }
        }
        is_free
    }
}
