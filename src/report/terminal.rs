//! A page as text for a terminal, fitted to its width. Colours are stripped on the way out where unwanted.

use super::{Cell, Item, Listing, Page, Table, Tone, printable};
use anstyle::{AnsiColor, Style};
use tabled::builder::Builder;
use tabled::settings::object::Columns;
use tabled::settings::style::HorizontalLine;
use tabled::settings::{Alignment, Padding};
use unicode_width::UnicodeWidthStr;

/// That of the narrowest usual terminal.
pub const WIDTH: usize = 80;
const GAP: usize = 2;

pub fn text(page: &Page) -> String {
    let mut writer = Writer::new(WIDTH);
    for item in &page.items {
        match item {
            Item::Heading(text, _) => writer.heading(text),
            Item::Headline(text, tone) => writer.headline(text, *tone),
            Item::Paragraph(text) => writer.block(wrap(text, WIDTH)),
            Item::Note(text) | Item::Caution(text) => writer.note(text),
            Item::Bullets(items) => writer.bullets(items),
            Item::Verbatim(text) | Item::File(_, text) => writer.block(text.lines().map(printable)),
            Item::Listing(listing) => writer.listing(listing),
            Item::Figures(_) | Item::Front(_) => {}
        }
    }
    writer.text
}

/// Blocks of text with blank lines between them.
struct Writer {
    width: usize,
    text: String,
    /// Whether the next block follows without a blank line.
    attached: bool,
}

impl Writer {
    fn new(width: usize) -> Self {
        Self { width, text: String::new(), attached: true }
    }

    fn heading(&mut self, text: &str) {
        self.headline(text, Tone::Plain);
        self.attached = true;
    }

    fn headline(&mut self, text: &str, tone: Tone) {
        let style = match tone {
            Tone::Good => AnsiColor::Green.on_default().bold(),
            Tone::Bad => AnsiColor::Red.on_default().bold(),
            Tone::Plain => Style::new().bold(),
        };
        self.block(wrap(text, self.width).iter().map(|line| format!("{style}{line}{style:#}")));
    }

    fn note(&mut self, text: &str) {
        self.attached = true;
        self.block(wrap(text, self.width));
    }

    fn bullets(&mut self, items: &[String]) {
        let mut lines = Vec::new();
        for item in items {
            for (at, line) in wrap(item, self.width - 2).into_iter().enumerate() {
                lines.push(format!("{} {line}", if at == 0 { '-' } else { ' ' }));
            }
        }
        self.block(lines);
    }

    fn listing(&mut self, listing: &Listing) {
        if listing.has_heading {
            self.heading(&listing.caption);
        }
        let mut table = listing.table.clone();
        for at in (1..table.rows.len()).rev().filter(|_| listing.is_grouped) {
            if table.rows[at][0] == table.rows[at - 1][0] {
                table.rows[at][0] = Cell::Empty;
            }
        }
        // Rather than break names and quantities, each group's name gets a line of its own.
        let mut titles = Vec::new();
        if listing.is_grouped && !Texts::of(&table).fit_unbroken(self.width) {
            table.header.remove(0);
            table.right = table.right.iter().filter_map(|column| column.checked_sub(1)).collect();
            titles.extend(table.rows.iter_mut().map(|row| printable(&row.remove(0).text())));
        }
        self.table(&table, &titles);
        for note in &listing.notes {
            self.note(note);
        }
    }

    /// A table whose widest columns wrap until it fits. A row's title, if it has one, stands above it.
    fn table(&mut self, table: &Table, titles: &[String]) {
        let texts = Texts::of(table);
        let widths = texts.fitted_widths(self.width);
        let (mut builder, mut heights) = (Builder::default(), Vec::new());
        for row in &texts.rows {
            let cells = Vec::from_iter(row.iter().zip(&widths).map(|(cell, &width)| {
                if cell.width() > width { wrap(cell, width).join("\n") } else { cell.clone() }
            }));
            heights.push(cells.iter().map(|cell| cell.lines().count()).fold(1, usize::max));
            builder.push_record(cells);
        }
        let rule = HorizontalLine::new('─').intersection('─');
        let mut drawn = builder.build();
        drawn.with(tabled::settings::Style::blank().horizontals([(1, rule)]));
        drawn.with(Padding::new(0, GAP - 1, 0, 0)).modify(Columns::last(), Padding::zero());
        for &column in &table.right {
            drawn.modify(Columns::one(column), Alignment::right());
        }
        let drawn = drawn.to_string();
        let mut rest = drawn.lines().map(String::from);
        let mut lines = Vec::from_iter(rest.by_ref().take(heights[0] + 1));
        for (title, &height) in titles.iter().zip(&heights[1..]) {
            if !title.is_empty() {
                lines.extend(wrap(&format!("{title}:"), self.width));
            }
            lines.extend(rest.by_ref().take(height));
        }
        self.block(lines.into_iter().chain(rest));
    }

