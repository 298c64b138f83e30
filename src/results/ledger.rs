//! Where the rows of a table went.

use schemars::JsonSchema;
use serde::Serialize;

/// The rows and the FIT that came in, and where they went. The entries add up to both.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Ledger {
    /// The rows below the titles that are not empty.
    pub rows: usize,
    /// The rate of all of them, each counted once.
    pub fit: f64,
    /// One for each kind of row that the table has.
    pub entries: Vec<LedgerEntry>,
}

/// The rows of one kind.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct LedgerEntry {
    /// What they were read as.
    pub kind: RowKind,
    /// Their numbers in the file.
    pub rows: Vec<usize>,
    /// Their rate. None for rows that have none of their own.
    pub fit: Option<f64>,
}

/// What a row of a sheet or of a BOM is read as.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RowKind {
    /// A mode that violates the goal.
    Violates,
    /// A mode that does harm only with a second fault.
    MultiPoint,
    /// A mode that does no harm.
    Safe,
    /// A mode that is not safety-related.
    Unrelated,
    /// A transient fault. One that shares its row with a permanent mode adds only its rate here.
    Transient,
    /// A component's name and rate, above its modes.
    Component,
    /// A fitted line with a rate.
    Rated,
    /// A fitted line without one.
    Unrated,
    /// A line that is not fitted.
    NotFitted,
    /// More designators of the line above.
    Continued,
    /// A line that lists the same components again.
    Repeated,
    /// A total or a result.
    Total,
    /// Text with no rate, mark or designator.
    Remark,
}

impl Ledger {
    /// Leaves out the kinds that have nothing.
    pub(crate) fn of(
        entries: impl IntoIterator<Item = (RowKind, Vec<usize>, Option<f64>)>,
    ) -> Self {
        let mut ledger = Self { rows: 0, fit: 0.0, entries: Vec::new() };
        for (kind, mut rows, fit) in entries {
            if !rows.is_empty() || fit.is_some_and(|fit| fit > 0.0) {
                rows.sort_unstable();
                ledger.rows += rows.len();
                ledger.fit += fit.unwrap_or(0.0);
                ledger.entries.push(LedgerEntry { kind, rows, fit });
            }
        }
        ledger
    }
}
