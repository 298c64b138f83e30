//! One problem from start to end: presolve, split, and then the methods in turn on each part, all with
//! the same best solution, bound and budget.

use super::answer::Answer;
use super::budget::{Budget, Halt};
use super::control::Method;
use super::neighbourhood::Neighbourhoods;
use super::problem::{Domains, Problem, Rank, Solution};
use super::proof::{ProofMethod, Stop};
use super::tree::Tree;
use super::tuning::FIRST_TURN;
use super::{greedy, milp, presolve, tables};
use std::rc::Rc;

/// The work that greedy steps, or a plunge for any solution, may take for each term of a part.
const FIRST_SOLUTION_WORK: usize = 2000;

/// A problem that no constraint ties to the others.
struct Part {
    /// Its solutions name the model's variables.
    stated: Problem,
    /// Its solutions name its own variables.
    problem: Rc<Problem>,
    best: Option<Solution>,
    /// No solution of interest costs less. It is that of `best` once that is proved.
    bound: f64,
    tree: Option<Tree>,
    neighbourhoods: Neighbourhoods,
}

impl Part {
    fn is_proved(&self) -> bool {
        self.best.as_ref().is_some_and(|best| self.bound > self.problem.cheaper_than(best.cost))
    }

    /// The highest cost that is of interest, if the other parts leave it `share`.
    fn cutoff(&self, share: f64) -> f64 {
        self.best.as_ref().map_or(share, |best| self.problem.cheaper_than(best.cost).min(share))
    }

    fn offer(&mut self, solution: Option<Solution>) {
        if let Some(solution) = solution
            && self.best.as_ref().is_none_or(|best| solution.cost < best.cost)
        {
            self.best = Some(solution);
        }
    }

    /// Takes in that a method has left no solution below `bound` among those within `share`.
    fn raise_bound(&mut self, bound: f64, share: f64) -> Result<(), Halt> {
        let known = self.best.as_ref().map_or(f64::INFINITY, |best| best.cost);
        if bound.min(known) > share || bound.min(known).is_infinite() {
            return Err(Halt::Empty);
        }
        self.bound = self.bound.max(bound.min(known));
        Ok(())
    }

    /// Takes in what a method has found within `share`. Returns why it stopped, if it did.
    fn take_in(&mut self, answer: Answer<Solution>, share: f64) -> Result<Option<Stop>, Halt> {
        let stop = answer.stop();
        self.offer(answer.into_best());
        self.raise_bound(stop.map_or(f64::INFINITY, |(bound, _)| bound), share)?;
        Ok(stop.map(|(_, reason)| reason))
    }

    fn work_for_first_solution(&self) -> usize {
        FIRST_TURN + FIRST_SOLUTION_WORK * self.problem.size()
    }

    /// Any solution, by the tree. With all fees paid the problem comes apart sooner, and those that are not
    /// needed are dropped afterwards.
    fn plunge(&self, cutoff: f64, budget: &Budget) -> Option<Solution> {
        let (problem, mut all) = (&self.problem, Domains::new(&self.problem));
        all.narrow(problem).ok()?;
        let mut paid = all.clone();
        for (id, fee) in
            problem.variables.iter().enumerate().filter(|(_, variable)| variable.rank == Rank::Fee)
        {
            paid.retain(problem, id, |option| option + 1 == fee.len());
        }
        let mut tree = Tree::within(problem, paid, cutoff, true);
        tree.run(usize::MAX, budget).ok();
        let first = tree.best?;
        let trimmed = greedy::from(problem, &all, first.options(problem.variables.len()), budget);
        Some(trimmed.ok().flatten().map_or(first, |options| problem.solution(&options)))
    }

    fn take_turn(
        &mut self,
        share: f64,
        takes_any: bool,
        work: usize,
        budget: &Budget,
    ) -> Result<(), Halt> {
        // HiGHS counts no work, so it takes only what must be proved.
        if budget.control.method == Method::Milp && budget.is_unlimited() {
            let answer = milp::solve(&self.problem, self.cutoff(share), budget);
            return Ok(self.take_in(answer, share)?.map_or(Ok(()), Err)?);
        }
        if self.tree.is_none()
            && budget.is_unlimited()
            && !takes_any
            && let Some(answer) = tables::solve(&self.problem, self.cutoff(share), budget)
            && self.take_in(answer, share)?.is_none()
        {
            return Ok(());
        }
        if let Some(best) = self.best.as_mut().filter(|_| self.tree.is_some()) {
            // The tree has had a turn and not ended, so a better solution is worth looking for.
            let work = (work * FIRST_TURN).isqrt() / 2;
            self.neighbourhoods.improve(&self.problem, best, work, budget)?;
        }
        let cutoff = self.cutoff(share);
        let tree =
            self.tree.get_or_insert_with(|| Tree::new(self.problem.clone(), cutoff, takes_any));
        tree.lower_cutoff(cutoff);
        let ending = tree.run(work, budget);
        // A tree that takes any solution closes nodes that may hold better ones.
        let bound = if takes_any && tree.best.is_some() { 0.0 } else { tree.bound() };
        let best = tree.best.clone();
        self.offer(best);
        self.raise_bound(bound, share)?;
        Ok(ending?)
    }
}

