//! `bywire budget`

use super::column_args::assignment;
use super::messages;
use super::output::FormatArg;
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use super::verdict::Verdict;
use crate::diagnostic::Result;
use crate::files::{self, NewFile};
use crate::report::InStudy;
use crate::units::parse::{self, Parsed};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire budget electromechanical-brake
  bywire budget study.yaml --design mine.json --output budgets.xlsx
  bywire budget study.yaml --weight mcu=3 --weight connector=0";

/// Work out the rate, SPFM and LFM to ask of each part's supplier
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A design, bare or inside a saved result [default: the best design]
    #[arg(long, value_name = "FILE")]
    design: Option<PathBuf>,
    /// A part's claim on the slack, in place of 1. May be given several times
    #[arg(long, value_name = "PART=WEIGHT", value_parser = weight)]
    weight: Vec<(String, f64)>,
    /// Write the budgets into this workbook too
    #[arg(long, short, value_name = "FILE.xlsx")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    search: SearchArgs,
}

fn weight(text: &str) -> Parsed<(String, f64)> {
    let (part, weight) = assignment(text)?;
    Ok((part, parse::amount(&weight)?))
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let study = args.study.load()?;
    let given = args.design.as_ref().map(|path| study.load_design(path)).transpose()?;
    let inputs = Vec::from_iter(study.files.iter().chain(&args.design));
    let create = |path: &PathBuf| {
        files::check_extension(path, &["xlsx"]).and_then(|()| NewFile::create(path, &inputs))
    };
    let file = args.output.as_ref().map(create).transpose()?;
    let design = match given {
        Some(design) => design,
        None => {
            let solution = args.search.run(study.objective, |options| study.optimize(&options))?;
            args.study.warn(&solution.warnings)?;
            let Some(best) = solution.best else {
                messages::status(
                    "No design was found, so there is no slack to share. `bywire optimize` says why.",
                );
                return Ok(Verdict::Missed);
            };
            best.design
        }
    };
    let weights = Vec::from_iter(args.weight.iter().map(|(part, weight)| (part.as_str(), *weight)));
    let budget =
        args.search.run(study.objective, |options| study.budget(&design, &weights, &options))?;
    if let Some((mut file, path)) = file.zip(args.output) {
        file.append(&budget.workbook(&study)?)?;
        file.save()?;
        messages::status(&format!("Wrote {}.", path.display()));
    }
    args.format.print(&InStudy(&study, &budget)).map(|()| Verdict::Met)
}
