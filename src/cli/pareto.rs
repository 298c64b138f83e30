//! `bywire pareto`

use super::Verdict;
use super::output::FormatArg;
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use crate::diagnostic::Result;
use crate::evaluate::Evaluator;
use crate::report::front::Traced;
use crate::search;

const EXAMPLES: &str = "\
Examples:
  bywire pareto                                    the built-in steer-by-wire study
  bywire pareto study.yaml --meeting-targets
  bywire pareto study.yaml --format csv > front.csv";

/// Trace the exact front of cost against risk
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Keep to designs that meet the targets. The study's `limits` always hold
    #[arg(long)]
    meeting_targets: bool,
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
    let front = args.search.run(study.objective, |options| {
        search::front(&evaluator, &options.control(), args.meeting_targets)
    })?;
    args.format.print(&Traced { evaluator: &evaluator, front: &front })?;
    Ok((!front.points.is_empty()).into())
}
