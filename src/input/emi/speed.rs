//! A route's speed, which turns distances into times.

use crate::diagnostic::Diagnostic;
use crate::input::plausible;
use crate::units::{Span, parse};
use crate::yaml::{Fields, Node};
use std::cell::Cell;

/// A speed that knows whether anything has needed it.
pub(super) struct Speed {
    /// `None` if it could not be read.
    metres_per_second: Option<f64>,
    used: Cell<bool>,
}

impl Speed {
    pub fn of(fields: Fields) -> Option<Self> {
        let metres_per_second = fields.get("speed")?.parse(|text| {
            let standing = || Diagnostic::new("the car stands still", "Give a speed above zero.");
            Some(parse::metres_per_second(text)?).filter(|&speed| speed > 0.0).ok_or_else(standing)
        });
        Some(Self { metres_per_second, used: Cell::new(false) })
    }

    pub fn take(&self) -> Option<f64> {
        self.used.set(true);
        self.metres_per_second
    }

    pub fn warn_if_unused(&self, fields: Fields) {
        if let Some(node) = fields.get("speed").filter(|_| !self.used.get()) {
            node.warn("`speed` has no effect where nothing is given as a length", "Remove it.");
        }
    }
}

/// The time that it takes to drive the length in `node`.
pub(super) fn driving_time(node: Node, speed: Option<&Speed>) -> Option<Span> {
    let metres = plausible::measure(node, parse::metres);
    let Some(speed) = speed else {
        let cause = format!("{} is a distance, and the route has no `speed`", node.title());
        return node.fail(cause, "Give the route a speed, such as 90 km/h.");
    };
    let speed = speed.take()?;
    Span::from_seconds(metres? / speed).filter(|&time| time > Span::ZERO).or_else(|| {
        let cause = format!("{} takes no time to drive, or over a century", node.title());
        node.fail(cause, "Check it and the speed.")
    })
}
