//! A catalog from a spreadsheet, with a row for each grade of each part.

mod columns;
mod doubts;
mod modes;

use super::part::{Entry, MOST_GRADES, bare_part, is_called_illustrative};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Result};
use crate::input::plausible;
use crate::input::sheet::judge_shares;
use crate::input::table::{Row, Table};
use crate::study::{Failure, Grade, Hour, Part};
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};
use crate::units::{Probability, Rate, money};
use crate::yaml::{Loaded, MOST_WARNINGS};
use columns::{COLUMNS, RESOURCES, SHARES};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use std::path::Path;

const MOST_PARTS: usize = 200_000;
/// How far a rate and an MTBF beside it may disagree by rounding.
const ROUNDED_MTBF: f64 = 0.05;

/// A table's column of quantities, which only an assembly can use.
#[derive(Debug, Clone)]
pub struct Quantities {
    pub title: String,
    /// For each part.
    pub counts: Parsed<Vec<u32>>,
    /// It says that they are not used, and is among the table's warnings.
    pub warning: Diagnostic,
}

pub fn load(path: &Path, roles: &ColumnRoles) -> Result<Loaded<(Vec<Entry>, Option<Quantities>)>> {
    let mut table = Table::open(path, COLUMNS, roles)?;
    let has_modes = table.rows().any(|row| row.text("failure mode").is_some());
    if has_modes {
        judge_shares(&mut table)?;
    }
    SHARES.iter().for_each(|column| table.infer_percent(column));
    let groups: FxHashMap<usize, Vec<Row>> =
        modes::groups(&table).into_iter().map(|own| (own[0].line(), own)).collect();
    let (mut entries, mut warnings) = (IndexMap::<&str, Entry>::new(), Vec::new());
    let (mut first_rows, mut above) = (Vec::new(), None);
    table.read_rows(|row| {
        above = row.text("part").or(above.filter(|_| row.text("failure mode").is_some()));
        let Some(rows) = groups.get(&row.line()) else { return Ok(()) };
        let name = row.required("part", Ok(above))?;
        first_rows.extend((!entries.contains_key(name)).then_some(row));
        let (rate, rate_doubt) = rate(&table, row)?;
        if entries.len() == MOST_PARTS && !entries.contains_key(name) {
            let cause = format!("the table has over {MOST_PARTS} parts");
            return Err(Diagnostic::new(cause, "Split it."));
        }
        let entry = entries.entry(name).or_insert_with(|| Entry {
            part: Part { failure: Failure::Rate(rate), ..bare_part(name, row.place()) },
            uses: Vec::new(),
        });
        let name = row.text("grade").map(String::from);
        let grade =
            Grade { rate: name.is_some().then_some(rate), name, cost: cost(row)?, factor: 1.0 };
        add_grade(&mut entry.part, grade)?;
        if row.text("failure mode").is_some() {
            modes::add(&table, &mut entry.part, rows)?;
        } else {
            add_coverages(&mut entry.part, row)?;
        }
        rows.iter().try_for_each(|&row| add_details(entry, row))?;
        let low = |key| plausible::doubt_near_one(key, share(row, key).ok()??);
        let doubts = [rate_doubt, low("coverage"), low("latent_coverage")];
        let doubts =
            doubts.into_iter().flatten().take(MOST_WARNINGS.saturating_sub(warnings.len()));
        warnings.extend(doubts.map(|doubt| doubt.at(&row.place())));
        Ok(())
    })?;
    let entries: Vec<Entry> = entries.into_values().collect();
    warnings.extend(doubts::about(&table, &entries));
    let quantities = table.title("quantity").map(|title| quantities(&table, title, &first_rows));
    warnings.extend(quantities.iter().map(|own| own.warning.clone()));
    for title in
        modes::COLUMNS.iter().filter_map(|column| table.title(column)).filter(|_| !has_modes)
    {
        let cause =
            format!("the column {} is ignored, since no row has a failure mode", quoted(title));
        warnings.push(
            Diagnostic::new(cause, "Add a column `failure mode`, or remove it.")
                .at(&table.header_place()),
        );
    }
    Ok(table.loaded(path, (entries, quantities), warnings))
}

