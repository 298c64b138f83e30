//! `bywire optimize`

use super::Verdict;
use super::output::FormatArg;
use super::search_args::{STARTED, SearchArgs};
use super::study_args::StudyArgs;
use crate::diagnostic::{Diagnostic, Result};
use crate::evaluate::{self, Evaluator};
use crate::explain;
use crate::report::optimum::Optimized;
use crate::results::Conflict;
use crate::search::{self, Ending, Optimum};
use crate::study::{Objective, Targets};
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  bywire optimize                                  the built-in steer-by-wire study
  bywire optimize --asil C --lifetime 12000h
  bywire optimize study.yaml --top 5
  bywire optimize study.yaml --format json > best.json";

/// Without `--time-limit`, the search for a conflict gets this long.
const CONFLICT_TIME: Duration = Duration::from_secs(10);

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
    let has_target = study.functions.iter().any(|function| function.targets != Targets::default())
        || study.routes.iter().any(|route| route.target.is_some());
    if !has_target && study.objective == Objective::Cost {
        let cause = "the study has no target, so the cheapest design wins however risky it is";
        args.study
            .warn(&[Diagnostic::new(cause, "Give a function `targets`, or use `--asil`.")])?;
    }
    let evaluator = Evaluator::new(&study)?;
    let (optimum, conflict) = search(args.search, &evaluator, args.top.into())?;
    let best = optimum.ending.best();
    best.map_or(Ok(()), |best| args.study.warn(&evaluate::warnings(&evaluator, best)))?;
    args.format.print(&Optimized {
        evaluator: &evaluator,
        optimum: &optimum,
        conflict: conflict.as_ref(),
        method: args.search.method,
    })?;
    Ok(best.is_some().into())
}

/// The best `top` designs, or if there is none the targets that conflict, within one time limit.
pub(super) fn search(
    args: SearchArgs,
    evaluator: &Evaluator,
    top: usize,
) -> Result<(Optimum, Option<Conflict>)> {
    let objective = evaluator.study.objective;
    let optimum =
        args.run(objective, |options| search::optimize_top(evaluator, &options.control(), top))?;
    if !matches!(optimum.ending, Ending::Infeasible) {
        return Ok((optimum, None));
    }
    let rest = SearchArgs {
        time_limit: args.time_limit.or(Some(STARTED.elapsed() + CONFLICT_TIME)),
        ..args
    };
    let conflict =
        rest.run(objective, |options| explain::conflict(evaluator, &options.control()))?;
    Ok((optimum, Some(Conflict::of(evaluator.study, conflict))))
}