pub struct Portfolio<'a> {
    settled: Solution,
    parts: Vec<Part>,
    /// The highest cost that is of interest.
    cutoff: f64,
    budget: &'a Budget<'a>,
}

impl<'a> Portfolio<'a> {
    pub fn new(problem: &Problem, cutoff: f64, budget: &'a Budget<'a>) -> Result<Self, Halt> {
        let (settled, parts) =
            presolve::parts(presolve::presolved(problem, Domains::new(problem), None, budget)?);
        if parts.len() > 1 {
            budget.used(ProofMethod::Decomposition);
        }
        let part = |stated: Problem| {
            let (problem, neighbourhoods) = (Rc::new(stated.restated()), Neighbourhoods::new());
            Part { stated, problem, best: None, bound: 0.0, tree: None, neighbourhoods }
        };
        Ok(Self { settled, parts: parts.into_iter().map(part).collect(), cutoff, budget })
    }

    /// No solution within the cutoff costs less.
    pub fn bound(&self) -> f64 {
        self.settled.cost + self.parts.iter().map(|part| part.bound).sum::<f64>()
    }

    /// The best solution so far, if it is within the cutoff.
    pub fn best(&self) -> Option<Solution> {
        let mut whole = self.settled.clone();
        for part in &self.parts {
            let options = part.best.as_ref()?.options(part.problem.variables.len());
            whole.add(&part.stated.solution(&options));
        }
        (whole.cost <= self.cutoff).then_some(whole)
    }

    /// Greedy steps on each part. Where those reach no solution and it `insists`, the tree looks for any.
    pub fn start(&mut self, insists: bool) {
        let (budget, cutoff) = (self.budget, self.cutoff - self.settled.cost);
        for part in &mut self.parts {
            let work = part.work_for_first_solution();
            if let Ok(Some(options)) = budget.within(work, || greedy::solve(&part.problem, budget))
            {
                part.offer(Some(part.problem.solution(&options)));
            } else if insists {
                let solution = budget.within(work, || part.plunge(cutoff, budget));
                part.offer(solution);
            }
        }
    }

    /// Goes on until the best solution is proved, or with `takes_any` until there is one. `observe` is
    /// called after each round of turns.
    pub fn finish(&mut self, takes_any: bool, mut observe: impl FnMut(&Self)) -> Answer<Solution> {
        let mut work = self.budget.control.tuning.first_turn;
        loop {
            if self.bound() > self.cutoff {
                return Answer::Infeasible;
            }
            let is_proved = self.parts.iter().all(Part::is_proved);
            let best = self.best();
            if is_proved {
                return Answer::proved(best);
            }
            if takes_any && best.is_some() {
                return Answer::Stopped { best, bound: self.bound(), reason: Stop::Greedy };
            }
            match self.round(takes_any, work) {
                Ok(()) => observe(self),
                Err(Halt::Empty) => return Answer::Infeasible,
                Err(Halt::Stopped(reason)) => {
                    return Answer::Stopped { best: self.best(), bound: self.bound(), reason };
                }
            }
            work = (2 * work).min(1000 * FIRST_TURN);
        }
    }

    fn round(&mut self, takes_any: bool, work: usize) -> Result<(), Halt> {
        // Under a cutoff, one part's first solution could leave too little for the others.
        let takes_any = takes_any && (self.parts.len() == 1 || self.cutoff.is_infinite());
        let mut spare = self.cutoff - self.bound();
        for part in &mut self.parts {
            if part.is_proved() || (takes_any && self.cutoff.is_infinite() && part.best.is_some()) {
                continue;
            }
            let before = part.bound;
            part.take_turn(before + spare, takes_any, work, self.budget)?;
            spare -= part.bound - before;
        }
        Ok(())
    }
}
