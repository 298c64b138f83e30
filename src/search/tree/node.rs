//! Some options of a problem, and what is known of them.

use super::limits::Limits;
use super::relaxation::{Known, Relaxation};
use super::simplex::Simplex;
use super::{branching, implied};
use crate::search::budget::{Budget, Halt};
use crate::search::margins::ROUNDING;
use crate::search::presolve;
use crate::search::problem::{Domains, Problem, Rank, Row};
use std::rc::Rc;

/// The limits are narrowed again while that closes this share of the gap to the cutoff.
const LEAST_CLOSING: f64 = 0.05;

#[derive(Clone)]
pub struct Node {
    pub problem: Rc<Problem>,
    /// See [`Problem::cost_step`].
    step: f64,
    dearest: f64,
    pub domains: Domains,
    pub simplex: Simplex,
    pub limits: Limits,
    /// The rows that its labels imply, once those have been tried.
    implied: Option<Rc<[Row]>>,
    /// No solution of interest in it costs less.
    pub bound: f64,
}

impl Node {
    pub fn new(problem: Rc<Problem>) -> Self {
        Self {
            step: problem.cost_step(),
            dearest: problem.dearest(),
            domains: Domains::new(&problem),
            simplex: Simplex::new(&problem),
            limits: Limits::new(&problem),
            implied: None,
            bound: problem.settled.cost,
            problem,
        }
    }

    /// The same node with fewer options.
    pub fn within(&self, domains: Domains) -> Self {
        let (problem, simplex) = (self.problem.clone(), self.simplex.clone());
        let (limits, implied) = (self.limits.clone(), self.implied.clone());
        Self { problem, domains, simplex, limits, implied, ..*self }
    }

    /// The most that its variables may cost, if a solution may cost `cutoff`. It is finite.
    pub fn room(&self, cutoff: f64) -> f64 {
        let room = (cutoff - self.problem.settled.cost).min(self.dearest);
        if self.step > 0.0 {
            (room / self.step).floor() * self.step
        } else {
            room + ROUNDING * room.abs()
        }
    }

    /// Raises its bound by the linear relaxation. Fails if that leads past the cutoff.
    pub fn relax(&mut self, cutoff: f64, budget: &Budget) -> Result<Relaxation, Halt> {
        budget.spend(self.problem.size() / 2)?;
        self.domains.narrow(&self.problem)?;
        let (problem, domains, room) = (&*self.problem, &self.domains, self.room(cutoff));
        let limited =
            if self.limits.is_empty() { None } else { Some(self.limits.ranges(problem, domains)?) };
        let ranges = limited.as_deref().unwrap_or(&domains.ranges);
        let known = Known { ranges, rows: self.implied.as_deref().unwrap_or_default() };
        let relaxation = Relaxation::new(problem, domains, known, &mut self.simplex, room, budget)?;
        if relaxation.bound > room {
            return Err(Halt::Empty);
        }
        let mut bound = relaxation.bound;
        if self.step > 0.0 {
            bound = (bound / self.step).ceil() * self.step;
        }
        self.bound = self.bound.max(problem.settled.cost + bound);
        Ok(relaxation)
    }

    /// Narrows its limits, unless the last time did little. `gap_before` is what was then left to the
    /// cutoff, and is brought up to date. Says whether it did.
    pub fn narrow_limits(
        &mut self,
        relaxation: &Relaxation,
        room: f64,
        gap_before: &mut f64,
        budget: &Budget,
    ) -> Result<bool, Halt> {
        let gap = room - relaxation.bound;
        if self.limits.is_empty() || gap >= *gap_before * (1.0 - LEAST_CLOSING) {
            return Ok(false);
        }
        *gap_before = gap;
        self.limits.narrow(
            (&self.problem, &self.domains),
            (relaxation, &self.simplex),
            room,
            budget,
        )?;
        self.simplex.drop_slack_rows();
        Ok(true)
    }

    /// Tries its labels, unless that has been done for its problem. Says whether this taught it anything.
    pub fn try_labels(&mut self, budget: &Budget) -> Result<bool, Halt> {
        if self.implied.is_some() {
            return Ok(false);
        }
        let sizes_before = self.domains.sizes.clone();
        let rows = implied::rows(&self.problem, &mut self.domains, budget)?;
        let has_learnt = !rows.is_empty() || self.domains.sizes != sizes_before;
        self.implied = Some(rows.into());
        Ok(has_learnt)
    }

    /// Whether it has shrunk by half, has lost a variable that kept others from merging, or has come apart.
    pub fn is_worth_presolving(&self) -> bool {
        let (problem, domains) = (&*self.problem, &self.domains);
        let mut open_options = 0;
        for (variable, &size) in problem.variables.iter().zip(&domains.sizes) {
            if size > 1 {
                open_options += size;
            } else if variable.rank > Rank::Plain {
                return true;
            }
        }
        2 * open_options <= problem.option_count() || branching::has_come_apart(problem, domains)
    }
}

/// No solution of a problem costs less.
pub fn first_bound(problem: &Problem, budget: &Budget) -> Result<f64, Halt> {
    let mut node = Node::new(Rc::new(problem.clone()));
    node.relax(f64::INFINITY, budget)?;
    Ok(node.bound)
}

/// A problem presolved, with only the options that its relaxation leaves within the cutoff.
pub fn presolved_within(problem: &Problem, cutoff: f64, budget: &Budget) -> Result<Problem, Halt> {
    let mut node = Node::new(Rc::new(problem.clone()));
    let (relaxation, room) = (node.relax(cutoff, budget)?, node.room(cutoff));
    relaxation.rule_out(problem, &mut node.domains, room);
    presolve::presolved(problem, node.domains, Some(&relaxation.excess(room)), budget)
}

/// A bound on what the variables of a narrowed problem cost, and what each option of each adds to it.
pub fn reduced_costs(problem: Problem, budget: &Budget) -> Result<(f64, Vec<f64>), Halt> {
    let relaxation = Node::new(Rc::new(problem)).relax(f64::INFINITY, budget)?;
    Ok((relaxation.bound, relaxation.reduced_costs))
}
