//! `bywire report`

use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use crate::cli::messages;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::files::NewFile;
use crate::report::document::{FrontChoice, ReportFormat};
use crate::report::words::counted;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire report --output report.html               the built-in steer-by-wire study
  bywire report study.yaml --output report.xlsx
  bywire report study.yaml --design best.json --output report.md";

/// Write the design report for a review or a safety case
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file to write: .html, .md (with its SVG files beside it), .xlsx or .json
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// Report this design, bare or inside a saved result, in place of the best one
    #[arg(long, value_name = "FILE")]
    design: Option<PathBuf>,
    /// Whether to trace the front of cost against risk
    #[arg(long, value_name = "WHEN", value_enum, ignore_case = true, default_value_t)]
    front: FrontChoice,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let path = &args.output;
    let study = args.study.load()?;
    let design = args.design.as_ref().map(|path| study.load_design(path)).transpose()?;
    let inputs: Vec<&PathBuf> = study.files.iter().chain(&args.design).collect();
    // A path that cannot be written is refused before the search, not after it.
    drop(NewFile::create(path, &inputs)?);
    ReportFormat::of_path(path)?;
    let report = args.search.run(study.objective, |options| {
        study.report(design.as_ref(), &options.front(args.front))
    })?;
    args.study.warn(report.warnings())?;
    messages::warnings(report.incompleteness().as_slice());
    let beside = match report.save(path, args.design.as_slice())? {
        0 => String::new(),
        count => format!(" and {} beside it", counted(count, "SVG file")),
    };
    messages::status(&format!("{} Wrote {}{beside}.", report.verdict(), path.display()));
    Ok(report.meets_targets().into())
}
