//! `bywire explain`

use super::output::FormatArg;
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::library::Options;
use crate::report::InStudy;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire explain                                   the best steer-by-wire design
  bywire explain study.yaml --design mine.json
  bywire explain study.yaml --samples 10000 --seed 7 --format json";

const HEADING: &str = "Uncertain rates, where parts have an `error_factor`";
/// The next-best designs take a search for each block, so larger studies list them only on request.
const MOST_BLOCKS_TO_RANK: usize = 30;
const RANKED: u16 = 4;

/// Show a design's margins, why it cannot be cheaper, and where its risk comes from
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A design, bare or inside a saved result [default: the best design]
    #[arg(long, value_name = "FILE", conflicts_with_all = ["top", "method"])]
    design: Option<PathBuf>,
    /// List the best N designs [default: 4, or 1 in a study of over 30 blocks]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    top: Option<u16>,
    #[command(flatten)]
    format: FormatArg,
    /// How often to draw the rates [default: 1000]
    #[arg(long, value_name = "N", help_heading = HEADING, value_parser = clap::value_parser!(u32).range(20..=1_000_000))]
    samples: Option<u32>,
    /// The same seed gives the same draws [default: 1]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    seed: Option<u64>,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let study = args.study.load()?;
    let design = args.design.map(|path| study.load_design(path)).transpose()?;
    let top = args.top.unwrap_or(if study.blocks.len() > MOST_BLOCKS_TO_RANK { 1 } else { RANKED });
    let explained = args.search.run(study.objective, |mut options: Options| {
        (options.samples, options.seed) = (args.samples, args.seed);
        study.explain(design.as_ref(), &options.next_best(usize::from(top) - 1).conflict(true))
    })?;
    args.study.warn(&explained.warnings)?;
    args.format.print(&InStudy(&study, &explained))?;
    Ok(explained.evaluation().is_some_and(|design| design.meets_targets).into())
}
