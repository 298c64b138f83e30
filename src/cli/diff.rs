//! `bywire diff`

use super::bom::RateArgs;
use super::output::FormatArg;
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use crate::cli::verdict::Verdict;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::builtin::Kind;
use crate::input::source::Source;
use crate::library::{bom, fmeda, revisions};
use crate::results::{Comparison, Evaluation, Revision};
use crate::study::{Overrides, Study};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  bywire optimize --asil C --format json > c.json
  bywire optimize --asil D --format json > d.json
  bywire diff c.json d.json                        with the figures as saved
  bywire diff a.json b.json c.json                 any number side by side
  bywire diff old.json new.json --study study.yaml
  bywire diff chip-a.xlsx chip-b.xlsx --study study.yaml
  bywire diff old-bom.csv new-bom.csv --rules rules.csv --temperature 85C
  bywire diff old.yaml new.yaml

The exit status is 1 if the last design, sheet or study misses a target.";

/// Compare designs, saved results, sheets, BOMs or studies: what changed, and what that did to each figure
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("study", |study| {
    study.long("study").help("Evaluate the designs in this study, or name its mechanisms that claim a sheet's new modes")
}))]
pub struct Args {
    /// A saved result, an FMEDA sheet, a BOM or a study; with --study, a bare design too
    first: PathBuf,
    /// Those to compare it with. Of sheets, BOMs and studies, one
    #[arg(required = true)]
    others: Vec<PathBuf>,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten, next_help_heading = "The rates of two BOMs")]
    rates: RateArgs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Content {
    Design,
    Table,
    Study,
}

impl Content {
    fn of(path: &Path) -> Result<Self> {
        let source = Source::named(Kind::Study, path).unwrap_or(Source::File(path.into()));
        match &source {
            Source::Builtin(_) => Ok(Self::Study),
            _ if source.is_spreadsheet() => Ok(Self::Table),
            // A pipe can be read only once.
            _ if !path.is_file() => Ok(Self::Design),
            _ => {
                let is_study = source.open()?.read(|top| {
                    Some(top.peek("functions").is_some() && top.peek("meets_targets").is_none())
                })?;
                Ok(if is_study.value { Self::Study } else { Self::Design })
            }
        }
    }
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let content = Content::of(&args.first)?;
    for other in &args.others {
        if Content::of(other)? != content {
            let cause =
                format!("{} and {} are not of one kind", args.first.display(), other.display());
            return Err(Error::new(
                cause,
                "Give results or designs, or two sheets, two BOMs or two studies.",
            ));
        }
    }
    if content != Content::Table && args.rates != RateArgs::default() {
        return Err(Error::new("the flags for rates are for two BOMs", "Leave them out."));
    }
    let (format, study) = (args.format, args.study.clone());
    let revision = match (content, args.others.len()) {
        (Content::Design, _) => return designs(&args),
        (Content::Table, 1) => tables(args)?,
        (Content::Study, 1) => studies(&args)?,
        _ => return Err(Error::new("sheets, BOMs and studies are compared in pairs", "Give two.")),
    };
    study.warn(&revision.warnings)?;
    format.print(&revision).map(|()| revision.meets_targets.into())
}

fn designs(args: &Args) -> Result<Verdict> {
    let paths = || [&args.first].into_iter().chain(&args.others);
    let results: Result<Vec<Evaluation>> = if args.study.study.is_some() {
        let study = args.study.load()?;
        paths().map(|path| study.evaluate(&study.load_design(path)?)).collect()
    } else if args.study.overrides() != Overrides::default() {
        return Err(Error::new("there is no study to change", "Name one with `--study`."));
    } else {
        paths().map(Evaluation::load).collect()
    };
    let (names, results) =
        (Vec::from_iter(paths().map(|path| path.display().to_string())), results?);
    let all = Vec::from_iter(names.iter().map(String::as_str).zip(&results));
    args.format.print(&Comparison::of_several(all[0], all[1], &all[2..]))?;
    Ok(results.last().is_some_and(|last| last.meets_targets).into())
}

/// Tables are sheets if the first can be read as one, and no flag says that they are BOMs.
fn tables(args: Args) -> Result<Revision> {
    let (old, new, overrides) = (&args.first, &args.others[0], args.study.overrides());
    let as_sheet = (args.rates == RateArgs::default()).then(|| fmeda::evaluate(old, &overrides));
    if let Some(Ok(sheet)) = &as_sheet {
        let study = args.study.study.as_ref().map(|_| args.study.load()).transpose()?;
        return revisions::of_sheets(sheet, &fmeda::evaluate(new, &overrides)?, study.as_ref());
    }
    let options =
        args.rates.options(args.study.temperature, args.study.lifetime, &args.study.columns);
    match (bom::rate(old, &options), as_sheet) {
        (Err(as_bom), Some(Err(as_sheet))) if as_bom != as_sheet => {
            let read_as = |noun: &str, error: &Error| {
                let first = &error.diagnostics()[0];
                Diagnostic::new(format!("read as {noun}, {}", first.cause), &first.remedy)
                    .at(&first.place)
            };
            Err(Error::unless_empty(vec![read_as("a sheet", &as_sheet), read_as("a BOM", &as_bom)])
                .err()
                .unwrap_or(as_bom))
        }
        (board, _) => Ok(revisions::of_boards(&board?, &bom::rate(new, &options)?)),
    }
}

fn studies(args: &Args) -> Result<Revision> {
    if args.study.study.is_some() {
        return Err(Error::new(
            "two studies are given, and `--study` names a third",
            "Leave `--study` out.",
        ));
    }
    let [old, new] =
        [&args.first, &args.others[0]].map(|path| Study::load_with(path, &args.study.overrides()));
    let (old, new) = (old?, new?);
    args.study.warn(new.warnings())?;
    args.search.run(new.objective, |options| revisions::of_studies(&old, &new, &options))
}
