//! `bywire pareto`

use super::output::{Format, FormatArg};
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::report::InStudy;

const EXAMPLES: &str = "\
Examples:
  bywire pareto                                    the built-in steer-by-wire study
  bywire pareto study.yaml --meeting-targets
  bywire pareto study.yaml --with weight           cost, risk and weight
  bywire pareto study.yaml --format csv > front.csv";

/// Trace the exact front of cost against risk, and price each ASIL
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Keep to designs that meet the targets. The study's `limits` always hold
    #[arg(long)]
    meeting_targets: bool,
    /// Make the use of this resource a third objective
    #[arg(long, value_name = "RESOURCE")]
    with: Option<String>,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let study = args.study.load()?;
    let front = args.search.run(study.objective, |options| {
        let mut options = options.meeting_targets(args.meeting_targets);
        options.with.clone_from(&args.with);
        study.pareto(&options.both_fronts(args.format.format == Format::Table))
    })?;
    args.format.print(&InStudy(&study, &front))?;
    Ok((!front.points.is_empty()).into())
}
