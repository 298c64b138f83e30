//! `bywire export`

use super::messages;
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use super::verdict::Verdict;
use crate::diagnostic::Result;
use crate::files::{self, NewFile};
use crate::library::fault_trees;
use crate::report::words::counted;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire export study.yaml --output tree.xml       the best design
  bywire export study.yaml --design mine.json --output tree.xml
  bywire export electromechanical-brake --output brake.prism    for Storm or PRISM";

/// Write a design's fault trees (Open-PSA) or Markov model (PRISM), for a second opinion
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The .xml file to write, or a .prism file, which gets its property in a .props file beside it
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
    files::check_extension(path, &["xml", "prism"])?;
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
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("prism")) {
        let (exported, beside) =
            (fault_trees::export_prism(&study, &design)?, path.with_extension("props"));
        file.append(exported.model.as_bytes())?;
        files::write_file(&beside, exported.property.as_bytes(), &inputs)?;
        file.save()?;
        messages::status(&format!(
            "Wrote the Markov model of {whose} to {}, and its property to {}.",
            path.display(),
            beside.display()
        ));
        return Ok(Verdict::Met);
    }
    file.append(fault_trees::export(&study, &design)?.as_bytes())?;
    file.save()?;
    let trees = counted(study.functions.len(), "fault tree");
    let routes =
        if study.routes.is_empty() { "" } else { " Interference on the routes is left out." };
    let is_repaired = (0..study.functions.len())
        .any(|function| !study.backed_up_with_repair(function).is_empty());
    let repair = if is_repaired {
        " A fault tree has no repair across blocks; a .prism file has."
    } else {
        ""
    };
    messages::status(&format!("Wrote {trees} of {whose} to {}.{routes}{repair}", path.display()));
    Ok(Verdict::Met)
}
