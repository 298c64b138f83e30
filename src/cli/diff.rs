//! `bywire diff`

use super::output::FormatArg;
use super::study_args::StudyArgs;
use crate::cli::verdict::Verdict;
use crate::diagnostic::{Error, Result};
use crate::results::{Comparison, Evaluation};
use crate::study::Overrides;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire optimize --asil C --format json > c.json
  bywire optimize --asil D --format json > d.json
  bywire diff c.json d.json                        with the figures as saved
  bywire diff a.json b.json c.json                 any number side by side
  bywire diff old.json new.json --study study.yaml

The exit status is 1 if the last design misses a target.";

/// Compare designs or saved results: what changed, and what that did to each figure
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("study", |study| {
    study.long("study").help("Evaluate the designs in this study. Bare designs need it")
}))]
pub struct Args {
    /// A saved result, or with --study a bare design too
    first: PathBuf,
    /// Those to compare it with
    #[arg(required = true)]
    others: Vec<PathBuf>,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    study: StudyArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let paths = || [&args.first].into_iter().chain(&args.others);
    let results: Result<Vec<Evaluation>> = if args.study.study.is_some() {
        let study = args.study.load()?;
        paths().map(|path| study.evaluate(&study.load_design(path)?)).collect()
    } else if args.study.overrides() != Overrides::default() {
        return Err(Error::new("there is no study to change", "Name one with `--study`."));
    } else {
        paths().map(Evaluation::load).collect()
    };
    let (names, results) = (Vec::from_iter(paths().map(|own| own.display().to_string())), results?);
    let all = Vec::from_iter(names.iter().map(String::as_str).zip(&results));
    args.format.print(&Comparison::of_several(all[0], all[1], &all[2..]))?;
    Ok(results.last().is_some_and(|last| last.meets_targets).into())
}
