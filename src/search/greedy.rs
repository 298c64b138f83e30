//! A first solution: from the cheapest options upward, as D2Cyber does, and then down again where
//! there is room. No proof rests on it.

use super::budget::Budget;
use super::problem::{Domains, FigureId, Problem, Range, Rank, VariableId};
use super::proof::Stop;
use std::cell::OnceCell;
use std::collections::{BTreeSet, BinaryHeap};

/// A step must lower the penalty by this much, so that rounding cannot lead round in circles.
const LEAST_GAIN: f64 = 1e-9;

/// The option of each variable, if the steps reach a solution.
pub fn solve(problem: &Problem, budget: &Budget) -> Result<Option<Vec<usize>>, Stop> {
    // No single step changes the pace, so each gets steps of its own.
    let pace = problem.variables.iter().position(|variable| variable.rank == Rank::Pace);
    let mut best: Option<(f64, Vec<usize>)> = None;
    for case in 0..pace.map_or(1, |pace| problem.variables[pace].len()) {
        let mut domains = Domains::new(problem);
        if let Some(pace) = pace {
            domains.retain(problem, pace, |option| option == case);
        }
        if domains.narrow(problem).is_err() {
            continue;
        }
        // Each fee starts as paid, since no single step could bring in both it and its part.
        let first = |variable: VariableId| {
            let mut live = domains.live(problem, variable);
            if problem.variables[variable].rank == Rank::Fee {
                live.next_back()
            } else {
                live.next()
            }
            .unwrap_or(0)
        };
        let start = (0..problem.variables.len()).map(first).collect();
        let Some(options) = from(problem, &domains, start, budget)? else { continue };
        let cost = problem.solution(&options).cost;
        if best.as_ref().is_none_or(|(least, _)| cost < *least) {
            best = Some((cost, options));
        }
    }
    Ok(best.map(|(_, options)| options))
}

/// The solution that the steps reach from some live options, if any.
pub fn from(
    problem: &Problem,
    domains: &Domains,
    options: Vec<usize>,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    let values = problem.values_at(&options);
    let followers = vec![OnceCell::new(); options.len()];
    let mut climb =
        Climb { problem, domains, budget, options, trial: values.clone(), values, followers };
    if !climb.upward()? {
        return Ok(None);
    }
    climb.downward()?;
    Ok(problem.broken_by(&climb.options).is_empty().then_some(climb.options))
}

struct Climb<'a> {
    problem: &'a Problem,
    domains: &'a Domains,
    budget: &'a Budget<'a>,
    options: Vec<usize>,
    /// Of each figure, with those options.
    values: Vec<Range>,
    /// The same, but for the step that is being tried.
    trial: Vec<Range>,
    /// For each variable that has been tried.
    followers: Vec<OnceCell<Vec<FigureId>>>,
}

