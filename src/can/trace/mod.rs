//! What recorded traffic shows, gathered frame by frame in constant memory.

mod conformance;
mod delay;
mod load;
mod record;
mod spread;

pub use conformance::{Fault, Finding};
pub use delay::{Condition, Delays, Probe, Trigger};
pub use load::{Channel, MOST_CHANNELS, Window};
pub use record::{Frame, Kind};
pub use spread::Spread;

use super::database::Database;
use crate::study::can::{BitRates, Id};
use crate::units::Span;
use conformance::{Arrival, Expectation, Lookup};
use delay::Stopwatch;
use load::Timeline;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The pairs of channel and identifier that get figures of their own.
pub const MOST_STREAMS: usize = 200_000;

/// What to look for.
#[derive(Debug, Clone, Default)]
pub struct Watch<'a> {
    /// The one channel to look at.
    pub channel: Option<&'a str>,
    pub rates: Option<BitRates>,
    /// The length of the windows of the load over time.
    pub window: Option<Span>,
    pub database: Option<&'a Database>,
    /// The share of its period by which a frame may come late, or its rate may be too high.
    pub tolerance: f64,
    /// Needs the database.
    pub probe: Option<Probe>,
}

/// The result of an [`Observer`].
#[derive(Debug, Clone, Default)]
pub struct Trace {
    /// Without error frames.
    pub frames: u64,
    pub error_frames: u64,
    pub remote_frames: u64,
    /// The frames that the logger says it lost.
    pub dropped_frames: u64,
    /// Frames beyond the limits on channels and identifiers, which count in the totals only.
    pub untracked_frames: u64,
    /// How often a frame's time was before that of the last one with its identifier.
    pub steps_back: u64,
    /// From the first time to the last; `None` for a log without times.
    pub duration: Option<Span>,
    pub rates: Option<BitRates>,
    pub window: Span,
    pub channels: Vec<Channel>,
    /// The channels that [`Watch::channel`] left out.
    pub other_channels: Vec<String>,
    /// From the highest priority down.
    pub ids: Vec<Seen>,
    /// `None` without a database.
    pub findings: Option<Vec<Finding>>,
    pub delays: Option<Delays>,
}

impl Trace {
    /// Whether it agrees with the database and keeps to the limit on the delay, where those are given.
    pub fn passes(&self) -> bool {
        self.findings.as_ref().is_none_or(Vec::is_empty)
            && self.delays.as_ref().and_then(Delays::meets_limit) != Some(false)
    }

    /// The share of `time` that a window's frames took, with no stuff bits and with the most. It
    /// needs a bit rate and a log with times.
    pub fn load(&self, window: &Window, time: Span) -> Option<[f64; 2]> {
        let rates = self.duration.and(self.rates).filter(|_| time > Span::ZERO)?;
        Some(
            [window.fewest_bits, window.most_bits].map(|bits| bits.seconds(rates) / time.seconds()),
        )
    }

    pub fn mean_load(&self, channel: &Channel) -> Option<[f64; 2]> {
        self.load(&Window::sum(&channel.windows), self.duration?)
    }

    /// With the most stuff bits. The last window is not full, so the mean may be the highest.
    pub fn peak_load(&self, channel: &Channel) -> Option<f64> {
        let windows = channel.windows.iter().filter_map(|window| self.load(window, self.window));
        windows.chain(self.mean_load(channel)).map(|[_, most]| most).reduce(f64::max)
    }
}

/// The frames of one identifier, on all channels.
#[derive(Debug, Clone, Default)]
pub struct Seen {
    pub id: Id,
    pub name: Option<String>,
    pub count: u64,
    /// Between its data frames on one channel.
    pub gaps: Spread,
}

/// The frames of one identifier on one channel.
#[derive(Debug)]
struct Stream {
    seen: Seen,
    /// From the start of the log.
    first: Option<Span>,
    last: Option<u64>,
    /// The frames that the logger had dropped by the time of the last.
    dropped: u64,
    expected: Option<Expectation>,
}

/// Takes in a log's frames one by one.
pub struct Observer<'a> {
    watch: Watch<'a>,
    trace: Trace,
    timeline: Timeline,
    streams: Vec<Stream>,
    /// From channel, identifier length and identifier to an index into `streams`.
    stream_of: FxHashMap<u64, usize>,
    lookup: Option<Lookup<'a>>,
    stopwatch: Option<Stopwatch>,
}

impl<'a> Observer<'a> {
    pub fn new(watch: Watch<'a>) -> Self {
        Self {
            trace: Trace { rates: watch.rates, ..Trace::default() },
            timeline: Timeline::new(watch.window),
            streams: Vec::new(),
            stream_of: FxHashMap::default(),
            lookup: watch.database.map(|db| Lookup::new(db, watch.tolerance)),
            stopwatch: watch.probe.clone().map(Stopwatch::new),
            watch,
        }
    }