    fn block(&mut self, lines: impl IntoIterator<Item = impl AsRef<str>>) {
        if !std::mem::take(&mut self.attached) {
            self.text.push('\n');
        }
        for line in lines {
            self.text.push_str(line.as_ref().trim_end());
            self.text.push('\n');
        }
    }
}

fn wrap(text: &str, width: usize) -> Vec<String> {
    let options =
        textwrap::Options::new(width).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(&printable(text), options).into_iter().map(Into::into).collect()
}

/// Half of a number reads as another number, and a short word in pieces as nothing.
fn unbreakable_width(word: &str) -> usize {
    let is_number = word.trim_matches([',', ';', '(', ')']).parse::<f64>().is_ok();
    word.width().min(if is_number { 40 } else { 8 })
}

/// The header and the rows of a table, as they are printed.
struct Texts<'a> {
    rows: Vec<Vec<String>>,
    quantities: &'a [usize],
}

impl<'a> Texts<'a> {
    fn of(table: &'a Table) -> Self {
        let body = table.rows.iter().map(|row| row.iter().map(|c| printable(&c.text())).collect());
        let header = table.header.iter().map(|name| printable(name)).collect();
        Self { rows: std::iter::once(header).chain(body).collect(), quantities: &table.right }
    }

    /// For each column, the widest of its cells from `first_row` on.
    fn widest(&self, first_row: usize, measure: fn(&str) -> usize) -> Vec<usize> {
        let cells =
            |column: usize| self.rows[first_row..].iter().filter_map(move |row| row.get(column));
        let widest = |column| cells(column).map(|cell| measure(cell)).fold(1, usize::max);
        (0..self.rows[0].len()).map(widest).collect()
    }

    fn word_widths(&self) -> Vec<usize> {
        self.widest(0, |cell| cell.split(' ').map(str::width).max().unwrap_or(0))
    }

    /// The least widths that break no word, and part no number from its unit.
    fn unbroken_widths(&self) -> Vec<usize> {
        let (mut widths, whole) = (self.word_widths(), self.widest(1, |cell| cell.width()));
        for column in (0..widths.len()).filter(|column| self.quantities.contains(column)) {
            widths[column] = widths[column].max(whole[column]);
        }
        widths
    }

    fn room(&self, limit: usize) -> usize {
        limit.saturating_sub(GAP * self.rows[0].len().saturating_sub(1))
    }

    fn fit_unbroken(&self, limit: usize) -> bool {
        self.unbroken_widths().iter().sum::<usize>() <= self.room(limit)
    }

    /// Narrows the widest columns first: at spaces while that is possible, then within long names. A
    /// table that still does not fit runs wide.
    fn fitted_widths(&self, limit: usize) -> Vec<usize> {
        let mut widths = self.widest(0, |cell| cell.width().min(1000));
        let least =
            self.widest(0, |cell| cell.split(' ').map(unbreakable_width).max().unwrap_or(0));
        for floors in [self.unbroken_widths(), self.word_widths(), least] {
            while widths.iter().sum::<usize>() > self.room(limit) {
                let narrowable = (0..widths.len()).filter(|&c| widths[c] > floors[c]);
                let Some(column) = narrowable.max_by_key(|&c| widths[c]) else { break };
                widths[column] -= 1;
            }
        }
        widths
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::row;

    #[test]
    fn a_number_is_never_split() {
        let mut table = Table::new(["a", "b", "c"]);
        table.push(row!["5.02e-90", "1.234567e-100", "0.99999999"]);
        let mut page = Writer::new(20);
        page.table(&table, &[]);
        assert!(page.text.contains("5.02e-90  1.234567e-100  0.99999999"));
    }

    #[test]
    fn a_wide_table_wraps_and_control_characters_are_escaped() {
        let mut table = Table::new(["name", "cost"]).align_right([1]);
        table.push(row!["a rather long name\u{1b}[2J", 12.5]);
        let mut page = Writer::new(20);
        page.table(&table, &[]);
        let text = page.text;
        assert!(text.lines().all(|line| line.width() <= 20), "{text}");
        assert!(text.contains("12.5") && !text.contains('\u{1b}'), "{text}");
    }
}
