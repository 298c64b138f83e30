//! A report laid out for people, with its figures rounded: what HTML and Markdown both show.

use crate::report::{Cell, Table, Tone, printable};

pub struct Outline {
    pub title: String,
    pub description: Option<String>,
    pub tone: Tone,
    pub verdict: String,
    /// What stands behind the verdict.
    pub grounds: Vec<String>,
    /// A few names with their figures.
    pub key_figures: Vec<(String, String)>,
    /// What else a reader needs before anything else, each with its name.
    pub facts: Vec<(&'static str, String)>,
    pub sections: Vec<Section>,
    pub version: &'static str,
    pub fingerprint: String,
}

pub struct Section {
    pub id: &'static str,
    pub title: &'static str,
    pub items: Vec<Item>,
}

/// In paragraphs and bullets, backticks enclose code.
pub enum Item {
    /// With the id that links lead to, if any do.
    Heading(String, Option<String>),
    Paragraph(String),
    /// A paragraph that the reader must not miss.
    Caution(String),
    Bullets(Vec<String>),
    Listing(Listing),
    /// Side by side where there is room.
    Figures(Vec<Figure>),
    Front(Explorer),
    /// A file's name and text.
    File(&'static str, String),
}

impl Section {
    pub fn new(id: &'static str, title: &'static str) -> Self {
        Self { id, title, items: Vec::new() }
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.items.push(Item::Heading(text.into(), None));
    }

    pub fn anchored_heading(&mut self, text: impl Into<String>, id: String) {
        self.items.push(Item::Heading(text.into(), Some(id)));
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.items.push(Item::Paragraph(text.into()));
    }

    pub fn caution(&mut self, text: impl Into<String>) {
        self.items.push(Item::Caution(text.into()));
    }

    /// An empty list adds nothing, here and in the methods below.
    pub fn bullets(&mut self, items: impl IntoIterator<Item = impl Into<String>>) {
        let items: Vec<String> = items.into_iter().map(Into::into).collect();
        self.items.extend((!items.is_empty()).then_some(Item::Bullets(items)));
    }

    pub fn listing(&mut self, listing: Listing) {
        self.items.extend((!listing.table.rows.is_empty()).then_some(Item::Listing(listing)));
    }

    pub fn figures(&mut self, figures: impl IntoIterator<Item = Figure>) {
        let figures: Vec<Figure> = figures.into_iter().collect();
        self.items.extend((!figures.is_empty()).then_some(Item::Figures(figures)));
    }
}

/// How much of the page's width a figure takes.
pub enum Size {
    Half,
    /// With a second drawing for phones, if it has one.
    Whole(Option<String>),
}

pub struct Figure {
    /// Unique in the report, and fit for a file's name.
    pub id: String,
    pub caption: String,
    pub svg: String,
    pub size: Size,
}

impl Figure {
    pub fn new(id: impl Into<String>, caption: impl Into<String>, svg: String) -> Self {
        Self { id: id.into(), caption: caption.into(), svg, size: Size::Half }
    }

    pub fn whole(self, narrow: Option<String>) -> Self {
        Self { size: Size::Whole(narrow), ..self }
    }
}

/// The fronts' chart and tables for paper, and the data with which the page's script replaces them.
pub struct Explorer {
    pub figure: Figure,
    pub listings: Vec<Listing>,
    pub data: serde_json::Value,
}

/// A table with its caption.
#[derive(Default)]
pub struct Listing {
    pub caption: String,
    pub table: Table,
    pub note: Option<String>,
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

pub fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "missed" }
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
        Self { caption: caption.into(), table, ..Self::default() }
    }

    pub fn noting(self, note: impl Into<String>) -> Self {
        Self { note: Some(note.into()), ..self }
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

    /// Each column's name, and whether it holds figures.
    pub fn columns(&self) -> impl Iterator<Item = (&str, bool)> {
        let names = self.table.header.iter().enumerate();
        names.map(|(column, name)| (name.as_str(), self.table.right.contains(&column)))
    }

    pub fn rows(&self) -> impl Iterator<Item = Row> {
        self.table.rows.iter().enumerate().map(|(at, cells)| Row {
            entries: cells.iter().enumerate().map(|(c, cell)| self.entry(at, c, cell)).collect(),
            is_total: self.has_total && at + 1 == self.table.rows.len(),
            id: self.anchors.get(at).cloned().flatten(),
        })
    }

    fn entry(&self, row: usize, column: usize, cell: &Cell) -> Entry {
        let shares = self.meter.as_ref().filter(|meter| meter.0 == column);
        let share =
            shares.and_then(|(_, shares)| *shares.get(row)?).filter(|share| !share.is_nan());
        let text = printable(&cell.text());
        let verdicts = self.verdicts.as_ref().filter(|verdicts| verdicts.0 == column);
        let tone = match verdicts.and_then(|(_, met)| *met.get(row)?) {
            Some(true) => Tone::Good,
            Some(false) => Tone::Bad,
            None => Tone::Plain,
        };
        let meter = share.map(|share| (share.clamp(0.0, 1.0) * 100.0).round() as u8);
        let link =
            self.links.iter().find(|own| own.0 == column).and_then(|own| own.1.get(row)?.clone());
        Entry { text, is_figure: self.table.right.contains(&column), tone, meter, link }
    }
}

/// The stretches of a paragraph, each with whether it is code. Odd backticks are text.
pub fn spans(text: &str) -> Vec<(bool, String)> {
    if text.matches('`').count() % 2 == 1 || text.contains("``") {
        return vec![(false, printable(text))];
    }
    text.split('`').enumerate().map(|(at, span)| (at % 2 == 1, printable(span))).collect()
}
