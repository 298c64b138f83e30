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
        self.table(&table);
        for note in &listing.notes {
            self.note(note);
        }
    }

    /// A table whose widest columns wrap until it fits.
    fn table(&mut self, table: &Table) {
        let body = table.rows.iter().map(|row| row.iter().map(|c| printable(&c.text())).collect());
        let header = table.header.iter().map(|name| printable(name)).collect();
        let rows: Vec<Vec<String>> = std::iter::once(header).chain(body).collect();
        let widths = fitted_widths(&rows, self.width);
        let mut builder = Builder::default();
        for row in &rows {
            builder.push_record(row.iter().zip(&widths).map(|(cell, &width)| {
                if cell.width() > width { wrap(cell, width).join("\n") } else { cell.clone() }
            }));
        }
        let rule = HorizontalLine::new('─').intersection('─');
        let mut drawn = builder.build();
        drawn.with(tabled::settings::Style::blank().horizontals([(1, rule)]));
        drawn.with(Padding::new(0, GAP - 1, 0, 0)).modify(Columns::last(), Padding::zero());
        for &column in &table.right {
            drawn.modify(Columns::one(column), Alignment::right());
        }
        self.block(drawn.to_string().lines());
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

/// Narrows the widest columns first: at spaces while that is possible, then within long names. A
/// table that still does not fit runs wide.
fn fitted_widths(rows: &[Vec<String>], limit: usize) -> Vec<usize> {
    let columns = rows[0].len();
    let widest = |measure: fn(&str) -> usize| -> Vec<usize> {
        let cells = |column| rows.iter().filter_map(move |row| row.get(column));
        (0..columns).map(|c| cells(c).map(|cell| measure(cell)).max().unwrap_or(0).max(1)).collect()
    };
    let mut widths = widest(|cell| cell.width().min(1000));
    let words = widest(|cell| cell.split(' ').map(str::width).max().unwrap_or(0));
    let unbreakable = widest(|cell| cell.split(' ').map(unbreakable_width).max().unwrap_or(0));
    let room = limit.saturating_sub(GAP * columns.saturating_sub(1));
    for floors in [words, unbreakable] {
        while widths.iter().sum::<usize>() > room {
            let narrowable = (0..columns).filter(|&c| widths[c] > floors[c]);
            let Some(column) = narrowable.max_by_key(|&c| widths[c]) else { break };
            widths[column] -= 1;
        }
    }
    widths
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
        page.table(&table);
        assert!(page.text.contains("5.02e-90  1.234567e-100  0.99999999"));
    }

    #[test]
    fn a_wide_table_wraps_and_control_characters_are_escaped() {
        let mut table = Table::new(["name", "cost"]).align_right([1]);
        table.push(row!["a rather long name\u{1b}[2J", 12.5]);
        let mut page = Writer::new(20);
        page.table(&table);
        let text = page.text;
        assert!(text.lines().all(|line| line.width() <= 20), "{text}");
        assert!(text.contains("12.5") && !text.contains('\u{1b}'), "{text}");
    }
}