    pub fn observe(&mut self, frame: &Frame) {
        if self.watch.channel.is_some_and(|wanted| wanted.as_bytes() != frame.channel) {
            return self.pass_over(frame.channel);
        }
        if let Kind::Dropped(count) = frame.kind {
            return self.trace.dropped_frames += u64::from(count);
        }
        self.trace.frames += u64::from(frame.kind != Kind::Error);
        self.trace.error_frames += u64::from(frame.kind == Kind::Error);
        self.trace.remote_frames += u64::from(frame.kind == Kind::Remote);
        let channel = self.timeline.add(frame);
        if frame.kind == Kind::Error {
            return;
        }
        let Some(stream) = channel.and_then(|channel| self.stream(channel, frame)) else {
            return self.trace.untracked_frames += 1;
        };
        let stream = &mut self.streams[stream];
        stream.seen.count += 1;
        if frame.kind == Kind::Remote {
            return;
        }
        let times = frame.time.zip(std::mem::replace(&mut stream.last, frame.time));
        let gap = times.and_then(|(now, last)| now.checked_sub(last)).map(Span);
        match gap {
            Some(gap) => stream.seen.gaps.add(gap),
            None => self.trace.steps_back += u64::from(times.is_some()),
        }
        if let (Some(expected), Some(database)) = (&mut stream.expected, self.watch.database) {
            let time = frame.time.map(|time| self.timeline.since_start(time));
            let dropped = self.trace.dropped_frames - stream.dropped;
            stream.dropped = self.trace.dropped_frames;
            expected.check(database, frame, Arrival { time, gap, dropped });
            if let Some(stopwatch) = &mut self.stopwatch {
                stopwatch.observe(database, expected.message, frame);
            }
        }
    }

    fn pass_over(&mut self, channel: &[u8]) {
        let (name, others) = (String::from_utf8_lossy(channel), &mut self.trace.other_channels);
        if others.len() < MOST_CHANNELS && !others.iter().any(|other| *other == name) {
            others.push(name.into_owned());
        }
    }

    fn stream(&mut self, channel: usize, frame: &Frame) -> Option<usize> {
        let id = frame.id;
        let key = (channel as u64) << 32 | u64::from(id.extended) << 31 | u64::from(id.value);
        if let Some(&index) = self.stream_of.get(&key) {
            return Some(index);
        }
        let index = Some(self.streams.len()).filter(|&index| index < MOST_STREAMS)?;
        let expected = self.lookup.as_ref().and_then(|lookup| lookup.expectation(id));
        let known = expected.as_ref().zip(self.watch.database);
        let name = known.map(|(expected, db)| db.messages[expected.message].name.clone());
        let seen = Seen { id, name, ..Seen::default() };
        let first = frame.time.map(|time| self.timeline.since_start(time));
        self.streams.push(Stream { seen, first, last: None, dropped: 0, expected });
        self.stream_of.insert(key, index);
        Some(index)
    }

    /// By identifier, once the log has ended.
    fn findings(&mut self, lookup: &Lookup) -> Vec<Finding> {
        let duration = self.timeline.duration().unwrap_or_default();
        let mut findings = Vec::new();
        let mut is_seen = vec![false; lookup.database.messages.len()];
        for Stream { seen, first, last, dropped, expected } in &mut self.streams {
            let Some(expected) = expected.take() else {
                let (id, count, first) = (seen.id, seen.count, *first);
                findings.push(Finding { id, name: None, fault: Fault::Unknown, count, first });
                continue;
            };
            is_seen[expected.message] |= seen.gaps.count > 0 || last.is_some();
            let gap = last.and_then(|last| duration.checked_sub(self.timeline.since_start(last)));
            let dropped = self.trace.dropped_frames - *dropped;
            let end = Arrival { time: Some(duration), gap, dropped };
            findings.extend(expected.finish(lookup.database, end));
        }
        let unseen = (0..is_seen.len()).filter(|&message| !is_seen[message]);
        findings.extend(unseen.filter_map(|message| lookup.missing(message, duration)));
        findings.sort_by_key(|finding| finding.id);
        findings
    }

    pub fn finish(mut self) -> Trace {
        let findings = self.lookup.take().map(|lookup| self.findings(&lookup));
        let end = self.timeline.end();
        let mut ids: BTreeMap<Id, Seen> = BTreeMap::new();
        for Stream { seen, .. } in self.streams {
            let merged = ids.entry(seen.id).or_insert(Seen { id: seen.id, ..Seen::default() });
            merged.name = seen.name;
            merged.count += seen.count;
            merged.gaps.merge(&seen.gaps);
        }
        let timed = self.stopwatch.zip(self.watch.database);
        Trace {
            duration: self.timeline.duration(),
            window: self.timeline.window(),
            channels: self.timeline.into_channels(),
            ids: ids.into_values().collect(),
            findings,
            delays: timed.map(|(stopwatch, db)| stopwatch.finish(db, self.watch.rates, end)),
            ..self.trace
        }
    }
}
