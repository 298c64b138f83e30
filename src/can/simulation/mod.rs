//! A seeded discrete-event simulation of arbitration, errors and retransmission.

mod bus;
mod plan;
mod random;
mod statistics;
#[cfg(test)]
mod tests;

pub use plan::{Event, Phases, Plan};
pub use statistics::{Estimate, Observed};

use super::analysis::{Conditions, MessageFigures, message_figures};
use super::frame::{Clock, frame_count};
use crate::diagnostic::{Error, Result};
use crate::study::can::Message;
use crate::units::Span;
use bus::Bus;

/// The batches whose spread gives the confidence intervals.
const BATCHES: u64 = 30;
/// The frames and errors of one simulation: some minutes' work.
const MOST_EVENTS: f64 = 1e10;

/// The result of [`simulate`].
#[derive(Debug, Clone)]
pub struct Simulation {
    pub plan: Plan,
    pub conditions: Conditions,
    pub frames: u64,
    pub errors: u64,
    /// The share of the time in which the bus was busy.
    pub load: f64,
    /// From the highest priority down, each beside its analysis.
    pub messages: Vec<(MessageFigures, Observed)>,
}

impl Simulation {
    pub fn misses(&self) -> u64 {
        self.messages.iter().map(|(_, seen)| seen.misses).sum()
    }
}

/// Simulates `messages`, and tells `listen` what the bus carries, one run after the other.
pub fn simulate<E: From<Error>>(
    messages: &[Message],
    conditions: &Conditions,
    plan: &Plan,
    mut listen: impl FnMut(Span, Event) -> Result<(), E>,
) -> Result<Simulation, E> {
    let schedule = conditions.schedule(messages);
    check_size(messages, conditions, plan, schedule.clock)?;
    let duration = schedule.clock.ticks(plan.duration);
    let mut bus = Bus::new(messages, &schedule, conditions, plan);
    // A batch holds whole runs. Only a single run is cut up instead.
    let slices = if plan.runs == 1 { BATCHES } else { plan.runs };
    let batches = slices.min(BATCHES);
    for slice in 0..slices {
        if slice < plan.runs {
            bus.restart();
        }
        bus.run(duration / slices * (slice + 1), &mut listen)?;
        if plan.runs > 1 || slice + 1 == slices {
            bus.count_overdue();
        }
        if (slice + 1) * batches / slices > slice * batches / slices {
            bus.tallies.iter_mut().for_each(|tally| tally.close_batch(plan.percentile));
        }
    }
    let figures = message_figures(messages, &schedule, conditions);
    let observed = schedule.tasks.iter().zip(&bus.tallies).map(|(task, tally)| {
        (figures[task.message].clone(), tally.observed(plan.percentile, schedule.clock))
    });
    Ok(Simulation {
        plan: plan.clone(),
        conditions: conditions.clone(),
        frames: bus.frames,
        errors: bus.errors,
        load: bus.load(),
        messages: observed.collect(),
    })
}

fn check_size(
    messages: &[Message],
    conditions: &Conditions,
    plan: &Plan,
    clock: Clock,
) -> Result<()> {
    let frames = |message: &Message| {
        let gap = message.period.or(plan.aperiodic_gap);
        gap.map_or(0.0, |gap| f64::from(frame_count(message)) / gap.seconds())
    };
    let errors = conditions.error_rate.map_or(0.0, |rate| rate.per_second());
    let per_second = messages.iter().map(frames).sum::<f64>() + errors;
    let longest = (MOST_EVENTS / per_second).min(clock.span(Clock::HORIZON / 2).seconds());
    if plan.duration.seconds() <= longest {
        return Ok(());
    }
    Err(Error::new(
        format!("{} of this bus is too much to simulate", plan.duration),
        format!("Simulate at most {} s at a time, with several seeds if need be.", longest.floor()),
    ))
}
