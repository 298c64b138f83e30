//! `bywire check`

use super::output::{self, FormatArg};
use super::study_args::StudyArgs;
use crate::cli::verdict::Verdict;
use crate::diagnostic::{Error, Result};
use crate::report::InStudy;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire check study.yaml
  bywire check study.yaml --design design.json --strict
  bywire check study.yaml --resolved > whole.yaml";

/// Find every mistake in a study, without solving it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("study", |arg| arg.help("A YAML or JSON file, or the name of a built-in study")))]
pub struct Args {
    /// Also check that the design in this file is one of the study's choices
    #[arg(long, value_name = "FILE")]
    design: Option<PathBuf>,

    /// Print the study as one file, with its catalogs, profiles and these flags written in
    #[arg(long, conflicts_with = "format")]
    resolved: bool,

    #[command(flatten)]
    format: FormatArg,

    #[command(flatten)]
    study: StudyArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    if args.study.study.is_none() {
        return Err(Error::new(
            "no study is named",
            "Name the file to check: `bywire check study.yaml`.",
        ));
    }
    let study = args.study.load()?;
    if let Some(design) = &args.design {
        study.load_design(design)?;
    }
    match args.resolved {
        true => output::print(&study.resolved())?,
        false => args.format.print(&InStudy(&study, &study.summary()))?,
    }
    Ok(Verdict::Met)
}
