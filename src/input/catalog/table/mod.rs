//! A catalog from a spreadsheet, with a row for each grade of each part.

mod columns;
mod doubts;
mod modes;

use super::Catalog;
use super::part::{Entry, MOST_GRADES, bare_part, is_called_illustrative};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Result};
use crate::input::plausible;
use crate::input::sheet::{Marks, judge_shares, uncovered_transients};
use crate::input::table::{Row, Table};
use crate::study::{Failure, Grade, Hour, Part, Rigour, Transient};
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};
use crate::units::{Probability, Rate, money};
use crate::yaml::{Loaded, MOST_WARNINGS};
use columns::{COLUMNS, RESOURCES, SHARES};
pub use doubts::Currency;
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
    /// For whoever cannot use them, unless each is 1.
    pub refusal: Option<Diagnostic>,
}

pub fn load(path: &Path, roles: &ColumnRoles) -> Result<Loaded<Catalog>> {
    let mut table = Table::open(path, COLUMNS, roles)?;
    let has_modes = table.rows().any(|row| row.text("failure mode").is_some());
    if has_modes {
        judge_shares(&mut table)?;
    }
    SHARES.iter().for_each(|column| table.infer_percent(column));
    let groups: FxHashMap<usize, Vec<Row>> =
        modes::groups(&table).into_iter().map(|rows| (rows[0].line(), rows)).collect();
    let marks = Marks::of(&table)?;
    let (mut entries, mut warnings) = (IndexMap::<&str, Entry>::new(), Vec::new());
    let (mut first_rows, mut above) = (Vec::new(), None);
    table.read_rows(|row| {
        above = row.text("part").or(above.filter(|_| row.text("failure mode").is_some()));
        let Some(rows) = groups.get(&row.line()) else { return Ok(()) };
        let name = row.required("part", Ok(above))?;
        first_rows.extend((!entries.contains_key(name)).then_some(row));
        let rate = rate(&table, row)?;
        if entries.len() == MOST_PARTS && !entries.contains_key(name) {
            let cause = format!("the table has over {MOST_PARTS} parts");
            return Err(Diagnostic::new(cause, "Split it."));
        }
        let entry = entries.entry(name).or_insert_with(|| Entry {
            part: Part { failure: Failure::Rate(rate), ..bare_part(name, row.place()) },
            uses: Vec::new(),
        });
        let name = row.text("grade").map(String::from);
        let grade = Grade { rate: name.is_some().then_some(rate), name, ..grade(row)? };
        add_grade(&mut entry.part, grade, rate)?;
        if row.text("failure mode").is_some() {
            modes::add(marks, &mut entry.part, rows)?;
        } else {
            add_coverages(&mut entry.part, row)?;
        }
        rows.iter().try_for_each(|&row| add_details(entry, row))?;
        let low = |key| plausible::doubt_near_one(key, share(row, key).ok()??);
        let doubts = [plausible::doubt_rate(rate), low("coverage"), low("latent_coverage")];
        let doubts =
            doubts.into_iter().flatten().take(MOST_WARNINGS.saturating_sub(warnings.len()));
        warnings.extend(doubts.map(|doubt| doubt.at(&row.place())));
        Ok(())
    })?;
    let entries: Vec<Entry> = entries.into_values().collect();
    doubts::check_names(&entries)?;
    doubts::check_totals(&table)?;
    if let Some(column) = modes::COLUMNS.iter().find(|column| !has_modes && table.is_filled(column))
    {
        let title = quoted(table.title(column).unwrap_or(column));
        let cause = format!("the column {title} is about failure modes, but no row has one");
        let ignore = table.flag_to_ignore(column);
        let remedy = format!("Add a column `failure mode`, or leave it out with {ignore}.");
        return Err(Diagnostic::new(cause, remedy).at(&table.header_place()).into());
    }
    warnings.extend(doubts::blank_coverages(&table, &entries));
    warnings.extend(uncovered_transients(&table));
    let quantities = table.title("quantity").map(|title| quantities(&table, title, &first_rows));
    let currency = doubts::currency(&table)?;
    Ok(table.loaded(path, Catalog { description: None, entries, quantities, currency }, warnings))
}

fn quantities(table: &Table, title: &str, rows: &[Row]) -> Quantities {
    let count =
        |row: &Row| Ok(row.required("quantity", row.whole("quantity", 0..=1_000_000))? as u32);
    let several = table.rows().find(|row| row.text("quantity").is_some_and(|count| count != "1"));
    let refusal = several.map(|row| {
        let cause = format!(
            "the column {} has quantities, but each row is read as one unit, with that unit's price and rate",
            quoted(title)
        );
        let remedy = format!(
            "For a board, `bywire init --parts` writes an assembly with them. To leave them out, add \
             {}, or in a study `columns: {{ignore: {}}}`.",
            table.flag_to_ignore("quantity"),
            serde_json::json!(title),
        );
        Diagnostic::new(cause, remedy).at(&row.place())
    });
    Quantities { title: title.into(), counts: rows.iter().map(count).collect(), refusal }
}

/// What a row says of its grade, but for its name and its rate.
fn grade(row: Row) -> Parsed<Grade> {
    let cost = cost(row)?;
    let level = |text: &str| {
        if text.eq_ignore_ascii_case("none") {
            Ok(Rigour::Flawless)
        } else {
            plausible::developed_to(text).map(Rigour::Level)
        }
    };
    let breaks = Vec::from_iter(
        row.whole("from_volume", 1..=u32::MAX.into())?.map(|from| (from as u32, cost)),
    );
    Ok(Grade { breaks, asil: row.parse("asil", level)?, ..Grade::only(cost) })
}