fn quantities(table: &Table, title: &str, rows: &[Row]) -> Quantities {
    let count =
        |row: &Row| Ok(row.required("quantity", row.whole("quantity", 0..=1_000_000))? as u32);
    let warning = Diagnostic::new(
        format!(
            "the column {} is ignored: each row is one unit, with that unit's price and rate",
            quoted(title)
        ),
        format!(
            "For a board, `bywire init --parts` writes an assembly with these quantities. To leave it out, add `--column \"ignore={title}\"`."
        ),
    );
    Quantities {
        title: title.into(),
        counts: rows.iter().map(count).collect(),
        warning: warning.at(&table.header_place()),
    }
}

/// The price of one unit.
fn cost(row: Row) -> Parsed<f64> {
    let pack = row.parse("price_unit", |text| {
        let cause = || format!("{} is not a number of pieces", quoted(text));
        money::pack_size(text).ok_or_else(|| Diagnostic::new(cause(), "Write one such as 100."))
    })?;
    Ok(row.required("cost", row.plain("cost", plausible::amount))? / pack.unwrap_or(1.0))
}

/// From the rate, or else the MTBF; with what is in doubt about it.
fn rate(table: &Table, row: Row) -> Parsed<(Rate, Option<Diagnostic>)> {
    let in_title = |example: &'static str| {
        move |error: Diagnostic| match error.cause.ends_with("has no unit") {
            true => {
                Diagnostic::new(error.cause, format!("Put the unit in the title: `{example}`."))
            }
            false => error,
        }
    };
    let given = row.quantity("fit", plausible::rate).map_err(in_title("Failure rate (FIT)"))?;
    let mtbf = row.quantity("mtbf", |text| {
        plausible::rate(&format!("{:e} /h", 1.0 / parse::positive_hours(text)?.0))
    });
    let mtbf = match mtbf.map_err(in_title("MTBF (h)")) {
        Err(error) if given.is_none() => return Err(error),
        read => read.ok().flatten(),
    };
    let column = if table.has("fit") { "fit" } else { "mtbf" };
    let rate = row.required(column, Ok(given.or(mtbf)))?;
    let differs = mtbf.filter(|mtbf| (rate.0 / mtbf.0 - 1.0).abs() > ROUNDED_MTBF).map(|_| {
        Diagnostic::new("the rate and the MTBF disagree; the rate is read", "Correct one of them.")
    });
    Ok((rate, differs.or_else(|| plausible::doubt_rate(rate))))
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

/// These belong to the part, so its rows give them once or agree. A supplier's metrics stand in for
/// coverages that are not given, and take in the safe faults.
fn add_coverages(part: &mut Part, row: Row) -> Parsed<()> {
    let metric =
        |column| share(row, column).map(|own| own.filter(|_| row.text("coverage").is_none()));
    let (spfm, lfm) = (metric("spfm")?, metric("lfm")?);
    agree(row, "coverage", &mut part.coverage, share(row, "coverage")?.or(spfm))?;
    agree(
        row,
        "latent_coverage",
        &mut part.latent_coverage,
        share(row, "latent_coverage")?.or(lfm),
    )?;
    let mut safe = Some(part.safe_fraction).filter(|&safe| safe != Probability::ZERO);
    agree(
        row,
        "safe_fraction",
        &mut safe,
        share(row, "safe_fraction")?.filter(|_| spfm.is_none()),
    )?;
    part.safe_fraction = safe.unwrap_or(Probability::ZERO);
    Ok(())
}

/// Likewise.
fn add_details(entry: &mut Entry, row: Row) -> Parsed<()> {
    let part = &mut entry.part;
    agree(row, "min_cycle", &mut part.min_cycle, row.quantity("min_cycle", parse::span)?)?;
    let mut per =
        Some(part.per).filter(|&per| per == Hour::Calendar || part.place.line != Some(row.line()));
    agree(row, "rate_per", &mut per, row.parse("rate_per", plausible::hour)?)?;
    part.per = per.unwrap_or(Hour::Operating);
    let error_factor = row.plain("error_factor", plausible::error_factor)?;
    agree(row, "error_factor", &mut part.error_factor, error_factor)?;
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
