//! Catalogs and profiles: what they hold, and the rates of their parts.
//!
//! ```
//! use bywire::{Overrides, catalogs};
//!
//! let fit = |at| catalogs::rates("automotive", &["ecu-handbook"], &Overrides::default().temperature(at));
//! assert!(fit("85 C")?.parts[0].fit > fit("25 C")?.parts[0].fit);
//! # Ok::<(), bywire::Error>(())
//! ```

pub use crate::results::catalog::{Contents, Item, Listing};
pub use crate::results::parts::Rates;

use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Result, suggest};
use crate::input::builtin::{Builtin, Kind};
use crate::input::source::Source;
use crate::input::{self, catalog, resolved, temperature, typical};
use crate::rates::{self, breakdown};
use crate::results::catalog::Shown;
use crate::study::{Grade, Overrides, Part};
use clap::ValueEnum;
use std::path::Path;

/// A kind of thing that is built in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Topic {
    /// A study
    #[value(alias = "studies")]
    Study,
    /// A catalog of parts and buses
    #[value(alias = "catalogs")]
    Catalog,
    /// A part
    #[value(alias = "parts")]
    Part,
    /// A bus
    #[value(alias = "buses")]
    Bus,
    /// A temperature profile
    #[value(aliases = ["temperatures", "profile", "profiles"])]
    Temperature,
    /// A route through interference
    #[value(alias = "routes")]
    Route,
    /// A class of part with its failure modes' shares, after FMD-91
    #[value(aliases = ["mode", "mode-shares"])]
    Modes,
    /// A usual safety mechanism with its typical coverage, as a suggestion
    #[value(alias = "mechanisms")]
    Mechanism,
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
            Self::Modes => "modes",
            Self::Mechanism => "mechanism",
        }
    }

    /// The kind of file that holds it, unless it is only listed.
    fn kind(self) -> Option<Kind> {
        match self {
            Self::Study => Some(Kind::Study),
            Self::Catalog | Self::Part | Self::Bus => Some(Kind::Catalog),
            Self::Temperature => Some(Kind::Temperature),
            Self::Route => Some(Kind::Route),
            Self::Modes | Self::Mechanism => None,
        }
    }
}

/// The failure rate of the `parts` of a study or a catalog under its mission; of all, if none is named.
pub fn rates(
    name_or_path: impl AsRef<Path>,
    parts: &[&str],
    overrides: &Overrides,
) -> Result<Rates> {
    let study = input::load_parts(name_or_path.as_ref(), overrides)?;
    Error::unless_empty([rates::omissions(&study), input::rated_for::refusals(&study)].concat())?;
    let names = || study.parts.iter().map(|part| part.name.as_str());
    if let Some(unknown) = parts.iter().find(|&&name| names().all(|known| known != name)) {
        return Err(Error::new(format!("unknown part `{unknown}`"), suggest(unknown, names())));
    }
    let shown = study
        .parts
        .iter()
        .enumerate()
        .filter(|(_, part)| parts.is_empty() || parts.contains(&part.name.as_str()));
    let (mission, mut warnings) = (&study.mission, Vec::new());
    let mut each = Vec::new();
    for (id, part) in shown {
        let Some(builds) = study.builds_within(&overrides.grades, id) else {
            each.extend(
                grades(part, &overrides.grades).map(|grade| breakdown(part, grade, mission)),
            );
            continue;
        };
        each.extend(rates::of_assembly(&study, builds.fullest()));
        let cause = format!(
            "`{}` is shown with its cheapest parts, and every mechanism that those allow",
            part.name
        );
        let note = Diagnostic::new(cause, "`bywire report` has the rates of a design.").into_note();
        warnings.extend((builds.count() > 1.0).then_some(note));
    }
    let warnings = [study.warnings.clone(), rates::warnings(&study), warnings].concat();
    Ok(Rates { warnings, ..Rates::of(mission, each) })
}

/// Those of a part's grades that an override leaves. A part that is sold in one grade keeps it.
fn grades<'a>(part: &'a Part, wanted: &'a [String]) -> impl Iterator<Item = &'a Grade> {
    let is_wanted = |name: &str| wanted.iter().any(|typed| typed.trim().eq_ignore_ascii_case(name));
    let all = wanted.is_empty() || part.grades.len() == 1;
    part.grades.iter().filter(move |grade| all || grade.name.as_deref().is_some_and(is_wanted))
}

