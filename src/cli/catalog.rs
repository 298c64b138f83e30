//! `bywire catalog`

use super::Verdict;
use super::output::{self, Format, FormatArg};
use crate::cli::messages;
use crate::diagnostic::{Error, Result, suggest};
use crate::input::builtin::{Builtin, Kind};
use crate::input::source::Source;
use crate::input::{self, catalog, resolved, temperature};
use crate::report::Render;
use crate::report::catalog::{Item, Listing, Parts};
use crate::study::Study;
use clap::ValueEnum;
use serde_json::Value;
use std::path::Path;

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
    format: FormatArg,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Topic {
    #[value(alias = "studies")]
    Study,
    #[value(alias = "catalogs")]
    Catalog,
    #[value(alias = "parts")]
    Part,
    #[value(alias = "buses")]
    Bus,
    #[value(aliases = ["temperatures", "profile", "profiles"])]
    Temperature,
    #[value(alias = "routes")]
    Route,
}

impl Topic {
    fn word(self) -> &'static str {
        match self {
            Self::Study => "study",
            Self::Catalog => "catalog",
            Self::Part => "part",
            Self::Bus => "bus",
            Self::Temperature => "temperature",
            Self::Route => "route",
        }
    }

    /// The kind of file that holds it.
    fn kind(self) -> Kind {
        match self {
            Self::Study => Kind::Study,
            Self::Catalog | Self::Part | Self::Bus => Kind::Catalog,
            Self::Temperature => Kind::Temperature,
            Self::Route => Kind::Route,
        }
    }
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    match args.action.unwrap_or(Action::List { kind: None, format: args.format }) {
        Action::List { kind, format } => {
            format.print(&Listing(
                everything(kind)?.into_iter().map(|(_, _, item)| item).collect(),
            ))?;
        }
        Action::Show(show) => show.run()?,
    }
    Ok(Verdict::Met)
}

/// Each built-in item with its topic and its file.
fn everything(only: Option<Topic>) -> Result<Vec<(Topic, &'static Builtin, Item)>> {
    let mut all = Vec::new();
    for &topic in
        Topic::value_variants().iter().filter(|&&topic| only.is_none_or(|only| only == topic))
    {
        for file in topic.kind().all() {
            all.extend(items(topic, file)?.into_iter().map(|item| (topic, file, item)));
        }
    }
    Ok(all)
}

fn items(topic: Topic, file: &'static Builtin) -> Result<Vec<Item>> {
    let (source, kind) = (Source::Builtin(file), topic.word());
    if !matches!(topic, Topic::Part | Topic::Bus) {
        let read = source
            .open()?
            .read(|top| Some(top.peek("description").and_then(|d| d.text().map(Into::into))))?;
        return Ok(vec![Item {
            kind,
            name: file.name.into(),
            catalog: None,
            description: read.value,
        }]);
    }
    let parts = catalog::load(&source)?.value.entries.into_iter().map(|entry| entry.part);
    let wanted = parts.filter(|part| part.bus.is_some() == (topic == Topic::Bus));
    let catalog = Some(file.name);
    Ok(wanted
        .map(|part| Item { kind, name: part.name, catalog, description: part.description })
        .collect())
}

impl Show {
    fn run(&self) -> Result<()> {
        let (topic, source) = self.find()?;
        match (topic, &source) {
            (Topic::Part | Topic::Bus, _) | (Topic::Catalog, Source::File(_)) => {
                self.parts(topic, &source)
            }
            (_, Source::Builtin(file)) if self.yaml => output::print(file.text),
            (Topic::Catalog, _) => self.parts(topic, &source),
            (Topic::Temperature, _) => {
                let profile = temperature::load(&source)?;
                messages::warnings(&profile.warnings);
                self.print(&profile.value)
            }
            (_, Source::Builtin(file)) => self.as_written(file),
            (_, Source::File(_)) => Err(Error::new(
                format!("only a built-in {} can be shown", topic.word()),
                "Use `bywire check` for a study, and `bywire emi` for a route.",
            )),
        }
    }

    fn find(&self) -> Result<(Topic, Source)> {
        let all = everything(self.kind)?;
        let mut named =
            all.iter().filter(|(_, _, item)| item.name.eq_ignore_ascii_case(&self.name));
        if let Some(&(topic, file, _)) = named.next() {
            for (other, _, _) in named {
                messages::status(&format!(
                    "For the {0} of this name, add --kind {0}.",
                    other.word()
                ));
            }
            return Ok((topic, Source::Builtin(file)));
        }
        if self.name.contains(['.', '/', '\\']) || Path::new(&self.name).exists() {
            let topic = self.kind.filter(|topic| topic.kind() != Kind::Catalog);
            return Ok((topic.unwrap_or(Topic::Catalog), Source::File(self.name.clone().into())));
        }
        let names = all.iter().map(|(_, _, item)| item.name.as_str());
        Err(Error::new(
            format!("nothing built in is named `{}`", self.name),
            suggest(&self.name, names),
        ))
    }

    fn parts(&self, topic: Topic, source: &Source) -> Result<()> {
        let mut study: Study = input::load_catalog(source)?;
        messages::warnings(&study.warnings);
        study
            .parts
            .retain(|part| topic == Topic::Catalog || part.name.eq_ignore_ascii_case(&self.name));
        study.description.take_if(|_| topic != Topic::Catalog);
        self.print(&Parts(&study))
    }

    /// The JSON of what is shown has the form of its file.
    fn print(&self, shown: &impl Render) -> Result<()> {
        if self.yaml {
            output::print(&resolved::yaml(&serde_json::json!(shown.json())))
        } else {
            self.format.print(shown)
        }
    }

    /// A study or a route reads best as its own commented file.
    fn as_written(&self, file: &Builtin) -> Result<()> {
        let unfit = |why: String| Error::new(why, "Leave out `--format`.");
        match self.format.format {
            Format::Table => output::print(file.text),
            Format::Json => {
                let value: Value =
                    serde_saphyr::from_str(file.text).map_err(|e| unfit(e.to_string()))?;
                output::print(&format!("{value:#}\n"))
            }
            Format::Csv => Err(unfit(format!("a {} is not a table", file.kind.noun()))),
        }
    }
}
