//! A line's designators: `R1, R2`, `R1 R2`, `D1/D2` or `C1-C3`.

use super::class;
use crate::diagnostic::Diagnostic;
use crate::input::table::Vocabulary;
use crate::units::decimal::quoted;
use crate::units::parse::Parsed;

pub const LISTS: Vocabulary = Vocabulary {
    noun: "designators",
    has: |text| text.split([' ', ',', ';', '/', '-']).next().is_some_and(is_designator),
};

const MOST_IN_A_LINE: u64 = 100_000;
const DASHES: [&str; 7] = ["...", "…", "..", "–", "—", "~", " to "];

/// Whether `word` is the usual letters of some class and a number, as `R12` and `U3A` are.
pub fn is_designator(word: &str) -> bool {
    let number = word.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let suffix = number.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = number.len() - suffix.len();
    (1..=4).contains(&digits)
        && (suffix.len() <= 1 || suffix.starts_with('_'))
        && class::has_letters(&word[..word.len() - number.len()])
}

/// Each one, or `None` for words that are no designators, such as a footer's.
pub fn expand(text: &str) -> Parsed<Option<Vec<String>>> {
    let dashed = DASHES.iter().fold(text.to_owned(), |text, dash| text.replace(dash, "-"));
    let joined = dashed.split('-').map(str::trim).collect::<Vec<_>>().join("-");
    let Some(words) = names(&joined) else { return Ok(None) };
    let mut all = Vec::with_capacity(words.len());
    for word in words {
        match Range::of(&word)? {
            None => all.push(word),
            Some(range) if range.last - range.first >= MOST_IN_A_LINE - all.len() as u64 => {
                return Err(too_many(&word));
            }
            Some(range) => all.extend(range.designators()),
        }
        if all.len() as u64 >= MOST_IN_A_LINE {
            return Err(too_many(text));
        }
    }
    Ok(Some(all))
}

/// The names in `text` as they stand, if one has a number after a dash that may be no range: `J2-1`.
pub fn without_ranges(text: &str) -> Option<Vec<String>> {
    let has_suffix = |name: &String| {
        name.rsplit_once('-')
            .is_some_and(|(_, suffix)| suffix.len() < 3 && suffix.parse::<u8>().is_ok())
    };
    names(text).filter(|all| all.iter().any(has_suffix))
}

fn too_many(text: &str) -> Diagnostic {
    let cause =
        format!("{} is past the limit of {MOST_IN_A_LINE} designators in a line", quoted(text));
    Diagnostic::new(cause, "Check its ranges.")
}

fn has_digit(word: &str) -> bool {
    word.contains(|c: char| c.is_ascii_digit())
}

/// The designators and ranges in `text`. A bare number takes the letters before it, as in `R1, 2`.
fn names(text: &str) -> Option<Vec<String>> {
    let mut names: Vec<String> = Vec::new();
    let is_break = |c: char| c.is_whitespace() || ",;&、，；".contains(c);
    for word in text.split(is_break).filter(|word| !["", "+", "and"].contains(word)) {
        let is_list = word.split('/').all(has_digit) && word.starts_with(char::is_alphabetic);
        for piece in word.split(|c| is_list && matches!(c, '/' | '+')) {
            let is_number = piece.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
            // A channel's suffix may follow a bare number, as in `2_1`.
            let is_name = piece.starts_with(|c: char| c.is_alphanumeric() || "#+=".contains(c))
                && piece.contains(|c: char| c.is_alphabetic() || c == '_')
                && !piece.contains([':', '(', ')']);
            match names.last().filter(|before| is_number && has_digit(before)) {
                Some(before) => {
                    let letters = before.split(|c: char| c.is_ascii_digit()).next()?;
                    names.push(format!("{letters}{piece}"));
                }
                None if is_name => names.push(piece.into()),
                None => return None,
            }
        }
    }
    // A list may name a bare board or `CIN` without a number; a sentence has small letters or no number.
    let is_numbered = |name: &String| has_digit(name) || is_open(name);
    let is_capitals = |name: &String| !name.contains(char::is_lowercase);
    let is_list = names.iter().all(|name| is_numbered(name) || is_capitals(name))
        && (names.iter().any(is_numbered) || text.contains(','));
    let is_lone_names =
        text.contains(',') && text.split(',').all(|name| !name.trim().contains(' '));
    (names.len() == 1 || is_list || (is_lone_names && !names.is_empty())).then_some(names)
}

/// Whether it has no number yet, as `R?` or `REF**`. Such a one may occur often.
pub fn is_open(designator: &str) -> bool {
    designator.contains(['?', '*'])
}

