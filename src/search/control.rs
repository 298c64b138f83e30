//! What a caller can set about a search, and how the search learns that it must stop.

use super::proof::{Proof, ProofMethod, Stop, Tally};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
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
#[non_exhaustive]
pub enum Progress {
    /// A design of this value meets the targets.
    Found(f64),
    /// No design has a lower value than this.
    Bound(f64),
    /// This many points of a front or places of a ranking are settled.
    Settled(usize),
}

/// After a stop, the search has this long to work out the best bound that it can give,
const BOUND_GRACE: Duration = Duration::from_millis(300);
/// and until this time to complete the figures of what it found.
const FIGURES_GRACE: Duration = Duration::from_millis(500);

pub type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// The method and the limits of a search. The clock starts when this is made.
#[derive(Clone, Default)]
pub struct Control {
    pub method: Method,
    /// Whether any valid design will do. Then only the lack of one is proved.
    pub takes_any: bool,
    /// Whether every assembly is searched as if it had too many builds to list, as a cross-check.
    pub(super) never_lists_builds: bool,
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
    /// When the interrupt was first noticed.
    interrupted_at: Arc<OnceLock<Instant>>,
    /// How much later than either the work must stop.
    grace: Duration,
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

    /// The same limits, put off for as long as working out a bound may take.
    pub(super) fn for_bounds(&self) -> Self {
        Self { grace: BOUND_GRACE, ..self.clone() }
    }

    /// Whether the search ends with the first valid design.
    pub(super) fn ends_at_first(&self) -> bool {
        self.takes_any || self.method == Method::Greedy
    }

    pub fn must_stop(&self) -> bool {
        self.check().is_err()
    }

    /// Fails once the search must stop.
    pub fn check(&self) -> Result<(), Stop> {
        self.check_after(self.grace)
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
        self.deadline
            .map(|deadline| (deadline + self.grace).saturating_duration_since(Instant::now()))
    }

    pub(super) fn report(&self, progress: Progress) {
        if let Some(observer) = &self.observer {
            observer(progress);
        }
    }
}

/// How far one question may be pursued.
#[derive(Clone, Copy)]
pub struct Effort<'a> {
    pub control: &'a Control,
    /// The most branch-and-bound nodes: a limit that, unlike time, repeats exactly. A question that
    /// has one is no part of a proof.
    pub nodes: Option<usize>,
    pub tally: &'a Tally,
}

impl Effort<'_> {
    /// Why work ends early: the caller's limit if that is reached, else `otherwise`.
    pub fn reason(self, otherwise: Stop) -> Stop {
        self.control.check().err().unwrap_or(otherwise)
    }

    pub fn is_for_proof(self) -> bool {
        self.nodes.is_none()
    }

    pub fn record(self, change: impl FnOnce(&mut Proof)) {
        if self.is_for_proof() {
            self.tally.change(change);
        }
    }

    pub fn used(self, method: ProofMethod) {
        self.record(|proof| proof.method = proof.method.max(method));
    }
}
