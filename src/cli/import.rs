//! `bywire import`

use super::verdict::Verdict;
use super::{messages, output};
use crate::diagnostic::Result;
use crate::input::plausible;
use crate::library::fault_trees;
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
    /// The mission time [default: that of the tree's exponentials, else 8760h]
    #[arg(long, value_name = "TIME", value_parser = plausible::lifetime)]
    lifetime: Option<Hours>,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
}

pub(super) fn run(Args { tree, lifetime, strict }: Args) -> Result<Verdict> {
    let imported = fault_trees::import(&tree, lifetime.map(|own| own.0))?;
    messages::warnings_of("tree", &imported.warnings, strict)?;
    output::print(&imported.yaml).map(|()| Verdict::Met)
}
