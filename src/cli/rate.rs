//! `bywire rate`

use super::output::FormatArg;
use super::study_args::StudyArgs;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::library::catalogs;

const EXAMPLES: &str = "\
Examples:
  bywire rate d2cyber                     a core, with the handbook's factors
  bywire rate study.yaml --temperature 85C
  bywire rate automotive --part ecu-handbook --grade S";

/// Show each part's failure rate under the mission, with its factors
///
/// STUDY may also be a catalog.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Show only these parts
    #[arg(long, value_name = "NAME")]
    part: Vec<String>,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    study: StudyArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let parts: Vec<&str> = args.part.iter().map(String::as_str).collect();
    let rates = catalogs::rates(args.study.name(), &parts, &args.study.overrides())?;
    args.study.warn(&rates.warnings)?;
    args.format.print(&rates).map(|()| Verdict::Met)
}
