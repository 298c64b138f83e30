//! Whether a line is fitted. Only a cell that says just that takes it off the board.

use super::class::Class;
use super::designators::{self, is_designator};
use super::lines::cell;
use crate::diagnostic::Diagnostic;
use crate::input::table::{Row, Vocabulary, mark};
use crate::units::decimal::quoted;
use crate::units::parse::Parsed;

pub const STATES: Vocabulary =
    Vocabulary { noun: "what is fitted", has: |text| state(text).is_some() };

const ABSENT: &str = "dnp dnf dni dnm dnl dns nopop nofit nostuff noplace noload nomount unpopulated \
    unfitted unmounted unbestückt 不贴 不焊 空贴 不装";
/// In a value or a remark these may mean something else, such as normally closed or nanofarads.
const INITIALS: [&str; 8] = ["ni", "np", "nm", "nf", "nc", "nb", "nl", "nu"];
/// They follow `not`, `no` and `do not`, or stand alone for a part that is fitted.
const VERBS: &str = "fit fitted populate populated pop mount mounted place placed install installed \
    stuff stuffed load loaded assemble assembled bestückt bestücken";
/// They may stand beside those in a heading.
const HEADING_WORDS: &str = "the following these parts part components component items below list \
    section optional are is to be";

fn among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

fn lower_words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '\'');
    words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// Whether `words` say that a part is not fitted, and nothing else.
fn are_absence(words: &[String]) -> bool {
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    match words[..] {
        [word] => among(ABSENT, word),
        ["not" | "no" | "nicht" | "don't", verb] | ["do", "not", verb] | [verb, "no"] => {
            among(VERBS, verb)
        }
        _ => ["dnp", "dnf", "dni"].contains(&words.concat().as_str()),
    }
}

pub fn says_absent(text: &str) -> bool {
    text.len() < 40 && are_absence(&lower_words(text))
}

fn is_initials(text: &str) -> bool {
    text.len() < 6 && INITIALS.contains(&lower_words(text).concat().as_str())
}

/// Whether the part is fitted, by a cell that needs no title to say so.
fn state(text: &str) -> Option<bool> {
    if says_absent(text) || is_initials(text) {
        return Some(false);
    }
    among(VERBS, &text.to_lowercase()).then_some(true)
}

/// Whether a line of text heads a list of parts that are not fitted.
pub fn heads_absent_parts(heading: &str) -> bool {
    let mut words = lower_words(heading);
    words.retain(|word| !among(HEADING_WORDS, word));
    // `Not fitted (DNP)` says it twice, but `DNP = not fitted` is a legend.
    let says_it_twice = |at: usize| are_absence(&words[..at]) && are_absence(&words[at..]);
    are_absence(&words) || (heading.contains('(') && (1..words.len()).any(says_it_twice))
}

/// Whether `text` is a figure or a part number with a marker before or after it, as `10k (DNP)` is.
fn is_marked_value(text: &str, class: Class) -> bool {
    let tokens = text.split(|c: char| c.is_whitespace() || "()[]/_,;*".contains(c) || c == '-');
    let tokens: Vec<&str> = tokens.filter(|token| !token.is_empty()).collect();
    let is_marker = |marker: &[&str]| {
        says_absent(&marker.join(" ")) || (marker == ["NC"] && class.is_without_contacts())
    };
    let is_value = |rest: &[&str]| {
        rest.iter()
            .all(|token| token.contains(|c: char| c.is_ascii_digit()) && !is_designator(token))
    };
    (1..tokens.len().min(8)).any(|at| {
        let (before, after) = tokens.split_at(at);
        (is_marker(before) && is_value(after)) || (is_value(before) && is_marker(after))
    })
}

/// Those of a line's `designators` that a cell such as `R3 DNP` says are not fitted.
pub fn named_as_absent(row: Row, designators: &[String]) -> Vec<String> {
    for text in ["comment", "remark"].into_iter().flat_map(|column| row.texts(column)) {
        for (at, _) in text.match_indices([' ', ':']).take(100) {
            let (before, after) = (&text[..at], &text[at + 1..]);
            let list = if says_absent(after) {
                before
            } else if says_absent(before) {
                after
            } else {
                continue;
            };
            let named = designators::expand(list.trim_matches([':', ' ']))
                .ok()
                .flatten()
                .unwrap_or_default();
            if !named.is_empty() && named.iter().take(100).all(|name| designators.contains(name)) {
                return named;
            }
        }
    }
    Vec::new()
}

/// What a column that is meant for it says. `yes` is what its mark for yes means.
fn by_column(row: Row, column: &str, yes: Option<bool>) -> Parsed<bool> {
    let Some(text) = cell(row, column) else { return Ok(true) };
    let by_mark = mark(text).zip(yes).map(|(is_yes, yes)| is_yes == yes);
    let is_method = among("smd smt tht th pth manual hand top bottom", &text.to_lowercase());
    state(text).or(by_mark).or(is_method.then_some(true)).ok_or_else(|| {
        let cause = format!("{} does not say whether the part is fitted", quoted(text));
        row.fault(column, Diagnostic::new(cause, "Write `fitted` or `DNP`, for the whole line."))
    })
}

/// `value` is that of the line, and `count` the number of its components.
pub fn is_fitted(row: Row, value: Option<&str>, class: Class, count: u32) -> Parsed<bool> {
    let is_listed = by_column(row, "dnp", Some(false))?
        & by_column(row, "fitted", Some(true))?
        & by_column(row, "population", None)?;
    let described = ["value", "comment", "part", "description", "mpn", "remark"];
    let mut cells = described.into_iter().flat_map(|column| row.texts(column));
    let is_remarked = cells.any(says_absent) || row.unread().any(|(_, text)| says_absent(text));
    let Some(value) = value else { return Ok(is_listed && !is_remarked) };
    let is_marked = is_marked_value(value, class);
    if is_listed && count > 1 && value.contains(',') && value.split(',').any(says_absent) {
        let cause =
            format!("the value {} does not say which of the line's parts are DNP", quoted(value));
        return Err(Diagnostic::new(cause, "Give those a line of their own."));
    }
    let is_capitals = !value.contains(char::is_lowercase) || value.contains('.');
    let is_normally_closed = !class.is_without_contacts() && lower_words(value).concat() == "nc";
    let is_void = is_initials(value) && is_capitals && !is_normally_closed;
    Ok(is_listed && !is_remarked && !is_marked && !is_void)
}
