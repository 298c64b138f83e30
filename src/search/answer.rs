//! How every search ends, from one run of a solver up to a whole question.

use super::proof::Stop;

/// What is known of the solutions within a search's cutoff.
#[derive(Debug, Clone)]
pub enum Answer<T> {
    /// None is better than this one.
    Optimal(T),
    /// There is none.
    Infeasible,
    /// None is below `bound`.
    Stopped { best: Option<T>, bound: f64, reason: Stop },
}

impl<T> Answer<T> {
    /// The end of a search that has seen everything.
    pub fn proved(best: Option<T>) -> Self {
        best.map_or(Self::Infeasible, Self::Optimal)
    }

    pub fn into_best(self) -> Option<T> {
        match self {
            Self::Optimal(best) => Some(best),
            Self::Infeasible => None,
            Self::Stopped { best, .. } => best,
        }
    }

    /// The bound and the reason, unless it is proved.
    pub fn stop(&self) -> Option<(f64, Stop)> {
        match *self {
            Self::Optimal(_) | Self::Infeasible => None,
            Self::Stopped { bound, reason, .. } => Some((bound, reason)),
        }
    }

    /// The answer with this solution and this stop.
    pub fn new(best: Option<T>, stop: Option<(f64, Stop)>) -> Self {
        match stop {
            Some((bound, reason)) => Self::Stopped { best, bound, reason },
            None => Self::proved(best),
        }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Answer<U> {
        let stop = self.stop();
        Answer::new(self.into_best().map(change), stop)
    }
}
