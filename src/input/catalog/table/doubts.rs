//! What is checked of a parts table as a whole.

use crate::diagnostic::{Diagnostic, Place};
use crate::input::catalog::part::Entry;
use crate::input::table::{Label, Row, Sort, Table, label, mentions_total, number_in};
use crate::study::Part;
use crate::units::decimal::{listed, quoted};
use crate::units::money;
use crate::units::parse::Parsed;
use rustc_hash::FxHashMap;

/// How nearly a total that was rounded equals the sum of its rows.
const ROUNDED_SUM: f64 = 5e-3;

/// The currency of a table's prices, and the first row that shows it.
#[derive(Debug, Clone)]
pub struct Currency {
    /// As the file spells it.
    sign: String,
    place: Place,
}

impl Currency {
    /// Refuses prices in another currency, since nothing is converted.
    pub fn check(&self, other: &Self) -> Parsed<()> {
        let code = |currency: &Self| {
            money::currency(&currency.sign).map_or(currency.sign.clone(), Into::into)
        };
        if code(self) == code(other) {
            return Ok(());
        }
        let file = self.place.file.as_ref().filter(|_| self.place.file != other.place.file);
        let cause = format!(
            "the prices are in several currencies: {} here, and {} in row {}{}",
            other.sign,
            self.sign,
            self.place.line.unwrap_or_default(),
            file.map(|file| format!(" of {file}")).unwrap_or_default(),
        );
        Err(Diagnostic::new(cause, "Convert them to one.").at(&other.place))
    }
}

pub fn currency(table: &Table) -> Parsed<Option<Currency>> {
    let mut first: Option<Currency> = None;
    for row in table.rows() {
        let named = [row.currency("cost"), row.text("currency")];
        let in_title = table.unit("cost").filter(|_| named == [None, None]);
        for sign in named.into_iter().chain([in_title]).flatten() {
            let currency = Currency { sign: sign.into(), place: row.place() };
            first.get_or_insert_with(|| currency.clone()).check(&currency)?;
        }
    }
    Ok(first)
}

/// The notes that name the parts for which a column of coverages is empty.
pub fn blank_coverages(table: &Table, entries: &[Entry]) -> Vec<Diagnostic> {
    let mut notes = Vec::new();
    for column in ["coverage", "latent_coverage"] {
        let Some(title) = table.title(column).filter(|_| table.is_filled(column)) else { continue };
        let lacks_it = |part: &&Part| {
            let stated = if column == "coverage" { part.coverage } else { part.latent_coverage };
            stated.is_none() && part.modes.is_empty()
        };
        let lacking = || entries.iter().map(|entry| &entry.part).filter(lacks_it);
        let Some(first) = lacking().next() else { continue };
        let names = listed(lacking().map(|part| quoted(&part.name)));
        let cause = format!("the column {} is empty for {names}", quoted(title));
        let remedy = "A function with a safety target needs it. Write 0 where that is meant.";
        notes.push(Diagnostic::new(cause, remedy).at(&first.place).into_note());
    }
    notes
}

/// Refuses names that differ only in letter case or spaces.
pub fn check_names(entries: &[Entry]) -> Parsed<()> {
    let mut first_of = FxHashMap::default();
    for Entry { part, .. } in entries {
        let plain: String = part.name.to_lowercase().split_whitespace().collect();
        if let Some(other) = first_of.insert(plain, &part.name) {
            let (first, second) = (quoted(other), quoted(&part.name));
            let cause = format!("{first} and {second} may be one part, or different parts");
            let remedy = "Spell them alike if they are one, and else let them differ in more.";
            return Err(Diagnostic::new(cause, remedy).at(&part.place));
        }
    }
    Ok(())
}

/// The sums of a column's numbers, as they stand and times their quantities.
#[derive(Default, Clone, Copy)]
struct Sum([f64; 2]);

impl Sum {
    fn add(&mut self, row: Row, column: &str) {
        let (number, count) = (figure(row, column).unwrap_or(0.0), figure(row, "quantity"));
        self.0 = [self.0[0] + number, self.0[1] + number * count.unwrap_or(1.0)];
    }

    /// Whether what came after `start` adds up to `total`.
    fn reaches(self, start: Self, total: f64) -> bool {
        (0..2).any(|at| (self.0[at] - start.0[at] - total).abs() <= ROUNDED_SUM * total)
    }
}

fn figure(row: Row, column: &str) -> Option<f64> {
    row.quantity(column, |text| Ok(number_in(text).map(|(number, _)| number))).ok()??
}

/// Refuses a total whose rate is not that of the rows above, and a part that looks like their total.
pub fn check_totals(table: &Table) -> Parsed<()> {
    let (mut rates, mut costs, mut at_last_total) = <(Sum, Sum, Sum)>::default();
    let has_totals = table.all_rows().any(|(sort, _)| sort == Sort::Summary);
    let (last, mut parts) = (table.rows().last().map(Row::line), 0);
    if !has_totals && table.rows().len() < 3 {
        return Ok(());
    }
    for (sort, row) in table.all_rows() {
        let is_sum = |sum: Sum, column| {
            figure(row, column).is_some_and(|total| sum.reaches(Sum::default(), total))
        };
        let name = || quoted(row.label());
        if sort == Sort::Summary && row.cells().any(|cell| label(cell) == Label::Total) {
            let is_subtotal = |total| rates.reaches(at_last_total, total);
            if figure(row, "fit").is_some_and(|total| !is_sum(rates, "fit") && !is_subtotal(total))
            {
                let cause = format!("the rate of {} is not the total of the rows above", name());
                let remedy =
                    "Find the row that is missing, or correct it. If it is a part, rename it.";
                return Err(Diagnostic::new(cause, remedy).at(&row.place()));
            }
            at_last_total = rates;
        } else if sort == Sort::Data {
            let is_suspect = match row.text("part").is_some_and(mentions_total) {
                true => is_sum(rates, "fit") || is_sum(costs, "cost"),
                false => Some(row.line()) == last && is_sum(rates, "fit") && is_sum(costs, "cost"),
            };
            if is_suspect && parts >= 2 {
                let cause =
                    format!("{} may be a part, but looks like the total of the rows above", name());
                let remedy = "If it is one, call it `Total`; if not, move it to the top.";
                return Err(Diagnostic::new(cause, remedy).at(&row.place()));
            }
            rates.add(row, "fit");
            costs.add(row, "cost");
            parts += 1;
        }
    }
    Ok(())
}
