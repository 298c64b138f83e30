//! The lines of a BOM, as KiCad, Altium and their kin export them.

use super::class::{self, Class};
use super::designators;
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::input::table::{Column, Row, Table};
use crate::rates::MOST_PIECES;
use crate::units::decimal::{listed, quoted};
use crate::units::parse::Parsed;
use crate::yaml::Loaded;
use rustc_hash::FxHashMap;
use std::path::Path;

#[rustfmt::skip]
const COLUMNS: &[Column] = &[
    Column::text(&[
        "designator", "reference designator", "reference", "refs", "ref", "refdes", "ref des",
        "part reference", "bezeichner", "referenz",
    ]),
    // The designators in Eagle's export, and the value in OrCAD's.
    Column::text(&["part"]).instead_of("designator"),
    Column::number(&["quantity", "qty", "qnty", "quantity per pcb", "qty per board", "count", "anzahl", "menge"]).optional(),
    Column::text(&["value", "val", "designation", "wert"]).optional(),
    Column::text(&["comment"]).optional(),
    Column::text(&["name", "cmp name", "device", "libref", "libpart", "library reference"]).optional(),
    Column::text(&["description", "desc", "part description", "beschreibung"]).optional(),
    Column::text(&["footprint", "pcb footprint", "package", "pattern", "case", "gehäuse"]).optional(),
    Column::text(&[
        "mpn", "manufacturer part number", "manufacturer part number 1", "manufacturer part",
        "mfr part number", "mfr part", "mfg part number", "mfr pn", "mfg pn", "manf", "part number",
        "pn", "herstellernummer",
    ]).optional(),
    Column::text(&["class"]).optional(),
    Column::text(&["dnp", "dnf", "dni", "do not populate", "do not place", "do not fit", "not fitted"]).optional(),
    Column::text(&["fitted", "populate", "populated", "mount", "mounted", "placed", "assemble", "bestückt"]).optional(),
    Column::text(&["exclude from board"]).optional(),
    Column::text(&["config"]).optional(),
    Column::caution(
        &["variant", "dnp", "fitted", "populate"],
        "If it says what is fitted, give it the role `fitted` or `dnp` with `--column ROLE=TITLE`.",
    ),
    Column::caution(&["fit", "failure rate", "mtbf"], "Rates come from the rules alone. Put these there."),
];
const MOST_COMPONENTS: usize = 2_000_000;
/// Each says that a part is not fitted, wherever it stands.
#[rustfmt::skip]
const ABSENT: [&str; 16] = [
    "dnp", "dnf", "dni", "dnm", "nopop", "nofit", "not fitted", "not populated", "not mounted",
    "not placed", "do not fit", "do not populate", "do not place", "do not mount", "do not install",
    "nicht bestückt",
];

/// Components that are alike.
#[derive(Debug, Clone)]
pub struct Line {
    pub place: Place,
    /// The designators as they are written, or else the value.
    pub label: String,
    /// None for such things as the bare board.
    pub designators: Vec<String>,
    pub quantity: u32,
    pub is_fitted: bool,
    pub class: Class,
    pub value: Option<String>,
    pub footprint: Option<String>,
    pub part_number: Option<String>,
    /// The value, and all else that describes it.
    pub words: String,
}

impl Line {
    /// What a rule's `part` is compared with.
    pub fn part(&self) -> impl Iterator<Item = &str> {
        [&self.part_number, &self.value].into_iter().flatten().map(String::as_str)
    }
}

