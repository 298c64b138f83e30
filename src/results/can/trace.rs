//! What recorded traffic shows.

use crate::can::trace::{self, Delays, Fault, Seen};
use crate::diagnostic::Diagnostic;
use crate::units::Span;
use schemars::JsonSchema;
use serde::Serialize;

/// The result of `bywire can trace`.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Trace {
    /// The log's format, such as `candump`.
    pub format: &'static str,
    /// Without error frames.
    pub frames: u64,
    /// The error frames.
    pub error_frames: u64,
    /// The remote frames among `frames`.
    pub remote_frames: u64,
    /// From the first time to the last, if the log has times.
    pub duration_s: Option<f64>,
    /// The length of each channel's windows.
    pub window_s: f64,
    /// From the highest priority down.
    pub ids: Vec<Identifier>,
    /// Where the traffic departs from the database, if one is given. By identifier.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub findings: Option<Vec<Finding>>,
    /// From a stimulus to its response, if those are given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay: Option<Delay>,
    /// In the order in which they appear.
    pub channels: Vec<Channel>,
    /// The frames that the logger says it lost.
    pub dropped_frames: u64,
    /// Whether there is no finding, and any limit on the delay is met.
    pub passes: bool,
    /// What is doubtful in the log or the database.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
    #[serde(skip)]
    pub(crate) detail: trace::Trace,
}

/// The frames of one identifier. Its gaps are those between data frames on one channel.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Identifier {
    /// Its value.
    pub id: u32,
    /// Whether it has 29 bits.
    pub extended: bool,
    /// Its message in the database.
    pub name: Option<String>,
    /// On all channels.
    pub count: u64,
    /// The mean gap.
    pub period_ms: Option<f64>,
    /// The standard deviation of the gaps.
    pub jitter_ms: Option<f64>,
    /// The shortest gap.
    pub min_gap_ms: Option<f64>,
    /// The longest gap.
    pub max_gap_ms: Option<f64>,
}

/// One way in which the frames of one identifier were wrong.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Finding {
    /// `unknown`, `missing`, `late`, `too_often`, `wrong_format`, `wrong_length` or `out_of_range`.
    pub kind: &'static str,
    /// The identifier.
    pub id: u32,
    /// Whether it has 29 bits.
    pub extended: bool,
    /// Its message in the database.
    pub name: Option<String>,
    /// How often it was so.
    pub count: u64,
    /// When it first was, from the start of the log.
    pub first_s: Option<f64>,
    /// What was expected, and what was seen.
    pub details: Departure,
}

/// How traffic departs from its database.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Departure {
    /// The identifier is not in the database.
    #[non_exhaustive]
    Unknown {},
    /// The message never came.
    #[non_exhaustive]
    Missing {
        /// In the database.
        period_ms: f64,
    },
    /// It came too long after the one before, or stopped.
    #[non_exhaustive]
    Late {
        /// In the database.
        period_ms: f64,
        /// The longest such gap.
        max_gap_ms: f64,
    },
    /// It came more often than it may.
    #[non_exhaustive]
    TooOften {
        /// Its period or least gap in the database.
        period_ms: f64,
        /// The shortest gap before a frame too many.
        min_gap_ms: f64,
    },
    /// A classic message came as CAN FD.
    #[non_exhaustive]
    WrongFormat {},
    /// It had another length.
    #[non_exhaustive]
    WrongLength {
        /// In bytes.
        expected: u32,
        /// The first wrong one.
        seen: u32,
    },
    /// A signal left its range.
    #[non_exhaustive]
    OutOfRange {
        /// Its name.
        signal: String,
        /// The low end of its range.
        min: f64,
        /// The high end.
        max: f64,
        /// The first wrong value. A float on the bus need not be finite.
        seen: f64,
    },
}

/// The delays on the bus from the oldest unanswered stimulus to each response.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Delay {
    /// The event, as it was given.
    pub stimulus: String,
    /// The event that answers it.
    pub response: String,
    /// How often the stimulus came.
    pub stimuli: u64,
    /// How often a response came.
    pub responses: u64,
    /// The shortest delay.
    pub min_ms: Option<f64>,
    /// The mean delay.
    pub mean_ms: Option<f64>,
    /// The longest delay.
    pub max_ms: Option<f64>,
    /// Navet and Song's bound from the stimulus itself, before it was sampled and sent.
    pub bound_ms: Option<f64>,
    /// How long a stimulus had gone unanswered at the last frame of either message.
    pub unanswered_for_ms: Option<f64>,
    /// The longest delay allowed.
    pub limit_ms: Option<f64>,
    /// The responses that came after it, and one that had not come by then when the log ended.
    pub over_limit: Option<u64>,
    /// Whether there are responses, and none is over the limit.
    pub meets_limit: Option<bool>,
}

