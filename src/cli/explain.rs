//! `bywire explain`

use super::output::FormatArg;
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use super::{Verdict, optimize};
use crate::cli::messages;
use crate::diagnostic::{Diagnostic, Result};
use crate::evaluate::{self, Evaluation, Evaluator, Mttf};
use crate::explain::{self, Sampling};
use crate::input;
use crate::report::explain::Explained;
use crate::report::optimum::Optimized;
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
    #[arg(long, value_name = "FILE", conflicts_with_all = ["top", "method", "time_limit"])]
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
    let given = args.design.as_ref().map(|path| input::load_design(path, &study)).transpose()?;
    let evaluator = Evaluator::new(&study)?;
    if let Some(design) = given {
        return args.print(&evaluator, &evaluator.evaluate(&design, Mttf::All), None);
    }
    let top = args.top.unwrap_or(if study.blocks.len() > MOST_BLOCKS_TO_RANK { 1 } else { RANKED });
    let (optimum, conflict) = optimize::search(args.search, &evaluator, top.into())?;
    let search = Optimized {
        evaluator: &evaluator,
        optimum: &optimum,
        conflict: conflict.as_ref(),
        method: args.search.method,
    };
    match optimum.ending.best() {
        Some(best) => args.print(&evaluator, best, Some(search)),
        None => args.format.print(&search).map(|()| Verdict::Missed),
    }
}

impl Args {
    fn print(
        &self,
        evaluator: &Evaluator,
        evaluation: &Evaluation,
        search: Option<Optimized>,
    ) -> Result<Verdict> {
        messages::warnings(&evaluate::warnings(evaluator, evaluation));
        let usual = Sampling::default();
        let sampling = Sampling {
            samples: self.samples.unwrap_or(usual.samples),
            seed: self.seed.unwrap_or(usual.seed),
        };
        let uncertainty = explain::uncertainty(evaluator, evaluation, sampling)?;
        if uncertainty.is_none() && (self.samples.is_some() || self.seed.is_some()) {
            messages::warnings(&[Diagnostic::new(
                "nothing is drawn, because no part of the design has an `error_factor`",
                "Give parts one, or leave `--samples` and `--seed` out.",
            )]);
        }
        let explanation = &explain::explain(evaluator, evaluation);
        let uncertainty = uncertainty.as_ref();
        self.format.print(&Explained {
            evaluator,
            evaluation,
            search,
            explanation,
            uncertainty,
        })?;
        Ok(evaluation.meets_targets().into())
    }
}
