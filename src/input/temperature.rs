//! Temperature profiles: in place, built in, or from a YAML file or a table.

use super::builtin::Kind;
use super::plausible;
use super::source::Source;
use super::table::{Column, Row, Table, file_and_sheet};
use crate::diagnostic::{Diagnostic, Result};
use crate::study::Phase;
use crate::units::parse::{self, Parsed};
use crate::units::{Celsius, spelling};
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

const COLUMNS: &[Column] = &[
    Column::number(&["temperature", "temp", "ambient temperature", "ambient", "at"]),
    Column::number(&["share", "time share", "fraction", "percent", "duration", "hours", "time"]),
];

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
pub fn load_named(text: &str) -> Result<Loaded<Profile>> {
    if !is_temperature(text) {
        return load(&Source::find(Kind::Temperature, text, Path::new(""))?);
    }
    let at = plausible::temperature(text)?;
    let warnings = plausible::doubt_temperature(at).into_iter().collect();
    Ok(Loaded { value: Profile::steady(at), warnings, files: Vec::new() })
}

pub fn load(source: &Source) -> Result<Loaded<Profile>> {
    let mut loaded = match source.table() {
        Some(path) => from_table(path)?,
        None => source.open()?.read(read_file)?,
    };
    loaded.value.name = Some(source.name());
    Ok(loaded)
}

/// Reads a mission's `temperature`.
pub fn read(node: Node) -> Option<Profile> {
    match node.as_text() {
        Some(text) if !is_temperature(text) => node.absorb(load(&node.source(Kind::Temperature)?)),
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
    let by_hand = json!({"version": 1, "temperature": write_phases(&profile.phases)});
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
        "description": "One temperature, shares, a built-in profile or a path. Default: 25 C.",
        "anyOf": [builtin_or_path(Kind::Temperature), phases_schema(), titled],
    })
}

fn check_length(phases: usize) -> Parsed<()> {
    if phases > MOST_PHASES {
        let cause = format!("the profile has over {MOST_PHASES} temperatures");
        return Err(Diagnostic::new(cause, "Group them into bands."));
    }
    Ok(())
}

fn checked(phases: Vec<Phase>) -> Parsed<Profile> {
    check_length(phases.len())?;
    let sum: f64 = phases.iter().map(|phase| phase.share).sum();
    if (sum - 1.0).abs() > SUM_TOLERANCE {
        let percent = (sum * 1e8).round() / 1e6;
        let cause = format!("the shares sum to {percent} %, not 100 %");
        return Err(Diagnostic::new(cause, "Correct them, or add the missing temperature."));
    }
    Ok(Profile { phases, ..Profile::default() })
}

fn from_table(path: &Path) -> Result<Loaded<Profile>> {
    let table = Table::open(path, COLUMNS)?;
    check_length(table.rows().len()).map_err(|error| error.at(&table.header_place()))?;
    let shares = shares(&table)?;
    let mut warnings = Vec::new();
    let temperatures = table.read_rows(|row| {
        let at =
            row.required("temperature", row.quantity("temperature", plausible::temperature))?;
        warnings.extend(plausible::doubt_temperature(at).map(|doubt| doubt.at(&row.place())));
        Ok(at)
    })?;
    let phases = shares.into_iter().zip(temperatures).map(|(share, at)| Phase { share, at });
    let value = checked(phases.collect()).map_err(|error| error.at(&table.header_place()))?;
    Ok(Loaded { value, warnings, files: vec![file_and_sheet(path).0] })
}

/// The column holds shares, times, or bare numbers that sum to 100.
fn shares(table: &Table) -> Result<Vec<f64>> {
    let all = |reader: &dyn Fn(Row) -> Parsed<Option<f64>>| {
        table.read_rows(|row| row.required("share", reader(row)))
    };
    let times = all(&|row| row.quantity("share", |text| parse::hours(text).map(|hours| hours.0)));
    if times.is_ok() || table.unit("share").is_some_and(|unit| spelling::TIME.find(unit).is_some())
    {
        let times = times?;
        let is_clock =
            table.title("share").is_some_and(|title| title.to_lowercase().starts_with("time"));
        if is_clock && times.len() > 3 && times.is_sorted_by(|a, b| a < b) {
            let remedy = "Give the time spent at each temperature, in a column titled `duration`.";
            let log =
                Diagnostic::new("the times rise from row to row, like those of a log", remedy);
            return Err(log.at(&table.header_place()).into());
        }
        let total = times.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        return Ok(times.iter().map(|time| time / total).collect());
    }
    let bare = all(&|row| row.number("share"));
    if table.unit("share").is_none() && bare.is_ok_and(|bare| bare.iter().sum::<f64>() > 50.0) {
        return all(&|row| row.plain("share", |text| parse::share(&format!("{text} %"))));
    }
    all(&|row| row.quantity("share", parse::share))
}
