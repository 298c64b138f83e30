//! Many functions that share a few blocks each.
//!
//! Given its shared blocks, a function is a small problem of its own. So each gets a table of its
//! best solutions for every setting of them that comes near its bound, and one figure that no other
//! solution undercuts. Choosing among those tables is a far tighter program than the plain one. A
//! function that the choice leaves outside its table gets a longer one.

mod choice;
mod layout;
mod master;
mod part;

pub use layout::Layout;

use super::stages::Pass;
use super::{Answer, Effort, Prices, Problem, Solution, Var, step};
use crate::search::control::Progress;
use choice::Chosen;
use master::Master;
use part::Part;
use rayon::prelude::*;

/// Solves the owners whose rows only approximate their targets.
pub trait Oracle: Sync {
    fn covers(&self, owner: usize) -> bool;

    /// For each setting of the variables `keys`, the best valid solution within `cutoff`, at the
    /// costs of `part`. `None` if the search had to stop first.
    fn pass(&self, owner: usize, part: &Problem, keys: &[usize], cutoff: f64) -> Option<Pass>;
}

struct Search<'a> {
    /// Without the bounds that an oracle sees to.
    problem: Problem,
    parts: Vec<Part<'a>>,
    master: Master,
    effort: Effort<'a>,
    best: Option<Solution>,
    bound: f64,
    cutoff: f64,
}

/// What a round over the present tables came to.
#[derive(Clone, Copy)]
enum Round {
    Proved,
    /// The solver reached a limit.
    Stopped,
    /// Some tables must be longer.
    Outgrown,
    /// Only rounding can leave the best of whole tables unaccepted.
    Stuck,
}

/// `None` if the tables grow too large.
pub fn solve(
    problem: &Problem,
    layout: &Layout,
    prices: &Prices,
    cutoff: f64,
    oracle: Option<&dyn Oracle>,
    effort: Effort,
) -> Option<Answer> {
    let common =
        layout.common_rows.iter().map(|&row| (problem.rows[row].bound, prices.of_row[row]));
    let mut search = Search {
        problem: problem.clone(),
        parts: layout
            .owners
            .keys()
            .map(|&owner| Part::new(problem, layout, prices, owner, oracle))
            .collect(),
        master: Master::new(problem.vars.iter().map(Var::len).collect(), common.collect()),
        effort,
        best: None,
        bound: if oracle.is_some() { problem.cost_range().0 } else { prices.bound },
        cutoff,
    };
    let covered =
        search.problem.rows.iter_mut().filter(|row| oracle.is_some_and(|o| o.covers(row.owner)));
    covered.for_each(|row| row.bound = f64::INFINITY);
    loop {
        let control = effort.control;
        let extended = search
            .parts
            .par_iter_mut()
            .try_for_each(|part| (!control.must_stop()).then(|| part.extend())?);
        if control.must_stop() {
            return Some(Answer::open(search.best, search.bound));
        }
        extended?;
        search.master.update(search.parts.iter().map(Part::table).collect(), effort);
        match search.round() {
            Round::Proved => return Some(Answer::proved(search.best)),
            Round::Stopped => return Some(Answer::open(search.best, search.bound)),
            Round::Outgrown => {}
            Round::Stuck => return None,
        }
    }
}

impl Search<'_> {
    /// Takes first only the entries that look best, to find a solution, and then more of them,
    /// until none is left out that could beat it.
    fn round(&mut self) -> Round {
        let (floor, step) = (self.master.bound, self.problem.step);
        let mut reach = self.master.first_reach(step);
        let (mut settled, mut verdict) = (floor, None);
        loop {
            self.bound = self.bound.max(settled);
            self.effort
                .control
                .report(Progress::Bound(step::round_up(self.bound, self.problem.step)));
            if step::round_up(self.bound, self.problem.step) > self.cutoff {
                return Round::Proved;
            }
            if let Some(verdict) = verdict {
                return verdict;
            }
            let is_whole = floor + reach >= self.cutoff;
            let answer =
                self.master.choose(reach.min(self.cutoff - floor), self.cutoff, step, self.effort);
            let is_outside = answer.best.as_ref().is_some_and(|chosen| self.take(chosen));
            // What was left out costs more than the floor and the reach, or than the cutoff.
            settled =
                answer.open.or(answer.best.map(|chosen| chosen.cost)).unwrap_or(f64::INFINITY);
            if !is_whole {
                settled = settled.min(floor + reach);
            }
            verdict = match (answer.open, is_outside, is_whole) {
                (Some(_), ..) => Some(Round::Stopped),
                (_, true, _) => Some(Round::Outgrown),
                (.., true) => Some(Round::Stuck),
                _ => None,
            };
            reach *= 2.5;
        }
    }

    /// Completes a choice to a solution, and keeps that if it is the best so far. Returns whether
    /// any function was outside its table.
    fn take(&mut self, chosen: &Chosen) -> bool {
        let effort = self.effort;
        let complete = |(part, entry): (&mut Part, &Option<usize>)| match *entry {
            Some(entry) => Some(part.solutions[entry].clone()),
            None => {
                part.want_more();
                part.best_given(&chosen.indexes, effort)
            }
        };
        let solutions: Vec<Option<Solution>> =
            self.parts.par_iter_mut().zip(&chosen.entries).map(complete).collect();
        let whole = solutions.into_iter().collect::<Option<Vec<_>>>().and_then(|solutions| {
            let mut indexes = chosen.indexes.clone();
            for (part, solution) in self.parts.iter().zip(solutions) {
                part.vars
                    .iter()
                    .zip(solution.indexes)
                    .for_each(|(&var, index)| indexes[var] = index);
            }
            self.problem.checked(indexes)
        });
        if let Some(solution) = whole.filter(|solution| solution.cost <= self.cutoff) {
            effort.control.report(Progress::Found(solution.cost));
            self.cutoff = step::below(solution.cost, self.problem.step);
            self.best = Some(solution);
        }
        chosen.entries.contains(&None)
    }
}
