//! Answers whether any design meets some of a study's targets.

use super::demand::{self, Demand};
use crate::diagnostic::Result;
use crate::evaluate::{Evaluation, Evaluator, Mttf};
use crate::search::{Control, Ending, Groundwork, Method};
use crate::study::Study;
use rustc_hash::FxHashSet;
use std::rc::Rc;

pub enum Answer {
    /// This design does. Its checks are those of the whole study.
    Some(Rc<Evaluation>),
    /// It is proved that none does.
    None,
    Unknown,
}

pub struct Oracle<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub control: Control,
    groundwork: Groundwork,
    /// Every design found so far, which often answers a later question without a search.
    found: Vec<Rc<Evaluation>>,
    /// The open blocks of all searches so far.
    pub effort: usize,
}

impl<'a> Oracle<'a> {
    pub fn new(evaluator: &'a Evaluator<'a>, control: &Control) -> Result<Self> {
        let mut control = control.unobserved();
        control.method = Method::Auto;
        let groundwork = Groundwork::new(evaluator, &control)?;
        Ok(Self { evaluator, control, groundwork, found: Vec::new(), effort: 0 })
    }

    /// The designs found so far that meet `demands`.
    pub fn known(&self, demands: &[Demand]) -> impl Iterator<Item = &Rc<Evaluation>> {
        let demands: FxHashSet<Demand> = demands.iter().copied().collect();
        self.found.iter().filter(move |found| {
            found.checks.iter().all(|c| c.met || !demands.contains(&Demand::of(c.target)))
        })
    }

    pub fn meeting(&mut self, demands: &[Demand]) -> Result<Answer> {
        let known = self.known(demands).next().cloned();
        match known {
            Some(found) => Ok(Answer::Some(found)),
            None if self.control.must_stop() => Ok(Answer::Unknown),
            None => self.any(demand::keeping(self.evaluator.study, demands)),
        }
    }

    /// Any valid design of `study`, which differs from the oracle's own only in its targets.
    pub fn any(&mut self, study: Study) -> Result<Answer> {
        if self.control.must_stop() {
            return Ok(Answer::Unknown);
        }
        self.effort += demand::open_blocks(&study);
        let ending = self.groundwork.any_design(&Evaluator::new(&study)?, &self.control);
        self.answer(&ending)
    }

    /// Adds the cheapest valid design of such a study to those known. Says whether it is proved.
    pub fn find_cheapest(&mut self, study: Study) -> Result<bool> {
        if self.control.must_stop() {
            return Ok(false);
        }
        self.effort += study.blocks.len();
        let ending = self.groundwork.optimize(&Evaluator::new(&study)?, &self.control, 1)?.ending;
        self.answer(&ending)?;
        Ok(matches!(ending, Ending::Optimal(_)))
    }

    fn answer(&mut self, ending: &Ending) -> Result<Answer> {
        let Some(Evaluation { design, .. }) = ending.best() else {
            let is_proved = matches!(ending, Ending::Infeasible);
            return Ok(if is_proved { Answer::None } else { Answer::Unknown });
        };
        let found =
            Rc::new(self.evaluator.choosing(&design.choices)?.evaluate(design, Mttf::Targeted));
        self.found.push(found.clone());
        Ok(Answer::Some(found))
    }
}
