//! A table on a page, with what people need beside its cells.

use super::{Cell, Table, Tone, printable};

#[derive(Default)]
pub struct Listing {
    pub caption: String,
    pub table: Table,
    /// Whether a terminal shows the caption too.
    pub has_heading: bool,
    /// Whether a terminal writes the first cell only where it changes.
    pub is_grouped: bool,
    /// Whether its titles are the user's own names, which keep their letter case.
    pub has_named_columns: bool,
    pub notes: Vec<String>,
    /// A note that only a document has room for.
    pub legend: Option<String>,
    /// Whether the last row is a sum.
    pub has_total: bool,
    /// A column whose entries have a bar, and each row's share for it.
    pub meter: Option<(usize, Vec<Option<f64>>)>,
    /// A column of verdicts, and for each row that has one whether it is good.
    pub verdicts: Option<(usize, Vec<Option<bool>>)>,
    /// Columns whose entries lead elsewhere on the page, with the id for each row.
    pub links: Vec<(usize, Vec<Option<String>>)>,
    /// The ids of the first rows, or of all.
    pub anchors: Vec<Option<String>>,
}

pub struct Row {
    pub entries: Vec<Entry>,
    pub is_total: bool,
    pub id: Option<String>,
}

pub struct Entry {
    pub text: String,
    pub is_figure: bool,
    pub tone: Tone,
    /// How full its bar is, in per cent.
    pub meter: Option<u8>,
    pub link: Option<String>,
}

impl Listing {
    pub fn new(caption: impl Into<String>, table: Table) -> Self {
        Self { caption: caption.into(), table, has_heading: true, ..Self::default() }
    }

    pub fn without_heading(self) -> Self {
        Self { has_heading: false, ..self }
    }

    pub fn grouped(self) -> Self {
        Self { is_grouped: true, ..self }
    }

    pub fn with_named_columns(self) -> Self {
        Self { has_named_columns: true, ..self }
    }

    pub fn noting(self, note: impl Into<String>) -> Self {
        self.with_notes([note.into()])
    }

    pub fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    pub fn with_legend(self, legend: impl Into<String>) -> Self {
        Self { legend: Some(legend.into()), ..self }
    }

    /// Keeps the first rows, and says so.
    pub fn first(mut self, most: usize) -> Self {
        let all = self.table.rows.len();
        self.table.rows.truncate(most);
        self.anchors.truncate(most);
        self.with_notes(
            (all > most).then(|| format!("The first {most} of {all}; the JSON lists them all.")),
        )
    }

    pub fn with_total(self) -> Self {
        Self { has_total: true, ..self }
    }

    pub fn with_meter(self, column: usize, shares: impl IntoIterator<Item = Option<f64>>) -> Self {
        Self { meter: Some((column, shares.into_iter().collect())), ..self }
    }

    pub fn with_verdicts(self, column: usize, met: impl IntoIterator<Item = Option<bool>>) -> Self {
        Self { verdicts: Some((column, met.into_iter().collect())), ..self }
    }

    pub fn linking(mut self, column: usize, ids: impl IntoIterator<Item = Option<String>>) -> Self {
        self.links.push((column, ids.into_iter().collect()));
        self
    }

    pub fn anchored(self, ids: impl IntoIterator<Item = Option<String>>) -> Self {
        Self { anchors: ids.into_iter().collect(), ..self }
    }

    /// All that a document says below the table.
    pub fn footnote(&self) -> Option<String> {
        let all = Vec::from_iter(self.notes.iter().chain(&self.legend).map(String::as_str));
        (!all.is_empty()).then(|| all.join(" "))
    }

    /// Each column's title as a document has it, and whether it holds figures.
    pub fn columns(&self) -> impl Iterator<Item = (String, bool)> {
        self.table.header.iter().enumerate().map(|(column, title)| {
            let title = if self.has_named_columns {
                title.clone()
            } else {
                super::words::capitalized(title)
            };
            (title, self.table.right.contains(&column))
        })
    }

    pub fn rows(&self) -> impl Iterator<Item = Row> {
        self.table.rows.iter().enumerate().map(|(at, cells)| Row {
            entries: cells
                .iter()
                .enumerate()
                .map(|(column, cell)| self.entry(at, column, cell))
                .collect(),
            is_total: self.has_total && at + 1 == self.table.rows.len(),
            id: self.anchors.get(at).cloned().flatten(),
        })
    }

    fn entry(&self, row: usize, column: usize, cell: &Cell) -> Entry {
        fn find<'a, T: Clone + 'a>(
            all: impl IntoIterator<Item = &'a (usize, Vec<Option<T>>)>,
            row: usize,
            column: usize,
        ) -> Option<T> {
            let (_, values) = all.into_iter().find(|(at, _)| *at == column)?;
            values.get(row)?.clone()
        }
        let share = find(&self.meter, row, column).filter(|share| !share.is_nan());
        Entry {
            text: printable(&cell.text()),
            is_figure: self.table.right.contains(&column),
            tone: find(&self.verdicts, row, column)
                .map_or(Tone::Plain, |is_met| if is_met { Tone::Good } else { Tone::Bad }),
            meter: share.map(|share| (share.clamp(0.0, 1.0) * 100.0).round() as u8),
            link: find(&self.links, row, column),
        }
    }
}
