//! Where recorded traffic departs from its database.

use super::record::Frame;
use crate::can::database::Database;
use crate::can::frame::{frame_count, padded};
use crate::study::can::{Format, Id};
use crate::units::Span;
use rustc_hash::FxHashMap;

/// One way in which the frames of one identifier were wrong.
#[derive(Debug, Clone, PartialEq)]
pub struct Finding {
    pub id: Id,
    pub name: Option<String>,
    pub fault: Fault,
    /// How often.
    pub count: u64,
    /// From the start of the log.
    pub first: Option<Span>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Fault {
    /// Not in the database.
    Unknown,
    /// Never seen, though the log is longer than its period.
    Missing { period: Span },
    /// Too long after the one before, or not followed by another in time.
    Late { period: Span, longest_gap: Span },
    /// More often than its `period`, or least gap, allows.
    TooOften { period: Span, shortest_gap: Span },
    /// A CAN FD frame for a classic message.
    WrongFormat,
    /// `seen` is the first wrong length.
    WrongLength { expected: u32, seen: u32 },
    /// `seen` is the first wrong value.
    OutOfRange { signal: String, least: f64, most: f64, seen: f64 },
}

/// Finds the message that an identifier belongs to.
pub struct Lookup<'a> {
    pub database: &'a Database,
    tolerance: f64,
    by_id: FxHashMap<Id, usize>,
    by_group: FxHashMap<u32, usize>,
}

impl<'a> Lookup<'a> {
    pub fn new(database: &'a Database, tolerance: f64) -> Self {
        let ids = || database.messages.iter().map(|message| message.id).zip(0..);
        let j1939 = ids().filter(|&(id, index)| id.extended && database.details[index].j1939);
        let by_group = j1939.map(|(id, index)| (parameter_group(id), index)).collect();
        Self { database, tolerance, by_id: ids().collect(), by_group }
    }

    pub(super) fn expectation(&self, id: Id) -> Option<Expectation> {
        let by_group = || self.by_group.get(&parameter_group(id)).filter(|_| id.extended);
        let &message = self.by_id.get(&Id::new(id.value, id.extended)?).or_else(by_group)?;
        let (longest_gap, pace) = (self.longest_gap(message), self.pace(message));
        Some(Expectation { message, id, longest_gap, pace, findings: FxHashMap::default() })
    }

    fn longest_gap(&self, message: usize) -> Option<Span> {
        let message = &self.database.messages[message];
        let period = message.period.filter(|_| frame_count(message) == 1)?;
        Some(period + Span((period.0 as f64 * self.tolerance).round() as u64) + message.jitter)
    }

    /// How often a message may come, unless events can send it at any time.
    fn pace(&self, index: usize) -> Option<Pace> {
        let (message, details) = (&self.database.messages[index], &self.database.details[index]);
        let least = match (details.least_gap, message.period) {
            (Some(gap), Some(period)) => gap.min(period),
            (None, Some(period)) if !details.on_events => period,
            (gap, _) => gap?,
        };
        let step = Span((least.0 as f64 / (1.0 + self.tolerance)) as u64);
        let slack = message.due().map_or(least, |due| due.max(least)) + message.jitter;
        Some(Pace { least, step, slack, due: Span::ZERO })
    }

    /// The finding for a message that a log of this `duration` does not hold, if it should.
    pub(super) fn missing(&self, index: usize, duration: Span) -> Option<Finding> {
        let message = &self.database.messages[index];
        let period =
            message.period.filter(|_| self.longest_gap(index).is_some_and(|g| duration > g))?;
        Some(Finding {
            id: message.id,
            name: Some(message.name.clone()),
            fault: Fault::Missing { period },
            count: duration.div_floor(period),
            first: None,
        })
    }
}

/// Tells a sender that is too fast from one that catches up after a delay, as a leaky bucket does:
/// n + 1 frames must span at least n·`step` − `slack`.
#[derive(Debug, Clone, Copy)]
struct Pace {
    /// The period, or the least gap.
    least: Span,
    /// The same, less the tolerance.
    step: Span,
    /// How long a frame may be held back, and so how much closer the next may follow.
    slack: Span,
    /// When the next frame would come if all had come a step apart.
    due: Span,
}

impl Pace {
    fn admits(&mut self, time: Span) -> bool {
        let in_step = self.due <= time + self.slack;
        if in_step {
            self.due = self.due.max(time) + self.step;
        }
        in_step
    }
}