pub fn load(path: &Path, roles: &ColumnRoles) -> Result<Loaded<Vec<Line>>> {
    let table = Table::open(path, COLUMNS, roles)?;
    let column = if table.has("designator") { "designator" } else { "part" };
    let (mut lines, mut skipped, mut repeated) = (Vec::new(), Vec::new(), Vec::new());
    let (mut seen, rows) = (FxHashMap::default(), Vec::from_iter(table.rows()));
    let (mut at, mut taken) = (0, 0);
    table.read_rows(|row| {
        at += 1;
        if at <= taken {
            return Ok(());
        }
        // A long list may go on in the rows below, which hold nothing else.
        let mut label = cell(row, column).unwrap_or_default().to_owned();
        taken = at;
        while let Some(&next) =
            rows.get(taken).filter(|&&next| label.ends_with(',') && is_bare(next, column))
        {
            label += cell(next, column).unwrap_or_default();
            taken += 1;
        }
        match line(row, column, label)? {
            None => skipped.push(row),
            Some(line) if line.is_fitted && is_repeat(&line, &lines, &mut seen)? => {
                repeated.push(row)
            }
            Some(line) => lines.push(line),
        }
        Ok(())
    })?;
    if !lines.iter().any(|line| line.is_fitted) {
        let empty = Diagnostic::new("no component is fitted", "Check that it is a board's BOM.");
        return Err(empty.at(&table.header_place()).into());
    }
    let about = |rows: &[Row], why: &str, remedy: &str| {
        let named =
            listed(rows.iter().map(|row| match cell(*row, column).or(cell(*row, "value")) {
                Some(text) => format!("{} (row {})", quoted(text), row.line()),
                None => format!("row {}", row.line()),
            }));
        Some(Diagnostic::new(format!("skipped {why}: {named}"), remedy).at(&rows.first()?.place()))
    };
    let warnings = [
        about(
            &skipped,
            "for want of designators and a quantity",
            "If it is a part, fill in its row.",
        ),
        about(
            &repeated,
            "because the same parts are listed above",
            "If they are others, rename them.",
        ),
    ];
    Ok(table.loaded(path, lines, warnings.into_iter().flatten().collect()))
}

/// Without KiCad's `~` for nothing, and without the single quotes of some of its scripts.
fn cell<'a>(row: Row<'a>, column: &str) -> Option<&'a str> {
    let text = row.text(column)?;
    let text =
        text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(text).trim();
    Some(text).filter(|text| !["", "~", "-"].contains(text))
}

fn is_bare(row: Row, column: &str) -> bool {
    let others =
        ["quantity", "value", "comment", "part", "name", "footprint", "mpn", "description"];
    others.iter().all(|other| *other == column || cell(row, other).is_none())
}

fn line(row: Row, column: &str, label: String) -> Parsed<Option<Line>> {
    let text = |column: &str| cell(row, column);
    let first =
        |columns: &[&str]| columns.iter().filter(|own| **own != column).find_map(|own| text(own));
    let (value, footprint) = (first(&["value", "comment", "part", "name"]), text("footprint"));
    let expanded = designators::expand(&label).map_err(|error| row.fault(column, error))?;
    let is_described = value.or(footprint).or(text("mpn")).or(text("description")).is_some();
    let is_numbered =
        |all: &Vec<String>| all.iter().any(|own| own.contains(|c: char| !c.is_alphabetic()));
    let designators = match expanded.filter(|all| is_described || is_numbered(all)) {
        Some(designators) => designators,
        None if !is_described || text("quantity").is_none() => return Ok(None),
        None if label.is_empty() => Vec::new(),
        None => {
            let fault = Diagnostic::new(
                format!("{} is no list of designators", quoted(&label)),
                "Write them as in `R1, R2` or `R1-R4`, and remarks in another column.",
            );
            return Err(row.fault(column, fault));
        }
    };
    let stated = quantity(row)?;
    let count = stated.filter(|&count| count > 0).unwrap_or(designators.len() as u32);
    if !designators.is_empty() && count as usize != designators.len() {
        return Err(Diagnostic::new(
            format!("the quantity is {count}, but {} names {}", quoted(&label), designators.len()),
            "Correct one of them. The quantity is that of one board.",
        ));
    }
    let described = ["value", "comment", "part", "name", "description", "mpn"];
    let words = described.iter().filter(|own| **own != column).filter_map(|own| text(own));
    let words = words.collect::<Vec<_>>().join(" ");
    let class = match row.parse("class", class::named) {
        Ok(Some(class)) => class,
        // Some libraries have a `Class` of their own, such as `Passive`.
        _ => class::of(
            designators.first().map_or("", String::as_str),
            &words,
            footprint.unwrap_or_default(),
        ),
    };
    Ok(Some(Line {
        place: row.place(),
        label: if label.is_empty() {
            words.clone()
        } else {
            label.trim_end_matches([',', ' ']).into()
        },
        designators,
        quantity: count,
        is_fitted: is_fitted(row, value)? && stated != Some(0),
        class,
        value: value.map(Into::into),
        footprint: footprint.map(Into::into),
        part_number: text("mpn").map(Into::into),
        words,
    }))
}

