//! `bywire schema`

use crate::cli::output;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::library::Schema;

const EXAMPLES: &str = "\
Examples:
  bywire schema > study.schema.json
  bywire schema optimize

Editors that use the YAML language server find it by this first line in a study:
  # yaml-language-server: $schema=study.schema.json";

/// Print the JSON Schema of a file or of a result
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The kind of file, or the command whose result it is
    #[arg(value_enum, default_value_t = Schema::Study)]
    kind: Schema,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    output::print(&args.kind.json()).map(|()| Verdict::Met)
}
