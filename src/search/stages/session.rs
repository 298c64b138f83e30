//! Questions about one model, each of which starts from the work of the one before.

use super::hubs::Search;
use super::items::{self, Bounds, Groups};
use super::limits;
use super::plan::Plan;
use super::walk::Question;
use crate::search::answer::Answer;
use crate::search::branch::{Domains, Task};
use crate::search::ids::{Assignment, ConstraintId};
use crate::search::linear::step;
use crate::search::margins::SUM_ROUNDING;
use crate::search::proof::{ProofMethod, Stop};
use std::cell::Cell;

/// The work after which a question is left to other methods: a few seconds. One that is no part of a
/// proof gets a tenth.
const MOST_WORK: u64 = 1_500_000_000;

/// One for each case of the cycle that has been asked about.
#[derive(Default)]
pub struct Sessions(Vec<Session>);

struct Session {
    domains: Domains,
    bounds: Bounds,
    /// `None` if no design is valid.
    plan: Option<Plan>,
    search: Option<Search>,
    /// No valid design costs less.
    floor: f64,
    /// The work that setting the prices took, less that since.
    credit: i64,
}

impl Sessions {
    /// The cheapest assignment within `domains`, and its cost. `None` if the method does not suit the model.
    pub fn solve(&mut self, task: &Task, domains: &Domains) -> Option<Answer<(f64, Assignment)>> {
        let (model, bounds) = (task.model, &task.bounds);
        let goes_on = |own: &Session| {
            let mut others = bounds.iter_enumerated().skip(1);
            others.all(|(id, &new)| {
                new == own.bounds[id] || (new < own.bounds[id] && model.constraints[id].is_risk())
            })
        };
        self.0.retain(|own| own.domains != *domains || goes_on(own));
        let at = match self.0.iter().position(|own| own.domains == *domains) {
            Some(at) => at,
            None => {
                let groups = Groups::new(model, bounds, domains);
                let plan = match items::items(model, bounds, &groups, domains) {
                    Some(items) => Some(Plan::new(model, groups, items)?),
                    None => None,
                };
                self.0.push(Session {
                    domains: domains.clone(),
                    bounds: bounds.clone(),
                    plan,
                    search: None,
                    floor: 0.0,
                    credit: 0,
                });
                self.0.len() - 1
            }
        };
        task.effort.used(ProofMethod::Decomposition);
        let cost = |found: Assignment| {
            (model.value(&model.constraints[ConstraintId::COST], &found), found)
        };
        Some(match self.0[at].cheapest(task) {
            Ok(found) => {
                Answer::proved(found.map(cost).filter(|own| own.0 <= bounds[ConstraintId::COST]))
            }
            Err(Stop::TooLarge) if task.effort.is_for_proof() => return None,
            Err(reason) => Answer::Stopped {
                best: None,
                bound: step::round_up(self.0[at].floor, task.step),
                reason,
            },
        })
    }
}

impl Session {
    fn cheapest(&mut self, task: &Task) -> Result<Option<Assignment>, Stop> {
        let Some(plan) = &self.plan else { return Ok(None) };
        let (cutoff, control) =
            (step::snap(task.bounds[ConstraintId::COST], task.step), task.effort.control);
        if self.floor > cutoff {
            return Ok(None);
        }
        let most_work = if task.effort.is_for_proof() { MOST_WORK } else { MOST_WORK / 10 };
        let question = &Question {
            model: task.model,
            plan,
            bounds: &task.bounds,
            control,
            work: Cell::new(0),
            most_work,
        };
        let free = || Vec::from_iter((0..plan.amounts.len()).map(|at| f64::from(at == 0)));
        let search = self.search.get_or_insert_with(|| Search::new(question, free()));
        if std::mem::replace(&mut self.bounds, task.bounds.clone()).raw[1..] != task.bounds.raw[1..]
        {
            search.note_lower_caps();
        }
        if search.prices == free() {
            let found = search.least(question, cutoff * (1.0 + SUM_ROUNDING));
            self.floor = self.floor.max(limits::floor(question, search));
            match found? {
                Some(own) if !limits::are_kept(question, &limits::amounts(question, &own)) => {}
                found => return Ok(found),
            }
        }
        // Prices are set again once the questions since have taken twice as much work.
        if let Some(old) = self.search.take_if(|_| self.credit <= 0) {
            self.search = Some(limits::priced(question, old, cutoff)?);
            self.credit = 3 * question.work.get() as i64;
        }
        let search = self.search.as_mut().expect("it was just set");
        let found = limits::cheapest(question, search, &mut self.floor, cutoff, task.step);
        self.credit -= question.work.get() as i64;
        found
    }
}
