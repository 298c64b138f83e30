//! Worst-case response times by the revised analysis of Davis, Burns, Bril and Lukkien (2007).
//!
//! Erratum: Navet and Song use the analysis of 1994, which looks at the first instance of a message
//! only. A later one in the same busy period can be slower.

use super::frame::{Clock, Ticks, frame_count, longest_frame};
use crate::study::can::{BitRates, Margin, Message};
use crate::units::{Span, tolerance};

/// The iterations that one response time may take. Only a load very near 100 % needs more.
const MOST_STEPS: u32 = 100_000;
/// Tolerated errors are counted no further. A margin that is too small still gives a safe risk.
const MOST_ERRORS: u64 = 1_000_000;

/// A message in the terms of the analysis.
#[derive(Debug, Clone, Copy)]
pub(super) struct Task {
    /// Its index in the message set.
    pub message: usize,
    /// The transmission time C of one frame.
    pub frame: Ticks,
    /// That of all the frames of one instance.
    pub work: Ticks,
    pub period: Option<Ticks>,
    pub deadline: Option<Ticks>,
    pub jitter: Ticks,
}

/// At most `burst` + ⌈t / `gap`⌉ − 1 errors in any window t, or `burst` in all without a gap.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct BoundedErrors {
    pub burst: u64,
    pub gap: Option<Span>,
}

/// A message set on a bus, highest priority first.
#[derive(Debug, Clone)]
pub(super) struct Schedule {
    pub clock: Clock,
    pub tasks: Vec<Task>,
    pub recovery: Ticks,
}

impl Schedule {
    pub fn new(messages: &[Message], rates: BitRates, recovery_bits: u32) -> Self {
        let clock = Clock::new(rates);
        let task = |(index, message): (usize, &Message)| {
            let frame = clock.transmission(longest_frame(message));
            Task {
                message: index,
                frame,
                work: frame.saturating_mul(frame_count(message).into()).min(Clock::HORIZON),
                period: message.period.map(|period| clock.ticks(period)),
                deadline: message.due().map(|deadline| clock.ticks(deadline)),
                jitter: clock.ticks(message.jitter),
            }
        };
        let mut tasks: Vec<Task> = messages.iter().enumerate().map(task).collect();
        tasks.sort_by_key(|task| messages[task.message].id);
        Self { clock, tasks, recovery: clock.bit() * u64::from(recovery_bits) }
    }

    /// The share of the time that the messages with a period need.
    pub fn load(&self) -> f64 {
        let shares = self.tasks.iter().filter_map(|t| Some(t.work as f64 / t.period? as f64));
        shares.fold(0.0, |sum, share| sum + share)
    }

    /// For each priority, the longest frame below it.
    pub fn blocking(&self) -> Vec<Ticks> {
        let mut blocking = vec![0; self.tasks.len()];
        for rank in (1..self.tasks.len()).rev() {
            blocking[rank - 1] = blocking[rank].max(self.tasks[rank].frame);
        }
        blocking
    }

    /// What `visit` makes of each priority level, from the highest down.
    pub fn levels<T>(&self, mut visit: impl FnMut(&Level) -> T) -> impl Iterator<Item = T> {
        let mut above = Interference::default();
        let mut longest = 0;
        self.tasks.iter().zip(self.blocking()).map(move |(task, blocking)| {
            longest = task.frame.max(longest);
            let visited = visit(&Level { schedule: self, task, above: &above, blocking, longest });
            above.add(task);
            visited
        })
    }

    /// Whether every message that has a deadline is shown to meet it.
    pub fn meets_deadlines(&self, errors: BoundedErrors) -> bool {
        self.levels(|level| level.task.deadline.is_none() || level.in_time(errors).is_some())
            .all(|met| met)
    }
}

/// The messages above some priority. Those of equal period and jitter count as one.
#[derive(Debug, Clone, Default)]
pub(super) struct Interference {
    /// By rising `quiet`, so that a short window looks at the first few only.
    streams: Vec<Stream>,
    work: Ticks,
    load: f64,
    without_period: usize,
}

#[derive(Debug, Clone, Copy)]
struct Stream {
    /// T − J: the longest window that holds a single instance.
    quiet: i64,
    period: Ticks,
    work: Ticks,
}

