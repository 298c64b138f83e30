//! Text for a terminal: headings, paragraphs and tables, fitted to its width.

use super::Table;
use crate::input::text::is_direction_mark;
use anstyle::{AnsiColor, Style};
use tabled::builder::Builder;
use tabled::settings::object::Columns;
use tabled::settings::style::HorizontalLine;
use tabled::settings::{Alignment, Padding};
use unicode_width::UnicodeWidthStr;

const GAP: usize = 2;

/// How a headline reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Good,
    Bad,
    Plain,
}

/// Blocks of text with blank lines between them. Colours are stripped on the way out where unwanted.
#[derive(Debug)]
pub struct Page {
    width: usize,
    text: String,
    /// Whether the next block follows without a blank line.
    attached: bool,
}

impl Page {
    pub fn new(width: usize) -> Self {
        Self { width, text: String::new(), attached: true }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn finish(self) -> String {
        self.text
    }

    /// A title, directly above the next block.
    pub fn heading(&mut self, text: &str) {
        self.headline(text, Tone::Plain);
        self.attached = true;
    }

    /// A verdict.
    pub fn headline(&mut self, text: &str, tone: Tone) {
        let style = match tone {
            Tone::Good => AnsiColor::Green.on_default().bold(),
            Tone::Bad => AnsiColor::Red.on_default().bold(),
            Tone::Plain => Style::new().bold(),
        };
        let lines = wrap(text, self.width);
        self.block(lines.iter().map(|line| format!("{style}{line}{style:#}")));
    }

    pub fn paragraph(&mut self, text: &str) {
        self.block(wrap(text, self.width));
    }

    /// A paragraph directly below the last block.
    pub fn note(&mut self, text: &str) {
        self.attached = true;
        self.paragraph(text);
    }

    pub fn bullets(&mut self, items: impl IntoIterator<Item = impl AsRef<str>>) {
        let width = self.width - 2;
        self.block(items.into_iter().flat_map(|item| {
            let lines = wrap(item.as_ref(), width).into_iter().enumerate();
            lines.map(|(i, line)| format!("{} {line}", if i == 0 { '-' } else { ' ' }))
        }));
    }

    /// Lines that keep their layout, such as a plot or YAML.
    pub fn verbatim(&mut self, text: &str) {
        self.block(text.lines().map(printable));
    }

    /// A table whose widest columns wrap until it fits.
    pub fn table(&mut self, table: &Table) {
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
        let mut page = Page::new(20);
        page.table(&table);
        assert!(page.finish().contains("5.02e-90  1.234567e-100  0.99999999"));
    }

    #[test]
    fn a_wide_table_wraps_and_control_characters_are_escaped() {
        let mut table = Table::new(["name", "cost"]).align_right([1]);
        table.push(row!["a rather long name\u{1b}[2J", 12.5]);
        let mut page = Page::new(20);
        page.table(&table);
        let text = page.finish();
        assert!(text.lines().all(|line| line.width() <= 20), "{text}");
        assert!(text.contains("12.5") && !text.contains('\u{1b}'), "{text}");
    }
}
