//! `bywire schema`

use super::{Verdict, output};
use crate::diagnostic::Result;
use crate::input::schema;

const EXAMPLES: &str = "\
Example:
  bywire schema > study.schema.json

Editors that use the YAML language server find it by this first line in a study:
  # yaml-language-server: $schema=study.schema.json";

/// Print the JSON Schema of a file, for completion and checks in editors
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The kind of file
    #[arg(value_enum, default_value_t = File::Study)]
    kind: File,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum File {
    Study,
    Catalog,
    Temperature,
    Route,
    Design,
    /// A line of standard error under `--format json`
    Message,
    /// The result of `rate`
    Rate,
    /// The result of `check`
    Check,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let schema = match args.kind {
        File::Study => schema::study(),
        File::Catalog => schema::catalog(),
        File::Temperature => schema::temperature(),
        File::Route => schema::route(),
        File::Design => schema::design(),
        File::Message => schemars::schema_for!(crate::results::Message).into(),
        File::Rate => schemars::schema_for!(crate::results::parts::Rates).into(),
        File::Check => schemars::schema_for!(crate::results::summary::Summary).into(),
    };
    output::print(&format!("{schema:#}\n")).map(|()| Verdict::Met)
}