/// `R1-R3`, `R1-3`, `R1A-R3A` or `C1A-C1D`.
struct Range<'w> {
    prefix: &'w str,
    suffix: &'w str,
    first: u64,
    last: u64,
    /// `None` where the steps are letters.
    digits: Option<usize>,
}

impl<'w> Range<'w> {
    /// `None` for a name that only has a dash in it.
    fn of(word: &'w str) -> Parsed<Option<Self>> {
        let Some((from, to)) = word.split_once('-').filter(|(from, _)| has_digit(from)) else {
            return Ok(None);
        };
        let refusal = || {
            let cause = format!("{} is no range of designators", quoted(word));
            Diagnostic::new(cause, "Write the lower number first, as in `R1-R4`, or list each.")
        };
        match Self::between(from, to) {
            Some(range) if range.first < range.last => Ok(Some(range)),
            Some(_) => Err(refusal()),
            None if is_designator(to.split('-').next().unwrap_or(to)) => Err(refusal()),
            None => Ok(None),
        }
    }

    fn between(from: &'w str, to: &'w str) -> Option<Self> {
        let is_digit = |c: char| c.is_ascii_digit();
        let differs_at = from.char_indices().zip(to.chars()).find(|&((_, a), b)| a != b);
        let same = &from[..differs_at.map_or(from.len().min(to.len()), |((at, _), _)| at)];
        let (prefix, to) = match to.starts_with(is_digit) && !from.starts_with(is_digit) {
            true => (from.trim_end_matches(is_digit), to),
            false => {
                (same.trim_end_matches(is_digit), &to[same.trim_end_matches(is_digit).len()..])
            }
        };
        if let ([first], [last]) = (
            &from.as_bytes()[same.len()..],
            to.get(same.len() - prefix.len().min(same.len())..)?.as_bytes(),
        ) && first.is_ascii_uppercase()
            && last.is_ascii_uppercase()
        {
            let (first, last) = (u64::from(*first), u64::from(*last));
            return Some(Self { prefix: same, suffix: "", first, last, digits: None });
        }
        let split =
            |text: &'w str| text.split_at(text.find(|c| !is_digit(c)).unwrap_or(text.len()));
        let ((first, suffix), (last, other_suffix)) = (split(&from[prefix.len()..]), split(to));
        if first.is_empty() || last.is_empty() || suffix != other_suffix {
            return None;
        }
        // More digits than any number has are past every limit.
        let number = |digits: &str| digits.parse().unwrap_or(u64::MAX);
        Some(Self {
            prefix,
            suffix,
            first: number(first),
            last: number(last),
            digits: Some(first.len()),
        })
    }

    fn designators(&self) -> impl Iterator<Item = String> {
        let Self { prefix, suffix, .. } = *self;
        (self.first..=self.last).map(move |step| match self.digits {
            Some(digits) => format!("{prefix}{step:0digits$}{suffix}"),
            None => format!("{prefix}{}", char::from(step as u8)),
        })
    }
}

/// The letters that it begins with, in upper case.
pub fn prefix(designator: &str) -> String {
    let letters = designator.trim_start_matches(|c: char| !c.is_alphabetic());
    letters.chars().take_while(|c| c.is_alphabetic()).flat_map(char::to_uppercase).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_are_written_out_and_prose_is_told_apart() {
        for (text, all) in [
            ("R1-R3,R7", "R1 R2 R3 R7"),
            ("R1 - R3; R9..11", "R1 R2 R3 R9 R10 R11"),
            ("C08–C10 U1A", "C08 C09 C10 U1A"),
            ("R1, R2, ", "R1 R2"),
            ("R_1_CH1,X-1,C?,PCB", "R_1_CH1 X-1 C? PCB"),
            ("D1/D2 R1/2/3", "D1 D2 R1 R2 R3"),
            ("C1A-C1C, R9B-R11B", "C1A C1B C1C R9B R10B R11B"),
            ("R1_1-R1_3 R1-R10", "R1_1 R1_2 R1_3 R1 R2 R3 R4 R5 R6 R7 R8 R9 R10"),
            ("C1 C2 CIN COUT", "C1 C2 CIN COUT"),
            ("1_1, 2_1", "1_1 2_1"),
            ("R1,2,5-6 & R8", "R1 R2 R5 R6 R8"),
        ] {
            assert_eq!(expand(text).unwrap().unwrap().join(" "), all);
        }
        for prose in ["Generated by KiCad 7", "Count:", "_____", "12", "R1 (spare)", "For J1, J2"] {
            assert_eq!(expand(prose), Ok(None), "{prose}");
        }
        for faulty in ["R3-R1", "R1-C4", "R1-R4000000000", "R1-R99999999999999999999999"] {
            assert!(expand(faulty).is_err(), "{faulty}");
        }
    }
}
