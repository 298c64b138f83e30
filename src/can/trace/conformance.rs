//! Where recorded traffic departs from its database.

use super::load::Timeline;
use super::{Frame, Stream};
use crate::can::database::Database;
use crate::can::frame::{frame_count, padded};
use crate::study::can::Id;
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
    /// `seen` is the first wrong length.
    WrongLength { expected: u32, seen: u32 },
    /// `seen` is the first wrong value.
    OutOfRange { signal: String, least: f64, most: f64, seen: f64 },
}

/// Finds the message that an identifier belongs to.
pub struct Lookup<'a> {
    database: &'a Database,
    lateness: f64,
    by_id: FxHashMap<Id, usize>,
    by_group: FxHashMap<u32, usize>,
}

impl<'a> Lookup<'a> {
    pub fn new(database: &'a Database, lateness: f64) -> Self {
        let ids = || database.messages.iter().map(|message| message.id).zip(0..);
        let j1939 = ids().filter(|&(id, index)| id.extended && database.details[index].j1939);
        let by_group = j1939.map(|(id, index)| (parameter_group(id), index)).collect();
        Self { database, lateness, by_id: ids().collect(), by_group }
    }

    pub(super) fn expectation(&self, id: Id) -> Option<Expectation> {
        let by_group = || self.by_group.get(&parameter_group(id)).filter(|_| id.extended);
        let &message = self.by_id.get(&Id::new(id.value, id.extended)?).or_else(by_group)?;
        let longest_gap = self.longest_gap(message);
        Some(Expectation { message, id, longest_gap, findings: FxHashMap::default() })
    }

    fn longest_gap(&self, message: usize) -> Option<Span> {
        let message = &self.database.messages[message];
        let period = message.period.filter(|_| frame_count(message) == 1)?;
        Some(period + Span((period.0 as f64 * self.lateness).round() as u64) + message.jitter)
    }

    /// By identifier, once the log has ended.
    pub(super) fn findings(&self, streams: &mut [Stream], timeline: &Timeline) -> Vec<Finding> {
        let duration = timeline.duration().unwrap_or_default();
        let mut findings = Vec::new();
        let mut unseen = vec![true; self.database.messages.len()];
        for Stream { seen, first, last, expected } in streams {
            let Some(expected) = expected else {
                let (id, count) = (seen.id, seen.count);
                findings.push(Finding {
                    id,
                    name: None,
                    fault: Fault::Unknown,
                    count,
                    first: *first,
                });
                continue;
            };
            unseen[expected.message] &= seen.gaps.count == 0 && last.is_none();
            if let Some(last) = *last {
                let silence = duration.checked_sub(timeline.since_start(last));
                expected.check_gap(self.database, Some(duration), silence);
            }
            let mut own: Vec<(Check, Finding)> = expected.findings.drain().collect();
            own.sort_by_key(|&(check, _)| check);
            findings.extend(own.into_iter().map(|(_, finding)| finding));
        }
        for (index, message) in self.database.messages.iter().enumerate() {
            let overdue = unseen[index] && self.longest_gap(index).is_some_and(|g| duration > g);
            findings.extend(message.period.filter(|_| overdue).map(|period| Finding {
                id: message.id,
                name: Some(message.name.clone()),
                fault: Fault::Missing { period },
                count: duration.div_floor(period),
                first: None,
            }));
        }
        findings.sort_by_key(|finding| finding.id);
        findings
    }
}

/// A J1939 identifier without its priority, its source and any destination.
fn parameter_group(id: Id) -> u32 {
    let group = id.value >> 8 & 0x3_FFFF;
    if group >> 8 & 0xFF < 240 { group & !0xFF } else { group }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Check {
    Gap,
    Length,
    Signal(usize),
}

/// What the database says of one identifier, and how its frames have departed from that.
#[derive(Debug)]
pub struct Expectation {
    pub message: usize,
    id: Id,
    longest_gap: Option<Span>,
    findings: FxHashMap<Check, Finding>,
}

impl Expectation {
    pub fn check(&mut self, db: &Database, frame: &Frame, time: Option<Span>, gap: Option<Span>) {
        self.check_gap(db, time, gap);
        let (message, details) = (&db.messages[self.message], &db.details[self.message]);
        if frame_count(message) > 1 {
            return;
        }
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

    fn check_gap(&mut self, db: &Database, time: Option<Span>, gap: Option<Span>) {
        let late = gap.zip(self.longest_gap).filter(|(gap, longest)| gap > longest);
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