/// All that a study can name, or all of one kind. Modes and mechanisms are listed only when asked for.
pub fn list(only: Option<Topic>) -> Result<Listing> {
    let listed = |name: &str, description| Item {
        kind: only.map_or("", Topic::word),
        name: name.into(),
        catalog: None,
        description: Some(description),
    };
    let class = |(name, modes): (&str, Vec<(&str, f64)>)| {
        listed(
            name,
            Vec::from_iter(modes.iter().map(|(mode, percent)| format!("{mode} {percent} %")))
                .join(", "),
        )
    };
    let items = match only {
        Some(Topic::Modes) => typical::mode_shares().into_iter().map(class).collect(),
        Some(Topic::Mechanism) => {
            typical::mechanisms().map(|(name, about)| listed(name, about)).collect()
        }
        _ => everything(only)?.into_iter().map(|(_, _, item)| item).collect(),
    };
    Ok(Listing { items })
}

/// What a built-in name or a file holds. A file is a catalog, unless `topic` says otherwise.
pub fn show(name: &str, topic: Option<Topic>, columns: &ColumnRoles) -> Result<Contents> {
    let (topic, source, mut warnings) = find(name, topic)?;
    let (written, shown) = match (topic, &source) {
        (Topic::Part | Topic::Bus | Topic::Catalog, _) => {
            let mut study = input::load_catalog(&source, columns)?;
            warnings.append(&mut study.warnings);
            study
                .parts
                .retain(|part| topic == Topic::Catalog || part.name.eq_ignore_ascii_case(name));
            study.description.take_if(|_| topic != Topic::Catalog);
            (resolved::catalog(&study), Shown::Parts(study.into()))
        }
        (Topic::Temperature, _) => {
            let profile = temperature::load(&source, columns)?;
            warnings.extend(profile.warnings);
            (temperature::write(&profile.value), Shown::Profile(profile.value))
        }
        (Topic::Study | Topic::Route, Source::Builtin(file)) => {
            (Default::default(), Shown::Text(file.kind.noun()))
        }
        (Topic::Modes | Topic::Mechanism, _) => {
            return Err(Error::new(
                "these are only listed",
                format!("Use `bywire catalog list {}`.", topic.word()),
            ));
        }
        (Topic::Study | Topic::Route, Source::File(_)) => {
            let remedy = "Use `bywire check` for a study, and `bywire emi` for a route.";
            return Err(Error::new(
                format!("only a built-in {} can be shown", topic.word()),
                remedy,
            ));
        }
    };
    columns.check_used()?;
    let yaml = match source {
        Source::Builtin(file) if !matches!(topic, Topic::Part | Topic::Bus) => file.text.into(),
        Source::Builtin(_) | Source::File(_) => resolved::yaml(written),
    };
    Ok(Contents { yaml, warnings, shown })
}

/// With a note for each other thing that has the name.
fn find(name: &str, topic: Option<Topic>) -> Result<(Topic, Source, Vec<Diagnostic>)> {
    let all = everything(topic)?;
    let mut named = all.iter().filter(|(_, _, item)| item.name.eq_ignore_ascii_case(name));
    if let Some(&(topic, file, _)) = named.next() {
        let note = |word| {
            Diagnostic::new(
                format!("a {word} has this name too"),
                format!("For that, add --kind {word}."),
            )
            .into_note()
        };
        return Ok((
            topic,
            Source::Builtin(file),
            named.map(|(other, ..)| note(other.word())).collect(),
        ));
    }
    if name.contains(['.', '/', '\\']) || Path::new(name).exists() {
        let topic = topic.filter(|topic| topic.kind() != Some(Kind::Catalog));
        return Ok((topic.unwrap_or(Topic::Catalog), Source::File(name.into()), Vec::new()));
    }
    let names = all.iter().map(|(_, _, item)| item.name.as_str());
    Err(Error::new(format!("nothing built in is named `{name}`"), suggest(name, names)))
}

/// Each built-in item with its topic and its file.
fn everything(only: Option<Topic>) -> Result<Vec<(Topic, &'static Builtin, Item)>> {
    let mut all = Vec::new();
    for &topic in
        Topic::value_variants().iter().filter(|&&topic| only.is_none_or(|only| only == topic))
    {
        for file in topic.kind().into_iter().flat_map(Kind::all) {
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
    let parts = catalog::load(&source, &ColumnRoles::default())?
        .value
        .entries
        .into_iter()
        .map(|entry| entry.part);
    let wanted = parts.filter(|part| part.bus.is_some() == (topic == Topic::Bus));
    let catalog = Some(file.name);
    Ok(wanted
        .map(|part| Item { kind, name: part.name, catalog, description: part.description })
        .collect())
}
