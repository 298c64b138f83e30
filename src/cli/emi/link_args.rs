//! The flags that describe a network.

use crate::diagnostic::{Diagnostic, Error, Result};
use crate::emi::{Link, Timing};
use crate::study::Tolerance;
use crate::units::{Probability, Span, parse};

const MOST_CYCLES: u64 = 10_000;
const MOST_COPIES: i64 = 1000;

#[derive(clap::Args)]
#[command(next_help_heading = "Network")]
pub struct LinkArgs {
    /// How long the function can do without a frame, such as 40ms
    #[arg(long, value_name = "TIME", value_parser = parse::span)]
    tolerated_outage: Option<Span>,
    /// The same as a number of lost cycles in a row; only with a single cycle
    #[arg(long, value_name = "K", conflicts_with = "tolerated_outage")]
    tolerated_losses: Option<u64>,
    /// Scales every loss probability; below 1 for a shielded bus
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = parse::amount)]
    susceptibility: f64,
    /// Channels that each carry the frame
    #[arg(long, value_name = "COUNT", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MOST_COPIES))]
    channels: u32,
    /// How independently the channels are disturbed, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value = "0", value_parser = parse::share)]
    diversity: f64,
    /// The chance that a producer misses its slot
    #[arg(long, value_name = "P", default_value = "0", value_parser = parse::probability)]
    producer_loss: Probability,
    /// Producers that each send the frame
    #[arg(long, value_name = "COUNT", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MOST_COPIES))]
    replicas: u32,
    /// How independently the producers miss their slots, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value = "0", value_parser = parse::share)]
    producer_diversity: f64,
}

impl LinkArgs {
    pub fn tolerance(&self) -> Option<Tolerance> {
        self.tolerated_outage
            .map(Tolerance::Outage)
            .or(self.tolerated_losses.map(Tolerance::Losses))
    }

    /// The link at each of `cycles`.
    pub fn links(&self, cycles: &[Span]) -> Result<Vec<Link>> {
        let remedy = "Give --tolerated-outage, such as 40ms.";
        match self.tolerance() {
            None => Err(Error::new("the outage that the function tolerates is not given", remedy)),
            Some(Tolerance::Losses(_)) if cycles.len() > 1 => Err(Error::new(
                "with --tolerated-losses, a longer cycle would buy a longer outage",
                remedy,
            )),
            Some(tolerance) => {
                Ok(cycles.iter().map(|&c| self.link(c, tolerance.losses(c))).collect())
            }
        }
    }

    pub fn link(&self, cycle: Span, tolerated_losses: u64) -> Link {
        Link {
            cycle,
            tolerated_losses,
            susceptibility: self.susceptibility,
            channels: self.channels,
            diversity: self.diversity,
            producer_loss: self.producer_loss,
            replicas: self.replicas,
            producer_diversity: self.producer_diversity,
        }
    }

    /// The flags that have no effect without another.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let (channels, replicas) = (self.channels > 1, self.replicas > 1);
        let (diverse, diverse_producers) = (self.diversity > 0.0, self.producer_diversity > 0.0);
        let lossy = self.producer_loss.value() > 0.0;
        let needs = [
            (channels && !diverse, "--channels", "a --diversity above 0"),
            (diverse && !channels, "--diversity", "--channels 2 or more"),
            (replicas && !lossy, "--replicas", "a --producer-loss above 0"),
            (replicas && !diverse_producers, "--replicas", "a --producer-diversity above 0"),
            (diverse_producers && !replicas, "--producer-diversity", "--replicas 2 or more"),
        ];
        let idle = needs.into_iter().filter(|(idle, ..)| *idle);
        idle.map(|(_, flag, other)| {
            Diagnostic::new(format!("{flag} has no effect"), format!("Give {other} too."))
        })
        .collect()
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Network")]
pub struct CycleArg {
    /// The TDMA cycle, such as 6ms
    #[arg(long, value_name = "TIME", value_parser = parse::positive_span)]
    pub cycle: Span,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Network")]
pub struct CyclesArgs {
    /// The shortest cycle
    #[arg(long, value_name = "TIME", default_value = "1ms", value_parser = parse::positive_span)]
    from: Span,
    /// The longest cycle
    #[arg(long, value_name = "TIME", default_value = "10ms", value_parser = parse::positive_span)]
    to: Span,
    /// From one cycle to the next
    #[arg(long, value_name = "TIME", default_value = "0.25ms", value_parser = parse::positive_span)]
    step: Span,
    /// A list of cycles instead, such as 2ms,2.5ms,5ms
    #[arg(long, value_name = "TIMES", value_delimiter = ',', value_parser = parse::positive_span)]
    #[arg(conflicts_with_all = ["from", "to", "step"])]
    cycle: Vec<Span>,
}

impl CyclesArgs {
    /// Distinct and rising; at least one.
    pub fn cycles(&self) -> Result<Vec<Span>> {
        if !self.cycle.is_empty() {
            let sorted: std::collections::BTreeSet<Span> = self.cycle.iter().copied().collect();
            return Ok(sorted.into_iter().collect());
        }
        let Self { from, to, step, .. } = *self;
        match to.checked_sub(from).map(|range| range.div_floor(step)) {
            None => Err(Error::new(
                format!("--from {from} is above --to {to}"),
                "Give both, the shorter first.",
            )),
            Some(MOST_CYCLES..) => Err(Error::new(
                format!("these are over {MOST_CYCLES} cycles"),
                "Give a longer --step.",
            )),
            Some(steps) => Ok((0..=steps).map(|at| from + step.times(at)).collect()),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Delay (cycle + sampling - lead)")]
pub struct TimingArgs {
    /// The sensor's sampling period
    #[arg(long, value_name = "TIME", default_value = "0ms", value_parser = parse::span)]
    sampling: Span,
    /// The time that the schedule saves
    #[arg(long, value_name = "TIME", default_value = "0ms", value_parser = parse::span)]
    lead: Span,
    /// The longest pure delay allowed
    #[arg(long, value_name = "TIME", value_parser = parse::span)]
    max_delay: Option<Span>,
}

impl TimingArgs {
    pub fn timing(&self) -> Timing {
        Timing { sampling: self.sampling, lead: self.lead, max_delay: self.max_delay }
    }
}
