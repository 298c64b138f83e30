//! What a walk is for: the one best build, or all within a limit.

use super::mixes::Alike;
use super::walk::{Visit, Visitor};
use crate::search::control::Control;
use crate::study::Units;
use std::ops::ControlFlow;

/// The most builds of one block that are evaluated in a round.
pub const MOST_LISTED: usize = 200_000;
/// The most nodes of a whole round.
pub const MOST_NODES: usize = 500_000_000;
/// The clock is read once in so many nodes.
const NODES_PER_LOOK: usize = 4096;

/// Looks for the one best build, if that is better than `value` by more than rounding.
pub struct Best<'c> {
    pub control: &'c Control,
    pub value: f64,
    pub noise: f64,
    pub found: Option<(Units, f64, Vec<f64>)>,
    pub nodes: usize,
}

impl Visitor for Best<'_> {
    /// In the end no build's value is below this. It lies below the best so far, so that ties are not searched.
    fn limit(&self) -> f64 {
        (self.value - 3.0 * self.noise).next_down()
    }

    fn room(&self) -> Option<&[f64]> {
        None
    }

    fn step(&mut self) -> ControlFlow<()> {
        self.nodes += 1;
        let is_late = self.nodes.is_multiple_of(NODES_PER_LOOK) && self.control.must_stop();
        if is_late || self.nodes > MOST_NODES {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn visit(&mut self, Visit { units, cost, terms, value }: Visit) -> ControlFlow<()> {
        (self.value, self.found) = (value + self.noise, Some((units(), cost, terms.into())));
        ControlFlow::Continue(())
    }
}

/// Keeps every build that it is shown.
pub struct List<'c> {
    pub control: &'c Control,
    pub limit: f64,
    pub room: Vec<f64>,
    pub found: Vec<Alike>,
    /// The nodes that it may still take.
    pub left: usize,
}

impl Visitor for List<'_> {
    fn limit(&self) -> f64 {
        self.limit
    }

    fn room(&self) -> Option<&[f64]> {
        Some(&self.room)
    }

    fn step(&mut self) -> ControlFlow<()> {
        self.left = self.left.saturating_sub(1);
        let is_late = self.left.is_multiple_of(NODES_PER_LOOK) && self.control.must_stop();
        if is_late || self.left == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn visit(&mut self, build: Visit) -> ControlFlow<()> {
        let Visit { units, value, terms, .. } = build;
        self.found.push(Alike { units: units(), value, terms: terms.into() });
        if self.found.len() > MOST_LISTED {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
