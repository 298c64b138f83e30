//! `bywire sweep`

use super::output::FormatArg;
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use crate::cli::verdict::Verdict;
use crate::diagnostic::{Error, Result};
use crate::library::Axis;
use crate::report::InStudy;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire sweep --over asil                         what each level costs
  bywire sweep power-steering --over layout        each architecture side by side
  bywire sweep d2cyber --over lifetime --values 1y,2y,4y,8y
  bywire sweep study.yaml --over temperature --values 25C,85C,hot --design best.json
  bywire sweep study.yaml --over parts.mcu.cost --values 8,10,12,14";

/// Vary any value of a study: the best design, or a given one, at each value
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// What to vary: lifetime, temperature, grade, asil, volume, a decision, or a path as --set takes it
    #[arg(long, value_name = "SETTING")]
    over: String,
    /// Its values, such as 1y,2y or 25C,hot or 10,12 [default: a usual range, unless it is a path]
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    values: Vec<String>,
    /// Evaluate this design at each value instead of searching. May be given several times
    #[arg(long, value_name = "FILE", conflicts_with = "method")]
    design: Vec<PathBuf>,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let axis = Axis::named(&args.over);
    refuse_if_fixed(&axis, &args.study)?;
    let study = args.study.load()?;
    let load = |path: &PathBuf| Ok((path.display().to_string(), study.load_design(path)?));
    let designs: Vec<_> = args.design.iter().map(load).collect::<Result<_>>()?;
    let designs: Vec<_> = designs.iter().map(|(name, design)| (name.as_str(), design)).collect();
    let values: Vec<&str> = args.values.iter().flat_map(|list| split(list)).collect();
    let swept = args
        .search
        .run(study.objective, |options| study.sweep(&axis, &values, &designs, &options))?;
    args.study.warn(&swept.warnings)?;
    args.format.print(&InStudy(&study, &swept))?;
    Ok(swept.meets_targets().into())
}

fn refuse_if_fixed(axis: &Axis, study: &StudyArgs) -> Result<()> {
    let (flag, is_fixed) = match axis {
        Axis::Lifetime => ("lifetime", study.lifetime.is_some()),
        Axis::Temperature => ("temperature", study.temperature.is_some()),
        Axis::Grade => ("grade", !study.grade.is_empty()),
        Axis::Asil => ("asil", study.asil.is_some()),
        Axis::Path(name) if study.choose.iter().any(|entry| entry.0 == *name) => ("choose", true),
        Axis::Path(path) => ("set", study.set.iter().any(|(set, _)| set == path)),
    };
    if is_fixed {
        let cause = format!("`--{flag}` fixes what `--over {}` varies", axis.name());
        return Err(Error::new(cause, "List the values with `--values` instead."));
    }
    Ok(())
}

/// At the commas outside brackets, so that a value may be a list or a mapping.
fn split(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    list.split(move |letter| {
        depth += i32::from("[{".contains(letter)) - i32::from("]}".contains(letter));
        letter == ',' && depth == 0
    })
}
