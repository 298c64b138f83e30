//! Rounds of longer and longer tables, until no choice among them can beat the best solution.
//!
//! A table lists a subproblem's best solution for some settings of its shared variables, and all
//! its other solutions cost at least `beyond`. So the best choice of entries, with `beyond` as one
//! more entry that agrees with everything, is a lower bound; and if it uses no `beyond`, a solution.

use super::choice::MasterSolution;
use super::layout::Layout;
use super::master::Master;
use super::part::{Oracle, Part};
use crate::search::answer::Answer;
use crate::search::control::{Effort, Progress};
use crate::search::linear::highs::Run;
use crate::search::linear::multipliers::Multipliers;
use crate::search::linear::problem::{Problem, Solution, Var};
use crate::search::linear::step;
use crate::search::proof::{ProofMethod, Stop};
use rayon::prelude::*;

/// How fast the entries that the solver sees reach further above their table's least.
const WIDENING: f64 = 2.5;

struct Search<'a> {
    /// Without the bounds that an oracle sees to.
    problem: Problem,
    parts: Vec<Part<'a>>,
    master: Master,
    effort: Effort<'a>,
    best: Option<Solution>,
    /// For progress and for a stop. A proof does not rest on it, since one run may have raised it.
    bound: f64,
    cutoff: f64,
}

/// What a round over the present tables came to.
#[derive(Clone, Copy)]
enum Round {
    Proved,
    /// The solver reached a limit.
    Stopped(Stop),
    /// Some tables must be longer.
    Outgrown,
    /// Only rounding can leave the best of whole tables unaccepted.
    Stuck,
}

/// `None` if the tables grow too large.
pub fn solve(
    problem: &Problem,
    layout: &Layout,
    multipliers: &Multipliers,
    cutoff: f64,
    oracle: Option<&dyn Oracle>,
    effort: Effort,
) -> Option<Answer<Solution>> {
    let common =
        layout.common_rows.iter().map(|&row| (problem.rows[row].bound, multipliers.of_row[row]));
    let mut search = Search {
        problem: problem.clone(),
        parts: layout
            .subproblems
            .keys()
            .map(|&subproblem| Part::new(problem, layout, multipliers, subproblem, oracle))
            .collect(),
        master: Master::new(problem.vars.iter().map(Var::len).collect(), common.collect()),
        effort,
        best: None,
        bound: if oracle.is_some() { problem.cost_range().0 } else { multipliers.bound },
        cutoff,
    };
    let covered = search
        .problem
        .rows
        .iter_mut()
        .filter(|row| oracle.is_some_and(|o| o.covers(row.subproblem)));
    covered.for_each(|row| row.bound = f64::INFINITY);
    loop {
        let control = effort.control;
        let extended = search
            .parts
            .par_iter_mut()
            .try_for_each(|part| (!control.must_stop()).then(|| part.extend())?);
        if let Err(reason) = control.check() {
            return Some(Answer::Stopped { best: search.best, bound: search.bound, reason });
        }
        extended?;
        search.master.update(search.parts.iter().map(Part::table).collect(), effort);
        match search.round() {
            Round::Proved => {
                effort.used(ProofMethod::Decomposition);
                return Some(Answer::proved(search.best));
            }
            Round::Stopped(reason) => {
                return Some(Answer::Stopped { best: search.best, bound: search.bound, reason });
            }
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
        self.raise_bound(floor);
        while step::round_up(floor, step) <= self.cutoff {
            let is_whole = floor + reach >= self.cutoff;
            let (least, verdict) = self.choose(Run::Usual, reach);
            // A choice with an entry that was left out costs more than the floor and the reach.
            let least = if is_whole { least } else { least.min(floor + reach) };
            self.raise_bound(least);
            match verdict {
                Some(Round::Stopped(reason)) => return Round::Stopped(reason),
                _ if step::round_up(least, step) > self.cutoff => return self.confirm(),
                Some(verdict) => return verdict,
                None if is_whole => return Round::Stuck,
                None => reach *= WIDENING,
            }
        }
        Round::Proved
    }

    /// The usual run has claimed that no choice is within the cutoff. The other must say so too, of
    /// every entry that could be in one. If it finds better, the two change places.
    fn confirm(&mut self) -> Round {
        let (step, mut run) = (self.problem.step, Run::Check);
        while self.effort.is_for_proof() && step::round_up(self.master.bound, step) <= self.cutoff {
            let claimed = self.cutoff;
            let (least, verdict) = self.choose(run, f64::INFINITY);
            let leaves_nothing = step::round_up(least, step) > self.cutoff;
            if leaves_nothing && self.cutoff == claimed {
                self.effort.record(|proof| proof.solver_answers += 1);
                break;
            }
            self.bound = self.master.bound;
            self.effort
                .record(|proof| proof.overturned_answers += usize::from(self.cutoff < claimed));
            if !leaves_nothing {
                return verdict.unwrap_or(Round::Stuck);
            }
            run = run.other();
        }
        Round::Proved
    }

    /// One run over the entries within `reach`. Returns the least that it says they can cost, and
    /// how the round ends if that proves nothing.
    fn choose(&mut self, run: Run, reach: f64) -> (f64, Option<Round>) {
        let reach = reach.min(self.cutoff - self.master.bound);
        match self.master.choose(run, reach, self.cutoff, self.problem.step, self.effort) {
            Answer::Infeasible => (f64::INFINITY, None),
            Answer::Optimal(chosen) => (chosen.cost, self.take(&chosen).then_some(Round::Outgrown)),
            Answer::Stopped { best, bound, reason } => {
                best.inspect(|chosen| _ = self.take(chosen));
                (bound, Some(Round::Stopped(reason)))
            }
        }
    }

    fn raise_bound(&mut self, bound: f64) {
        self.bound = self.bound.max(bound.min(self.cutoff));
        self.effort.control.report(Progress::Bound(step::round_up(self.bound, self.problem.step)));
    }

    /// Completes a choice to a solution, and keeps that if it is the best so far. Returns whether
    /// any function was outside its table.
    fn take(&mut self, chosen: &MasterSolution) -> bool {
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