impl Climb<'_> {
    /// How far a variable's constraints are missed, each beside the room that it has at best.
    fn penalty(&self, variable: VariableId, values: &[Range]) -> f64 {
        let mut penalty = 0.0;
        for &id in &self.problem.watchers[variable] {
            let constraint = self.problem.constraints[id];
            let excess = values[constraint.figure].low - constraint.most;
            if excess > 0.0 {
                let range = self.domains.ranges[constraint.figure];
                let room = constraint.most - range.low;
                penalty += (excess / if room > 0.0 { room } else { range.width() }).ln_1p()
                    + 2.0 * LEAST_GAIN;
            }
        }
        penalty
    }

    /// The formulas that rest on a variable's sums, each after its inputs.
    fn followers(problem: &Problem, variable: VariableId) -> Vec<FigureId> {
        let cones =
            problem.watchers[variable].iter().flat_map(|&constraint| &problem.cones[constraint]);
        let (sums, mut followers) = (&problem.variables[variable].sums, Vec::new());
        for &id in BTreeSet::from_iter(cones) {
            let moves =
                |input| sums.binary_search(input).is_ok() || followers.binary_search(input).is_ok();
            if problem.figures[id].inputs.iter().any(moves) {
                followers.push(id);
            }
        }
        followers
    }

    /// Works those out.
    fn follow(problem: &Problem, followers: &[FigureId], values: &mut [Range]) -> usize {
        let mut work = 0;
        for &id in followers {
            values[id] = Range::point(problem.figures[id].least(values));
            work += Budget::FORMULA + problem.figures[id].inputs.len();
        }
        work
    }

    /// The penalty of a variable with each of these options.
    fn penalties(&mut self, id: VariableId, options: &[usize]) -> Result<Vec<f64>, Stop> {
        let (variable, now) = (&self.problem.variables[id], self.options[id]);
        let (mut penalties, mut work) = (Vec::new(), 0);
        let followers = self.followers[id].get_or_init(|| Self::followers(self.problem, id));
        for &option in options {
            for (slot, &sum) in variable.sums.iter().enumerate() {
                let rest = self.values[sum].low - variable.term(now, slot);
                self.trial[sum] = Range::point(rest + variable.term(option, slot));
            }
            work += variable.sums.len() + Self::follow(self.problem, followers, &mut self.trial);
            penalties.push(self.penalty(id, &self.trial));
        }
        for &figure in variable.sums.iter().chain(followers) {
            self.trial[figure] = self.values[figure];
        }
        self.budget.spend(work)?;
        Ok(penalties)
    }

    fn take(&mut self, variable: VariableId, option: usize) {
        self.options[variable] = option;
        for &sum in &self.problem.variables[variable].sums {
            self.values[sum] = Range::point(self.problem.sum_at(sum, &self.options));
            self.trial[sum] = self.values[sum];
        }
        let followers =
            self.followers[variable].get_or_init(|| Self::followers(self.problem, variable));
        Self::follow(self.problem, followers, &mut self.values);
        for &figure in followers {
            self.trial[figure] = self.values[figure];
        }
    }

    /// The option that lowers a variable's penalty most for its cost, with that worth.
    fn best_step(&mut self, id: VariableId) -> Result<Option<(f64, usize)>, Stop> {
        let before = self.penalty(id, &self.values);
        if before == 0.0 {
            return Ok(None);
        }
        let options = Vec::from_iter(self.domains.live(self.problem, id));
        let costs = &self.problem.variables[id].costs;
        let mut best: Option<(f64, usize)> = None;
        for (after, &option) in self.penalties(id, &options)?.into_iter().zip(&options) {
            let worth = (before - after)
                / (costs[option] - costs[self.options[id]]).max(f64::MIN_POSITIVE.sqrt());
            if before - after > LEAST_GAIN && best.is_none_or(|(most, _)| worth > most) {
                best = Some((worth, option));
            }
        }
        Ok(best)
    }

    /// Takes the best step while there is one. Says whether every constraint is then met.
    fn upward(&mut self) -> Result<bool, Stop> {
        loop {
            // A step is seldom worth more after others, so only the one that was best is worked out anew.
            // The bits of positive numbers are in the numbers' own order.
            let mut steps = BinaryHeap::from_iter((0..self.options.len()).map(|id| (u64::MAX, id)));
            let mut has_moved = false;
            while let Some((_, variable)) = steps.pop() {
                let Some((worth, option)) = self.best_step(variable)? else { continue };
                if steps.peek().is_none_or(|&(next, _)| worth.to_bits() >= next) {
                    self.take(variable, option);
                    has_moved = true;
                }
                steps.push((worth.to_bits(), variable));
            }
            if !has_moved {
                return Ok(self.problem.broken_by(&self.options).is_empty());
            }
        }
    }

    /// Gives each variable its cheapest option that breaks nothing, the dearest variable first.
    fn downward(&mut self) -> Result<(), Stop> {
        let cost = |&id: &VariableId| self.problem.variables[id].costs[self.options[id]];
        let mut order = Vec::from_iter(0..self.options.len());
        order.sort_by(|a, b| cost(b).total_cmp(&cost(a)));
        for id in order {
            let live = self.domains.live(self.problem, id);
            let cheaper = Vec::from_iter(live.take_while(|&option| option < self.options[id]));
            if let Some(at) =
                self.penalties(id, &cheaper)?.iter().position(|&penalty| penalty == 0.0)
            {
                self.take(id, cheaper[at]);
            }
        }
        Ok(())
    }
}
