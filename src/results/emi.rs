//! What the use cases of [`crate::interference`] return.

use crate::diagnostic::Diagnostic;
use crate::emi;
use schemars::JsonSchema;
use serde::Serialize;

/// How a network carries a frame.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Link {
    /// Scales every loss probability.
    pub susceptibility: f64,
    /// Each carries the frame.
    pub channels: u32,
    /// How independently they are disturbed.
    pub diversity: f64,
    /// The chance that a producer misses its slot.
    pub producer_loss: f64,
    /// The producers.
    pub replicas: u32,
    /// How independently they miss their slots.
    pub producer_diversity: f64,
}

/// The result of `bywire emi route`: one route at one cycle.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Trip {
    /// The route's name.
    pub route: String,
    /// The verdict.
    pub meets_targets: bool,
    /// The highest failure probability for one trip.
    pub target: Option<f64>,
    /// For one trip.
    pub failure_probability: f64,
    /// The same with one channel and one replica.
    pub failure_probability_degraded: f64,
    /// The TDMA cycle.
    pub cycle_ms: f64,
    /// The lost cycles in a row that the function survives.
    pub tolerated_losses: u64,
    /// The worst-case pure delay, unless it would be negative.
    pub delay_ms: Option<f64>,
    /// Whether that is within its bounds.
    pub fits: bool,
    /// The network.
    pub link: Link,
    /// In the route's order.
    pub zones: Vec<TripZone>,
    /// What is doubtful in the input.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// One zone of a trip.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct TripZone {
    /// From 1.
    pub zone: usize,
    /// If it has one.
    pub name: Option<String>,
    /// The time that it takes to cross.
    pub duration_s: f64,
    /// Its highest reference loss.
    pub peak_loss: f64,
    /// How many it spans.
    pub cycles: u64,
    /// The lost cycles in a row that the function survives.
    pub tolerated_losses: u64,
    /// For one trip.
    pub failure_probability: f64,
    /// The same with one channel and one replica.
    pub failure_probability_degraded: f64,
}

/// The result of `bywire emi sweep`: one route at many cycles.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct CycleSweep {
    /// The route's name.
    pub route: String,
    /// The verdict.
    pub meets_targets: bool,
    /// The highest failure probability for one trip.
    pub target: Option<f64>,
    /// The longest that meets the target; with no target, the safest.
    pub recommended_cycle_ms: Option<f64>,
    /// The network.
    pub link: Link,
    /// Shortest first.
    pub points: Vec<SweptCycle>,
    /// What is doubtful in the input.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// One cycle of a sweep.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct SweptCycle {
    /// The TDMA cycle.
    pub cycle_ms: f64,
    /// How many the longest zone spans.
    pub cycles: u64,
    /// The lost cycles in a row that the function survives.
    pub tolerated_losses: u64,
    /// The worst-case pure delay, unless it would be negative.
    pub delay_ms: Option<f64>,
    /// For one trip.
    pub failure_probability: f64,
    /// Whether that is within its bounds.
    pub fits: bool,
    /// The verdict.
    pub meets_targets: bool,
    /// Whether it is the one to take.
    pub recommended: bool,
    /// Each zone's failure probability, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub zones: Option<Vec<f64>>,
}

/// The result of `bywire emi map`: one route over cycles and losses.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct LossMap {
    /// The route's name.
    pub route: String,
    /// The highest failure probability for one trip.
    pub target: Option<f64>,
    /// The network.
    pub link: Link,
    /// Cycle by cycle.
    pub points: Vec<MapPoint>,
    /// What is doubtful in the input.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// One cycle at one loss.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct MapPoint {
    /// The TDMA cycle.
    pub cycle_ms: f64,
    /// The lost cycles in a row that the function survives.
    pub tolerated_losses: u64,
    /// The route's highest loss, with all others in proportion.
    pub loss: f64,
    /// For one trip.
    pub failure_probability: f64,
    /// The verdict.
    pub meets_targets: bool,
}

