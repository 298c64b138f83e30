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
use rustc_hash::FxHashMap;
use std::cell::Cell;

/// The work after which a question is left to other methods: a few seconds. One that is no part of a
/// proof gets a tenth.
const MOST_WORK: u64 = 1_500_000_000;

#[derive(Default)]
pub struct Sessions {
    /// One for each case of the cycle that has been asked about.
    each: Vec<Session>,
    latest: Prices,
}

/// The prices that some session has set. Any are valid, so a new one starts from them.
#[derive(Default)]
struct Prices {
    of: FxHashMap<ConstraintId, f64>,
    /// The work that they are worth before they are set again: twice what they took.
    credit: u64,
}

struct Session {
    domains: Domains,
    bounds: Bounds,
    /// `None` if no design is valid.
    plan: Option<Plan>,
    search: Option<Search>,
    /// No valid design costs less.
    floor: f64,
    /// The work that may still be done at the present prices.
    credit: u64,
}

impl Sessions {
    /// For another model of the same study, in which the limits have the same ids.
    pub fn forget(&mut self) {
        self.each.clear();
    }

    /// The cheapest assignment within `domains`, and its cost. `None` if the method does not suit the model.
    pub fn solve(&mut self, task: &Task, domains: &Domains) -> Option<Answer<(f64, Assignment)>> {
        let (model, bounds) = (task.model, &task.bounds);
        let goes_on = |own: &Session| {
            let mut others = bounds.iter_enumerated().skip(1);
            others.all(|(id, &new)| {
                new == own.bounds[id] || (new < own.bounds[id] && model.constraints[id].is_risk())
            })
        };
        self.each.retain(|own| own.domains != *domains || goes_on(own));
        let at = match self.each.iter().position(|own| own.domains == *domains) {
            Some(at) => at,
            None => {
                let groups = Groups::new(model, bounds, domains);
                let plan = match items::items(model, bounds, &groups, domains) {
                    Some(items) => Some(Plan::new(model, groups, items)?),
                    None => None,
                };
                self.each.push(Session {
                    domains: domains.clone(),
                    bounds: bounds.clone(),
                    plan,
                    search: None,
                    floor: 0.0,
                    credit: self.latest.credit,
                });
                self.each.len() - 1
            }
        };
        task.effort.used(ProofMethod::Decomposition);
        let cost = |found: Assignment| {
            (model.value(&model.constraints[ConstraintId::COST], &found), found)
        };
        Some(match self.each[at].cheapest(task, &mut self.latest) {
            Ok(found) => {
                Answer::proved(found.map(cost).filter(|own| own.0 <= bounds[ConstraintId::COST]))
            }
            Err(Stop::TooLarge) if task.effort.is_for_proof() => return None,
            Err(reason) => Answer::Stopped {
                best: None,
                bound: step::round_up(self.each[at].floor, task.step),
                reason,
            },
        })
    }
}

impl Session {
    fn cheapest(&mut self, task: &Task, latest: &mut Prices) -> Result<Option<Assignment>, Stop> {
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
        let search = self.search.get_or_insert_with(|| {
            let of_limits = plan.amounts[1..].iter().map(|id| *latest.of.get(id).unwrap_or(&0.0));
            Search::new(question, [1.0].into_iter().chain(of_limits).collect())
        });
        if std::mem::replace(&mut self.bounds, task.bounds.clone()).raw[1..] != task.bounds.raw[1..]
        {
            search.note_lower_caps();
        }
        if search.prices[1..].iter().all(|&price| price == 0.0) {
            let found = search.least(question, cutoff * (1.0 + SUM_ROUNDING));
            self.floor = self.floor.max(limits::floor(question, search));
            match found? {
                Some(own) if !limits::are_kept(question, &limits::amounts(question, &own)) => {}
                found => return Ok(found),
            }
        }
        // Prices are set again once their credit is used up, even within a question.
        if let Some(search) = self.search.as_mut().filter(|_| self.credit > 0) {
            let before = question.work.get();
            let most_work = most_work.min(before + self.credit);
            let on_credit = &Question { work: before.into(), most_work, ..*question };
            let found = limits::cheapest(on_credit, search, &mut self.floor, cutoff, task.step);
            question.work.set(on_credit.work.get());
            self.credit = self.credit.saturating_sub(question.work.get() - before);
            if self.credit > 0 || !matches!(found, Err(Stop::TooLarge)) {
                return found;
            }
        }
        let (old, before) = (self.search.take().expect("it was set above"), question.work.get());
        let search = self.search.insert(limits::priced(question, old, cutoff)?);
        let priced = question.work.get();
        latest.of.extend(plan.amounts.iter().copied().zip(search.prices.iter().copied()));
        latest.credit = 2 * (priced - before);
        let found = limits::cheapest(question, search, &mut self.floor, cutoff, task.step);
        self.credit = latest.credit.saturating_sub(question.work.get() - priced);
        found
    }
}
