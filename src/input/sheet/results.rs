//! A sheet's own results, beside ours. Where one is worse, we may have misread the sheet.

use super::in_fit;
use super::rows::Entry;
use super::sorting::{Metric, is_caption, metric};
use super::totals::{ROUNDED_INPUTS, Shown, Summand, Sums, places};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Place, Result};
use crate::input::table::{Row, Sort, Table, flag, number_in, words};
use crate::study::Effect;
use crate::units::Probability;
use crate::units::decimal::quoted;

const MOST_ERRORS: usize = 20;

/// A rate in one of the sheet's result columns, beside what its row or rows give.
#[derive(Debug, Clone)]
pub struct Printed {
    pub what: String,
    pub printed: f64,
    pub ours: f64,
    pub place: Place,
}

impl Printed {
    fn cause(&self) -> String {
        let [printed, ours] = [self.printed, self.ours].map(in_fit);
        format!("the sheet has {printed} FIT for {}, but its inputs give {ours} FIT", self.what)
    }

    pub fn warning(&self) -> Diagnostic {
        let remedy = "The inputs are used. Correct them, or the sheet's result.";
        Diagnostic::new(self.cause(), remedy).at(&self.place)
    }
}

/// One kind of result, which may be spread over several columns.
struct Kind {
    what: &'static str,
    /// Those that the sheet has, each with the most decimal places in it.
    columns: Vec<(&'static str, usize)>,
}

impl Kind {
    fn new(table: &Table, what: &'static str, columns: &[&'static str]) -> Self {
        let with_places = |&column: &&'static str| {
            let cells = table.rows().filter_map(|row| row.text(column));
            Some((
                column,
                cells.filter(|cell| !cell.contains(['e', 'E'])).map(places).max().unwrap_or(0),
            ))
            .filter(|_| table.is_filled(column))
        };
        Self { what, columns: columns.iter().filter_map(with_places).collect() }
    }

    /// The sum of the row's cells, if it has any.
    fn shown(&self, row: Row, is_total: bool) -> Option<Shown> {
        let of_column =
            |&(column, places)| Shown::of(row, column, if is_total { 0 } else { places });
        let add =
            |a: Shown, b: Shown| Shown { rate: a.rate + b.rate, rounding: a.rounding + b.rounding };
        self.columns.iter().filter_map(of_column).reduce(add)
    }
}

struct Comparison<'t> {
    table: &'t Table,
    kinder: Vec<Printed>,
    errors: Vec<Diagnostic>,
}

/// The results that are kinder than ours. Fails for those that are worse.
pub fn compare(
    table: &Table,
    modes: &[(Row, Entry)],
    sums: &Sums,
    roles: &ColumnRoles,
) -> Result<Vec<Printed>> {
    let mut comparison = Comparison { table, kinder: Vec::new(), errors: Vec::new() };
    let residual = Kind::new(table, "single-point or residual rate", &["residual fit", "spf fit"]);
    let latent = Kind::new(table, "latent rate", &["latent fit"]);
    let of_mode = Kind::new(table, "rate", &["mode fit"]);
    // The second entry of a row is its transient rate, of which the results say nothing.
    for (row, entry) in modes.chunk_by(|a, b| a.0.line() == b.0.line()).map(|entries| &entries[0]) {
        let [our_residual, our_latent] = entry.results();
        let is_covered = entry.treatment.coverage.value() > 0.0;
        let is_left_open = !table.has("residual fit") && is_covered;
        comparison.of_row(*row, entry, &residual, our_residual, is_left_open);
        if !entry.is_transient {
            comparison.of_row(*row, entry, &latent, our_latent, false);
        }
        comparison.of_row(*row, entry, &of_mode, entry.rate, true);
        comparison.of_harmless_row(*row, entry);
    }
    comparison.of_totals(sums, &residual, &[Summand::Residual, Summand::SinglePoint]);
    comparison.of_totals(sums, &latent, &[Summand::Latent]);
    let beside_the_data =
        table.all_rows().filter(|(sort, _)| ![Sort::Data, Sort::Comment].contains(sort));
    for row in table.preamble().chain(beside_the_data.map(|(_, row)| row)) {
        comparison.of_metrics(row, sums, roles);
    }
    comparison.errors.truncate(MOST_ERRORS);
    Error::unless_empty(comparison.errors).map(|()| comparison.kinder)
}

