//! What a caller can set about a search, and how the search learns that it must stop.

use super::proof::Stop;
use super::tuning::Tuning;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// How to search.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// Greedy, then a proof by presolve and branch and bound
    #[default]
    Auto,
    /// Greedy, then a proof by the MILP solver alone: a second opinion
    Milp,
    /// From the cheapest design upward, without a proof
    Greedy,
    /// Every design in turn; a cross-check for small studies
    Exhaustive,
}

/// How far a search has come. Values are costs, or risks where that is the objective.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Progress {
    /// A design of this value meets the targets.
    Found(f64),
    /// No design has a lower value than this.
    Bound(f64),
    /// This many points of a front or places of a ranking are settled.
    Settled(usize),
}

/// After a stop, the search has this long to complete the figures of what it found.
const FIGURES_GRACE: Duration = Duration::from_millis(500);

pub type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// The method and the limits of a search. The clock starts when this is made.
#[derive(Clone, Default)]
pub struct Control {
    pub method: Method,
    pub(super) tuning: Tuning,
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
    /// When the interrupt was first noticed.
    interrupted_at: Arc<OnceLock<Instant>>,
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

    /// The same, with this time limit from now on if it has none.
    pub fn or_within(&self, limit: Duration) -> Self {
        Self { deadline: self.deadline.or(Instant::now().checked_add(limit)), ..self.clone() }
    }

    pub fn must_stop(&self) -> bool {
        self.check().is_err()
    }

    /// Fails once the search must stop.
    pub fn check(&self) -> Result<(), Stop> {
        self.check_after(Duration::ZERO)
    }

    /// Fails a little later than [`Self::check`], for figures that a result is the poorer without.
    pub fn check_in_grace(&self) -> Result<(), Stop> {
        self.check_after(FIGURES_GRACE)
    }

    fn check_after(&self, grace: Duration) -> Result<(), Stop> {
        let is_past = |moment: Instant| {
            Instant::now().checked_duration_since(moment).is_some_and(|since| since >= grace)
        };
        let is_interrupted = self.interrupt.as_ref().is_some_and(|f| f.load(Ordering::Relaxed));
        if is_interrupted && is_past(*self.interrupted_at.get_or_init(Instant::now)) {
            return Err(Stop::Interrupted);
        }
        if self.deadline.is_some_and(is_past) { Err(Stop::TimeLimit) } else { Ok(()) }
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
