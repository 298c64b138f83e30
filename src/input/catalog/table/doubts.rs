//! What is in doubt about a parts table as a whole.

use super::columns::RESOURCES;
use crate::diagnostic::Diagnostic;
use crate::input::catalog::part::Entry;
use crate::input::table::{Table, mentions_total};
use crate::study::{Failure, Part};
use crate::units::decimal::{listed, quoted};
use crate::units::money;
use indexmap::IndexMap;

/// How nearly a total that was rounded equals the sum of its rows.
const ROUNDED_SUM: f64 = 1e-3;

pub fn about(table: &Table, entries: &[Entry]) -> Vec<Diagnostic> {
    let mut doubts = Vec::from_iter(currencies(table));
    let full = "counts as full coverage";
    doubts.extend(blank(table, entries, "coverage", full, |own| {
        own.part.coverage.is_some() || !own.part.modes.is_empty()
    }));
    let has_latent = |own: &Entry| own.part.latent_coverage.is_some() || !own.part.modes.is_empty();
    doubts.extend(blank(table, entries, "latent_coverage", full, has_latent));
    for resource in RESOURCES {
        let has_it = |own: &Entry| own.uses.iter().any(|(name, _)| name == resource);
        doubts.extend(
            blank(table, entries, resource, "counts as 0", has_it).map(Diagnostic::into_note),
        );
    }
    doubts.extend(names_alike(entries));
    doubts.extend(totals(entries));
    doubts
}

/// The parts with an empty cell in `column`, which gives them the best value there is.
fn blank(
    table: &Table,
    entries: &[Entry],
    column: &str,
    effect: &str,
    is_filled: impl Fn(&Entry) -> bool,
) -> Option<Diagnostic> {
    let title = quoted(table.title(column)?);
    let lacking = || entries.iter().filter(|entry| !is_filled(entry));
    let first = lacking().next().filter(|_| entries.iter().any(&is_filled))?;
    let names = listed(lacking().map(|entry| quoted(&entry.part.name)));
    let cause = format!("the column {title} is empty for {names}, which {effect}");
    Some(Diagnostic::new(cause, "Fill it in; write 0 where that is meant.").at(&first.part.place))
}

fn currencies(table: &Table) -> Option<Diagnostic> {
    let mut seen = IndexMap::new();
    for row in table.rows() {
        let named = [row.currency("cost"), row.text("currency")];
        let in_title = table.unit("cost").filter(|_| named == [None, None]);
        for sign in named.into_iter().chain([in_title]).flatten() {
            seen.entry(money::currency(sign).unwrap_or(sign)).or_insert((sign, row));
        }
    }
    let (_, &(_, second)) = seen.get_index(1)?;
    let signs = listed(seen.values().map(|(sign, row)| format!("{sign} (row {})", row.line())));
    let cause = format!("the prices are in several currencies, and are not converted: {signs}");
    Some(Diagnostic::new(cause, "Convert them to one.").at(&second.place()))
}

/// Names that differ only in letter case or spaces.
fn names_alike(entries: &[Entry]) -> Option<Diagnostic> {
    let mut first_of = rustc_hash::FxHashMap::default();
    let mut pairs = Vec::new();
    for Entry { part, .. } in entries {
        let plain: String = part.name.to_lowercase().split_whitespace().collect();
        pairs.extend(first_of.insert(plain, part).map(|other: &Part| (other, part)));
    }
    let named = pairs.iter().map(|(a, b)| format!("{} and {}", quoted(&a.name), quoted(&b.name)));
    let cause = format!("these are read as different parts: {}", listed(named));
    Some(Diagnostic::new(cause, "Spell them alike if they are one.").at(&pairs.first()?.1.place))
}

/// A last row whose cost and rate are the sums of those above it, or any such row that is named a total.
fn totals(entries: &[Entry]) -> Option<Diagnostic> {
    let figures = |part: &Part| match part.failure {
        Failure::Rate(rate) => [part.grades[0].cost, rate.0],
        _ => [f64::NAN; 2],
    };
    let mut sums = [0.0; 2];
    for (at, Entry { part, .. }) in entries.iter().enumerate() {
        let own = figures(part);
        let is_sum = |figure: usize| (own[figure] / sums[figure] - 1.0).abs() < ROUNDED_SUM;
        let is_suspect = match mentions_total(&part.name) {
            true => is_sum(0) || is_sum(1),
            false => is_sum(0) && is_sum(1) && at >= 2 && at + 1 == entries.len(),
        };
        if is_suspect {
            let name = quoted(&part.name);
            let cause =
                format!("{name} is read as a part, but looks like the total of the rows above");
            return Some(Diagnostic::new(cause, "If it is one, call it `Total`.").at(&part.place));
        }
        sums = [sums[0] + own[0], sums[1] + own[1]];
    }
    None
}
