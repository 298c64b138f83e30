//! Routes and the zones of interference along them.

use crate::diagnostic::Place;
use crate::units::tolerance::at_most;
use crate::units::{Hours, Probability, Rate, Span};

/// A trip through zones that clean stretches separate.
#[derive(Debug, Clone)]
pub struct Route {
    pub name: String,
    /// Where its figures come from, as free text.
    pub source: Option<String>,
    /// The highest failure probability allowed for one trip.
    pub target: Option<Probability>,
    /// Operating hours between trips.
    pub every: Option<Hours>,
    pub zones: Vec<Zone>,
    pub place: Place,
}

impl Route {
    /// Whether a trip that fails with `failure` meets the target, if there is one.
    pub fn allows(&self, failure: Probability) -> bool {
        self.target.is_none_or(|target| at_most(failure.value(), target.value()))
    }

    /// The highest reference loss along it.
    pub fn peak_loss(&self) -> f64 {
        self.zones.iter().map(|zone| zone.loss.peak()).fold(0.0, f64::max)
    }
}

/// A stretch of road with interference.
#[derive(Debug, Clone, PartialEq)]
pub struct Zone {
    pub name: Option<String>,
    /// The time that it takes to cross.
    pub duration: Span,
    pub loss: Loss,
    /// The errors that it causes on a CAN bus of susceptibility 1.
    pub error_rate: Option<Rate>,
    pub place: Place,
}

impl Zone {
    pub fn new(duration: Span, loss: Loss) -> Self {
        Self { name: None, duration, loss, error_rate: None, place: Place::default() }
    }

    /// The cycles that it spans: n = ⌈duration / cycle⌉ + 2, one more at each end.
    pub fn cycles(&self, cycle: Span) -> u64 {
        self.duration.div_ceil(cycle) + 2
    }
}

/// The reference loss p_i of cycle i = 1..n: the chance that one channel of susceptibility 1
/// loses its frame.
#[derive(Debug, Clone, PartialEq)]
pub enum Loss {
    Constant(f64),
    /// a / (d² + b) at d `unit`s of driving from a transmitter; 0 < b and a ≤ b.
    /// With no `unit`, d counts cycles.
    Radio {
        a: f64,
        b: f64,
        unit: Option<Span>,
        peak: Peak,
    },
    /// a + b·sin(2π·i / T) under a turning antenna; b ≤ a and a + b ≤ 1.
    Radar {
        a: f64,
        b: f64,
        sweep: Sweep,
    },
    /// At least one value, for equal spans of the zone. A cycle takes the largest that it overlaps.
    Series(Vec<f64>),
    Bursts(Bursts),
}

impl Loss {
    /// The highest value of the model, whether or not a cycle falls on it.
    pub fn peak(&self) -> f64 {
        match self {
            Self::Constant(loss) => *loss,
            Self::Radio { a, b, .. } => a / b,
            Self::Radar { a, b, .. } => a + b,
            Self::Series(values) => values.iter().copied().fold(0.0, f64::max),
            Self::Bursts(bursts) => bursts.loss_in_burst.max(bursts.loss_in_gap),
        }
    }
}

/// Where in its zone a transmitter stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Peak {
    Middle,
    Start,
}

/// How fast a radar turns.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Sweep {
    Period(Span),
    /// Turns while the zone is crossed.
    Turns(f64),
}

impl Sweep {
    /// Whether a turn takes under four of a zone's `cycles`, so that they could all miss its peak.
    pub fn outruns(self, cycle: Span, cycles: u64) -> bool {
        match self {
            Self::Period(period) => period < cycle.times(4),
            Self::Turns(turns) => (cycles as f64) < 4.0 * turns,
        }
    }
}

/// Gilbert and Elliott's channel: bursts and gaps alternate, each of exponential length.
///
/// The lengths are times, not cycles, so that one model serves every candidate cycle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bursts {
    pub mean_burst: Span,
    pub mean_gap: Span,
    pub loss_in_burst: f64,
    pub loss_in_gap: f64,
}

impl Bursts {
    /// The share of the time that is spent in bursts.
    pub fn share(&self) -> Probability {
        let (burst, gap) = (self.mean_burst.seconds(), self.mean_gap.seconds());
        Probability::with_complement(burst / (burst + gap), gap / (burst + gap))
    }
}