/// The price of one unit.
fn cost(row: Row) -> Parsed<f64> {
    let pack = row.parse("price_unit", |text| {
        let cause = || format!("{} is not a number of pieces", quoted(text));
        money::pack_size(text).ok_or_else(|| Diagnostic::new(cause(), "Write one such as 100."))
    })?;
    Ok(row.required("cost", row.plain("cost", plausible::amount))? / pack.unwrap_or(1.0))
}

/// From the rate, or else the MTBF. Where both are given, they must agree.
fn rate(table: &Table, row: Row) -> Parsed<Rate> {
    for (column, example) in [("fit", "Failure rate (FIT)"), ("mtbf", "MTBF (h)")] {
        let is_needed = column == "fit" || row.text("fit").is_none();
        if is_needed && row.lacks_unit(column) {
            let cause = format!("{} has no unit", quoted(row.text(column).unwrap_or_default()));
            let remedy = format!("Put the unit in the title: `{example}`.");
            return Err(row.fault(column, Diagnostic::new(cause, remedy)));
        }
    }
    let given = row.quantity("fit", plausible::rate)?;
    let mtbf = row.quantity("mtbf", |text| {
        plausible::rate(&format!("{:e} /h", 1.0 / parse::positive_hours(text)?.0))
    });
    let mtbf = if given.is_none() { mtbf? } else { mtbf.ok().flatten() };
    let column = if table.has("fit") { "fit" } else { "mtbf" };
    let rate = row.required(column, Ok(given.or(mtbf)))?;
    if mtbf.is_some_and(|mtbf| (rate.0 / mtbf.0 - 1.0).abs() > ROUNDED_MTBF) {
        let ignore = table.flag_to_ignore("mtbf");
        let remedy = format!("Correct one of them, or leave the MTBF out with {ignore}.");
        return Err(Diagnostic::new("the rate and the MTBF disagree", remedy));
    }
    Ok(rate)
}

/// A row that repeats a grade may give its price from another volume on.
fn add_grade(part: &mut Part, grade: Grade, rate: Rate) -> Parsed<()> {
    let name = quoted(&part.name);
    let has_rate =
        matches!(part.failure, Failure::Rate(first) if grade.name.is_some() || first == rate);
    if let (Some(known), &[price]) =
        (part.grades.iter_mut().find(|known| known.name == grade.name), &grade.breaks[..])
        && !known.breaks.is_empty()
    {
        let is_same = has_rate
            && known.rate == grade.rate
            && grade.asil.is_none_or(|asil| known.asil == Some(asil));
        let Some(at) = known
            .breaks
            .binary_search_by_key(&price.0, |&(from, _)| from)
            .err()
            .filter(|_| is_same)
        else {
            let cause = format!(
                "{name} is listed again with the same volume, or with another rate or level"
            );
            return Err(Diagnostic::new(
                cause,
                "Let the rows of its price breaks differ only in volume and price.",
            ));
        };
        known.breaks.insert(at, price);
        known.cost = known.breaks[0].1;
        return Ok(());
    }
    if grade.name.is_none() {
        part.asil = grade.asil;
    }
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
        |column| share(row, column).map(|metric| metric.filter(|_| row.text("coverage").is_none()));
    let (spfm, lfm) = (metric("spfm")?, metric("lfm")?);
    check_metrics(row)?;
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

/// Refuses a supplier's metric that is worse than the coverage which is read in its place.
fn check_metrics(row: Row) -> Parsed<()> {
    const ROUNDED: f64 = 1e-3;
    for (metric, coverage) in [("spfm", "coverage"), ("lfm", "latent_coverage")] {
        if let (Some(stated), Some(read)) = (share(row, metric)?, share(row, coverage)?)
            && stated.value() < read.value() - ROUNDED
        {
            let cause =
                format!("the metric is below the `{coverage}`, which would give a better one");
            return Err(
                row.fault(metric, Diagnostic::new(cause, "Correct one of them, or empty it."))
            );
        }
    }
    Ok(())
}

/// What else belongs to the part, and that its rows give once or agree on.
fn add_details(entry: &mut Entry, row: Row) -> Parsed<()> {
    let part = &mut entry.part;
    agree(row, "min_cycle", &mut part.min_cycle, row.quantity("min_cycle", parse::span)?)?;
    let transient = row.quantity("transient fit", plausible::rate)?;
    let coverage = share(row, "transient coverage")?.unwrap_or(Probability::ZERO);
    let transient =
        transient.map(|rate| Transient { rate, safe_fraction: Probability::ZERO, coverage });
    agree(row, "transient fit", &mut part.transient, transient)?;
    let mut per =
        Some(part.per).filter(|&per| per == Hour::Calendar || part.place.line != Some(row.line()));
    agree(row, "rate_per", &mut per, row.parse("rate_per", plausible::hour)?)?;
    part.per = per.unwrap_or(Hour::Operating);
    let error_factor = row.plain("error_factor", plausible::error_factor)?;
    agree(row, "error_factor", &mut part.error_factor, error_factor)?;
    agree(row, "family", &mut part.family, row.text("family").map(Into::into))?;
    let mut fails_silent = part.fails_silent.then_some(true);
    agree(row, "fails_silent", &mut fails_silent, row.parse("fails_silent", parse::flag)?)?;
    let mut development = Some(part.development_cost).filter(|&cost| cost > 0.0);
    agree(
        row,
        "development_cost",
        &mut development,
        row.plain("development_cost", plausible::amount)?,
    )?;
    (part.fails_silent, part.development_cost) =
        (fails_silent == Some(true), development.unwrap_or(0.0));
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
