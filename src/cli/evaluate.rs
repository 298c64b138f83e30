//! `bywire evaluate`

use super::output::FormatArg;
use super::study_args::StudyArgs;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::report::InStudy;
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
    /// The most minimal cut sets of each function in JSON, likeliest first; 0 skips them
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(0..=100_000))]
    cut_sets: u32,
    /// Skip the MTTFs that have no target, which take longest in a large fault tree
    #[arg(long)]
    no_mttf: bool,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    study: StudyArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let study = args.study.load()?;
    let design = args.design.map_or_else(|| study.only_design(), |path| study.load_design(path))?;
    let assessment = study.assess_in_part(
        &design,
        Some(args.cut_sets as usize).filter(|&most| most > 0),
        !args.no_mttf,
    )?;
    args.study.warn(&assessment.warnings)?;
    args.format.print(&InStudy(&study, &assessment))?;
    Ok(assessment.meets_targets.into())
}