/// Also of `'3'` and `3 (DNF)`.
fn quantity(row: Row) -> Parsed<Option<u32>> {
    let Some(text) = cell(row, "quantity") else { return Ok(None) };
    let number = text.split_once('(').filter(|_| says_absent(text)).map_or(text, |own| own.0);
    match number.trim().parse() {
        Ok(count) if count <= MOST_PIECES => Ok(Some(count)),
        _ if says_absent(text) => Ok(Some(0)),
        _ => Ok(row.whole("quantity", 0..=MOST_PIECES.into())?.map(|count| count as u32)),
    }
}

fn says_absent(text: &str) -> bool {
    let lower = text.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let words = Vec::from_iter(words);
    let starts_with = |words: &[&str], phrase: &str| {
        phrase.starts_with(words[0])
            && phrase.split(' ').enumerate().all(|(at, own)| words.get(at) == Some(&own))
    };
    (0..words.len()).any(|at| ABSENT.iter().any(|phrase| starts_with(&words[at..], phrase)))
}

fn is_fitted(row: Row, value: Option<&str>) -> Parsed<bool> {
    let says = |column: &str, absent: bool| {
        let Some(text) = cell(row, column) else { return Ok(false) };
        match text.to_lowercase().as_str() {
            "yes" | "y" | "x" | "1" | "true" | "ja" | "wahr" | "✓" => Ok(absent),
            "no" | "n" | "0" | "false" | "nein" | "falsch" => Ok(!absent),
            "fitted" | "fit" | "populate" | "populated" | "mounted" | "placed" => Ok(false),
            other if says_absent(other) || other.starts_with("exclude") => Ok(true),
            _ => {
                let cause = format!("{} does not say whether the part is fitted", quoted(text));
                Err(row.fault(
                    column,
                    Diagnostic::new(cause, "Write `yes` or `no`, for the whole line."),
                ))
            }
        }
    };
    let is_marked = says("dnp", true)? | says("fitted", false)? | says("exclude from board", true)?;
    let is_called =
        ["value", "comment", "mpn", "config", "quantity"].iter().filter_map(|own| cell(row, own));
    let is_void = value.is_some_and(|text| ["NC", "NP", "NM", "NF", "N/F", "n.b."].contains(&text));
    Ok(!(is_marked || is_void || is_called.chain(value).any(says_absent)))
}

/// Whether the line only lists again what stands above, as the second half of KiCad's grouped
/// export does. A designator that is used for two things is an error.
fn is_repeat(line: &Line, above: &[Line], seen: &mut FxHashMap<String, usize>) -> Parsed<bool> {
    let named = || line.designators.iter().filter(|own| !designators::is_open(own));
    let is_same = |other: &Line| (&other.value, &other.footprint) == (&line.value, &line.footprint);
    let is_listed = |own: &String| seen.get(own).and_then(|&at| above.get(at)).is_some_and(is_same);
    if named().count() == line.designators.len()
        && named().next().is_some()
        && named().all(is_listed)
    {
        return Ok(true);
    }
    for designator in named() {
        if let Some(earlier) = seen.insert(designator.clone(), above.len()) {
            let row = above.get(earlier).unwrap_or(line).place.line.unwrap_or_default();
            let cause = format!("{} is listed twice, first in row {row}", quoted(designator));
            return Err(Diagnostic::new(cause, "Remove one, or export one variant of the board."));
        }
    }
    if seen.len() > MOST_COMPONENTS {
        return Err(Diagnostic::new(
            "the BOM has over two million components",
            "Check its ranges.",
        ));
    }
    Ok(false)
}
