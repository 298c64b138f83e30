//! The worst case of a message set on a bus.

use crate::can::{self, MessageFigures, NodeFigures};
use crate::diagnostic::Diagnostic;
use crate::study::can::{BurstSizes, Format};
use crate::units::{Probability, Rate, Span};
use schemars::JsonSchema;
use serde::Serialize;

/// The result of `bywire can analyze`.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Analysis {
    /// Whether there are deadlines, and each is shown to be met.
    pub schedulable: bool,
    /// The share of the time that the messages with a period need.
    pub load: f64,
    /// The lowest usual nominal rate, in bit/s, at which every deadline is met.
    pub lowest_bitrate: Option<f64>,
    /// What was assumed.
    pub conditions: Conditions,
    /// In the order of the message set.
    pub messages: Vec<MessageTiming>,
    /// The senders, under a bit error rate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<Vec<Node>>,
    /// What was assumed about the messages, and settings that have no effect.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
    #[serde(skip)]
    pub(crate) detail: can::Analysis,
}

/// The bus, and what disturbs it.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Conditions {
    /// The nominal rate, in bit/s.
    pub bitrate: f64,
    /// That of the data phase of CAN FD frames.
    pub data_bitrate: Option<f64>,
    /// The bit times that signalling one error takes.
    pub recovery_bits: u32,
    /// The errors at once that every response time allows for.
    pub bounded_errors: u64,
    /// The time after which it allows for one more.
    pub error_gap_ms: Option<f64>,
    /// The rate of random disturbances.
    pub error_rate_per_s: Option<f64>,
    /// The share of them that are bursts.
    pub burst_share: f64,
    /// A burst holds 2/p − 1 errors on average, unless its sizes are measured.
    pub burst_p: Option<f64>,
    /// Measured sizes of bursts, each with its share.
    pub burst_sizes: Option<Vec<(u32, f64)>>,
    /// The bit error rate.
    pub ber: Option<f64>,
}

/// One message and its worst case.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct MessageTiming {
    /// Its name.
    pub name: String,
    /// Its identifier.
    pub id: u32,
    /// Whether that has 29 bits.
    pub extended: bool,
    /// In bytes.
    pub length: u32,
    /// Whether it is marked as CAN FD.
    pub fd: bool,
    /// Whether only its length makes it CAN FD.
    pub fd_assumed: bool,
    /// The node that sends it.
    pub sender: Option<String>,
    /// Its period or least gap.
    pub period_ms: Option<f64>,
    /// Whether that is an assumed least gap.
    pub period_assumed: bool,
    /// From its event.
    pub deadline_ms: Option<f64>,
    /// The longest time from its event until it is queued.
    pub jitter_ms: f64,
    /// With every stuff bit.
    pub transmission_ms: f64,
    /// From its event to the end of its frame, if that has a bound.
    pub response_ms: Option<f64>,
    /// The deadline less the response time.
    pub slack_ms: Option<f64>,
    /// Whether it always meets its deadline, if that can be told.
    pub schedulable: Option<bool>,
    /// Its identifier in an order that meets every deadline, where the present one does not.
    pub proposed_id: Option<u32>,
    /// Under an error rate.
    #[serde(flatten)]
    pub risk: Option<ErrorRisk>,
}

/// How a message fares under random errors. A message with no period above it leaves that unknown.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ErrorRisk {
    /// The most errors with which it meets its deadline, if it does with none.
    pub tolerated_errors: Option<u64>,
    /// The worst-case probability that one instance is late.
    pub deadline_failure_probability: Option<f64>,
}

/// A sender, and how long it stays on the bus.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Node {
    /// Its name.
    pub name: String,
    /// The share of the time that its frames take.
    pub load: f64,
    /// The share of its frames that are corrupted.
    pub frame_error_rate: f64,
    /// The mean time to bus-off. It may be infinite.
    pub bus_off_mean_s: f64,
    /// The standard deviation of that time. It may be infinite.
    pub bus_off_stddev_s: f64,
}

impl Analysis {
    pub(crate) fn of(analysis: &can::Analysis) -> Self {
        let conditions = Conditions::of(&analysis.conditions);
        let timing = |(index, figures): (usize, _)| MessageTiming {
            proposed_id: analysis.better_ids.as_ref().map(|ids| ids[index].value),
            ..MessageTiming::of(figures, &conditions)
        };
        Self {
            schedulable: analysis.passes(),
            load: analysis.load,
            lowest_bitrate: analysis.lowest_bitrate,
            messages: analysis.messages.iter().enumerate().map(timing).collect(),
            nodes: conditions.ber.map(|_| analysis.nodes.iter().map(Node::of).collect()),
            conditions,
            warnings: Vec::new(),
            detail: analysis.clone(),
        }
    }
}

impl Conditions {
    pub(super) fn of(conditions: &can::Conditions) -> Self {
        let (burst_p, burst_sizes) = match &conditions.errors.burst_sizes {
            BurstSizes::Law { p } => (Some(*p), None),
            BurstSizes::Measured(sizes) => (None, Some(sizes.clone())),
        };
        Self {
            bitrate: conditions.rates.nominal,
            data_bitrate: conditions.rates.data,
            recovery_bits: conditions.errors.recovery_bits,
            bounded_errors: conditions.bounded_errors.burst,
            error_gap_ms: conditions.bounded_errors.gap.map(Span::milliseconds),
            error_rate_per_s: conditions.error_rate.map(Rate::per_second),
            burst_share: conditions.errors.burst_share.value(),
            burst_p,
            burst_sizes,
            ber: conditions.bit_error_rate.map(Probability::value),
        }
    }
}

impl MessageTiming {
    fn of(figures: &MessageFigures, conditions: &Conditions) -> Self {
        let MessageFigures { message, risk, .. } = figures;
        Self {
            name: message.name.clone(),
            id: message.id.value,
            extended: message.id.extended,
            length: message.length,
            fd: matches!(message.format, Format::Fd { .. }),
            fd_assumed: message.format == Format::AssumedFd,
            sender: message.sender.clone(),
            period_ms: message.period.map(Span::milliseconds),
            period_assumed: message.period_assumed,
            deadline_ms: message.due().map(Span::milliseconds),
            jitter_ms: message.jitter.milliseconds(),
            transmission_ms: figures.transmission_ms,
            response_ms: figures.response_ms,
            slack_ms: figures.slack_ms,
            schedulable: figures.schedulable,
            proposed_id: None,
            risk: conditions.error_rate_per_s.map(|_| ErrorRisk {
                tolerated_errors: risk.and_then(|risk| risk.tolerated_errors),
                deadline_failure_probability: risk.map(|risk| risk.deadline_failure.value()),
            }),
        }
    }
}

impl Node {
    fn of(node: &NodeFigures) -> Self {
        Self {
            name: node.name.clone(),
            load: node.load,
            frame_error_rate: node.frame_error_rate.value(),
            bus_off_mean_s: node.bus_off.mean,
            bus_off_stddev_s: node.bus_off.std_dev,
        }
    }
}
