//! `bywire emi`

mod evaluate;
mod files;
mod fit;
mod link_args;
mod recording;
mod risk;
mod route_args;
mod sweep;

use crate::cli::console::Console;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;

const EXAMPLES: &str = "\
Examples:
  bywire emi route --duration 2s --loss 0.01 --cycle 6ms --tolerated-outage 40ms
  bywire emi sweep airport-radar --tolerated-outage 40ms --target 1e-7
  bywire emi recording drive.csv --speed 90km/h --loss 0.01 --output road.yaml
  bywire emi fit radar counts.csv";

/// Find which TDMA cycles survive the interference on a road, without a whole study
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Route(evaluate::RouteCommand),
    Sweep(sweep::SweepCommand),
    Map(sweep::MapCommand),
    Limits(evaluate::LimitsCommand),
    Risk(risk::RiskCommand),
    Recording(recording::RecordingCommand),
    Fit(fit::FitCommand),
}

pub(super) fn run(args: Args, console: &mut Console) -> Result<Verdict> {
    match args.command {
        Command::Route(command) => command.run(console),
        Command::Sweep(command) => command.run(console),
        Command::Map(command) => command.run(console),
        Command::Limits(command) => command.run(console),
        Command::Risk(command) => command.run(console),
        Command::Recording(command) => command.run(console),
        Command::Fit(command) => command.run(console),
    }
}
