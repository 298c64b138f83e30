//! `bywire can trace`

use super::bus_args::RateArgs;
use crate::cli::column_args::ColumnArgs;
use crate::cli::console::Console;
use crate::cli::messages;
use crate::cli::output::FormatArg;
use crate::cli::times::{positive_time, time};
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::files;
use crate::library::can_bus::{Log, Probe};
use crate::units::parse;
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  bywire can trace drive.log --bitrate 500kbit/s
  bywire can trace drive.blf --dbc chassis.dbc --channel 2 --plot load.svg
  bywire can trace drive.asc --dbc chassis.dbc --stimulus 'PedalForce>20' --response BrakeLight=1";

/// Measure recorded traffic, and check it against its database
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct TraceCommand {
    /// A candump, Vector ASC or BLF, PEAK TRC or python-can CSV log, gzipped or not; - reads
    /// standard input
    #[arg(value_name = "LOG")]
    log: PathBuf,
    /// The messages that the bus should carry: a DBC file or a table
    #[arg(long, value_name = "FILE")]
    dbc: Option<PathBuf>,
    #[command(flatten)]
    columns: ColumnArgs,
    /// Take every message of the database as CAN FD
    #[arg(long, requires = "dbc")]
    all_fd: bool,
    #[command(flatten)]
    rates: RateArgs,
    /// Look at this channel only, as can0 or 2
    #[arg(long, value_name = "NAME")]
    channel: Option<String>,
    /// The windows of the load over time [default: 100ms, or longer to keep to 1,000 windows]
    #[arg(long, value_name = "T", value_parser = positive_time)]
    window: Option<Duration>,
    /// Draw the load over time
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// The share by which a gap may exceed its period, or a message come too often
    #[arg(long, value_name = "SHARE", default_value = "20%", value_parser = parse::share)]
    #[arg(requires = "dbc")]
    tolerance: f64,
    /// Time the delay from this event: a change of [MESSAGE.]SIGNAL, or SIGNAL=1, >1 or <1 coming
    /// true
    #[arg(long, value_name = "EVENT", requires_all = ["dbc", "response"])]
    stimulus: Option<String>,
    /// The event that answers the stimulus
    #[arg(long, value_name = "EVENT", requires = "stimulus")]
    response: Option<String>,
    /// The longest delay allowed from the frame of the stimulus to that of the response
    #[arg(long, value_name = "T", value_parser = time, requires = "stimulus")]
    max_delay: Option<Duration>,
    /// Leave out broken lines with a warning, rather than stop at the first
    #[arg(long)]
    skip_broken: bool,
    #[command(flatten)]
    format: FormatArg,
}

impl TraceCommand {
    pub fn run(self, console: &mut Console) -> Result<Verdict> {
        let max_delay = self.max_delay;
        let events = self.stimulus.zip(self.response);
        let log = Log {
            file: self.log,
            database: self.dbc,
            columns: self.columns.roles(),
            all_fd: self.all_fd,
            bitrate: self.rates.bitrate,
            data_bitrate: self.rates.data_bitrate,
            channel: self.channel,
            window: self.window,
            tolerance: Some(self.tolerance),
            probe: events.map(|(stimulus, response)| Probe { stimulus, response, max_delay }),
            skip_broken: self.skip_broken,
        };
        let trace = log.trace(&console.options)?;
        console.warn(&trace.warnings);
        if let Some(path) = &self.plot {
            files::check_extension(path, &["svg"])?;
            let inputs: Vec<&PathBuf> = log.database.iter().chain([&log.file]).collect();
            files::write_file(path, trace.svg()?.as_bytes(), &inputs)?;
            messages::status(&format!("Wrote {}.", path.display()));
        }
        console.show(self.format, &trace)?;
        Ok(trace.passes.into())
    }
}
