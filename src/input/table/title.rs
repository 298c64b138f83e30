//! A column's title, taken apart into its name and what stands aside from it.

use super::aside;
use crate::units::money;

/// No title is longer, so longer text is not looked into.
const LONGEST_TITLE: usize = 600;
/// The spaces and marks before and within a unit, as in ` - in km per h`.
const MOST_UNIT_BREAKS: usize = 6;

const ABBREVIATIONS: [(&str, &str); 16] = [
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
    ("num", "number"),
    ("qty", "quantity"),
    ("temp", "temperature"),
    ("λ", "lambda"),
];
const FILLERS: [&str; 5] = ["of", "the", "for", "wrt", "is"];
/// The field's terms, spelled out, each with the one that stands for it.
const SYNONYMS: [(&str, &str); 16] = [
    (" single point ", " spf "),
    (" multiple point ", " mpf "),
    (" multi point ", " mpf "),
    (" multipoint ", " mpf "),
    (" dual point ", " mpf "),
    (" dpf ", " mpf "),
    (" lf ", " latent "),
    (" rf ", " residual "),
    (" diagnostic coverage ", " coverage "),
    (" dc ", " coverage "),
    (" fmc ", " coverage "),
    (" soft error ", " transient "),
    (" ser ", " transient "),
    (" seu ", " transient "),
    (" tran ", " transient "),
    (" sg ", " safety goal "),
];
/// Words that a name may have or lack, as long as it has another.
const IDLE_WORDS: [&str; 3] = ["fault", "failure", "permanent"];
const REMARKS: &str = "remark comment note justification rationale reasoning description \
    explanation assumption bemerkung anmerkung kommentar 备注";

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
    let (mut main, mut asides) = without_brackets(&with_number_spelled(title));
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

/// `Part #` as `Part number`. A `#` before a title only marks the header as a comment.
fn with_number_spelled(title: &str) -> String {
    title.trim_start_matches(['#', ' ']).replace('#', " number ")
}

/// The pieces of a title that may each be in another language, and its brackets. A title in one
/// piece has none.
pub fn languages(title: &str) -> (Vec<String>, String) {
    if title.len() > LONGEST_TITLE {
        return Default::default();
    }
    let (main, asides) = without_brackets(&with_number_spelled(title));
    let (mut pieces, mut was_other_script) = (vec![String::new()], None);
    for c in main.replace(" - ", "\n").chars() {
        let is_break = "\n/|".contains(c);
        let is_other_script = c.is_alphabetic().then(|| is_of_other_script(c));
        if is_break || (is_other_script.is_some() && is_other_script != was_other_script) {
            pieces.push(String::new());
        }
        was_other_script = is_other_script.or(was_other_script);
        if let Some(piece) = pieces.last_mut().filter(|_| !is_break) {
            piece.push(c);
        }
    }
    pieces.retain(|piece| piece.contains(char::is_alphanumeric));
    if pieces.len() < 2 {
        return Default::default();
    }
    (pieces, asides.iter().map(|aside| format!(" ({aside})")).collect())
}

/// Greek letters are symbols here, as in `λ` and `µs`.
fn is_of_other_script(letter: char) -> bool {
    letter >= '\u{400}'
}

pub fn is_in_other_script(text: &str) -> bool {
    let mut letters = text.chars().filter(|c| c.is_alphabetic()).peekable();
    letters.peek().is_some() && letters.all(is_of_other_script) && !is_qualifier(text)
}

/// Whether `unknown` may narrow `known` rather than translate it: foreign text borrows `FIT` and `DC`.
pub fn may_qualify(unknown: &str, known: &str) -> bool {
    let is_borrowed = known.trim().chars().count() <= 3 && !is_in_other_script(known);
    is_borrowed && unknown.chars().any(is_of_other_script)
}

/// Whether a note in a title turns its column into one of another kind of fault.
pub fn is_qualifier(note: &str) -> bool {
    let spelled = spelled_out(note);
    [" transient ", " latent ", " mpf ", "瞬", "潜", "潛"].iter().any(|word| spelled.contains(word))
}

/// Whether the title is that of free text.
pub fn is_of_remarks(title: &str) -> bool {
    let is_listed = |word: &str| REMARKS.split_whitespace().any(|listed| listed == word);
    spelled_out(title).split_whitespace().any(is_listed)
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
    for word in words(&text.replace('#', " number "))
        .iter()
        .filter(|word| !FILLERS.contains(&word.as_str()))
    {
        let full = ABBREVIATIONS.iter().find(|(short, _)| short == word).map(|(_, full)| *full);
        let singular = word.strip_suffix('s').filter(|stem| stem.len() > 2);
        spelled.extend([full.or(singular).unwrap_or(word), " "]);
    }
    for (term, usual) in SYNONYMS {
        if spelled.contains(term) {
            spelled = spelled.replace(term, usual);
        }
    }
    spelled
}

/// The words that tell, in alphabetical order, so that `DC_Latent` equals `latent fault coverage`.
pub fn unordered(text: &str) -> String {
    let spelled = spelled_out(text);
    let mut words: Vec<&str> = spelled.split_whitespace().collect();
    if !words.iter().all(|word| IDLE_WORDS.contains(word)) {
        words.retain(|word| !IDLE_WORDS.contains(word));
    }
    words.sort_unstable();
    words.dedup();
    words.join(" ")
}
