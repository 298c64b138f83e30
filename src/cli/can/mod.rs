//! `bywire can`

mod analyze;
mod bus_args;
mod simulate;
mod trace;

use crate::cli::console::Console;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;

const EXAMPLES: &str = "\
Examples:
  bywire can analyze chassis.dbc --bitrate 500kbit/s
  bywire can simulate chassis.dbc --bitrate 500kbit/s --error-rate 30/s
  bywire can trace drive.blf --dbc chassis.dbc";

/// Validate a CAN bus by analysis, by simulation and from recorded traffic
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Analyze(analyze::AnalyzeCommand),
    Simulate(simulate::SimulateCommand),
    Trace(trace::TraceCommand),
}

pub(super) fn run(args: Args, console: &mut Console) -> Result<Verdict> {
    match args.command {
        Command::Analyze(command) => command.run(console),
        Command::Simulate(command) => command.run(console),
        Command::Trace(command) => command.run(console),
    }
}
