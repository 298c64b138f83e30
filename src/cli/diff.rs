//! `bywire diff`

use super::Verdict;
use super::output::FormatArg;
use super::study_args::StudyArgs;
use crate::diagnostic::{Error, Result};
use crate::evaluate::{Evaluator, Mttf};
use crate::explain::diff::Snapshot;
use crate::input::yaml::Document;
use crate::input::{self, result};
use crate::report::diff::Compared;
use crate::report::json;
use std::path::{Path, PathBuf};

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
    let StudyArgs { study, asil, lifetime, temperature, grade, rate_margin, .. } = &args.study;
    let is_changed = asil.is_some() || lifetime.is_some() || temperature.is_some();
    let [first, second] = if study.is_some() {
        let study = args.study.load()?;
        let evaluator = Evaluator::new(&study)?;
        paths.map(|path| evaluated(&evaluator, path))
    } else if is_changed || !grade.is_empty() || rate_margin.is_some() {
        return Err(Error::new("there is no study to change", "Name one with `--study`."));
    } else {
        paths.map(|path| result::snapshot(Document::open(path)?))
    };
    let (first, second) = (first?, second?);
    args.format.print(&Compared { paths, snapshots: [&first, &second] })?;
    Ok(second.meets_targets.into())
}

/// Goes through the saved form, so that both kinds of input are compared alike.
fn evaluated(evaluator: &Evaluator, path: &Path) -> Result<Snapshot> {
    let evaluation = evaluator.evaluate(&input::load_design(path, evaluator.study)?, Mttf::All);
    let saved = json::evaluation(evaluator, Some(&evaluation)).to_string();
    result::snapshot(Document::parse(&saved, &path.display().to_string(), Path::new(""))?)
}
