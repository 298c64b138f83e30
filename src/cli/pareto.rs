//! `bywire pareto`

use super::output::FormatArg;
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;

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
    let traced = args.search.run(study.objective, |options| {
        study.traced(&options.meeting_targets(args.meeting_targets))
    })?;
    args.format.print(&traced)?;
    Ok((!traced.front.points.is_empty()).into())
}
