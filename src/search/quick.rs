//! Which method a question goes to first.

use super::answer::Answer;
use super::branch::{self, Domains, Task};
use super::control::{Control, Method};
use super::ids::{Assignment, ConstraintId};
use super::space::Space;
use super::stages::{self, Sessions};
use super::{importance, upgrades};
use crate::units::Span;
use std::cell::{Cell, RefCell};
use std::cmp::Reverse;

/// A method for studies of a common shape. It needs only a light model, and gives way to the general
/// ones after a fixed amount of work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quick {
    Stages,
    Importance,
    Upgrades,
}

/// The quick method that suits a study, until it gives way.
#[derive(Default)]
pub struct Shortcut {
    method: Cell<Option<Quick>>,
    /// What [`stages`] knows of the solver's own model.
    sessions: RefCell<Sessions>,
    /// The case of the cycle that last held the best design.
    best_level: Cell<Option<Span>>,
}

impl Shortcut {
    pub fn new(space: &Space, control: &Control) -> Self {
        let method = match control.method {
            Method::Auto if stages::suits(space.study()) => Some(Quick::Stages),
            Method::Auto if importance::suits(space.evaluator) => Some(Quick::Importance),
            Method::Auto if upgrades::suits(space.evaluator) => Some(Quick::Upgrades),
            _ => None,
        };
        Self { method: method.into(), ..Self::default() }
    }

    pub fn method(&self) -> Option<Quick> {
        self.method.get()
    }

    /// Stages get the likeliest case of the cycle first, so that its cost cuts the others off: the last
    /// winner, and then those that allow the slowest parts, which tend to be the cheap ones.
    pub fn sort(&self, levels: &mut [Span]) {
        if self.method() == Some(Quick::Stages) {
            levels.sort_by_key(|&own| Reverse((Some(own) == self.best_level.get(), own)));
        }
    }

    pub fn note_best(&self, level: Span) {
        self.best_level.set(Some(level));
    }

    /// For when the solver's model changes.
    pub fn forget(&mut self) {
        self.sessions.get_mut().forget();
    }

    /// `None` if the quick method gives way. `is_kept` says whether the task's model is the solver's own.
    pub fn solve(
        &self,
        task: &Task,
        domains: Domains,
        is_kept: bool,
    ) -> Option<Answer<(f64, Assignment)>> {
        let answer = match (self.method(), task.objective == ConstraintId::COST) {
            (Some(Quick::Stages), true) if is_kept => {
                self.sessions.borrow_mut().solve(task, &domains)
            }
            (Some(Quick::Stages), true) => Sessions::default().solve(task, &domains),
            (Some(Quick::Importance), _) if !task.model.is_linear() => {
                importance::solve(task, &domains)
            }
            (Some(Quick::Upgrades), true) if !task.model.is_linear() => {
                upgrades::solve(task, &domains)
            }
            _ => Some(branch::solve(task, domains)),
        };
        self.method.set(self.method().filter(|_| answer.is_some()));
        answer
    }
}