impl Comparison<'_> {
    fn refuse(&mut self, printed: &Printed, kind: &Kind) {
        let flags = kind.columns.iter().map(|(column, _)| self.table.flag_to_ignore(column));
        let remedy = format!(
            "A column may be misread, so check the marks and coverages. If the sheet's result is \
             wrong, correct it, or leave it out with {}.",
            flags.collect::<Vec<_>>().join(" and ")
        );
        self.errors.push(Diagnostic::new(printed.cause(), remedy).at(&printed.place));
    }

    /// With `may_be_less`, the columns need not hold all of `ours`.
    fn of_row(&mut self, row: Row, entry: &Entry, kind: &Kind, ours: f64, may_be_less: bool) {
        if kind.columns.is_empty() {
            return;
        }
        let shown = kind.shown(row, false).unwrap_or(Shown { rate: 0.0, rounding: 5e-13 });
        let printed = || Printed {
            what: format!("the {} of {}", kind.what, quoted(&entry.name())),
            printed: shown.rate,
            ours,
            place: row.place(),
        };
        if shown.rate > ours && !shown.equals(ours) {
            self.refuse(&printed(), kind);
        } else if ours - shown.rate > shown.rounding + 1e-3 * ours && !may_be_less {
            self.kinder.push(printed());
        }
    }

    /// A mode that the marks call safe has no detected or multi-point faults.
    fn of_harmless_row(&mut self, row: Row, entry: &Entry) {
        let is_positive = |text: &&str| number_in(text).is_some_and(|(rate, _)| rate > 0.0);
        if entry.treatment.effect == Effect::Safe
            && let Some(rate) = row.texts("detected fit").find(is_positive)
        {
            let name = quoted(&entry.name());
            let cause = format!(
                "{name} counts as safe, but the sheet has {rate} of its faults as detected or multi-point"
            );
            let remedy = format!(
                "Mark it, or leave the result out with {}.",
                self.table.flag_to_ignore("detected fit")
            );
            self.errors.push(Diagnostic::new(cause, remedy).at(&row.place()));
        }
    }

    fn of_totals(&mut self, sums: &Sums, kind: &Kind, summands: &[Summand]) {
        let [ours, transient] = sums.whole(summands[0]);
        for (sort, row) in self.table.all_rows() {
            let is_total = sort == Sort::Summary && !is_caption(row);
            let Some(shown) = kind.shown(row, true).filter(|_| is_total) else { continue };
            let what = format!("the whole {}", kind.what);
            let printed = Printed { what, printed: shown.rate, ours, place: row.place() };
            match sums.explain(row, shown, summands) {
                true => {}
                false if shown.rate > ours + transient => self.refuse(&printed, kind),
                false => self.kinder.push(printed),
            }
        }
    }

    fn of_metrics(&mut self, row: Row, sums: &Sums, roles: &ColumnRoles) {
        let cells: Vec<&str> = row.cells().filter(|cell| !cell.is_empty()).collect();
        for (at, &cell) in cells.iter().enumerate() {
            let Some(metric) = metric(cell) else { continue };
            let label = cell.split([':', '=']).next().unwrap_or(cell).trim();
            let in_cell = cell.rsplit_once([':', '=']).and_then(|(_, value)| ratio(value));
            let mut values = Vec::from_iter(in_cell);
            values.extend(cells[at + 1..].iter().map_while(|cell| ratio(cell)));
            let ours = our_metric(metric, sums);
            let allowed = |rounding: f64| rounding + ROUNDED_INPUTS * (1.0 - ours);
            let is_worse = |&(value, rounding): &(f64, f64)| value < ours - allowed(rounding);
            // A target may stand beside the result, or in its place.
            let may_be_target =
                values.len() > 1 || cells.iter().any(|cell| speaks_of_targets(cell));
            let is_target =
                |value: f64| may_be_target && [0.6, 0.8, 0.9, 0.97, 0.99].contains(&value);
            let worse = values.iter().find(|value| is_worse(value) && !is_target(value.0));
            if !roles.ignores(label)
                && let Some((value, _)) = worse
            {
                let [value, ours] = [*value, ours].map(|ratio| (ratio * 1e5).round() / 1e3);
                let cause = format!(
                    "the sheet has {value} % for {}, but its inputs give {ours} %",
                    quoted(label)
                );
                let remedy = format!(
                    "A column may be misread, so check the marks and coverages. If the sheet's result \
                     is wrong, correct it, or leave it out with {}.",
                    flag("ignore", label)
                );
                self.errors.push(Diagnostic::new(cause, remedy).at(&row.place()));
            }
        }
    }
}

fn speaks_of_targets(cell: &str) -> bool {
    let is_telling =
        |word: &String| ["target", "required", "requirement", "asil"].contains(&word.as_str());
    words(cell).iter().any(is_telling)
}

/// `93.2 %`, `93.2` or `0.932`, with half of its last digit. A bound such as `≥ 90 %` is none.
fn ratio(text: &str) -> Option<(f64, f64)> {
    let text = text.trim();
    let (number, unit) = number_in(text).filter(|_| text.starts_with(char::is_numeric))?;
    let scale = match unit {
        "" if number <= 1.0 => 1.0,
        "" | "%" if number <= 100.0 => 100.0,
        _ => return None,
    };
    let places = places(text).max(if scale == 1.0 { 2 } else { 0 });
    Some((number / scale, 0.51 / 10f64.powi(places as i32) / scale))
}

/// The lowest that a sheet may mean, with or without its transient faults.
fn our_metric(metric: Metric, sums: &Sums) -> f64 {
    let [related, residual, latent] =
        [Summand::Related, Summand::Residual, Summand::Latent].map(|summand| sums.whole(summand));
    let without = |part: f64, whole: f64| Probability::share(part, whole).complement();
    match metric {
        Metric::Spfm => without(residual[0], related[0]).min(without(residual[1], related[1])),
        Metric::Lfm => without(latent[0], related[0] - residual[0]),
    }
}
