//! `bywire upgrade`

use super::output::FormatArg;
use super::verdict::Verdict;
use crate::diagnostic::Result;
use crate::files::write_files;
use crate::library::upgrade;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire upgrade study.yaml
  bywire upgrade *.yaml";

/// Write into files of an earlier release the values that it took for granted
///
/// Each file is changed in place, and so is a catalog or a route that it names, where that needs
/// it. Comments and layout stay. If one file cannot be upgraded, none is changed.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Studies, catalogs, profiles or designs
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    format: FormatArg,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let upgrade = upgrade::plan(&args.files)?;
    let changed = upgrade.files.iter().filter(|file| !file.written.is_empty());
    write_files(changed.map(|file| (file.path.clone(), file.text.as_bytes())), &[] as &[PathBuf])?;
    args.format.print(&upgrade).map(|()| Verdict::Met)
}
