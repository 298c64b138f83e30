//! `bywire export`

use super::files::{self, NewFile};
use super::messages;
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use super::verdict::Verdict;
use crate::diagnostic::Result;
use crate::library::fault_trees;
use crate::report::words::counted;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire export study.yaml --output tree.xml       the best design
  bywire export study.yaml --design mine.json --output tree.xml";

/// Write a design's fault trees in the Open-PSA format
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The .xml file to write
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// Export this design, bare or inside a saved result, in place of the best one
    #[arg(long, value_name = "FILE")]
    design: Option<PathBuf>,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let (path, study) = (&args.output, args.study.load()?);
    let given = args.design.as_ref().map(|path| study.load_design(path)).transpose()?;
    let inputs: Vec<&PathBuf> = study.files.iter().chain(&args.design).collect();
    let mut file = NewFile::create(path, &inputs)?;
    files::check_extension(path, &["xml"])?;
    let (design, whose) = match given.or_else(|| study.only_design().ok()) {
        Some(design) => (design, "the design".into()),
        None => {
            let solution = args.search.run(study.objective, |options| study.optimize(&options))?;
            args.study.warn(&solution.warnings)?;
            let Some(best) = solution.best else {
                messages::status(
                    "No design was found, so nothing is written. `bywire optimize` says why.",
                );
                return Ok(Verdict::Missed);
            };
            (best.design, format!("the {} design", solution.status))
        }
    };
    file.append(fault_trees::export(&study, &design)?.as_bytes())?;
    file.save()?;
    let trees = counted(study.functions.len(), "fault tree");
    let routes =
        if study.routes.is_empty() { "" } else { " Interference on the routes is left out." };
    messages::status(&format!("Wrote {trees} of {whose} to {}.{routes}", path.display()));
    Ok(Verdict::Met)
}
