//! `bywire can simulate`

use super::bus_args::BusArgs;
use crate::can::simulation::{self, Phases, Plan};
use crate::cli::Verdict;
use crate::cli::files::NewFile;
use crate::cli::messages;
use crate::cli::output::FormatArg;
use crate::diagnostic::Result;
use crate::input::can::find_message;
use crate::report::can::Candump;
use crate::units::Span;
use crate::units::parse::{self, Parsed};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire can simulate chassis.dbc --bitrate 500kbit/s --duration 1h --seed 7
  bywire can simulate messages.csv --bitrate 250kbit/s --error-rate 30/s --burst-share 0.1
  bywire can simulate messages.csv --bitrate 250kbit/s --critical WheelSpeeds
  bywire can simulate chassis.dbc --bitrate 500kbit/s --duration 10s --log traffic.log";

const USUAL_RUNS: u64 = 30;
const USUAL_APERIODIC_GAP: Span = Span(1_000_000_000);

/// Simulate arbitration, errors and retransmission, beside the analytic bounds
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct SimulateCommand {
    #[command(flatten)]
    bus: BusArgs,
    /// The time to simulate, in all runs together
    #[arg(long, value_name = "T", default_value = "5min", value_parser = parse::positive_span)]
    duration: Span,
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
    #[arg(long, value_name = "T", value_parser = parse::positive_span)]
    aperiodic_gap: Option<Span>,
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
    pub fn run(self) -> Result<Verdict> {
        let gap = self.aperiodic_gap.unwrap_or(USUAL_APERIODIC_GAP);
        let remedy = format!(
            "Each is sent at random, every {gap} on average; for a bound, give --default-period."
        );
        let bus = self.bus.read(&remedy, false)?;
        let phases = match &self.critical {
            Some(name) => Phases::Critical(find_message(&bus.messages, name)?),
            None if self.synchronous => Phases::Synchronous,
            None => Phases::Random,
        };
        let unbroken = self.log.is_some() || phases != Phases::Random;
        let aperiodic = bus.messages.iter().any(|message| message.period.is_none());
        let plan = Plan {
            duration: self.duration,
            runs: self.runs.unwrap_or(if unbroken { 1 } else { USUAL_RUNS }),
            seed: self.seed,
            phases,
            aperiodic_gap: self.aperiodic_gap.or(aperiodic.then_some(gap)),
            percentile: self.percentile,
        };
        let create = |path| NewFile::create(path, &bus.files);
        let file = self.log.as_deref().map(create).transpose()?;
        let mut log = file.map(|file| (file, Candump::new(&bus.messages)));
        let simulation =
            simulation::simulate(&bus.messages, &bus.conditions, &plan, |time, event| {
                log.as_mut()
                    .map_or(Ok(()), |(file, candump)| file.append(candump.line(time, event)))
            })?;
        if let Some(((file, _), path)) = log.zip(self.log) {
            file.save()?;
            messages::status(&format!("Wrote {}.", path.display()));
        }
        self.format.print(&simulation)?;
        Ok((simulation.misses() == 0).into())
    }
}

/// `99.9` or `99.9 %`, as a share.
fn percent(text: &str) -> Parsed<f64> {
    let share = parse::share(&format!("{} %", text.trim_end_matches(['%', ' '])))?;
    if share < 0.01 && !text.ends_with('%') {
        let remedy = "Give it in per cent, such as 99. If so low a one is meant, add `%`.";
        return Err(crate::diagnostic::Diagnostic::new(
            format!("{text} looks like a share"),
            remedy,
        ));
    }
    Ok(share)
}
