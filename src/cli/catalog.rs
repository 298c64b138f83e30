//! `bywire catalog`

use super::output::{self, Format, FormatArg};
use crate::cli::column_args::ColumnArgs;
use crate::cli::messages;
use crate::cli::verdict::Verdict;
use crate::diagnostic::{Error, Result};
use crate::library::catalogs::{self, Contents, Topic};
use crate::report::catalog::Parts;
use crate::results::catalog::Shown;

const EXAMPLES: &str = "\
Examples:
  bywire catalog                               everything that is built in
  bywire catalog list part
  bywire catalog show ecu-lockstep
  bywire catalog show parts.xlsx               how your own table is read
  bywire catalog show automotive --yaml > mine.yaml";

/// List and show the built-in parts, buses, profiles and studies, or a catalog of your own
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Args {
    #[command(subcommand)]
    action: Option<Action>,

    #[command(flatten)]
    format: FormatArg,
}

#[derive(clap::Subcommand)]
enum Action {
    /// List what is built in
    #[command(after_help = "Example:\n  bywire catalog list temperature")]
    List {
        /// Only those of this kind
        kind: Option<Topic>,

        #[command(flatten)]
        format: FormatArg,
    },
    /// Show a part, bus, catalog, profile or study
    #[command(after_help = "Example:\n  bywire catalog show profile.csv --kind temperature")]
    Show(Show),
}

#[derive(clap::Args)]
struct Show {
    /// A built-in name, or the path of a catalog or a temperature profile
    name: String,

    /// What it is, where that is not clear [default for a file: catalog]
    #[arg(long)]
    kind: Option<Topic>,

    /// Print it as a YAML file to edit
    #[arg(long, conflicts_with = "format")]
    yaml: bool,

    #[command(flatten)]
    columns: ColumnArgs,

    #[command(flatten)]
    format: FormatArg,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    match args.action.unwrap_or(Action::List { kind: None, format: args.format }) {
        Action::List { kind, format } => format.print(&catalogs::list(kind)?)?,
        Action::Show(show) => show.run()?,
    }
    Ok(Verdict::Met)
}

impl Show {
    fn run(&self) -> Result<()> {
        let Contents { yaml, warnings, shown } =
            catalogs::show(&self.name, self.kind, &self.columns.roles())?;
        messages::warnings(&warnings);
        let unfit = |why: String| Error::new(why, "Leave out `--format`.");
        match (shown, self.format.format) {
            _ if self.yaml => output::print(&yaml),
            (Shown::Parts(study), _) => self.format.print(&Parts(&study)),
            (Shown::Profile(profile), _) => self.format.print(&profile),
            (Shown::Text(_), Format::Table) => output::print(&yaml),
            (Shown::Text(_), Format::Json) => {
                let value: serde_json::Value =
                    serde_saphyr::from_str(&yaml).map_err(|e| unfit(e.to_string()))?;
                output::print(&format!("{value:#}\n"))
            }
            (Shown::Text(noun), Format::Csv) => Err(unfit(format!("a {noun} is not a table"))),
        }
    }
}
