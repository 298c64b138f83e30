//! `bywire markov export`

use crate::cli::Verdict;
use crate::cli::files;
use crate::cli::messages;
use crate::cli::study_args::StudyArgs;
use crate::diagnostic::{Diagnostic, Error, Result, suggest};
use crate::evaluate::Evaluator;
use crate::input;
use crate::rates::Hazard;
use crate::reliability::BlockChain;
use crate::report::markov::{Dialect, Labelled};
use crate::search::{self, Control};
use crate::study::{BlockId, Study, Units};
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
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let is_drawing = is_drawing(&args.output)?;
    let study = args.study.load()?;
    let names = || study.blocks.iter().map(|block| block.name.as_str());
    let block = names().position(|name| name == args.block).ok_or_else(|| {
        Error::new(format!("unknown block `{}`", args.block), suggest(&args.block, names()))
    })?;
    let evaluator = Evaluator::new(&study)?;
    let Some(units) = units(&evaluator, block, args.design.as_deref())? else {
        let remedy = "Ease the targets, or name a design with --design.";
        messages::errors(&[Diagnostic::new("no design meets the targets", remedy)]);
        return Ok(Verdict::Missed);
    };
    let redundancy = evaluator.redundancy(block, &units);
    if redundancy.kinds.iter().any(|kind| matches!(kind.whole, Hazard::Weibull { .. })) {
        let cause =
            format!("`{}` has a part that wears out, so its rates change with age", args.block);
        return Err(Error::new(cause, "Export a block whose parts have constant rates."));
    }
    let chain = BlockChain::new(&redundancy);
    let title = format!("{}: {}", args.block, describe(&study, &units));
    let labelled = Labelled {
        title: format!("{title}; rates per hour"),
        chain: &chain.chain,
        states: chain.names(&redundancy).into_iter().zip(chain.states.iter().copied()).collect(),
        initial: chain.initial,
    };
    let files = if is_drawing {
        vec![(args.output, labelled.graphviz())]
    } else {
        let labels = (args.output.with_extension("lab"), labelled.labels(args.dialect));
        vec![(args.output, labelled.transitions(args.dialect)), labels]
    };
    files::write_files(
        files.iter().map(|(path, text)| (path.clone(), text.as_bytes())),
        &study.files.iter().chain(&args.design).collect::<Vec<_>>(),
    )?;
    let paths: Vec<String> = files.iter().map(|(path, _)| path.display().to_string()).collect();
    messages::status(&format!("Wrote {} ({title}).", paths.join(" and ")));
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

/// The block's units in the design named or in the best one; `None` if there is no best one.
fn units(
    evaluator: &Evaluator,
    block: BlockId,
    design: Option<&Path>,
) -> Result<Option<Vec<Units>>> {
    let study = evaluator.study;
    if let Some(path) = design {
        return Ok(Some(input::load_design(path, study)?.blocks.swap_remove(block)));
    }
    // A block that leaves nothing to choose is the same in every design.
    if let [variant] = study.blocks[block].candidates[..] {
        let count = study.count(&study.blocks[block], variant);
        if count.min == count.max {
            return Ok(Some(vec![Units { variant, count: count.min }]));
        }
    }
    let optimum = search::optimize(evaluator, &Control::default())?;
    Ok(optimum.ending.best().map(|best| best.design.blocks[block].clone()))
}

fn describe(study: &Study, units: &[Units]) -> String {
    let kinds = units.iter().map(|&Units { variant, count }| {
        let grade = study.grade(variant).name.iter().map(|grade| format!(" {grade}"));
        format!("{count} x {}{}", study.part(variant).name, grade.collect::<String>())
    });
    kinds.collect::<Vec<_>>().join(" + ")
}
