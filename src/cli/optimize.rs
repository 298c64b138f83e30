//! `bywire optimize`

use super::output::FormatArg;
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::report::InStudy;

const EXAMPLES: &str = "\
Examples:
  bywire optimize                                  the built-in steer-by-wire study
  bywire optimize --asil C --lifetime 12000h
  bywire optimize study.yaml --top 5
  bywire optimize study.yaml --set parts.mcu.cost=14
  bywire optimize study.yaml --format json > best.json";

/// Find the best design that meets the targets, and prove that none is better
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// List the best N designs
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1000))]
    top: u16,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let study = args.study.load()?;
    let next_best = usize::from(args.top) - 1;
    let solution = args.search.run(study.objective, |options| {
        study.optimize(&options.next_best(next_best).conflict(true))
    })?;
    args.study.warn(&solution.warnings)?;
    args.format.print(&InStudy(&study, &solution))?;
    Ok(solution.best.is_some().into())
}
