//! A catalog from a spreadsheet, with a row for each grade of each part.

use super::part::{Entry, MOST_GRADES, bare_part, is_called_illustrative};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::plausible;
use crate::input::table::{Column, Row, Table, file_and_sheet};
use crate::study::{Failure, Grade, Part};
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};
use crate::units::{Probability, Rate};
use crate::yaml::{Loaded, MOST_WARNINGS};
use indexmap::IndexMap;
use std::path::Path;

const COLUMNS: &[Column] = &[
    Column::text(&["part", "part name", "name", "component", "part number"]),
    Column::text(&["grade", "quality grade", "quality"]).optional(),
    Column::number(&["cost", "unit cost", "price", "unit price"]),
    Column::number(&["fit", "fit rate", "failure rate", "rate", "lambda", "λ"]),
    Column::number(&["coverage", "diagnostic coverage"]).optional(),
    Column::number(&["latent_coverage"]).optional(),
    Column::number(&["safe_fraction"]).optional(),
    Column::number(&["min_cycle"]).optional(),
    Column::number(&["error_factor"]).optional(),
    Column::number(&["weight"]).optional(),
    Column::number(&["mass"]).optional(),
    Column::number(&["power"]).optional(),
    Column::number(&["volume"]).optional(),
    Column::number(&["area"]).optional(),
    Column::text(&["description"]).optional(),
    Column::text(&["source"]).optional(),
];
const MOST_PARTS: usize = 200_000;
/// The columns that become `uses`.
const RESOURCES: [&str; 5] = ["weight", "mass", "power", "volume", "area"];

pub fn load(path: &Path) -> Result<Loaded<Vec<Entry>>> {
    let table = Table::open(path, COLUMNS)?;
    let mut entries: IndexMap<&str, Entry> = IndexMap::new();
    let mut warnings = table.misspelt_titles(COLUMNS);
    table.read_rows(|row| {
        let name = row.required("part", Ok(row.text("part")))?;
        if ["total", "totals", "sum", "summe"]
            .contains(&name.trim_end_matches(':').to_lowercase().as_str())
        {
            return Err(Diagnostic::new("this row looks like a total, not a part", "Remove it."));
        }
        let (grade, rate) = grade(&table, row)?;
        if entries.len() == MOST_PARTS && !entries.contains_key(name) {
            return Err(Diagnostic::new(
                format!("the table has over {MOST_PARTS} parts"),
                "Split it.",
            ));
        }
        let entry = entries.entry(name).or_insert_with(|| Entry {
            part: Part { failure: Failure::Rate(rate), ..bare_part(name, row.place()) },
            uses: Vec::new(),
        });
        add_grade(&mut entry.part, grade)?;
        add_details(entry, row)?;
        let low = |key| plausible::doubt_near_one(key, share(row, key).ok()??);
        let doubts = [plausible::doubt_rate(rate), low("coverage"), low("latent_coverage")];
        let doubts =
            doubts.into_iter().flatten().take(MOST_WARNINGS.saturating_sub(warnings.len()));
        warnings.extend(doubts.map(|doubt| doubt.at(&row.place())));
        Ok(())
    })?;
    let value = entries.into_values().collect();
    Ok(Loaded { value, warnings, files: vec![file_and_sheet(path).0] })
}

fn grade(table: &Table, row: Row) -> Parsed<(Grade, Rate)> {
    let cost = row.required("cost", row.plain("cost", plausible::amount))?;
    let rate = row.required("fit", row.quantity("fit", plausible::rate)).map_err(|error| {
        match table.unit("fit").is_none() && error.cause.ends_with("has no unit") {
            true => {
                Diagnostic::new(error.cause, "Put the unit in the title: `Failure rate (FIT)`.")
            }
            false => error,
        }
    })?;
    let name = row.text("grade").map(String::from);
    Ok((Grade { rate: name.is_some().then_some(rate), name, cost, factor: 1.0 }, rate))
}

fn add_grade(part: &mut Part, grade: Grade) -> Parsed<()> {
    let name = quoted(&part.name);
    let clashes =
        |other: &Grade| other.name == grade.name || other.name.is_none() || grade.name.is_none();
    if part.grades.iter().any(clashes) {
        let cause = format!("{name} is listed again, without a grade of its own in each row");
        return Err(Diagnostic::new(cause, "Remove one row, or give each a different grade."));
    }
    if part.grades.len() == MOST_GRADES {
        return Err(Diagnostic::new(format!("{name} has over {MOST_GRADES} grades"), "Split it."));
    }
    part.grades.push(grade);
    Ok(())
}

/// These belong to the part, so its rows give them once or agree.
fn add_details(entry: &mut Entry, row: Row) -> Parsed<()> {
    let part = &mut entry.part;
    agree(row, "coverage", &mut part.coverage, share(row, "coverage")?)?;
    agree(row, "latent_coverage", &mut part.latent_coverage, share(row, "latent_coverage")?)?;
    agree(row, "min_cycle", &mut part.min_cycle, row.quantity("min_cycle", parse::span)?)?;
    let error_factor = row.plain("error_factor", plausible::error_factor)?;
    agree(row, "error_factor", &mut part.error_factor, error_factor)?;
    let mut safe = Some(part.safe_fraction).filter(|&safe| safe != Probability::ZERO);
    agree(row, "safe_fraction", &mut safe, share(row, "safe_fraction")?)?;
    part.safe_fraction = safe.unwrap_or(Probability::ZERO);
    for (column, text) in [("description", &mut part.description), ("source", &mut part.source)] {
        match (text.as_mut(), row.text(column)) {
            (None, new) => *text = new.map(Into::into),
            (Some(old), Some(new)) if !old.contains(new) => *old = format!("{old}; {new}"),
            _ => {}
        }
    }
    part.illustrative = is_called_illustrative(part);
    for resource in RESOURCES {
        let mut used = entry.uses.iter().find(|(name, _)| name == resource).map(|(_, used)| *used);
        let is_new = used.is_none();
        agree(row, resource, &mut used, row.plain(resource, plausible::amount)?)?;
        entry.uses.extend(used.filter(|_| is_new).map(|used| (resource.into(), used)));
    }
    Ok(())
}

fn share(row: Row, column: &str) -> Parsed<Option<Probability>> {
    row.quantity(column, parse::probability)
}

fn agree<T: PartialEq>(row: Row, column: &str, kept: &mut Option<T>, new: Option<T>) -> Parsed<()> {
    match (&kept, new) {
        (Some(old), Some(new)) if *old != new => {
            let cause = "the value differs from that in an earlier row of this part";
            let remedy = "Make them agree, or list this grade under another part name.";
            return Err(row.fault(column, Diagnostic::new(cause, remedy)));
        }
        (None, new) => *kept = new,
        _ => {}
    }
    Ok(())
}
