//! The outline as one page that needs no other file, and any page as a piece of one.

use super::outline::{Outline, spans};
use crate::report::listing::Entry;
use crate::report::{Explorer, Item, Listing, Page, Size, Tone, printable};
use askama::Template;
use rustc_hash::FxHashSet;
use std::cell::Cell;
use unicode_width::UnicodeWidthStr;

/// A table that needs more characters across than this becomes a list of cards on a phone.
const PHONE_CHARACTERS: usize = 50;
/// A longer name may be broken after an underscore, or if it has none, anywhere.
const LONGEST_WORD: usize = 24;
/// A column of text needs no more characters across than this.
const WIDEST_TEXT: usize = 16;
const UNITS: [&str; 13] = ["FIT", "/h", "/s", "h", "y", "s", "ms", "us", "µs", "%", "K", "°C", "x"];
const PUNCTUATION: [char; 6] = ['(', ')', ',', '.', ';', ':'];

#[derive(Template)]
#[template(path = "report.html")]
struct Whole<'a> {
    outline: &'a Outline,
    writer: Writer,
}

#[derive(Template)]
#[template(path = "fragment.html")]
struct Fragment<'a> {
    items: &'a [Item],
    writer: Writer,
}

#[derive(Default)]
struct Writer {
    /// A link to anything else is plain text: what it leads to was left out.
    ids: FxHashSet<String>,
    /// Tables and figures are numbered here, since a style sheet would not count those that only paper shows.
    tables: Cell<usize>,
    figures: Cell<usize>,
}

pub fn page(outline: &Outline) -> String {
    let mut ids = FxHashSet::default();
    for item in outline.items() {
        match item {
            Item::Heading(_, id) => ids.extend(id.clone()),
            Item::Listing(listing) => ids.extend(listing.anchors.iter().flatten().cloned()),
            Item::Figures(figures) => {
                ids.extend(figures.iter().map(|figure| format!("figure-{}", figure.id)))
            }
            _ => {}
        }
    }
    Whole { outline, writer: Writer { ids, ..Writer::default() } }
        .render()
        .expect("writing to memory cannot fail")
        + "\n"
}

pub fn fragment(page: &Page) -> String {
    Fragment { items: &page.items, writer: Writer::default() }
        .render()
        .expect("writing to memory cannot fail")
}

impl Writer {
    fn text(&self, text: &str) -> String {
        printable(text)
    }

    fn spans(&self, text: &str) -> Vec<(bool, String)> {
        spans(text)
    }

    fn next_table(&self) -> usize {
        self.tables.replace(self.tables.get() + 1) + 1
    }

    fn next_figure(&self) -> usize {
        self.figures.replace(self.figures.get() + 1) + 1
    }

    fn link<'e>(&self, entry: &'e Entry) -> Option<&'e String> {
        entry.link.as_ref().filter(|id| !entry.text.is_empty() && self.ids.contains(*id))
    }

    fn has_long_word(&self, text: &str) -> bool {
        longest_word(text) > LONGEST_WORD
    }

    /// The pieces of a text between which a line may break, though no space parts them.
    fn joints<'t>(&self, text: &'t str) -> Vec<&'t str> {
        if longest_word(text) > LONGEST_WORD / 2 {
            text.split_inclusive('_').collect()
        } else {
            vec![text]
        }
    }

    /// The stretches of a text, each with whether it is a quantity, which no line break may part.
    fn stretches(&self, text: &str) -> Vec<(bool, String)> {
        let (text, mut stretches) = (printable(text), vec![(false, String::new())]);
        let mut words = text.split(' ').peekable();
        while let Some(word) = words.next() {
            let bare = word.trim_matches(PUNCTUATION);
            let is_number =
                bare.ends_with(|c: char| c.is_ascii_digit()) && bare.parse::<f64>().is_ok();
            let unit = words
                .next_if(|next| is_number && UNITS.contains(&next.trim_end_matches(PUNCTUATION)));
            let gap = if words.peek().is_some() { " " } else { "" };
            match (unit, stretches.last_mut()) {
                (Some(unit), _) => {
                    stretches.extend([(true, format!("{word} {unit}")), (false, gap.into())])
                }
                (None, Some(last)) if !(is_number && bare.contains('-')) => {
                    last.1.extend([word, gap])
                }
                (None, _) => stretches.extend([(true, word.into()), (false, gap.into())]),
            }
        }
        stretches
    }
}

impl Tone {
    fn class(&self) -> &'static str {
        match self {
            Self::Good => "good",
            Self::Bad => "bad",
            Self::Plain => "",
        }
    }
}

impl Outline {
    fn short_fingerprint(&self) -> &str {
        &self.fingerprint[..12]
    }
}

fn longest_word(text: &str) -> usize {
    text.split(' ').map(str::width).max().unwrap_or(0)
}

impl Listing {
    fn has_cards(&self) -> bool {
        let needed = |(column, (name, is_figure)): (usize, (String, bool))| {
            let cells = self.table.rows.iter().map(|row| match row[column].text() {
                figure if is_figure => figure.width(),
                // A long text needs room for a few words on each line.
                text => longest_word(&text).max(text.width() / 3).min(WIDEST_TEXT),
            });
            cells.fold(longest_word(&name), usize::max) + 2
        };
        self.columns().enumerate().map(needed).sum::<usize>() > PHONE_CHARACTERS
    }

    /// The columns' names as CSS variables, from which a card labels its entries.
    fn labels(&self) -> String {
        let inert = |letter: char| match letter.is_alphanumeric() || " ()/%".contains(letter) {
            true => letter.to_string(),
            false => format!("\\{:06x}", u32::from(letter)),
        };
        let label = |(at, (name, _)): (usize, (String, bool))| {
            format!("--c{at}:'{}';", String::from_iter(printable(&name).chars().map(inert)))
        };
        self.columns().enumerate().map(label).collect()
    }
}

impl Entry {
    fn class(&self) -> Option<&'static str> {
        match self.tone.class() {
            _ if self.is_figure => Some("n"),
            "" => self
                .text
                .split([' ', '_', '-'])
                .any(|piece| piece.width() > LONGEST_WORD)
                .then_some("long"),
            tone => Some(tone),
        }
    }
}

impl Explorer {
    /// JSON that no name can end the script element from.
    fn script_data(&self) -> String {
        self.data.to_string().replace('<', "\\u003c")
    }
}