impl Interference {
    pub fn add(&mut self, task: &Task) {
        let Some(period) = task.period else { return self.without_period += 1 };
        let stream = self.stream(period, task.jitter);
        stream.work = stream.work.saturating_add(task.work);
        self.work = self.work.saturating_add(task.work);
        self.load += task.work as f64 / period as f64;
    }

    pub fn remove(&mut self, task: &Task) {
        let Some(period) = task.period else { return self.without_period -= 1 };
        self.stream(period, task.jitter).work -= task.work;
        self.work -= task.work;
        self.load -= task.work as f64 / period as f64;
    }

    fn stream(&mut self, period: Ticks, jitter: Ticks) -> &mut Stream {
        let quiet = period as i64 - jitter as i64;
        let found = self.streams.binary_search_by_key(&(quiet, period), |s| (s.quiet, s.period));
        let index = found.unwrap_or_else(|index| {
            self.streams.insert(index, Stream { quiet, period, work: 0 });
            index
        });
        &mut self.streams[index]
    }

    /// Σ ⌈(window + J) / T⌉ · C, for a window above zero.
    fn within(&self, window: Ticks) -> Ticks {
        let repeating = self.streams.iter().take_while(|stream| stream.quiet < window as i64);
        repeating.fold(self.work, |sum, stream| {
            let repeats = (window as i64).abs_diff(stream.quiet).div_ceil(stream.period);
            sum.saturating_add(repeats.saturating_mul(stream.work))
        })
    }

    /// Σ (1 + J / T) · C: with the load, a straight line that [`Self::within`] never exceeds.
    fn backlog(&self) -> f64 {
        let of = |s: &Stream| (2.0 - s.quiet as f64 / s.period as f64) * s.work as f64;
        self.streams.iter().map(of).sum()
    }
}

/// What is known of a message's worst-case response time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Response {
    Exact(Ticks),
    /// A safe bound, where the busy period is too long to go through.
    AtMost(Ticks),
    /// It and the messages above it need the whole bus or more.
    Overloaded,
    /// It has no period, so its own instances can pile up.
    NoPeriod,
    /// A message above it has no period, and so may hold the bus for ever.
    BelowNoPeriod,
}

impl Response {
    pub fn ticks(self) -> Option<Ticks> {
        match self {
            Self::Exact(ticks) | Self::AtMost(ticks) => Some(ticks),
            _ => None,
        }
    }
}

/// One message at one priority.
pub(super) struct Level<'a> {
    pub schedule: &'a Schedule,
    pub task: &'a Task,
    pub above: &'a Interference,
    /// The longest frame below it.
    pub blocking: Ticks,
    /// The longest frame of its priority or higher.
    pub longest: Ticks,
}