/// When a frame came.
#[derive(Debug, Clone, Copy)]
pub struct Arrival {
    /// From the start of the log.
    pub time: Option<Span>,
    /// Since the last frame of its identifier; `None` for the first, and where time runs backward.
    pub gap: Option<Span>,
    /// The frames of any identifier that the logger lost in that gap.
    pub dropped: u64,
}

/// A J1939 identifier without its priority, its source and any destination.
fn parameter_group(id: Id) -> u32 {
    let group = id.value >> 8 & 0x3_FFFF;
    if group >> 8 & 0xFF < 240 { group & !0xFF } else { group }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Check {
    Gap,
    Pace,
    Format,
    Length,
    Signal(usize),
}

/// What the database says of one identifier, and how its frames have departed from that.
#[derive(Debug)]
pub struct Expectation {
    pub message: usize,
    id: Id,
    longest_gap: Option<Span>,
    pace: Option<Pace>,
    findings: FxHashMap<Check, Finding>,
}

impl Expectation {
    pub fn check(&mut self, db: &Database, frame: &Frame, arrival: Arrival) {
        let time = arrival.time;
        self.check_gap(db, arrival);
        let (message, details) = (&db.messages[self.message], &db.details[self.message]);
        if message.format == Format::Classic && matches!(frame.format, Format::Fd { .. }) {
            self.note(db, Check::Format, time, || Fault::WrongFormat);
        }
        if frame_count(message) > 1 {
            return;
        }
        self.check_pace(db, arrival);
        let (expected, seen) = (padded(message.format, message.length), frame.data.len() as u32);
        if seen != expected && seen != message.length {
            self.note(db, Check::Length, time, || Fault::WrongLength { expected, seen });
        }
        for (index, signal) in details.signals.iter().enumerate() {
            if let Some(range) = &signal.range
                && let Some(raw) = details.raw(index, frame.data)
                && signal.is_out_of_range(raw)
            {
                self.note(db, Check::Signal(index), time, || Fault::OutOfRange {
                    signal: signal.name.clone(),
                    least: *range.start(),
                    most: *range.end(),
                    seen: signal.value(raw),
                });
            }
        }
    }

    /// Its findings, with any silence before the log's `end`.
    pub fn finish(mut self, db: &Database, end: Arrival) -> impl Iterator<Item = Finding> + use<> {
        self.check_gap(db, end);
        let mut findings: Vec<(Check, Finding)> = self.findings.into_iter().collect();
        findings.sort_by_key(|&(check, _)| check);
        findings.into_iter().map(|(_, finding)| finding)
    }

    fn check_pace(&mut self, db: &Database, Arrival { time, gap, .. }: Arrival) {
        let (Some(pace), Some(now)) = (&mut self.pace, time) else { return };
        // Times before the log's first all count as its start, and say nothing of the pace.
        let Some(gap) = gap.filter(|&gap| gap <= now) else { return pace.due = now + pace.step };
        if !pace.admits(now) {
            let period = pace.least;
            let first = || Fault::TooOften { period, shortest_gap: gap };
            if let Fault::TooOften { shortest_gap, .. } = self.note(db, Check::Pace, time, first) {
                *shortest_gap = gap.min(*shortest_gap);
            }
        }
    }

    fn check_gap(&mut self, db: &Database, Arrival { time, gap, dropped }: Arrival) {
        // Each frame that the logger lost may have been one of these.
        let allowed = self.longest_gap.map(|longest| longest.times(dropped + 1));
        let late = gap.zip(allowed).filter(|(gap, allowed)| gap > allowed);
        if let (Some((gap, _)), Some(period)) = (late, db.messages[self.message].period) {
            let fault =
                self.note(db, Check::Gap, time, || Fault::Late { period, longest_gap: gap });
            if let Fault::Late { longest_gap, .. } = fault {
                *longest_gap = gap.max(*longest_gap);
            }
        }
    }

    fn note(
        &mut self,
        db: &Database,
        check: Check,
        first: Option<Span>,
        fault: impl FnOnce() -> Fault,
    ) -> &mut Fault {
        let finding = self.findings.entry(check).or_insert_with(|| {
            let name = Some(db.messages[self.message].name.clone());
            Finding { id: self.id, name, fault: fault(), count: 0, first }
        });
        finding.count += 1;
        &mut finding.fault
    }
}
