//! Temperature profiles: in place, built in, or from a YAML file or a table.

mod table;

use super::builtin::Kind;
use super::plausible;
use super::source::Source;
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Result};
use crate::study::Phase;
use crate::units::Celsius;
use crate::units::parse::{self, Parsed};
use crate::yaml::{Loaded, Node};
use std::path::Path;

use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use serde_json::{Value, json};

pub const KEYS: Keys<Profile> = keys!(Profile {
    version => version();
    description: TEXT => "Free text.";
    source: TEXT => "Where the figures come from.";
    temperature => json!({"anyOf": [quantity("One temperature", "85 C"), phases_schema()]});
} others { name, phases });
pub const MOST_PHASES: usize = 10_000;
/// How far from 100 % the shares may sum, which allows for thirds with six decimals.
const SUM_TOLERANCE: f64 = 1.5e-6;

/// Shares of the lifetime at each temperature.
#[derive(Debug, Clone, Default)]
pub struct Profile {
    /// That of its file, if it has one.
    pub name: Option<String>,
    pub description: Option<String>,
    pub source: Option<String>,
    pub phases: Vec<Phase>,
}

impl Profile {
    pub fn steady(at: Celsius) -> Self {
        Self { phases: vec![Phase { share: 1.0, at }], ..Self::default() }
    }
}

/// Reads the value of `--temperature`: a temperature, a profile's name or a path.
pub fn load_named(text: &str, roles: &ColumnRoles) -> Result<Loaded<Profile>> {
    if !is_temperature(text) {
        return load(&Source::find(Kind::Temperature, text, Path::new(""))?, roles);
    }
    let at = plausible::temperature(text)?;
    let warnings = plausible::doubt_temperature(at).into_iter().collect();
    Ok(Loaded { value: Profile::steady(at), warnings, files: Vec::new() })
}

pub fn load(source: &Source, roles: &ColumnRoles) -> Result<Loaded<Profile>> {
    let mut loaded = match source.table() {
        Some(path) => from_table(path, roles)?,
        None => source.open()?.read(read_file)?,
    };
    loaded.value.name = Some(source.name());
    Ok(loaded)
}

/// Reads a mission's `temperature`.
pub fn read(node: Node) -> Option<Profile> {
    match node.as_text() {
        Some(text) if !is_temperature(text) => {
            node.absorb(load(&node.source(Kind::Temperature)?, &node.roles()))
        }
        _ if node.peek("phases").is_some() => {
            let fields = node.fields(&["name", "phases"])?;
            Some(Profile { name: fields.string("name"), ..in_place(fields.need("phases")?)? })
        }
        _ => in_place(node),
    }
}

/// Whether `text` is meant as a temperature, rightly typed or not, rather than as a file.
fn is_temperature(text: &str) -> bool {
    let is_file = text.contains(['/', '\\'])
        || Path::new(text)
            .extension()
            .is_some_and(|e| e.to_string_lossy().starts_with(char::is_alphabetic));
    text.starts_with(|c: char| c.is_ascii_digit() || "+-−–.".contains(c)) && !is_file
}

fn read_file(node: Node) -> Option<Profile> {
    let fields = node.file_fields(KEYS.names)?;
    let temperature = fields.need("temperature")?;
    if temperature.as_text().is_some_and(|text| !is_temperature(text)) {
        return temperature.fail("a profile cannot name another file", "List its shares here.");
    }
    Some(KEYS.read(fields, in_place(temperature)?))
}

fn in_place(node: Node) -> Option<Profile> {
    if node.as_text().is_some() {
        return plausible::ambient(node).map(Profile::steady);
    }
    let phases = node.list(|phase| {
        let fields = phase.fields(&["share", "at"])?;
        let share = fields.required("share", parse::share);
        let at = fields.need("at").and_then(plausible::ambient);
        Some(Phase { share: share?, at: at? })
    })?;
    node.accept(checked(phases).map_err(Into::into))
}

/// The profile's file.
pub fn write(profile: &Profile) -> Value {
    let by_hand =
        json!({"version": crate::yaml::VERSION, "temperature": write_phases(&profile.phases)});
    KEYS.write(profile, &Profile::default(), by_hand)
}

pub fn write_phases(phases: &[Phase]) -> Value {
    let at = |phase: &Phase| crate::units::write::temperature(phase.at);
    phases.iter().map(|phase| json!({"share": phase.share, "at": at(phase)})).collect()
}

fn phases_schema() -> Value {
    let at = quantity("The ambient temperature", "85 C");
    list(object(json!({"share": share("The share of the lifetime."), "at": at}), &["share", "at"]))
}

pub fn mission_schema() -> Value {
    let titled = object(
        json!({"name": name("The profile's name."), "phases": phases_schema()}),
        &["phases"],
    );
    json!({
        "description": "One temperature, shares, a built-in profile or a path. Needed where a rate follows it.",
        "anyOf": [builtin_or_path(Kind::Temperature), phases_schema(), titled],
    })
}

fn checked(phases: Vec<Phase>) -> Parsed<Profile> {
    if phases.len() > MOST_PHASES {
        let cause = format!("the profile has over {MOST_PHASES} temperatures");
        return Err(Diagnostic::new(cause, "Group them into bands."));
    }
    let sum: f64 = phases.iter().map(|phase| phase.share).sum();
    if (sum - 1.0).abs() > SUM_TOLERANCE {
        let percent = (sum * 1e8).round() / 1e6;
        let cause = format!("the shares sum to {percent} %, not 100 %");
        return Err(Diagnostic::new(cause, "Correct them, or add the missing temperature."));
    }
    Ok(Profile { phases, ..Profile::default() })
}

fn from_table(path: &Path, roles: &ColumnRoles) -> Result<Loaded<Profile>> {
    let Loaded { value: (phases, place), warnings, files } = table::load(path, roles)?;
    let value = checked(phases).map_err(|error| error.at(&place))?;
    Ok(Loaded { value, warnings, files })
}
