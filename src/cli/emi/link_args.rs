//! The flags that describe a network.

use crate::cli::times::{positive_time, time};
use crate::diagnostic::{Error, Result};
use crate::library::interference::Network;
use crate::units::parse;
use std::time::Duration;

const MOST_CYCLES: u128 = 10_000;
const MOST_COPIES: i64 = 1000;

#[derive(clap::Args)]
#[command(next_help_heading = "Network")]
pub struct LinkArgs {
    /// How long the function can do without a frame, such as 40ms
    #[arg(long, value_name = "TIME", value_parser = time)]
    tolerated_outage: Option<Duration>,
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
    #[arg(long, value_name = "P", default_value = "0", value_parser = parse::share)]
    producer_loss: f64,
    /// Producers that each send the frame
    #[arg(long, value_name = "COUNT", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MOST_COPIES))]
    replicas: u32,
    /// How independently the producers miss their slots, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value = "0", value_parser = parse::share)]
    producer_diversity: f64,
}

impl LinkArgs {
    pub fn network(&self) -> Network {
        let Self {
            tolerated_outage,
            tolerated_losses,
            susceptibility,
            channels,
            diversity,
            producer_loss,
            replicas,
            producer_diversity,
        } = *self;
        Network {
            tolerated_outage,
            tolerated_losses,
            susceptibility,
            channels,
            diversity,
            producer_loss,
            replicas,
            producer_diversity,
            ..Network::default()
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Network")]
pub struct CycleArg {
    /// The TDMA cycle, such as 6ms
    #[arg(long, value_name = "TIME", value_parser = positive_time)]
    pub cycle: Duration,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Network")]
pub struct CyclesArgs {
    /// The shortest cycle
    #[arg(long, value_name = "TIME", default_value = "1ms", value_parser = positive_time)]
    from: Duration,
    /// The longest cycle
    #[arg(long, value_name = "TIME", default_value = "10ms", value_parser = positive_time)]
    to: Duration,
    /// From one cycle to the next
    #[arg(long, value_name = "TIME", default_value = "0.25ms", value_parser = positive_time)]
    step: Duration,
    /// A list of cycles instead, such as 2ms,2.5ms,5ms
    #[arg(long, value_name = "TIMES", value_delimiter = ',', value_parser = positive_time)]
    #[arg(conflicts_with_all = ["from", "to", "step"])]
    cycle: Vec<Duration>,
}

impl CyclesArgs {
    pub fn cycles(&self) -> Result<Vec<Duration>> {
        if !self.cycle.is_empty() {
            return Ok(self.cycle.clone());
        }
        let Self { from, to, step, .. } = *self;
        match to.checked_sub(from).map(|range| range.as_nanos() / step.as_nanos()) {
            None => Err(Error::new(
                format!("--from {from:?} is above --to {to:?}"),
                "Give both, the shorter first.",
            )),
            Some(MOST_CYCLES..) => Err(Error::new(
                format!("these are over {MOST_CYCLES} cycles"),
                "Give a longer --step.",
            )),
            Some(steps) => Ok((0..=steps).map(|at| from + step * at as u32).collect()),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Delay (cycle + sampling - lead)")]
pub struct TimingArgs {
    /// The sensor's sampling period
    #[arg(long, value_name = "TIME", default_value = "0ms", value_parser = time)]
    sampling: Duration,
    /// The time that the schedule saves
    #[arg(long, value_name = "TIME", default_value = "0ms", value_parser = time)]
    lead: Duration,
    /// The longest pure delay allowed
    #[arg(long, value_name = "TIME", value_parser = time)]
    max_delay: Option<Duration>,
}

impl TimingArgs {
    pub fn on(&self, link: &LinkArgs) -> Network {
        Network {
            sampling: self.sampling,
            lead: self.lead,
            max_delay: self.max_delay,
            ..link.network()
        }
    }
}
