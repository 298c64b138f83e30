//! `bywire markov`

mod export;

use super::Verdict;
use super::output::FormatArg;
use crate::cli::messages;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::{chain, text};
use crate::markov::TooHard;
use crate::report::markov::Reach;
use crate::units::parse;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire markov model.tra --labels model.lab --target failed --time 8000
  bywire markov cluster.tra --target '!minimum' --initial 263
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
    /// The transitions of a continuous-time chain, in an explicit format
    #[arg(value_name = "MODEL.tra")]
    model: PathBuf,
    /// The states' labels [default: MODEL.lab]
    #[arg(long, value_name = "MODEL.lab")]
    labels: Option<PathBuf>,
    /// The states to reach: those with LABEL, or with '!LABEL' those without it
    #[arg(long, value_name = "LABEL")]
    target: String,
    /// Give the probability of reaching them by this time, a bare number in the chain's unit
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = parse::amount)]
    time: Option<f64>,
    /// The state to start in, in the file's own numbering [default: the one labelled init]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    initial: Option<String>,
    /// Leave out the mean time to reach them
    #[arg(long, requires = "time")]
    no_mean_time: bool,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    match (args.command, args.query) {
        (Some(Command::Export(args)), _) => export::run(args),
        (None, Some(query)) => args.format.print(&solve(query)?).map(|()| Verdict::Met),
        (None, None) => unreachable!("clap requires a model unless there is a subcommand"),
    }
}

fn solve(query: Query) -> Result<Reach> {
    let chain::Explicit { chain, numbering, transitions } = chain::read(&query.model)?;
    let labels_path = query.labels.unwrap_or_else(|| query.model.with_extension("lab"));
    let labels = chain::read_labels(&labels_path, numbering)?;
    let targets = labels.select(&query.target)?;
    let start = match &query.initial {
        Some(number) => numbering
            .index(number)
            .map_err(|error| Error::new(format!("in --initial, {}", error.cause), error.remedy))?,
        None => labels.initial()?,
    };
    let target_states = targets.iter().filter(|&&target| target).count();
    if target_states == 0 {
        let warning =
            Diagnostic::new("the target holds no state", "Check --target and the labels.");
        messages::warnings(&[warning.at(&text::place_of(&labels_path))]);
    }
    let (probability, mean_time) = rayon::join(
        || query.time.map(|time| chain.probability_within(start, &targets, time)).transpose(),
        || (!query.no_mean_time).then(|| chain.mean_time(start, &targets)).transpose(),
    );
    let refuse = |figure: &str, remedy: &str| {
        let cause = format!(
            "the chain is too large and mixes too slowly to prove its {figure} within the limit on work"
        );
        Diagnostic::new(cause, format!("Merge states that behave alike, or {remedy}."))
            .at(&text::place_of(&query.model))
    };
    Ok(Reach {
        states: chain.states(),
        transitions,
        initial: start + numbering.first,
        target: query.target,
        target_states,
        time: query.time,
        probability: probability
            .map_err(|TooHard| refuse("probability", "give a shorter --time, or none"))?,
        mean_time: mean_time
            .map_err(|TooHard| refuse("mean time", "ask for --time with --no-mean-time"))?,
    })
}