impl Level<'_> {
    pub fn response(&self, errors: BoundedErrors) -> Response {
        self.response_up_to(Ticks::MAX, errors)
    }

    /// The response time, if it is shown to meet the deadline.
    pub fn in_time(&self, errors: BoundedErrors) -> Option<Ticks> {
        let deadline = self.task.deadline?;
        self.response_up_to(deadline, errors).ticks().filter(|&response| response <= deadline)
    }

    /// `None` if it is late with no error.
    pub fn margin(&self) -> Option<Margin> {
        let with = |burst| self.in_time(BoundedErrors { burst, gap: None });
        let mut met = (0, with(0)?);
        // Each error adds at least its own cost.
        let mut missed = ((self.task.deadline? - met.1) / self.error_cost()).min(MOST_ERRORS) + 1;
        while met.0 + 1 < missed {
            let middle = met.0.midpoint(missed);
            match with(middle) {
                Some(response) => met = (middle, response),
                None => missed = middle,
            }
        }
        Some(Margin { errors: met.0, window: self.schedule.clock.milliseconds(met.1) / 1e3 })
    }

    /// The signalling, and the longest frame that may have to be sent again.
    fn error_cost(&self) -> Ticks {
        self.schedule.recovery + self.longest
    }

    /// The time E that errors take from a window.
    fn lost_to(&self, errors: BoundedErrors, window: Ticks) -> Ticks {
        let later = errors.gap.map_or(0, |gap| window.div_ceil(self.schedule.clock.ticks(gap)) - 1);
        errors.burst.saturating_add(later).saturating_mul(self.error_cost())
    }

    fn error_load(&self, errors: BoundedErrors) -> f64 {
        errors
            .gap
            .map_or(0.0, |gap| self.error_cost() as f64 / self.schedule.clock.ticks(gap) as f64)
    }

    /// The response time, or any time above `limit` once it is known to exceed that.
    fn response_up_to(&self, limit: Ticks, errors: BoundedErrors) -> Response {
        if self.above.without_period > 0 {
            return Response::BelowNoPeriod;
        }
        let Some(period) = self.task.period else { return Response::NoPeriod };
        let load = self.above.load + self.task.work as f64 / period as f64;
        if !tolerance::below(load + self.error_load(errors), 1.0) {
            return Response::Overloaded;
        }
        match self.slowest_instance(period, limit, errors) {
            Some(response) => Response::Exact(response),
            None => self.linear_bound(errors),
        }
    }

    /// R = max over the instances q of the busy period of J + w(q) − q·T + C. `None` if that takes
    /// too many steps.
    fn slowest_instance(
        &self,
        period: Ticks,
        limit: Ticks,
        errors: BoundedErrors,
    ) -> Option<Ticks> {
        let Task { frame, work, jitter, .. } = *self.task;
        let bit = self.schedule.clock.bit();
        let mut steps = MOST_STEPS;
        let (mut slowest, mut queuing, mut busy) = (0, 0, 0);
        // B + q·C, and the frames of this instance before its last; and the time q·T.
        let (mut ahead, mut released) = (self.blocking + work - frame, 0);
        loop {
            let too_late = limit.saturating_add(released).saturating_sub(jitter + frame);
            queuing = fixed_point(ahead.max(queuing), too_late, &mut steps, |w| {
                let others = self.above.within(w + bit);
                others.saturating_add(self.lost_to(errors, w + frame)).saturating_add(ahead)
            })?;
            slowest = (jitter + queuing + frame).saturating_sub(released).max(slowest);
            released += period;
            if slowest > limit {
                return Some(slowest);
            }
            // The busy period is followed only far enough to tell if the next instance is in it.
            let next = released.saturating_sub(jitter);
            busy = fixed_point(busy.max(queuing + frame), next, &mut steps, |t| {
                let number = (t + jitter).div_ceil(period).saturating_mul(work);
                let others = self.above.within(t).saturating_add(self.lost_to(errors, t));
                others.saturating_add(number).saturating_add(self.blocking)
            })?;
            if busy <= next {
                return Some(slowest);
            }
            steps = steps.checked_sub(1)?;
            ahead += work;
            queuing += work;
        }
    }

    /// The bound that follows from ⌈x⌉ ≤ x + 1. It is largest for the first instance.
    fn linear_bound(&self, errors: BoundedErrors) -> Response {
        let Task { frame, work, jitter, .. } = *self.task;
        let error_load = self.error_load(errors);
        let burst = errors.burst as f64 * self.error_cost() as f64 + error_load * frame as f64;
        let others = self.above.backlog() + self.above.load * self.schedule.clock.bit() as f64;
        let ahead = (self.blocking + work - frame) as f64 + burst + others;
        let bound = (jitter + frame) as f64 + ahead / (1.0 - self.above.load - error_load);
        if bound < Clock::HORIZON as f64 {
            Response::AtMost(bound.ceil() as Ticks)
        } else {
            Response::Overloaded
        }
    }
}

/// Iterates upward from `start` to the least fixed point, or to the first value above `limit`.
fn fixed_point(
    start: Ticks,
    limit: Ticks,
    steps: &mut u32,
    next: impl Fn(Ticks) -> Ticks,
) -> Option<Ticks> {
    let mut time = start;
    while time < Clock::HORIZON {
        if time > limit {
            return Some(time);
        }
        *steps = steps.checked_sub(1)?;
        match next(time) {
            later if later > time => time = later,
            _ => return Some(time),
        }
    }
    None
}
