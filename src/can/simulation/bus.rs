//! The bus and its senders, from one frame to the next.
//!
//! Only the oldest unsent instance of each message exists at a time, so that an overloaded bus
//! needs no more memory than an idle one.

use super::plan::{Event, Phases, Plan};
use super::random::Random;
use super::statistics::Tally;
use crate::can::analysis::Conditions;
use crate::can::frame::{Clock, Ticks};
use crate::can::response::{Schedule, Task};
use crate::study::can::{ErrorModel, Message};
use crate::units::Span;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The oldest unsent instance of a message, and how the next follows.
#[derive(Debug, Clone, Copy)]
struct Source {
    /// When its event happened, which may be before the run began.
    event: i64,
    /// The transmission time that it still needs.
    left: Ticks,
    /// The gap between events is this plus an exponential time of mean `random_gap`.
    least_gap: Ticks,
    random_gap: f64,
}

/// Messages are known by their rank, from the highest priority down.
pub struct Bus<'a> {
    messages: &'a [Message],
    schedule: &'a Schedule,
    phases: Phases,
    random: Random,
    sources: Vec<Source>,
    /// The instances that are not queued yet, by the time when they will be.
    upcoming: BinaryHeap<Reverse<(Ticks, usize)>>,
    /// A bit for each rank that is queued.
    queued: Vec<u64>,
    /// The frame that has won the bus already.
    started: Option<usize>,
    now: Ticks,
    idle: Ticks,
    error_model: &'a ErrorModel,
    mean_disturbance_gap: Option<f64>,
    next_disturbance: Ticks,
    /// The errors left in the current burst.
    burst: u64,
    pub tallies: Vec<Tally>,
    pub frames: u64,
    pub errors: u64,
}

impl<'a> Bus<'a> {
    pub fn new(
        messages: &'a [Message],
        schedule: &'a Schedule,
        conditions: &'a Conditions,
        plan: &Plan,
    ) -> Self {
        let clock = schedule.clock;
        let source = |task: &Task| {
            let cyclic = task.period.is_some() && !messages[task.message].period_assumed;
            let mean_gap = plan.aperiodic_gap.filter(|_| !cyclic).map(|gap| clock.ticks(gap));
            let least_gap = task.period.unwrap_or(0);
            let mean_gap = mean_gap.or(task.period).unwrap_or(Clock::HORIZON);
            let random_gap = mean_gap.saturating_sub(least_gap) as f64;
            Source { event: 0, left: 0, least_gap, random_gap }
        };
        let error_rate = conditions.error_rate.filter(|rate| rate.0 > 0.0);
        Self {
            messages,
            schedule,
            phases: plan.phases,
            random: Random::new(plan.seed),
            sources: schedule.tasks.iter().map(source).collect(),
            upcoming: BinaryHeap::new(),
            queued: vec![0; schedule.tasks.len().div_ceil(64)],
            started: None,
            now: 0,
            idle: 0,
            error_model: &conditions.errors,
            mean_disturbance_gap: error_rate.map(|r| clock.ticks_per_second() / r.per_second()),
            next_disturbance: 0,
            burst: 0,
            tallies: schedule.tasks.iter().map(|t| Tally::new(t.work - clock.bit())).collect(),
            frames: 0,
            errors: 0,
        }
    }

    pub fn load(&self) -> f64 {
        (self.now - self.idle) as f64 / self.now.max(1) as f64
    }

    /// Begins a run: empties the queues and starts the senders anew.
    pub fn restart(&mut self) {
        self.upcoming.clear();
        self.queued.fill(0);
        self.burst = 0;
        self.next_disturbance = self.disturbance_after(self.now);
        let tasks = &self.schedule.tasks;
        let mut starts = FxHashMap::default();
        for (rank, task) in tasks.iter().enumerate() {
            let first = self.first_event(rank, &mut starts);
            self.sources[rank].event = self.now as i64 + first;
            self.sources[rank].left = task.work;
            self.prepare(rank);
        }
        if let Phases::Critical(message) = self.phases {
            let below = (0..tasks.len()).skip_while(|&rank| tasks[rank].message != message).skip(1);
            self.started = below.max_by_key(|&rank| tasks[rank].frame);
        }
    }

    /// The time from the start of a run to a message's first event. `starts` holds how long before
    /// it each sender began.
    fn first_event(&mut self, rank: usize, starts: &mut FxHashMap<&'a str, Ticks>) -> i64 {
        let (task, source) = (self.schedule.tasks[rank], self.sources[rank]);
        let message = &self.messages[task.message];
        let offset = self.schedule.clock.ticks(message.offset);
        let first = match self.phases {
            Phases::Critical(_) => return -(task.jitter as i64),
            _ if source.random_gap > 0.0 => self.random.exponential(source.random_gap),
            Phases::Synchronous => offset,
            Phases::Random => {
                let drawn = self.random.up_to(Clock::HORIZON);
                let sender = message.sender.as_deref().filter(|_| !message.period_assumed);
                let start = sender.map_or(drawn, |sender| *starts.entry(sender).or_insert(drawn));
                (start + offset) % source.least_gap
            }
        };
        first as i64
    }

