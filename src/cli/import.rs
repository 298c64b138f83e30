//! `bywire import`

use super::verdict::Verdict;
use super::{messages, output};
use crate::diagnostic::Result;
use crate::input::plausible;
use crate::library::fault_trees::{self, Keep};
use crate::units::Hours;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire import tree.xml > study.yaml
  bywire import gates.xml events.xml --lifetime 8000h > study.yaml";

/// Turn an Open-PSA fault tree into a study, on standard output
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The XML files of one model, in the Open-PSA Model Exchange Format
    #[arg(required = true)]
    tree: Vec<PathBuf>,
    /// The mission time [default: that of the tree, else 8760h]
    #[arg(long, value_name = "TIME", value_parser = plausible::lifetime)]
    lifetime: Option<Hours>,
    /// What an event keeps that acts for another time than the mission
    #[arg(long, value_name = "WHAT")]
    keep: Option<Kept>,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kept {
    Rates,
    Probabilities,
}

pub(super) fn run(Args { tree, lifetime, keep, strict }: Args) -> Result<Verdict> {
    let keep = keep.map(|kept| match kept {
        Kept::Rates => Keep::Rates,
        Kept::Probabilities => Keep::Probabilities,
    });
    let imported = fault_trees::import_keeping(&tree, lifetime.map(|time| time.0), keep)?;
    messages::warnings_of("tree", &imported.warnings, strict)?;
    output::print(&imported.yaml).map(|()| Verdict::Met)
}
