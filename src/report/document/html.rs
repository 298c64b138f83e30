//! The outline as one page that needs no other file.

use super::outline::{Entry, Explorer, Item, Listing, Outline, Size, spans};
use crate::report::{Tone, printable};
use askama::Template;
use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

/// A table that needs more characters across than this becomes a list of cards on a phone.
const PHONE_CHARACTERS: usize = 54;
/// A longer word, which is a name, may be broken.
const LONGEST_WORD: usize = 16;
const UNITS: [&str; 13] = ["FIT", "/h", "/s", "h", "y", "s", "ms", "us", "µs", "%", "K", "°C", "x"];
const PUNCTUATION: [char; 6] = ['(', ')', ',', '.', ';', ':'];

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    outline: &'a Outline,
    /// A link to anything else is plain text: what it leads to was left out.
    ids: FxHashSet<String>,
}

pub fn page(outline: &Outline) -> String {
    let ids = |item: &Item| match item {
        Item::Heading(_, id) => Vec::from_iter(id.clone()),
        Item::Listing(listing) => listing.anchors.iter().flatten().cloned().collect(),
        Item::Figures(figures) => figures.iter().map(|own| format!("figure-{}", own.id)).collect(),
        _ => Vec::new(),
    };
    let ids = outline.sections.iter().flat_map(|section| &section.items).flat_map(ids).collect();
    Page { outline, ids }.render().expect("writing to memory cannot fail") + "\n"
}

impl Page<'_> {
    fn text(&self, text: &str) -> String {
        printable(text)
    }

    fn spans(&self, text: &str) -> Vec<(bool, String)> {
        spans(text)
    }

    fn link<'e>(&self, entry: &'e Entry) -> Option<&'e String> {
        entry.link.as_ref().filter(|id| !entry.text.is_empty() && self.ids.contains(*id))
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
        let inert = |letter: char| match letter.is_alphanumeric() || " ()/%".contains(letter) {
            true => letter.to_string(),
            false => format!("\\{:06x}", u32::from(letter)),
        };
        let label = |(at, (name, _)): (usize, (&str, bool))| {
            format!("--c{at}:'{}';", String::from_iter(printable(name).chars().map(inert)))
        };
        self.columns().enumerate().map(label).collect()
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