    /// Draws the time at which a message's current instance is queued.
    fn prepare(&mut self, rank: usize) {
        let jitter = match self.phases {
            Phases::Critical(_) => 0,
            _ => self.random.up_to(self.schedule.tasks[rank].jitter),
        };
        let time = self.sources[rank].event.saturating_add_unsigned(jitter).max(0);
        self.upcoming.push(Reverse((time as Ticks, rank)));
    }

    pub fn run<E>(
        &mut self,
        until: Ticks,
        listen: &mut impl FnMut(Span, Event) -> Result<(), E>,
    ) -> Result<(), E> {
        while self.now < until {
            let event = match self.arbitrate() {
                Some(rank) => Some(self.transmit(rank)),
                None => self.wait(until),
            };
            if let Some(event) = event {
                listen(self.schedule.clock.span(self.now), event)?;
            }
        }
        Ok(())
    }

    /// The frame that starts now. One that is queued within the first bit takes part, but does not
    /// start an idle bus early.
    fn arbitrate(&mut self) -> Option<usize> {
        self.enqueue_before(self.now + 1);
        if self.queued.iter().all(|&word| word == 0) {
            return None;
        }
        self.enqueue_before(self.now + self.schedule.clock.bit());
        let word = self.queued.iter().position(|&word| word != 0)?;
        self.started.take().or(Some(word * 64 + self.queued[word].trailing_zeros() as usize))
    }

    fn enqueue_before(&mut self, time: Ticks) {
        while let Some(&Reverse((at, rank))) = self.upcoming.peek()
            && at < time
        {
            self.upcoming.pop();
            self.queued[rank / 64] |= 1 << (rank % 64);
        }
    }

    /// Lets the idle bus run until something happens.
    fn wait(&mut self, until: Ticks) -> Option<Event> {
        let queued = self.upcoming.peek().map_or(until, |next| until.min(next.0.0));
        let error = if self.burst > 0 { self.now } else { self.next_disturbance.max(self.now) };
        self.idle += queued.min(error) - self.now;
        self.now = queued.min(error);
        (error < queued).then(|| self.signal_error())
    }

    fn transmit(&mut self, rank: usize) -> Event {
        let task = &self.schedule.tasks[rank];
        if self.burst > 0 {
            self.now += self.random.up_to(task.frame);
            return self.signal_error();
        }
        if self.next_disturbance < self.now + task.frame {
            self.now = self.now.max(self.next_disturbance);
            return self.signal_error();
        }
        self.now += task.frame;
        self.frames += 1;
        self.sources[rank].left = self.sources[rank].left.saturating_sub(task.frame);
        if self.sources[rank].left == 0 {
            let response = (self.now as i64 - self.sources[rank].event) as Ticks;
            self.tallies[rank].record(response, task.deadline.is_some_and(|due| response > due));
            self.queued[rank / 64] &= !(1 << (rank % 64));
            self.next_instance(rank);
            self.prepare(rank);
        }
        Event::Frame(task.message)
    }

    /// One error: the next of the burst, or the first of a new disturbance.
    fn signal_error(&mut self) -> Event {
        if self.burst == 0 {
            self.burst = self.random.errors(self.error_model);
            self.next_disturbance = self.disturbance_after(self.next_disturbance);
        }
        self.burst -= 1;
        self.errors += 1;
        self.now += self.schedule.recovery;
        Event::Error
    }

    fn disturbance_after(&mut self, time: Ticks) -> Ticks {
        self.mean_disturbance_gap.map_or(Ticks::MAX, |mean| time + self.random.exponential(mean))
    }

    fn next_instance(&mut self, rank: usize) {
        let source = &mut self.sources[rank];
        let extra =
            if source.random_gap > 0.0 { self.random.exponential(source.random_gap) } else { 0 };
        source.event = source.event.saturating_add_unsigned(source.least_gap + extra);
        source.left = self.schedule.tasks[rank].work;
    }

    /// Ends a run: what is still unsent at its deadline has missed it.
    pub fn count_overdue(&mut self) {
        for (rank, task) in self.schedule.tasks.iter().enumerate() {
            let Some(deadline) = task.deadline else { continue };
            while self.sources[rank].event <= self.now as i64 - deadline as i64 {
                self.tallies[rank].record_unsent();
                self.next_instance(rank);
            }
        }
    }
}
