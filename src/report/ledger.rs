//! Where the rows of a sheet or a BOM went.

use super::number::significant;
use super::words::counted;
use super::{Page, Table, row};
use crate::results::{Ledger, RowKind};
use crate::units::decimal::listed;

fn words(kind: RowKind) -> &'static str {
    match kind {
        RowKind::Violates => "modes that violate the goal",
        RowKind::MultiPoint => "multi-point modes",
        RowKind::Safe => "safe modes",
        RowKind::Unrelated => "not safety-related",
        RowKind::Transient => "transient faults",
        RowKind::Component => "components above their modes",
        RowKind::Rated => "fitted and rated",
        RowKind::Unrated => "fitted, without a rate",
        RowKind::NotFitted => "not fitted",
        RowKind::Continued => "more designators of the row above",
        RowKind::Repeated => "listed above already",
        RowKind::Total => "totals and results",
        RowKind::Remark => "headings and remarks",
    }
}

/// `2-5, 8`
fn runs(rows: &[usize]) -> String {
    listed(rows.chunk_by(|row, next| row + 1 == *next).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    }))
}

pub fn add(page: &mut Page, ledger: &Ledger) {
    page.heading(format!(
        "{} and {} FIT came in",
        counted(ledger.rows, "row"),
        significant(ledger.fit, 6)
    ));
    let mut table = Table::new(["read as", "rows", "FIT", "which"]).align_right([1, 2]);
    for entry in &ledger.entries {
        let fit = entry.fit.map(|fit| significant(fit, 6));
        table.push(row![words(entry.kind), entry.rows.len(), fit, runs(&entry.rows)]);
    }
    page.table(&table);
}
