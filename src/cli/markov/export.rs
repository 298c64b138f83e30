//! `bywire markov export`

use crate::cli::messages;
use crate::cli::search_args::SearchArgs;
use crate::cli::study_args::StudyArgs;
use crate::cli::verdict::Verdict;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::files;
use crate::library::chains::Dialect;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  bywire markov export steer-by-wire --block axle_ecu --output ecu.tra
  bywire markov export study.yaml --block power --design result.json --output power.dot";

/// Write a block's chain for PRISM, Storm, MRMC or Graphviz, with rates per hour
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The block's name
    #[arg(long, value_name = "NAME")]
    block: String,
    /// Whose chain to write, where functions see the block's failure modes differently
    #[arg(long, value_name = "NAME")]
    function: Option<String>,
    /// A .tra file, which gets a .lab file beside it, or a .dot or .gv file
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
    /// A design, bare or inside a saved result [default: the best one]
    #[arg(long, value_name = "FILE")]
    design: Option<PathBuf>,
    /// Whose explicit format to write
    #[arg(long, value_enum, ignore_case = true, default_value_t = Dialect::Prism)]
    dialect: Dialect,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let is_drawing = is_drawing(&args.output)?;
    let study = args.study.load()?;
    let design = args.design.as_ref().map(|path| study.load_design(path)).transpose()?;
    let chain = (args.search).run(study.objective, |options| {
        study.block_chain(&args.block, args.function.as_deref(), design.as_ref(), &options)
    })?;
    let Some(chain) = chain else {
        let remedy = "Ease the targets, or name a design with --design.";
        let cause = match args.search.time_limit {
            Some(_) => "no design that meets the targets was found",
            None => "no design meets the targets",
        };
        messages::errors(&[Diagnostic::new(cause, remedy)]);
        return Ok(Verdict::Missed);
    };
    args.study.warn(&chain.warnings)?;
    let files = if is_drawing {
        vec![(args.output, chain.graphviz())]
    } else {
        let labels = (args.output.with_extension("lab"), chain.labels(args.dialect));
        vec![(args.output, chain.transitions(args.dialect)), labels]
    };
    files::write_files(
        files.iter().map(|(path, text)| (path.clone(), text.as_bytes())),
        &study.files.iter().chain(&args.design).collect::<Vec<_>>(),
    )?;
    let paths: Vec<String> = files.iter().map(|(path, _)| path.display().to_string()).collect();
    messages::status(&format!("Wrote {} ({}).", paths.join(" and "), chain.title));
    Ok(Verdict::Met)
}

fn is_drawing(path: &Path) -> Result<bool> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("dot" | "gv") => Ok(true),
        Some("tra") => Ok(false),
        _ => Err(Error::new(
            format!("the extension of `{}` names no format", path.display()),
            "End it in .tra for the explicit format, or in .dot or .gv for Graphviz.",
        )),
    }
}
