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
  bywire diff old.json new.json --study study.yaml

The exit status is 1 if the second design misses a target.";

/// Compare two designs or saved results: what changed, and what that did to each figure
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("study", |study| {
    study.long("study").help("Evaluate both designs in this study. Bare designs need it")
}))]
pub struct Args {
    /// A saved result, or with --study a bare design too
    first: PathBuf,
    /// The one to compare it with
    second: PathBuf,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    study: StudyArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let paths = [args.first.as_path(), &args.second];
    let [first, second] = if args.study.study.is_some() {
        let study = args.study.load()?;
        paths.map(|path| study.evaluate(&study.load_design(path)?))
    } else if args.study.overrides() != Overrides::default() {
        return Err(Error::new("there is no study to change", "Name one with `--study`."));
    } else {
        paths.map(Evaluation::load)
    };
    let names = paths.map(|path| path.display().to_string());
    let comparison = Comparison::new((&names[0], &first?), (&names[1], &second?));
    args.format.print(&comparison)?;
    Ok(comparison.second.meets_targets.into())
}
