//! The delay from a stimulus signal to its response.

use super::record::Frame;
use super::spread::Spread;
use crate::can::database::Database;
use crate::can::frame::longest_frame;
use crate::study::can::BitRates;
use crate::units::Span;

/// Two signals of a database, of which the second answers the first.
#[derive(Debug, Clone)]
pub struct Probe {
    pub stimulus: Trigger,
    pub response: Trigger,
    /// The longest delay allowed on the bus.
    pub limit: Option<Span>,
}

/// An event in a signal.
#[derive(Debug, Clone)]
pub struct Trigger {
    /// As the user wrote it.
    pub text: String,
    pub message: usize,
    pub signal: usize,
    pub condition: Condition,
}

/// The event is the first frame in which the condition holds, after one in which it did not.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Condition {
    /// Each change of value.
    Changes,
    Equals(f64),
    Above(f64),
    Below(f64),
}

/// What a [`Probe`] saw.
#[derive(Debug, Clone)]
pub struct Delays {
    pub probe: Probe,
    pub stimuli: u64,
    /// From the oldest unanswered stimulus to each response.
    pub observed: Spread,
    /// How long a stimulus had gone unanswered at the last frame of either message.
    pub still_waiting: Option<Span>,
    /// Navet and Song's bound on the real delay: T_s + J_s + OD + C_s − C_r, with the longest
    /// observed delay OD. It needs the stimulus frame's period and the bit rate.
    pub bound_ms: Option<f64>,
    /// The responses that came after the limit, and one that had not come by then at the log's end.
    pub over_limit: u64,
}

impl Delays {
    /// `None` without a limit. A log with no response in it shows nothing, and does not meet it.
    pub fn meets_limit(&self) -> Option<bool> {
        self.probe.limit.map(|_| self.over_limit == 0 && self.observed.count > 0)
    }
}

#[derive(Debug)]
pub struct Stopwatch {
    delays: Delays,
    /// The last raw values of the stimulus and the response.
    last: [Option<u64>; 2],
    started: Option<u64>,
}

impl Stopwatch {
    pub fn new(probe: Probe) -> Self {
        let (stimuli, observed, still_waiting, bound_ms, over_limit) = Default::default();
        let delays = Delays { probe, stimuli, observed, still_waiting, bound_ms, over_limit };
        Self { delays, last: [None; 2], started: None }
    }

    pub fn observe(&mut self, database: &Database, message: usize, frame: &Frame) {
        let (Probe { stimulus, response, limit }, [last_stimulus, last_response]) =
            (&self.delays.probe, &mut self.last);
        let relevant = message == stimulus.message || message == response.message;
        let Some(time) = frame.time.filter(|_| relevant) else { return };
        let waited = |started: u64| Span(time.saturating_sub(started));
        // A frame cannot answer a stimulus that it carries itself.
        if message == response.message
            && response.fires(database, frame, last_response)
            && let Some(started) = self.started.take()
        {
            self.delays.observed.add(waited(started));
            self.delays.over_limit += u64::from(limit.is_some_and(|most| waited(started) > most));
        }
        if message == stimulus.message && stimulus.fires(database, frame, last_stimulus) {
            self.delays.stimuli += 1;
            self.started.get_or_insert(time);
        }
        self.delays.still_waiting = self.started.map(waited);
    }

    pub fn finish(self, database: &Database, rates: Option<BitRates>, end: u64) -> Delays {
        let Probe { stimulus, response, limit } = &self.delays.probe;
        let waiting = self.started.map(|started| Span(end.saturating_sub(started)));
        let overdue = waiting.zip(*limit).is_some_and(|(waiting, most)| waiting > most);
        let over_limit = self.delays.over_limit + u64::from(overdue);
        let [stimulus, response] = [stimulus, response].map(|t| &database.messages[t.message]);
        let bound = || {
            let rates = rates?;
            let [sent, answered] = [stimulus, response].map(|m| longest_frame(m).seconds(rates));
            let sampling = (stimulus.period? + stimulus.jitter).milliseconds();
            Some(sampling + self.delays.observed.most_ms()? + (sent - answered) * 1e3)
        };
        Delays { bound_ms: bound(), over_limit, ..self.delays }
    }
}

impl Trigger {
    fn fires(&self, database: &Database, frame: &Frame, last: &mut Option<u64>) -> bool {
        let details = &database.details[self.message];
        let Some(raw) = details.raw(self.signal, frame.data) else { return false };
        let signal = &details.signals[self.signal];
        let holds = |raw, before| match self.condition {
            Condition::Changes => raw != before,
            Condition::Equals(value) => (signal.value(raw) - value).abs() <= signal.rounding(value),
            Condition::Above(value) => signal.value(raw) > value,
            Condition::Below(value) => signal.value(raw) < value,
        };
        last.replace(raw).is_some_and(|before| holds(raw, before) && !holds(before, before))
    }
}
