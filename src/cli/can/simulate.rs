//! `bywire can simulate`

use super::bus_args::BusArgs;
use crate::cli::console::Console;
use crate::cli::messages;
use crate::cli::output::FormatArg;
use crate::cli::times::positive_time;
use crate::cli::verdict::Verdict;
use crate::diagnostic::{Diagnostic, Result};
use crate::files::NewFile;
use crate::input::table::file_and_sheet;
use crate::library::can_bus::{Plan, Start};
use crate::units::parse::{self, Parsed};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  bywire can simulate chassis.dbc --bitrate 500kbit/s --duration 1h --seed 7
  bywire can simulate messages.csv --bitrate 250kbit/s --error-rate 30/s --burst-share 0.1
  bywire can simulate messages.csv --bitrate 250kbit/s --critical WheelSpeeds
  bywire can simulate chassis.dbc --bitrate 500kbit/s --duration 10s --log traffic.log";

/// Simulate arbitration, errors and retransmission, beside the analytic bounds
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct SimulateCommand {
    #[command(flatten)]
    bus: BusArgs,
    /// The time to simulate, in all runs together
    #[arg(long, value_name = "T", default_value = "5min", value_parser = positive_time)]
    duration: Duration,
    /// How often the senders start anew [default: 30; 1 with --log, --synchronous or --critical]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=100_000))]
    runs: Option<u64>,
    /// The same seed gives the same result
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Start all senders at once, rather than each at a random time
    #[arg(long)]
    synchronous: bool,
    /// Start at this message's critical instant, where it takes longest
    #[arg(long, value_name = "MESSAGE", conflicts_with = "synchronous")]
    critical: Option<String>,
    /// Send the messages with no cycle at random, this far apart on average [default: as often as
    /// --default-period allows, else 1s]
    #[arg(long, value_name = "T", value_parser = positive_time)]
    aperiodic_gap: Option<Duration>,
    /// The percentile of the response times to give
    #[arg(long, value_name = "PERCENT", default_value = "99", value_parser = percent)]
    percentile: f64,
    /// Write the traffic as a candump log
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArg,
}

impl SimulateCommand {
    pub fn run(self, console: &mut Console) -> Result<Verdict> {
        let Self { duration, runs, seed, aperiodic_gap, percentile, .. } = self;
        let usual = if self.synchronous { Start::Synchronous } else { Start::Random };
        let start = self.critical.map_or(usual, Start::Critical);
        let plan = Plan { duration, runs, seed, start, aperiodic_gap, percentile };
        let (bus, options) = (self.bus.bus(), console.options.clone());
        let inputs = [file_and_sheet(&bus.file).0];
        let mut file =
            self.log.as_deref().map(|path| NewFile::create(path, &inputs)).transpose()?;
        let simulation = match &mut file {
            Some(file) => bus.simulate_with_log(&plan, &options, |line| file.append(line))?,
            None => bus.simulate(&plan, &options)?,
        };
        console.warn(&simulation.warnings);
        if let Some((file, path)) = file.zip(self.log) {
            file.save()?;
            messages::status(&format!("Wrote {}.", path.display()));
        }
        console.show(self.format, &simulation)?;
        Ok((simulation.misses == 0).into())
    }
}

/// `99.9` or `99.9 %`, as a share.
fn percent(text: &str) -> Parsed<f64> {
    let share = parse::share(&format!("{} %", text.trim_end_matches(['%', ' '])))?;
    if share < 0.01 && !text.ends_with('%') {
        let remedy = "Give it in per cent, such as 99. If so low a one is meant, add `%`.";
        return Err(Diagnostic::new(format!("{text} looks like a share"), remedy));
    }
    Ok(share)
}
