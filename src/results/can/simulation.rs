//! What a simulation saw, beside the analytic bounds.

use super::analysis::Conditions;
use crate::can::MessageFigures;
use crate::can::simulation::{self, Estimate, Observed};
use crate::diagnostic::Diagnostic;
use crate::units::Span;
use schemars::JsonSchema;
use serde::Serialize;

/// The result of `bywire can simulate`.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Simulation {
    /// Of all runs together.
    pub duration_s: f64,
    /// How often the senders started anew.
    pub runs: u64,
    /// The same seed gives the same result.
    pub seed: u64,
    /// The percentile that each message gives, as a share.
    pub percentile: f64,
    /// The frames that got through.
    pub frames: u64,
    /// The errors.
    pub error_frames: u64,
    /// The share of the time in which the bus was busy.
    pub load: f64,
    /// The deadlines that were missed.
    pub misses: u64,
    /// What was assumed.
    pub conditions: Conditions,
    /// From the highest priority down.
    pub messages: Vec<SimulatedMessage>,
    /// What was assumed about the messages, and settings that have no effect.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
    #[serde(skip)]
    pub(crate) detail: simulation::Simulation,
}

/// One message's response times. `low` and `high` are the ends of a 95 % confidence interval.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct SimulatedMessage {
    /// Its name.
    pub name: String,
    /// Its identifier.
    pub id: u32,
    /// Whether that has 29 bits.
    pub extended: bool,
    /// From its event.
    pub deadline_ms: Option<f64>,
    /// The instances that were sent.
    pub sent: u64,
    /// The mean response time.
    pub mean_ms: Option<f64>,
    /// The low end of its interval.
    pub mean_low_ms: Option<f64>,
    /// The high end.
    pub mean_high_ms: Option<f64>,
    /// The percentile of the response times.
    pub percentile_ms: Option<f64>,
    /// The low end of its interval.
    pub percentile_low_ms: Option<f64>,
    /// The high end.
    pub percentile_high_ms: Option<f64>,
    /// The longest response time.
    pub max_ms: Option<f64>,
    /// The worst case without errors, by analysis.
    pub bound_ms: Option<f64>,
    /// The instances that were late.
    pub misses: u64,
    /// Their share.
    pub miss_rate: Option<f64>,
    /// The low end of its interval.
    pub miss_rate_low: Option<f64>,
    /// The high end.
    pub miss_rate_high: Option<f64>,
    /// The worst-case miss rate under an error rate, by analysis.
    pub deadline_failure_probability: Option<f64>,
}

impl Simulation {
    pub(crate) fn of(detail: simulation::Simulation, warnings: Vec<Diagnostic>) -> Self {
        Self {
            duration_s: detail.plan.duration.seconds(),
            runs: detail.plan.runs,
            seed: detail.plan.seed,
            percentile: detail.plan.percentile,
            frames: detail.frames,
            error_frames: detail.errors,
            load: detail.load,
            misses: detail.misses(),
            conditions: Conditions::of(&detail.conditions),
            messages: detail.messages.iter().map(SimulatedMessage::of).collect(),
            warnings,
            detail,
        }
    }
}

impl SimulatedMessage {
    fn of((figures, seen): &(MessageFigures, Observed)) -> Self {
        let value = |estimate: Option<Estimate>| Some(estimate?.value);
        let low = |estimate: Option<Estimate>| Some(estimate?.interval?[0]);
        let high = |estimate: Option<Estimate>| Some(estimate?.interval?[1]);
        let miss_rate = figures.message.due().and(seen.miss_rate);
        Self {
            name: figures.message.name.clone(),
            id: figures.message.id.value,
            extended: figures.message.id.extended,
            deadline_ms: figures.message.due().map(Span::milliseconds),
            sent: seen.sent,
            mean_ms: value(seen.mean_ms),
            mean_low_ms: low(seen.mean_ms),
            mean_high_ms: high(seen.mean_ms),
            percentile_ms: value(seen.percentile_ms),
            percentile_low_ms: low(seen.percentile_ms),
            percentile_high_ms: high(seen.percentile_ms),
            max_ms: seen.max_ms,
            bound_ms: figures.response_ms,
            misses: seen.misses,
            miss_rate: value(miss_rate),
            miss_rate_low: low(miss_rate),
            miss_rate_high: high(miss_rate),
            deadline_failure_probability: figures.risk.map(|risk| risk.deadline_failure.value()),
        }
    }
}
