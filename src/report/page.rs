//! The one model of what people read: headings, sentences, tables and figures, already rounded.
//!
//! A terminal, HTML and Markdown each have a writer for it.

use super::{Listing, Render, Table};
use crate::input::text::is_direction_mark;

/// Where a page is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Terminal,
    /// A report or a notebook, which has room for more and can show drawings.
    Document,
}

/// How a verdict reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Good,
    Bad,
    Plain,
}

pub struct Page {
    medium: Medium,
    pub items: Vec<Item>,
}

/// In sentences, backticks enclose code.
pub enum Item {
    /// With the id that links lead to, if any do.
    Heading(String, Option<String>),
    /// A verdict.
    Headline(String, Tone),
    Paragraph(String),
    /// A paragraph that belongs to what stands above it.
    Note(String),
    /// One that the reader must not miss.
    Caution(String),
    Bullets(Vec<String>),
    /// Lines that keep their layout, such as YAML.
    Verbatim(String),
    Listing(Listing),
    /// Side by side where there is room.
    Figures(Vec<Figure>),
    Front(Explorer),
    /// An attachment's name and text.
    File(&'static str, String),
}

impl Page {
    pub fn new(medium: Medium) -> Self {
        Self { medium, items: Vec::new() }
    }

    pub fn of(result: &impl Render, medium: Medium) -> Self {
        let mut page = Self::new(medium);
        result.page(&mut page);
        page
    }

    pub fn is_document(&self) -> bool {
        self.medium == Medium::Document
    }

    /// How much of a list there is room for.
    pub fn room(&self, on_terminal: usize, in_document: usize) -> usize {
        if self.is_document() { in_document } else { on_terminal }
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.items.push(Item::Heading(text.into(), None));
    }

    pub fn anchored_heading(&mut self, text: impl Into<String>, id: String) {
        self.items.push(Item::Heading(text.into(), Some(id)));
    }

    pub fn headline(&mut self, text: impl Into<String>, tone: Tone) {
        self.items.push(Item::Headline(text.into(), tone));
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.items.push(Item::Paragraph(text.into()));
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.items.push(Item::Note(text.into()));
    }

    pub fn notes(&mut self, texts: impl IntoIterator<Item = String>) {
        self.items.extend(texts.into_iter().map(Item::Note));
    }

    pub fn caution(&mut self, text: impl Into<String>) {
        self.items.push(Item::Caution(text.into()));
    }

    pub fn verbatim(&mut self, text: impl Into<String>) {
        self.items.push(Item::Verbatim(text.into()));
    }

    /// An empty list adds nothing, and nor does a table without rows.
    pub fn bullets(&mut self, items: impl IntoIterator<Item = impl AsRef<str>>) {
        let items = Vec::from_iter(items.into_iter().map(|item| item.as_ref().to_owned()));
        if !items.is_empty() {
            self.items.push(Item::Bullets(items));
        }
    }

    pub fn table(&mut self, table: &Table) {
        self.listing(Listing::new("", table.clone()).without_heading());
    }

    pub fn listing(&mut self, listing: Listing) {
        if !listing.table.rows.is_empty() {
            self.items.push(Item::Listing(listing));
        }
    }

    pub fn figures(&mut self, figures: impl IntoIterator<Item = Figure>) {
        let figures = Vec::from_iter(figures);
        if !figures.is_empty() {
            self.items.push(Item::Figures(figures));
        }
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

/// Users' text with its control characters escaped, so that it cannot drive the terminal.
pub fn printable(text: &str) -> String {
    let mut printed = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' | '\t' => printed.push(' '),
            control if control.is_control() || is_direction_mark(control) => {
                printed.extend(control.escape_default())
            }
            other => printed.push(other),
        }
    }
    printed
}
