//! A temperature profile from a table, without the phases in which the power is off.

use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::input::plausible;
use crate::input::table::{Column, Row, Table, words};
use crate::study::Phase;
use crate::units::decimal::{listed, quoted};
use crate::units::parse::{self, Parsed};
use crate::units::{Celsius, spelling};
use crate::yaml::Loaded;
use std::path::Path;

#[rustfmt::skip]
const COLUMNS: &[Column] = &[
    Column::number(&[
        "temperature", "temp", "ambient temperature", "ambient", "at", "ta", "tamb", "t ambient",
        "operating temperature", "board temperature", "case temperature", "tc", "tcase",
        "junction temperature", "tj", "t junction", "temperatur", "t",
    ]).phrases(&["temperature"]),
    Column::number(&[
        "operating hours", "operating time", "on time", "power on hours", "betriebsstunden",
        "share", "time share", "fraction", "percent", "percentage", "distribution", "anteil",
        "duration", "dauer", "hours", "time",
    ]).called("share"),
    Column::text(&[
        "power", "on off", "powered", "power state", "state", "status", "operating state",
        "operating", "ignition", "active", "operating mode", "mode", "zustand",
    ]).optional(),
    Column::text(&[
        "phase", "mission phase", "condition", "use case", "scenario", "name", "description",
    ]).optional(),
    Column::caution(
        &["power", "powered", "state", "off", "on", "duty", "parked"],
        "Every row counts as operating time, unless a column `power` says `off`.",
    ),
    Column::caution(
        &["rise", "delta", "heating", "cycles"],
        "Only each temperature and its time are read; a part's own rise is its `self_heating`.",
    ),
];
const OFF: &str =
    "off parked unpowered storage stored dormant inactive passive non not aus geparkt";
/// The power may be on or off in these.
const UNCLEAR: &str = "parking standby sleep idle transport";
/// Words that may stand beside those, as `road` may not beside `off`.
const COMPANIONS: &str = "engine ignition power powered key vehicle car ecu operating operation \
    operational in use at day night overnight garage outside outdoor indoor summer winter hot cold \
    sun time phase mode state and";

/// The phases, and the place for a fault in their sum.
pub fn load(path: &Path, roles: &ColumnRoles) -> Result<Loaded<(Vec<Phase>, Place)>> {
    let table = Table::open(path, COLUMNS, roles)?;
    let mut warnings = Vec::new();
    let temperatures = table.read_rows(|row| {
        let at =
            row.required("temperature", row.quantity("temperature", plausible::temperature))?;
        warnings.extend(plausible::doubt_temperature(at).map(|doubt| doubt.at(&row.place())));
        Ok(at)
    })?;
    let shares = shares(&table, &temperatures)?;
    let rows = table.rows().zip(shares.into_iter().zip(temperatures));
    let rows = rows.map(|(row, (share, at))| (row, Phase { share, at }));
    let (off, on): (Vec<_>, Vec<_>) = rows.partition(|&(row, _)| is_off(row));
    let sum = |rows: &[(Row, Phase)]| rows.iter().map(|(_, phase)| phase.share).sum::<f64>();
    if sum(&on) == 0.0 && !off.is_empty() {
        let refusal = Diagnostic::new("the power is off in every row", "Add the operating phases.");
        return Err(refusal.at(&table.header_place()).into());
    }
    let remedy = "A lifetime is operating time. To keep a row, write `on` in a column `power`.";
    let left_out = about(&off, "left out, as the power is off", remedy);
    warnings.extend(left_out.map(|one| if table.has("power") { one.into_note() } else { one }));
    let unclear: Vec<_> = on.iter().filter(|&&(row, _)| is_unclear(row)).copied().collect();
    let remedy = "Write `on` or `off` in a column `power`.";
    if let Some(error) = about(&unclear, "the power may be on or off in", remedy) {
        return Err(error.into());
    }
    // Shares may be those of the calendar, or of the operating time alone.
    let is_whole = off.is_empty() || (sum(&on) - 1.0).abs() < 1e-6;
    let scale = if is_whole { 1.0 } else { (sum(&on) + sum(&off)) / sum(&on) };
    let phases = on.iter().map(|&(_, phase)| Phase { share: phase.share * scale, ..phase });
    Ok(table.loaded(path, (phases.collect(), table.header_place()), warnings))
}

fn about(rows: &[(Row, Phase)], what: &str, remedy: &str) -> Option<Diagnostic> {
    let named = rows.iter().map(|(row, _)| {
        let label = row.text("phase").or(row.text("power")).unwrap_or_default();
        format!("{} (row {})", quoted(label), row.line())
    });
    Some(Diagnostic::new(format!("{what}: {}", listed(named)), remedy).at(&rows.first()?.0.place()))
}

/// A plain yes or no under `power` decides; failing that, the words there or in the phase's name.
fn stated_power(row: Row) -> Option<bool> {
    match row.text("power")?.to_lowercase().as_str() {
        "1" | "y" | "x" | "an" | "ein" | "ja" => Some(true),
        "0" | "n" | "nein" => Some(false),
        text => parse::flag(text).ok(),
    }
}

fn is_off(row: Row) -> bool {
    stated_power(row).map_or_else(|| labels(row).any(|label| says(label, OFF)), |is_on| !is_on)
}

fn is_unclear(row: Row) -> bool {
    let has = |label: &str, list| words(label).iter().any(|word| among(list, word));
    stated_power(row).is_none() && labels(row).any(|label| has(label, UNCLEAR) || has(label, OFF))
}

fn labels(row: Row<'_>) -> impl Iterator<Item = &str> {
    ["power", "phase"].into_iter().filter_map(move |column| row.text(column))
}

/// Whether `label` has a word of `list`, and none that might change its meaning.
fn says(label: &str, list: &str) -> bool {
    let words = words(label);
    let is_known = |word: &String| [list, UNCLEAR, COMPANIONS].iter().any(|all| among(all, word));
    words.iter().any(|word| among(list, word)) && words.iter().all(is_known)
}

fn among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

/// The column holds shares, times, or bare numbers that sum to 100.
fn shares(table: &Table, temperatures: &[Celsius]) -> Result<Vec<f64>> {
    let all = |reader: &dyn Fn(Row) -> Parsed<Option<f64>>| {
        table.read_rows(|row| row.required("share", reader(row)))
    };
    let times = all(&|row| row.quantity("share", |text| parse::hours(text).map(|hours| hours.0)));
    if times.is_ok() || table.unit("share").is_some_and(|unit| spelling::TIME.find(unit).is_some())
    {
        let times = times?;
        if table.known_as("share") == Some("time") && is_log(&times, temperatures) {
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

/// A profile that is sorted by temperature may have rising times too, but they are not a clock's.
fn is_log(times: &[f64], temperatures: &[Celsius]) -> bool {
    if times.len() <= 3 || !times.is_sorted_by(|a, b| a < b) {
        return false;
    }
    let is_sorted =
        temperatures.is_sorted_by(|a, b| a < b) || temperatures.is_sorted_by(|a, b| a > b);
    let step = times[1] - times[0];
    let is_even = times.windows(2).all(|pair| ((pair[1] - pair[0]) / step - 1.0).abs() < 0.01);
    !is_sorted || is_even || times[0] == 0.0
}
