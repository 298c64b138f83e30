//! A column's title, taken apart into its name and what stands aside from it.

use super::aside;
use crate::units::money;

/// No title is longer, so longer text is not looked into.
const LONGEST_TITLE: usize = 250;
/// The spaces and marks before and within a unit, as in ` - in km per h`.
const MOST_UNIT_BREAKS: usize = 6;

const ABBREVIATIONS: [(&str, &str); 15] = [
    ("amb", "ambient"),
    ("cov", "coverage"),
    ("desc", "description"),
    ("diag", "diagnostic"),
    ("distr", "distribution"),
    ("fail", "failure"),
    ("frac", "fraction"),
    ("hrs", "hour"),
    ("lat", "latent"),
    ("msg", "message"),
    ("no", "number"),
    ("nr", "number"),
    ("qty", "quantity"),
    ("temp", "temperature"),
    ("λ", "lambda"),
];
const FILLERS: [&str; 4] = ["of", "the", "for", "wrt"];

/// One way to read a title.
#[derive(Debug)]
pub struct Reading {
    pub name: String,
    /// Units and notes, from brackets or from the title's end.
    pub asides: Vec<String>,
    /// Whether a unit was taken from the end of the name itself, as in `period_ms`.
    pub is_cut: bool,
}

/// The ways to read a title, the most literal first.
pub fn readings(title: &str) -> Vec<Reading> {
    if title.len() > LONGEST_TITLE || !title.contains(|c: char| c.is_alphabetic() || c == '%') {
        return Vec::new();
    }
    let (mut main, mut asides) = without_brackets(title);
    if let Some(rest) = main.strip_prefix('%') {
        asides.push("%".into());
        main = if rest.trim().is_empty() { "percent".into() } else { rest.into() };
    }
    // `Price/unit` is no `Price unit`.
    if let Some(at) = main.rfind('/').filter(|&at| money::pack_size(&main[at..]) == Some(1.0)) {
        asides.push(main.split_off(at));
    }
    let mut readings = Vec::new();
    let mut read = |name: &str, ending: Option<String>| {
        let is_cut = ending.is_some();
        let asides: Vec<String> = ending.into_iter().chain(asides.iter().cloned()).collect();
        // Brackets may hold a part of the name, as in `Coverage (latent)`.
        let (known, notes): (Vec<_>, Vec<_>) =
            asides.iter().cloned().partition(|text| aside::is_known(text));
        if !notes.is_empty() {
            let name = format!("{name} {}", notes.join(" "));
            readings.push(Reading { name, asides: known, is_cut });
        }
        readings.push(Reading { name: name.into(), asides, is_cut });
    };
    read(&main, None);
    let is_break = |c: char| c.is_whitespace() || "_/,-%°€$£¥".contains(c);
    for (at, _) in main.rmatch_indices(is_break).take(MOST_UNIT_BREAKS) {
        if let Some(ending) = known_ending(&main[at..]) {
            read(&main[..at], Some(ending));
        }
    }
    readings
}

/// The text outside brackets and before any `@`, and the rest in pieces.
fn without_brackets(title: &str) -> (String, Vec<String>) {
    let (mut main, mut within, mut depth) = (String::new(), String::new(), 0_usize);
    for c in title.chars() {
        let (opens, closes) = ("([（【".contains(c), ")]）】".contains(c));
        depth = depth.saturating_sub(closes.into());
        match depth {
            0 if opens || closes => {
                main.push(' ');
                within.push(';');
            }
            0 => main.push(c),
            _ => within.push(c),
        }
        depth += usize::from(opens);
    }
    if let Some(at) = main.find('@') {
        within = format!("{within};{}", main.split_off(at));
    }
    let within = within.replace(", ", ";").replace('@', ";@");
    let pieces = within.split(';').map(str::trim).filter(|piece| !piece.is_empty());
    (main.trim_end_matches(['*', ':', ' ']).trim().into(), pieces.map(Into::into).collect())
}

/// The unit or harmless note that the end of a title spells: `_km_h`, ` in ms`, ` / V/m`, `_per_h`.
fn known_ending(ending: &str) -> Option<String> {
    let spaced = ending.replace('_', " ");
    let text = spaced.trim_start_matches([' ', '\n', '\r', ',', '-']);
    let text = text.strip_prefix("in ").unwrap_or(text);
    let after_slash = text.trim_start_matches(['/', ' ']);
    // `Price/1000` is not in thousands.
    let after_slash = if after_slash.starts_with(char::is_numeric) { text } else { after_slash };
    let spellings = [after_slash.to_owned(), text.into(), text.replace(' ', "/")];
    spellings.into_iter().find(|text| aside::can_end_title(text))
}

/// The words of `text` in lower case. A capital after a small letter starts one.
pub fn words(text: &str) -> Vec<String> {
    let (mut words, mut before) = (Vec::<String>::new(), ' ');
    for c in text.chars() {
        if c.is_alphanumeric() {
            match words.last_mut() {
                Some(word) if before.is_alphanumeric() && !starts_word(before, c) => {
                    word.extend(c.to_lowercase())
                }
                _ => words.push(c.to_lowercase().collect()),
            }
        }
        before = c;
    }
    words
}

fn starts_word(before: char, c: char) -> bool {
    before.is_lowercase() && c.is_uppercase()
}

/// The letters and digits of `text`, in lower case.
pub fn squeezed(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The words of `text` spelled out and in the singular, each between spaces.
pub fn spelled_out(text: &str) -> String {
    let mut spelled = String::from(" ");
    for word in words(text).iter().filter(|word| !FILLERS.contains(&word.as_str())) {
        let full = ABBREVIATIONS.iter().find(|(short, _)| short == word).map(|(_, full)| *full);
        let singular = word.strip_suffix('s').filter(|stem| stem.len() > 2);
        spelled.extend([full.or(singular).unwrap_or(word), " "]);
    }
    spelled
}

/// The same in alphabetical order, so that `DC_Latent` equals `latent DC`.
pub fn unordered(text: &str) -> String {
    let spelled = spelled_out(text);
    let mut words: Vec<&str> = spelled.split_whitespace().collect();
    words.sort_unstable();
    words.join(" ")
}
