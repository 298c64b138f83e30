//! `bywire rate`

use super::Verdict;
use super::output::FormatArg;
use super::study_args::StudyArgs;
use crate::cli::messages;
use crate::diagnostic::{Error, Result, suggest};
use crate::rates::{self, breakdown};
use crate::results::parts::Rates;
use crate::study::{Grade, Part};

const EXAMPLES: &str = "\
Examples:
  bywire rate d2cyber                     a core, with the handbook's factors
  bywire rate study.yaml --temperature 85C
  bywire rate automotive --part ecu-handbook --grade S";

/// Show each part's failure rate under the mission, with its factors
///
/// STUDY may also be a catalog.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Show only these parts
    #[arg(long, value_name = "NAME")]
    part: Vec<String>,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    study: StudyArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let study = args.study.load_parts()?;
    let names = || study.parts.iter().map(|part| part.name.as_str());
    if let Some(unknown) = args.part.iter().find(|&name| names().all(|known| known != name)) {
        return Err(Error::new(format!("unknown part `{unknown}`"), suggest(unknown, names())));
    }
    messages::warnings(&rates::warnings(&study));
    let shown =
        study.parts.iter().filter(|part| args.part.is_empty() || args.part.contains(&part.name));
    let mission = &study.mission;
    let parts = shown.flat_map(|part| {
        grades(part, &args.study.grade).map(move |grade| breakdown(part, grade, mission))
    });
    args.format.print(&Rates::of(mission, parts))?;
    Ok(Verdict::Met)
}

/// Those of a part's grades that `--grade` leaves. A part that is sold in one grade keeps it.
fn grades<'a>(part: &'a Part, wanted: &'a [String]) -> impl Iterator<Item = &'a Grade> {
    let is_wanted = |name: &str| wanted.iter().any(|typed| typed.trim().eq_ignore_ascii_case(name));
    let all = wanted.is_empty() || part.grades.len() == 1;
    part.grades.iter().filter(move |grade| all || grade.name.as_deref().is_some_and(is_wanted))
}
