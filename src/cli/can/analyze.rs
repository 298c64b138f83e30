//! `bywire can analyze`

use super::bus_args::BusArgs;
use crate::cli::console::Console;
use crate::cli::output::FormatArg;
use crate::cli::times::positive_time;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::library::can_bus::Errors;
use crate::units::parse;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  bywire can analyze chassis.dbc --bitrate 500kbit/s --default-period 100ms
  bywire can analyze chassis.dbc --bitrate 500kbit/s --all-fd --data-bitrate 2Mbit/s
  bywire can analyze messages.csv --bitrate 250kbit/s --error-rate 30/s --burst-share 0.1
  bywire can analyze messages.csv --bitrate 250kbit/s --ber 1e-3";

/// Bound each message's response time, and give its risk under errors
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, visible_alias = "analyse")]
pub struct AnalyzeCommand {
    #[command(flatten)]
    bus: BusArgs,
    /// Allow for this many errors at once in every response time
    #[arg(long, value_name = "N", help_heading = "Errors")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    bounded_errors: Option<u64>,
    /// Allow for one more error after each such time [implies --bounded-errors 1]
    #[arg(long, value_name = "T", value_parser = positive_time, help_heading = "Errors")]
    error_gap: Option<Duration>,
    /// The bit error rate, for each sender's time to bus-off
    #[arg(long, value_name = "P", value_parser = parse::share, help_heading = "Errors")]
    ber: Option<f64>,
    #[command(flatten)]
    format: FormatArg,
}

impl AnalyzeCommand {
    pub fn run(self, console: &mut Console) -> Result<Verdict> {
        let errors = Errors { bounded: self.bounded_errors, gap: self.error_gap, ber: self.ber };
        let analysis = self.bus.bus().analyze(&errors)?;
        console.warn(&analysis.warnings);
        console.show(self.format, &analysis)?;
        Ok(analysis.schedulable.into())
    }
}
