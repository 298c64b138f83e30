//! The outline as one page that needs no other file.

use super::outline::{Entry, Explorer, Item, Listing, Outline, Row, Size, spans};
use crate::report::{Tone, printable};
use askama::Template;
use unicode_width::UnicodeWidthStr;

/// A table that needs more characters across than this becomes a list of cards on a phone.
const PHONE_CHARACTERS: usize = 58;
/// A longer word, which is a name, may be broken.
const LONGEST_WORD: usize = 16;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    outline: &'a Outline,
}

pub fn page(outline: &Outline) -> String {
    Page { outline }.render().expect("writing to memory cannot fail") + "\n"
}

impl Page<'_> {
    fn text(&self, text: &str) -> String {
        printable(text)
    }

    fn spans(&self, text: &str) -> Vec<(bool, String)> {
        spans(text)
    }

    fn tone(&self) -> &'static str {
        tone_class(self.outline.tone)
    }

    fn short_fingerprint(&self) -> &str {
        &self.outline.fingerprint[..12]
    }
}

fn tone_class(tone: Tone) -> &'static str {
    match tone {
        Tone::Good => "good",
        Tone::Bad => "bad",
        Tone::Plain => "",
    }
}

fn longest_word(text: &str) -> usize {
    text.split(' ').map(str::width).max().unwrap_or(0)
}

impl Listing {
    fn has_cards(&self) -> bool {
        let needed = |(column, (name, is_figure)): (usize, (&str, bool))| {
            let cells = self.table.rows.iter().map(|row| match row[column].text() {
                figure if is_figure => figure.width(),
                // A long text needs room for a few words on each line.
                text => longest_word(&text).max(text.width() / 3).min(LONGEST_WORD),
            });
            cells.fold(longest_word(name), usize::max) + 2
        };
        self.columns().enumerate().map(needed).sum::<usize>() > PHONE_CHARACTERS
    }

    /// The columns' names as CSS variables, from which a card labels its entries.
    fn labels(&self) -> String {
        self.columns().enumerate().map(|(at, (name, _))| format!("--c{at}:'{name}';")).collect()
    }
}

impl Row {
    fn class(&self) -> Option<&'static str> {
        self.is_total.then_some("total").or(self.is_minor.then_some("minor"))
    }
}

impl Entry {
    fn class(&self) -> Option<&'static str> {
        match tone_class(self.tone) {
            _ if self.is_figure => Some("n"),
            "" => (longest_word(&self.text) > LONGEST_WORD).then_some("long"),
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
