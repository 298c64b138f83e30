//! What a caller can set about a use case that may take long.

use crate::explain::Sampling;
use crate::report::document::FrontChoice;
use crate::search::{Control, Method, Observer, Progress};
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// How to search. The default runs until its answer is proved.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) meeting_targets: bool,
    pub(crate) both_fronts: bool,
    pub(crate) with: Option<String>,
    pub(crate) next_best: usize,
    pub(crate) conflict: bool,
    pub(crate) samples: Option<u32>,
    pub(crate) seed: Option<u64>,
    pub(crate) front: FrontChoice,
    cancel: Cancel,
    observer: Option<Observer>,
}

impl Options {
    /// Ends each call after this long, with the best so far and without a proof.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Keeps a front to the designs that meet the targets. An optimum always does.
    #[must_use]
    pub fn meeting_targets(self, only: bool) -> Self {
        Self { meeting_targets: only, ..self }
    }

    /// Beside the front of all designs, traces that of the designs that meet the targets.
    #[must_use]
    pub fn both_fronts(self, both_fronts: bool) -> Self {
        Self { both_fronts, ..self }
    }

    /// Makes the use of this resource a third objective of [`crate::Study::pareto`].
    #[must_use]
    pub fn with_resource(self, name: &str) -> Self {
        Self { with: Some(name.into()), ..self }
    }

    /// Searches by this method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Ranks this many designs after the optimum.
    #[must_use]
    pub fn next_best(self, count: usize) -> Self {
        Self { next_best: count, ..self }
    }

    /// Where no design meets the targets, goes on to find those that conflict. Without a time
    /// limit, that gets ten seconds.
    #[must_use]
    pub fn conflict(self, wanted: bool) -> Self {
        Self { conflict: wanted, ..self }
    }

    /// Draws uncertain rates this often, in explanations and reports. The default is 1,000.
    #[must_use]
    pub fn samples(self, count: u32) -> Self {
        Self { samples: Some(count), ..self }
    }

    /// The same seed gives the same draws. The default is 1.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Says whether a report traces the front of cost against risk.
    #[must_use]
    pub fn front(self, front: FrontChoice) -> Self {
        Self { front, ..self }
    }

    /// Ends each call, as a time limit does, once `cancel` is raised.
    #[must_use]
    pub fn cancelled_by(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// Calls `observer` as a search goes on, from any of its threads.
    #[must_use]
    pub fn on_progress(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    pub(crate) fn sampling(&self) -> Sampling {
        let usual = Sampling::default();
        Sampling {
            samples: self.samples.unwrap_or(usual.samples),
            seed: self.seed.unwrap_or(usual.seed),
        }
    }

    /// Starts the clock.
    pub(crate) fn control(&self) -> Control {
        Control::new(self.method, self.time_limit)
            .interrupted_by(self.cancel.0.clone())
            .observed_by(self.observer.clone())
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("time_limit", &self.time_limit)
            .field("meeting_targets", &self.meeting_targets)
            .finish_non_exhaustive()
    }
}

// Callers rely on these to catch a panic. The observer is only ever told of progress.
impl UnwindSafe for Options {}
impl RefUnwindSafe for Options {}

/// A switch that ends searches from another thread. Its clones are the same switch.
#[derive(Debug, Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Ends the calls that watch it, and makes later ones end at once.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it has been raised.
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
