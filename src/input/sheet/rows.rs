//! A sheet's rows, each with its rate.

use super::columns::COLUMNS;
use super::components::{self, Component, Layout};
use super::marks::{Marks, judge_shares, share, stated};
use super::results::{self, Printed};
use super::{sorting, totals};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Place, Result};
use crate::input::table::{Row, Sort, Table, mark};
use crate::reliability::UnitRates;
use crate::study::{Effect, RatedFor, Treatment};
use crate::units::Probability;
use crate::units::decimal::quoted;
use crate::units::parse::Parsed;
use crate::yaml::{Loaded, MOST_WARNINGS};
use std::path::Path;

/// How the remark begins that a report writes above the sheet of a function.
pub const WHOLE_DESIGN: &str = "# This is the sheet of a whole design";
const MOST_ROWS: usize = 50_000;
const MOST_ERRORS: usize = 200;

#[derive(Debug, Clone)]
pub struct Sheet {
    pub entries: Vec<Entry>,
    /// Its own results that are kinder than ours.
    pub differences: Vec<Printed>,
    /// The rows that have only a component's name and rate, above its modes.
    pub component_rows: Vec<usize>,
    /// The rows of its totals and metrics.
    pub totals: Vec<usize>,
    /// Those with no rate, mark or designator.
    pub remarks: Vec<usize>,
    /// The mission that `bywire bom` worked its rates out for.
    pub rated_for: RatedFor,
    pub is_of_whole_design: bool,
}

/// One failure mode. Rates are per hour.
#[derive(Debug, Clone)]
pub struct Entry {
    pub component: Option<String>,
    pub mode: String,
    pub rate: f64,
    pub safe_fraction: Probability,
    pub treatment: Treatment,
    pub is_transient: bool,
    pub implies_latent_coverage: bool,
    pub mechanism: Option<String>,
    pub latent_mechanism: Option<String>,
    pub place: Place,
}

impl Entry {
    /// `R3 open`
    pub fn name(&self) -> String {
        self.component.as_ref().map_or(self.mode.clone(), |name| format!("{name} {}", self.mode))
    }

    pub fn line(&self) -> usize {
        self.place.line.unwrap_or_default()
    }

    /// Its single-point or residual rate, and its latent rate.
    pub fn results(&self) -> [f64; 2] {
        let mut rates = UnitRates::default();
        rates.add(self.rate * self.safe_fraction.complement(), self.treatment);
        [rates.uncovered, rates.covered_latent + rates.multi_point_latent]
    }
}

pub fn load(path: &Path, roles: &ColumnRoles) -> Result<Loaded<Sheet>> {
    let mut table = Table::open_sorted(path, COLUMNS, roles, sorting::sort)?;
    let refusal = |table: &Table, cause: &str, remedy: &str| {
        Err(Diagnostic::new(cause, remedy).at(&table.header_place()).into())
    };
    if table.rows().len() > MOST_ROWS {
        return refusal(&table, &format!("the sheet has over {MOST_ROWS} rows"), "Split it.");
    }
    judge_shares(&mut table)?;
    let components = components::of(&table)?;
    let rows = read_modes(&table, &components)?;
    let permanent = || rows.iter().map(|(_, entry)| entry).filter(|entry| !entry.is_transient);
    if !permanent().any(|entry| entry.rate > 0.0 && entry.treatment.effect != Effect::Unrelated) {
        let cause = "no row is a safety-related permanent fault with a rate";
        return refusal(&table, cause, "Check the rates and the marks.");
    }
    let says_no = |(row, _): &(Row, Entry)| row.text("violates").and_then(mark) == Some(false);
    if !rows.iter().any(|(_, entry)| entry.treatment.effect == Effect::Violates)
        && !rows.iter().any(says_no)
    {
        let cause = "no row has the mark of a mode that violates the goal";
        return refusal(
            &table,
            cause,
            "Mark those that do, or name their column with `--column violates=TITLE`.",
        );
    }
    let sums = totals::Sums::of(&table, &rows);
    sums.check_totals()?;
    let differences = results::compare(&table, &rows, &sums, roles)?;
    let mut warnings: Vec<Diagnostic> =
        differences.iter().take(MOST_WARNINGS).map(Printed::warning).collect();
    warnings.extend(uncovered_transients(&table));
    let lines_of = |wanted: &[Sort]| -> Vec<usize> {
        let rows = table.all_rows().filter(|(sort, _)| wanted.contains(sort));
        rows.map(|(_, row)| row.line()).collect()
    };
    let own_top = |component: &Component| {
        Some(component.top.line()).filter(|&line| line != component.modes[0].line())
    };
    let sheet = Sheet {
        rated_for: rated_for(&table)?,
        is_of_whole_design: table.preamble().any(|row| row.label().starts_with(WHOLE_DESIGN)),
        differences,
        component_rows: components.iter().filter_map(own_top).collect(),
        totals: lines_of(&[Sort::Summary]),
        remarks: lines_of(&[Sort::Heading, Sort::Remark, Sort::Comment]),
        entries: rows.into_iter().map(|(_, entry)| entry).collect(),
    };
    Ok(table.loaded(path, sheet, warnings))
}