/// The result of `bywire emi limits`. An answer is `None` if it was not asked for, or there is none.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Limits {
    /// The route's name.
    pub route: String,
    /// The verdict.
    pub meets_targets: bool,
    /// The highest failure probability for one trip.
    pub target: Option<f64>,
    /// The TDMA cycle.
    pub cycle_ms: f64,
    /// As given.
    pub tolerated_losses: Option<u64>,
    /// As given.
    pub peak_loss: Option<f64>,
    /// For one trip, with both as given.
    pub failure_probability: Option<f64>,
    /// The most that the highest loss may be.
    pub largest_loss: Option<f64>,
    /// The fewest that the function must survive.
    pub least_tolerated_losses: Option<u64>,
    /// The same as a time.
    pub least_tolerated_outage_ms: Option<f64>,
    /// The least that meets the target.
    pub least_diversity: Option<f64>,
    /// The channels that it is for.
    pub least_diversity_channels: Option<u32>,
    /// The network.
    pub link: Link,
    /// What is doubtful in the input.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// The result of `bywire emi risk`: a mix of routes.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Risk {
    /// The verdict.
    pub meets_targets: bool,
    /// Of all together.
    pub risk_per_h: f64,
    /// The highest SIL whose band holds it.
    pub sil: Option<u8>,
    /// The TDMA cycle.
    pub cycle_ms: f64,
    /// The lost cycles in a row that the function survives.
    pub tolerated_losses: u64,
    /// The network.
    pub link: Link,
    /// As they were given.
    pub routes: Vec<RouteRisk>,
    /// What is doubtful in the input.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// One route of a mix.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct RouteRisk {
    /// The route's name.
    pub route: String,
    /// The operating time between trips.
    pub every_h: Option<f64>,
    /// For one trip.
    pub failure_probability: f64,
    /// What it adds.
    pub risk_per_h: f64,
    /// The verdict.
    pub meets_targets: bool,
}

/// The result of `bywire emi recording`: the zones in a drive.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Recording {
    /// The rows of the table.
    pub samples: usize,
    /// Of the whole drive.
    pub duration_s: f64,
    /// Zones are where the field exceeds it.
    pub threshold_v_per_m: f64,
    /// Stretches this close are one zone.
    pub join_ms: f64,
    /// In order of time.
    pub zones: Vec<RecordedZone>,
    /// What is doubtful in the input.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// One zone of a drive.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct RecordedZone {
    /// From 1.
    pub zone: usize,
    /// From the first sample.
    pub start_s: f64,
    /// The time that it takes to cross.
    pub duration_s: f64,
    /// Its strongest field.
    pub peak_field_v_per_m: f64,
    /// Its highest loss.
    pub peak_loss: f64,
    /// How many were joined.
    pub stretches: usize,
}

/// The result of `bywire emi fit`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Fit {
    /// `constant`, `radio`, `radar` or `arrhenius`.
    pub model: &'static str,
    /// The level of the intervals.
    pub confidence: f64,
    /// By maximum likelihood.
    pub parameters: Vec<Parameter>,
    /// `None` if the events are too few to test the model.
    pub goodness_of_fit: Option<Goodness>,
    /// The model as a study takes it.
    pub yaml: String,
    /// What is doubtful in the input.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// One figure of a model, with its confidence interval.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Parameter {
    /// As a study calls it.
    pub name: &'static str,
    /// `None` for a pure number.
    pub unit: Option<&'static str>,
    /// `None` if no event was seen, so that there is only the bound `high`.
    pub estimate: Option<f64>,
    /// The low end of its interval.
    pub low: f64,
    /// The high end.
    pub high: f64,
}

/// Pearson's test of a model against its data.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Goodness {
    /// The statistic.
    pub chi_squared: f64,
    /// Of its distribution.
    pub degrees_of_freedom: usize,
    /// How often data from the model itself would fit as badly.
    pub p_value: f64,
}

impl Link {
    pub(crate) fn of(link: &emi::Link) -> Self {
        let emi::Link { susceptibility, channels, diversity, replicas, producer_diversity, .. } =
            *link;
        Self {
            susceptibility,
            channels,
            diversity,
            producer_loss: link.producer_loss.value(),
            replicas,
            producer_diversity,
        }
    }
}
