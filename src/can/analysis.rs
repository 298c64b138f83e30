//! All the figures of a message set on a bus.

use super::bursts::more_errors_than;
use super::bus_off::{self, NodeFigures};
use super::priority;
use super::response::{BoundedErrors, Level, Response, Schedule};
use crate::study::can::{BitRates, ErrorModel, Id, Margin, Message};
use crate::units::{Probability, Rate};

/// The usual nominal bit rates, rising.
const STANDARD_RATES: [f64; 11] =
    [10e3, 20e3, 33_333.0, 50e3, 83_333.0, 100e3, 125e3, 250e3, 500e3, 800e3, 1e6];

/// The bus that a message set is analyzed on, and what disturbs it.
#[derive(Debug, Clone)]
pub struct Conditions {
    pub rates: BitRates,
    pub errors: ErrorModel,
    /// The errors that every response time allows for.
    pub bounded_errors: BoundedErrors,
    /// The rate of disturbances, for the deadline failure probabilities.
    pub error_rate: Option<Rate>,
    /// For the times to bus-off.
    pub bit_error_rate: Option<Probability>,
}

impl Conditions {
    pub fn undisturbed(rates: BitRates, errors: ErrorModel) -> Self {
        let bounded_errors = BoundedErrors::default();
        Self { rates, errors, bounded_errors, error_rate: None, bit_error_rate: None }
    }

    pub(super) fn schedule(&self, messages: &[Message]) -> Schedule {
        Schedule::new(messages, self.rates, self.errors.recovery_bits)
    }
}

/// The result of [`analyze`].
#[derive(Debug, Clone)]
pub struct Analysis {
    pub conditions: Conditions,
    /// The share of the time that the messages with a period need.
    pub load: f64,
    /// In the order of the message set.
    pub messages: Vec<MessageFigures>,
    /// The senders; empty without a bit error rate.
    pub nodes: Vec<NodeFigures>,
    /// The lowest usual nominal rate at which every deadline is met.
    pub lowest_bitrate: Option<f64>,
    /// If a deadline is not met: identifiers, in the order of the messages, with which all are.
    pub better_ids: Option<Vec<Id>>,
}

/// One message and its figures. Times are in milliseconds.
#[derive(Debug, Clone)]
pub struct MessageFigures {
    pub message: Message,
    pub transmission_ms: f64,
    pub bound: Bound,
    pub response_ms: Option<f64>,
    /// The deadline less the response time.
    pub slack_ms: Option<f64>,
    /// Whether it always meets its deadline; `None` if that cannot be told.
    pub schedulable: Option<bool>,
    /// Under an error rate, unless a message with no period leaves it unknown.
    pub risk: Option<Risk>,
}

/// What kind of figure a response time is, or why there is none.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    Exact,
    /// Safe but not tight, because the busy period is too long to go through.
    Loose,
    Overloaded,
    NoPeriod,
    BelowNoPeriod,
}

/// How a message fares under random errors.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Risk {
    /// `None` if it is late with no error.
    pub tolerated_errors: Option<u64>,
    /// The worst-case probability that one instance misses its deadline.
    pub deadline_failure: Probability,
}

impl Analysis {
    /// Whether there are deadlines, and each is shown to be met.
    pub fn meets_deadlines(&self) -> bool {
        let mut due = self.messages.iter().filter(|m| m.message.due().is_some()).peekable();
        due.peek().is_some() && due.all(|figures| figures.schedulable == Some(true))
    }

    /// Whether, besides, no message lies below one that may hold the bus for ever.
    pub fn passes(&self) -> bool {
        self.meets_deadlines() && self.messages.iter().all(|m| m.bound != Bound::BelowNoPeriod)
    }

    /// The messages from the highest priority down.
    pub fn by_priority(&self) -> Vec<&MessageFigures> {
        let mut messages: Vec<&MessageFigures> = self.messages.iter().collect();
        messages.sort_by_key(|figures| figures.message.id);
        messages
    }
}

