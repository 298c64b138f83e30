//! What a caller can set about a search, and how the search learns that it must stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// How to search.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// Greedy, then a proof by the fastest exact method that fits
    #[default]
    Auto,
    /// Greedy, then a proof that leaves every linear part to the MILP solver
    Milp,
    /// From the cheapest design upward, without a proof
    Greedy,
    /// Every design in turn; a cross-check for small studies
    Exhaustive,
}

/// How far a search has come. Values are costs, or risks where that is the objective.
#[derive(Debug, Clone, Copy)]
pub enum Progress {
    /// A design of this value meets the targets.
    Found(f64),
    /// No design has a lower value than this.
    Bound(f64),
    /// This many points of a front or places of a ranking are settled.
    Settled(usize),
}

pub type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// The method and the limits of a search. The clock starts when this is made.
#[derive(Clone, Default)]
pub struct Control {
    pub method: Method,
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
    observer: Option<Observer>,
}

impl Control {
    pub fn new(method: Method, time_limit: Option<Duration>) -> Self {
        let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { method, deadline, ..Self::default() }
    }

    /// Stops the search, as a time limit does, once `flag` is set.
    pub fn interrupted_by(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    pub fn observed_by(self, observer: Option<Observer>) -> Self {
        Self { observer, ..self }
    }

    /// The same limits, for a side search whose figures would mislead the observer.
    pub fn unobserved(&self) -> Self {
        Self { observer: None, ..self.clone() }
    }

    pub fn must_stop(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.time_left().is_some_and(|left| left.is_zero())
    }

    pub(super) fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub(super) fn report(&self, progress: Progress) {
        if let Some(observer) = &self.observer {
            observer(progress);
        }
    }
}