fn rated_for(table: &Table) -> Parsed<RatedFor> {
    let mut stated = table.rows().filter_map(|row| Some((row, row.text("rated for")?)));
    let Some((first, text)) = stated.next() else { return Ok(RatedFor::new()) };
    if let Some((other, _)) = stated.find(|&(_, other)| other != text) {
        let cause =
            format!("this row's rate is for another mission than that of row {}", first.line());
        return Err(
            Diagnostic::new(cause, "Write the sheet again for one mission.").at(&other.place())
        );
    }
    crate::input::rated_for::parse(text).map_err(|error| {
        let cause = format!("the cell names no mission: {}", error.diagnostics()[0].cause);
        first.fault("rated for", Diagnostic::new(cause, "Put back what `bywire bom` wrote."))
    })
}

/// In the sheet's order. A row with a transient rate beside its permanent one occurs twice.
fn read_modes<'t>(table: &'t Table, components: &[Component<'t>]) -> Result<Vec<(Row<'t>, Entry)>> {
    let (marks, layout) = (Marks::of(table)?, Layout::of(table, components));
    for column in ["fault type", "quantity", "safety related", "transient fit"] {
        if table.has(column) && !table.is_filled(column) {
            return Err(marks.empty_column(column).into());
        }
    }
    let (mut rows, mut errors) = (Vec::new(), Vec::new());
    for component in components {
        match modes_of(table, component, marks, layout) {
            Ok(modes) => rows.extend(modes),
            Err(error) if errors.len() == MOST_ERRORS || errors.contains(&error) => {}
            Err(error) if error.line().is_some() => errors.push(error),
            Err(error) => errors.push(error.at(&component.top.place())),
        }
    }
    Error::unless_empty(errors)?;
    rows.sort_by_key(|(row, _)| row.line());
    Ok(rows)
}

fn modes_of<'t>(
    table: &Table,
    component: &Component<'t>,
    marks: Marks,
    layout: Layout,
) -> Parsed<Vec<(Row<'t>, Entry)>> {
    let mut modes = Vec::new();
    for (&row, rate) in component.modes.iter().zip(component.rates(table, layout)?) {
        let (treatment, implies_latent_coverage) = marks.treatment(component.top, row)?;
        let says_nothing = row.text("failure mode").is_none() && row.text("violates").is_none();
        if says_nothing && treatment.effect == Effect::Safe && marks.can_be_silent() {
            let cause = format!(
                "{} has a rate, but no failure mode and no mark",
                quoted(component.title())
            );
            let remedy = "Add its modes. Call a total `Total`, and start a remark with `#`.";
            return Err(Diagnostic::new(cause, remedy).at(&row.place()));
        }
        let entry = Entry {
            component: component.name.map(Into::into),
            mode: row.text("failure mode").unwrap_or("any").into(),
            rate,
            safe_fraction: share(row, "safe_fraction")?.unwrap_or(Probability::ZERO),
            treatment,
            is_transient: component.is_transient,
            implies_latent_coverage,
            mechanism: stated(row, "mechanism").map(Into::into),
            latent_mechanism: stated(row, "latent_mechanism").map(Into::into),
            place: row.place(),
        };
        modes.push((row, entry));
    }
    if table.has("transient fit") {
        for (index, rate) in component.transient_rates(table, layout)?.into_iter().enumerate() {
            let (row, permanent) = modes[index].clone();
            let coverage = share(row, "transient coverage")?.unwrap_or(Probability::ZERO);
            let treatment = Treatment { coverage, ..permanent.treatment };
            let transient = Entry { rate, treatment, is_transient: true, ..permanent };
            modes.extend((rate > 0.0).then_some((row, transient)));
        }
    }
    Ok(modes)
}

/// The note for a table that has transient rates in a column, and none for their coverage.
pub fn uncovered_transients(table: &Table) -> Option<Diagnostic> {
    let title = table.title("transient fit").filter(|_| !table.has("transient coverage"))?;
    let cause = format!("the faults in the column {} count as uncovered", quoted(title));
    let note = Diagnostic::new(cause, "If they are covered, add a column `transient coverage`.");
    Some(note.at(&table.header_place()).into_note())
}
