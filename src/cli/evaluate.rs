//! `bywire evaluate`

use super::Verdict;
use super::output::FormatArg;
use super::study_args::StudyArgs;
use crate::diagnostic::Result;
use crate::evaluate::{self, Evaluator, Failures, Mttf};
use crate::report::evaluation::Evaluated;
use crate::{input, search};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire optimize study.yaml --format json > best.json
  bywire evaluate study.yaml --design best.json
  bywire evaluate study.yaml --design best.json --temperature 85C";

/// Work out the figures, cut sets and verdict of one design
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A design, bare or inside a saved result. Without it the study must leave nothing to choose
    #[arg(long, value_name = "FILE")]
    design: Option<PathBuf>,
    /// The most minimal cut sets of each function in JSON, likeliest first
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    cut_sets: u32,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    study: StudyArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let study = args.study.load()?;
    let design = match &args.design {
        Some(path) => input::load_design(path, &study)?,
        None => search::only_design(&study)?,
    };
    let evaluator = Evaluator::new(&study)?;
    let evaluation = evaluator.evaluate(&design, Mttf::All);
    let failures_of =
        |function| Failures::of(&evaluator, &evaluation, function, args.cut_sets as usize);
    let failures: Vec<Failures> = (0..study.functions.len()).map(failures_of).collect();
    args.study.warn(&evaluate::warnings(&evaluator, &evaluation))?;
    args.format.print(&Evaluated {
        evaluator: &evaluator,
        evaluation: &evaluation,
        failures: &failures,
    })?;
    Ok(evaluation.meets_targets().into())
}
