//! The bus, played frame by frame.

use super::bus::Bus;
use crate::can::simulation::{self, Phases};
use crate::diagnostic::{Error, Result};
use crate::input::can::find_message;
use crate::library::options::Options;
use crate::library::plain;
use crate::report::can::Candump;
use crate::results::can::Simulation;
use crate::study::can::Message;
use crate::units::{Span, parse};
use std::time::Duration;

const USUAL_RUNS: u64 = 30;
const USUAL_APERIODIC_GAP: Span = Span(1_000_000_000);
/// The frames between two looks at the clock.
const BETWEEN_CHECKS: u32 = 1 << 12;

/// What to simulate. The default is five minutes from random starts.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Plan {
    /// Of all runs together.
    pub duration: Duration,
    /// How often the senders start anew. By default 30, or one with a log or a start that is not random.
    pub runs: Option<u64>,
    /// The same seed gives the same result.
    pub seed: u64,
    /// When the senders start.
    pub start: Start,
    /// The mean gap of the messages that have no cycle. By default they come as often as an assumed
    /// least gap allows, else once a second.
    pub aperiodic_gap: Option<Duration>,
    /// The percentile of the response times to give, as a share.
    pub percentile: f64,
}

/// When the senders start.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// Each at a time of its own.
    Random,
    /// All at once.
    Synchronous,
    /// At the critical instant of the message with this name or identifier, where it takes longest.
    Critical(String),
}

impl Default for Plan {
    fn default() -> Self {
        let (duration, start) = (Duration::from_secs(300), Start::Random);
        Self { duration, runs: None, seed: 1, start, aperiodic_gap: None, percentile: 0.99 }
    }
}

impl Plan {
    fn checked(
        &self,
        messages: &[Message],
        gap: Option<Span>,
        is_logged: bool,
    ) -> Result<simulation::Plan> {
        let phases = match &self.start {
            Start::Random => Phases::Random,
            Start::Synchronous => Phases::Synchronous,
            Start::Critical(name) => Phases::Critical(find_message(messages, name)?),
        };
        let usual_runs = if is_logged || phases != Phases::Random { 1 } else { USUAL_RUNS };
        let aperiodic = messages.iter().any(|message| message.period.is_none());
        Ok(simulation::Plan {
            duration: plain::positive_span("duration", self.duration)?,
            runs: plain::whole("runs", self.runs.unwrap_or(usual_runs), 1..=100_000)?,
            seed: self.seed,
            phases,
            aperiodic_gap: gap.or(aperiodic.then_some(USUAL_APERIODIC_GAP)),
            percentile: plain::number("percentile", self.percentile, parse::share)?,
        })
    }
}

impl Bus {
    /// Simulates arbitration, errors and retransmission. It is an error if `options` end it early.
    pub fn simulate(&self, plan: &Plan, options: &Options) -> Result<Simulation> {
        self.play(plan, options, None::<fn(&[u8]) -> Result<()>>)
    }

    /// The same, and gives `write` the traffic line by line as a candump log.
    pub fn simulate_with_log<E: From<Error>>(
        &self,
        plan: &Plan,
        options: &Options,
        write: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<Simulation, E> {
        self.play(plan, options, Some(write))
    }

    fn play<E: From<Error>>(
        &self,
        plan: &Plan,
        options: &Options,
        write: Option<impl FnMut(&[u8]) -> Result<(), E>>,
    ) -> Result<Simulation, E> {
        let control = options.control();
        let gap =
            plan.aperiodic_gap.map(|gap| plain::positive_span("aperiodic_gap", gap)).transpose()?;
        let remedy = format!(
            "Each is sent at random, every {} on average; for a bound, give --default-period.",
            gap.unwrap_or(USUAL_APERIODIC_GAP)
        );
        let bus = self.load(&remedy, false)?;
        let plan = plan.checked(&bus.messages, gap, write.is_some())?;
        let mut log = write.map(|write| (write, Candump::new(&bus.messages)));
        let mut events = 0u32;
        let listen = |time, event| {
            if events.is_multiple_of(BETWEEN_CHECKS) && control.must_stop() {
                return Err(plain::stopped().into());
            }
            events = events.wrapping_add(1);
            log.as_mut().map_or(Ok(()), |(write, candump)| write(candump.line(time, event)))
        };
        let simulation = simulation::simulate(&bus.messages, &bus.conditions, &plan, listen)?;
        Ok(Simulation::of(simulation, bus.warnings))
    }
}
