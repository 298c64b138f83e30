//! `bywire optimize`

use super::Verdict;
use super::output::{self, FormatArg};
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use crate::diagnostic::Result;
use crate::evaluate::{self, Evaluator};
use crate::report::optimum::Optimized;
use crate::search;

const EXAMPLES: &str = "\
Examples:
  bywire optimize                                  the built-in steer-by-wire study
  bywire optimize --asil C --lifetime 12000h
  bywire optimize study.yaml --top 5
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
    let evaluator = Evaluator::new(&study)?;
    let optimum = args.search.run(study.objective, |control| {
        search::optimize_top(&evaluator, control, args.top.into())
    })?;
    let best = optimum.ending.best();
    best.inspect(|best| output::warnings(&evaluate::warnings(&evaluator, best)));
    args.format.print(&Optimized {
        evaluator: &evaluator,
        optimum: &optimum,
        method: args.search.method,
    })?;
    Ok(best.is_some().into())
}
