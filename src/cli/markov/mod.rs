//! `bywire markov`

mod export;

use super::output::FormatArg;
use crate::cli::console::Console;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::library::chains;
use crate::units::parse;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire markov model.tra --labels model.lab --target failed --time 8000
  bywire markov cluster.tra --target '!minimum' --initial 263
  bywire markov model.drn --target failed
  bywire markov export steer-by-wire --block axle_ecu --output ecu.dot";

/// Solve a Markov chain from PRISM, Storm or MRMC, or export a block's chain
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Args {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    query: Option<Query>,
    #[command(flatten)]
    format: FormatArg,
}

#[derive(clap::Subcommand)]
enum Command {
    Export(export::Args),
}

#[derive(clap::Args)]
struct Query {
    /// A continuous-time chain: a .tra file, PRISM's .pexp or Storm's .drn, gzipped or not
    #[arg(value_name = "MODEL")]
    model: PathBuf,
    /// The states' labels [default: the model's own, else the .lab file beside it]
    #[arg(long, value_name = "MODEL.lab")]
    labels: Option<PathBuf>,
    /// The states to reach: those with LABEL, or with '!LABEL' those without it
    #[arg(long, value_name = "LABEL")]
    target: String,
    /// Give the probability of reaching them by this time, a bare number in the chain's unit
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = parse::amount)]
    time: Option<f64>,
    /// The state to start in, in the file's own numbering [default: the one marked as initial]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    initial: Option<usize>,
    /// Leave out the mean time to reach them
    #[arg(long, requires = "time")]
    no_mean_time: bool,
}

pub(super) fn run(args: Args, console: &mut Console) -> Result<Verdict> {
    match (args.command, args.query) {
        (Some(Command::Export(args)), _) => export::run(args),
        (None, Some(query)) => solve(query, args.format, console),
        (None, None) => unreachable!("clap requires a model unless there is a subcommand"),
    }
}

fn solve(query: Query, format: FormatArg, console: &mut Console) -> Result<Verdict> {
    let Query { model, labels, target, time, initial, no_mean_time } = query;
    let query = chains::Query { model, target, labels, time, initial, mean_time: !no_mean_time };
    let reach = query.solve(&console.options)?;
    console.warn(&reach.warnings);
    console.show(format, &reach).map(|()| Verdict::Met)
}
