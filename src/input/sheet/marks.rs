//! What a row's marks and coverages say of its mode.

use crate::diagnostic::Diagnostic;
use crate::input::table::{Row, Table};
use crate::study::{Effect, Treatment};
use crate::units::Probability;
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};

const COVERAGES: [&str; 3] = ["coverage", "latent_coverage", "safe_fraction"];

/// Refuses shares that are further from 100 % than rounding each to a whole per cent explains.
pub fn check_shares(owner: &str, shares: impl Iterator<Item = f64>) -> Parsed<()> {
    let (count, sum) = shares.fold((0.0, 0.0), |(count, sum), share| (count + 1.0, sum + share));
    if (sum - 1.0_f64).abs() < f64::min(0.005 * count, 0.02) - 1e-9 {
        return Ok(());
    }
    let cause = format!(
        "the shares of the modes of {} sum to {} %, not 100 %",
        quoted(owner),
        (sum * 1e8).round() / 1e6
    );
    Err(Diagnostic::new(cause, "Correct them, or add the missing mode."))
}

/// Decides for each column whether its bare numbers are in per cent, and refuses one that leaves doubt.
pub fn judge_shares(table: &mut Table) -> Parsed<()> {
    let is_percent =
        |table: &Table, column| table.bare_numbers(column).iter().any(|&own| own > 1.0);
    let any_is_percent =
        COVERAGES.iter().chain(&["distribution"]).any(|column| is_percent(table, column));
    if is_percent(table, "distribution") {
        table.take_as_percent("distribution");
    }
    for column in COVERAGES {
        let numbers = table.bare_numbers(column);
        let has_fraction = numbers.iter().any(|&own| own > 0.0 && own < 1.0);
        let has_percent = is_percent(table, column);
        if (has_percent && has_fraction)
            || (any_is_percent && !has_percent && !has_fraction && numbers.contains(&1.0))
        {
            let title = quoted(table.title(column).unwrap_or(column));
            let cause =
                format!("the bare numbers in the column {title} may be shares of 1, or per cent");
            let remedy = "Write each with its `%`, or put `(%)` in the title.";
            return Err(Diagnostic::new(cause, remedy).at(&table.header_place()));
        }
        if has_percent {
            table.take_as_percent(column);
        }
    }
    Ok(())
}

fn mark(text: &str) -> Parsed<bool> {
    match text.to_lowercase().as_str() {
        "x" | "×" | "y" | "1" | "ja" | "j" | "✓" | "✔" | "wahr" | "sr" => Ok(true),
        "o" | "n" | "0" | "-" | "–" | "nein" | "falsch" | "nsr" | "n/a" => Ok(false),
        _ => parse::flag(text).map_err(|_| {
            Diagnostic::new(
                format!("{} is no mark", quoted(text)),
                "Write X or yes; else no, or nothing.",
            )
        }),
    }
}

/// An empty one is 0.
fn coverage(row: Row, column: &str) -> Parsed<Probability> {
    let is_none = |text: &str| {
        ["-", "–", "n/a", "na", "none"].iter().any(|own| own.eq_ignore_ascii_case(text))
    };
    let stated = if row.text(column).is_some_and(is_none) {
        None
    } else {
        row.quantity(column, parse::probability)?
    };
    Ok(stated.unwrap_or(Probability::ZERO))
}

/// That of `row`, whose component begins in `first`; and whether its full latent coverage is only
/// implied, by the lack of a second mark.
pub fn treatment(table: &Table, first: Row, row: Row) -> Parsed<(Treatment, bool)> {
    let related = row.parse("safety related", mark)?.or(first.parse("safety related", mark)?);
    if related.is_none() && table.has("safety related") && !is_blank_a_no(table) {
        let empty =
            Diagnostic::new("the cell is empty, beside others that say yes or no", "Fill it in.");
        return Err(first.fault("safety related", empty));
    }
    if !related.unwrap_or(!table.has("safety related")) {
        return Ok((Treatment::uncovered(Effect::Unrelated), false));
    }
    let (coverage, latent_coverage) =
        (coverage(row, "coverage")?, coverage(row, "latent_coverage")?);
    let violates = row.parse("violates", mark)?.unwrap_or(!table.has("violates"));
    // Without a column for the second mark, a latent coverage stands for it.
    let is_second = match (table.has("multi_point"), violates) {
        _ if !table.has("violates") => true,
        (true, _) => row.parse("multi_point", mark)?.unwrap_or(false),
        (false, true) => table.has("latent_coverage"),
        (false, false) => latent_coverage.value() > 0.0,
    };
    Ok(match (violates, is_second) {
        (true, true) => (Treatment { effect: Effect::Violates, coverage, latent_coverage }, false),
        (true, false) => {
            let implied =
                Treatment { effect: Effect::Violates, coverage, latent_coverage: Probability::ONE };
            (implied, true)
        }
        (false, true) => {
            (Treatment { latent_coverage, ..Treatment::uncovered(Effect::MultiPoint) }, false)
        }
        (false, false) => (Treatment::uncovered(Effect::Safe), false),
    })
}

/// Whether the column is one of crosses, in which no cell says no.
fn is_blank_a_no(table: &Table) -> bool {
    table
        .rows()
        .filter_map(|row| row.text("safety related"))
        .take(1000)
        .all(|text| mark(text) == Ok(true))
}