/// One bus of a log. Its loads need times and a bit rate.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Channel {
    /// As the log has it.
    pub name: String,
    /// Without error frames.
    pub frames: u64,
    /// The error frames.
    pub error_frames: u64,
    /// The mean load, with the most stuff bits.
    pub load: Option<f64>,
    /// The same with none.
    pub load_unstuffed: Option<f64>,
    /// The highest load of any window.
    pub peak_load: Option<f64>,
    /// From the start of the log.
    pub windows: Vec<Window>,
}

/// What a channel carried in one window of time.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Window {
    /// From the start of the log.
    pub start_s: f64,
    /// Without error frames.
    pub frames: u64,
    /// The error frames.
    pub error_frames: u64,
    /// With the most stuff bits.
    pub load: Option<f64>,
}

impl Trace {
    pub(crate) fn of(format: &'static str, trace: trace::Trace, warnings: Vec<Diagnostic>) -> Self {
        Self {
            format,
            frames: trace.frames,
            error_frames: trace.error_frames,
            remote_frames: trace.remote_frames,
            duration_s: trace.duration.map(Span::seconds),
            window_s: trace.window.seconds(),
            ids: trace.ids.iter().map(Identifier::of).collect(),
            findings: trace.findings.as_ref().map(|all| all.iter().map(Finding::of).collect()),
            delay: trace.delays.as_ref().map(Delay::of),
            channels: trace.channels.iter().map(|channel| Channel::of(&trace, channel)).collect(),
            dropped_frames: trace.dropped_frames,
            passes: trace.passes(),
            warnings,
            detail: trace,
        }
    }
}

impl Identifier {
    fn of(Seen { id, name, count, gaps }: &Seen) -> Self {
        Self {
            id: id.value,
            extended: id.extended,
            name: name.clone(),
            count: *count,
            period_ms: gaps.mean_ms(),
            jitter_ms: gaps.std_dev_ms(),
            min_gap_ms: gaps.least_ms(),
            max_gap_ms: gaps.most_ms(),
        }
    }
}

impl Finding {
    fn of(finding: &trace::Finding) -> Self {
        let ms = Span::milliseconds;
        let (kind, details) = match finding.fault {
            Fault::Unknown => ("unknown", Departure::Unknown {}),
            Fault::Missing { period } => ("missing", Departure::Missing { period_ms: ms(period) }),
            Fault::Late { period, longest_gap } => {
                ("late", Departure::Late { period_ms: ms(period), max_gap_ms: ms(longest_gap) })
            }
            Fault::TooOften { period, shortest_gap: gap } => {
                ("too_often", Departure::TooOften { period_ms: ms(period), min_gap_ms: ms(gap) })
            }
            Fault::WrongFormat => ("wrong_format", Departure::WrongFormat {}),
            Fault::WrongLength { expected, seen } => {
                ("wrong_length", Departure::WrongLength { expected, seen })
            }
            Fault::OutOfRange { ref signal, least: min, most: max, seen } => {
                ("out_of_range", Departure::OutOfRange { signal: signal.clone(), min, max, seen })
            }
        };
        Self {
            kind,
            id: finding.id.value,
            extended: finding.id.extended,
            name: finding.name.clone(),
            count: finding.count,
            first_s: finding.first.map(Span::seconds),
            details,
        }
    }
}

impl Delay {
    fn of(delays: &Delays) -> Self {
        Self {
            stimulus: delays.probe.stimulus.text.clone(),
            response: delays.probe.response.text.clone(),
            stimuli: delays.stimuli,
            responses: delays.observed.count,
            min_ms: delays.observed.least_ms(),
            mean_ms: delays.observed.mean_ms(),
            max_ms: delays.observed.most_ms(),
            bound_ms: delays.bound_ms,
            unanswered_for_ms: delays.still_waiting.map(Span::milliseconds),
            limit_ms: delays.probe.limit.map(Span::milliseconds),
            over_limit: delays.probe.limit.map(|_| delays.over_limit),
            meets_limit: delays.meets_limit(),
        }
    }
}

impl Channel {
    fn of(trace: &trace::Trace, channel: &trace::Channel) -> Self {
        let (total, load) = (trace::Window::sum(&channel.windows), trace.mean_load(channel));
        let window = |(at, window): (u64, &trace::Window)| Window {
            start_s: trace.window.times(at).seconds(),
            frames: window.frames,
            error_frames: window.error_frames,
            load: trace.load(window, trace.window).map(|[_, most]| most),
        };
        let windows = (0..).zip(&channel.windows).filter(|_| trace.duration.is_some());
        Self {
            name: channel.name.clone(),
            frames: total.frames,
            error_frames: total.error_frames,
            load: load.map(|[_, most]| most),
            load_unstuffed: load.map(|[least, _]| least),
            peak_load: trace.peak_load(channel),
            windows: windows.map(window).collect(),
        }
    }
}