/// Analyzes `messages`, whose identifiers are distinct.
pub fn analyze(messages: &[Message], conditions: &Conditions) -> Analysis {
    let schedule = conditions.schedule(messages);
    let mut analysis = Analysis {
        conditions: conditions.clone(),
        load: schedule.load(),
        messages: message_figures(messages, &schedule, conditions),
        nodes: (conditions.bit_error_rate)
            .map_or_else(Vec::new, |ber| bus_off::nodes(messages, conditions.rates, ber)),
        lowest_bitrate: None,
        better_ids: None,
    };
    if messages.iter().any(|message| message.period.is_some()) {
        analysis.lowest_bitrate = lowest_bitrate(messages, conditions);
        if !analysis.meets_deadlines() {
            analysis.better_ids =
                priority::identifiers(messages, &schedule, conditions.bounded_errors);
        }
    }
    analysis
}

pub(super) fn message_figures(
    messages: &[Message],
    schedule: &Schedule,
    conditions: &Conditions,
) -> Vec<MessageFigures> {
    let mut figures: Vec<(usize, MessageFigures)> = schedule
        .levels(|level| {
            let index = level.task.message;
            (index, figures_at(level, &messages[index], conditions))
        })
        .collect();
    figures.sort_by_key(|&(index, _)| index);
    figures.into_iter().map(|(_, figures)| figures).collect()
}

fn figures_at(level: &Level, message: &Message, conditions: &Conditions) -> MessageFigures {
    let clock = level.schedule.clock;
    let response = level.response(conditions.bounded_errors);
    let in_time = response.ticks().zip(level.task.deadline).map(|(r, deadline)| r <= deadline);
    let (bound, schedulable) = match response {
        Response::Exact(_) => (Bound::Exact, in_time),
        Response::AtMost(_) => (Bound::Loose, in_time.filter(|&met| met)),
        Response::Overloaded => (Bound::Overloaded, Some(false)),
        Response::NoPeriod => (Bound::NoPeriod, None),
        Response::BelowNoPeriod => (Bound::BelowNoPeriod, None),
    };
    let slack = |(response, deadline): (u64, u64)| {
        let sign = if response > deadline { -1.0 } else { 1.0 };
        sign * clock.milliseconds(deadline.abs_diff(response))
    };
    let known = !matches!(bound, Bound::NoPeriod | Bound::BelowNoPeriod);
    MessageFigures {
        message: message.clone(),
        transmission_ms: clock.milliseconds(level.task.work),
        bound,
        response_ms: response.ticks().map(|ticks| clock.milliseconds(ticks)),
        slack_ms: response.ticks().zip(level.task.deadline).map(slack),
        schedulable,
        risk: (conditions.error_rate.filter(|_| known))
            .map(|rate| Risk::new(level.margin(), rate, &conditions.errors)),
    }
}

impl Risk {
    /// Navet and Song's worst-case deadline failure probability, P(X(R) > K).
    pub(super) fn new(margin: Option<Margin>, rate: Rate, model: &ErrorModel) -> Self {
        let failure = |m: Margin| more_errors_than(m.errors, rate.per_second() * m.window, model);
        Self {
            tolerated_errors: margin.map(|margin| margin.errors),
            deadline_failure: margin.map_or(Probability::ONE, failure),
        }
    }
}

/// The data bit rate stays as it is, unless the nominal one overtakes it.
fn lowest_bitrate(messages: &[Message], conditions: &Conditions) -> Option<f64> {
    STANDARD_RATES.into_iter().find(|&nominal| {
        let rates = BitRates { nominal, data: conditions.rates.data.map(|data| data.max(nominal)) };
        let schedule = Schedule::new(messages, rates, conditions.errors.recovery_bits);
        schedule.load() < 1.0 && schedule.meets_deadlines(conditions.bounded_errors)
    })
}
