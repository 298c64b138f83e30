//! What the brackets or the end of a title say: a unit, a scale, or a note.

use super::column::Content;
use crate::units::decimal::{Decimal, Mark, Notation};
use crate::units::{money, spelling};

/// Words that say where a figure comes from or how sure it is, and leave its meaning alone.
const HARMLESS: &str = "at c cl ucl confidence level typ typical nom nominal max avg average mean \
    est estimated approx optional required net permanent rms peak each ea byte bytes \
    sn iec tr mil hdbk 217f iso fides jesd85 datasheet";
const SCALES: [(&str, i32); 8] = [
    ("thousands", 3),
    ("thousand", 3),
    ("'000", 3),
    ("millions", 6),
    ("million", 6),
    ("mio", 6),
    ("billions", 9),
    ("billion", 9),
];

/// What a title says of the numbers below it.
#[derive(Debug, Clone, Default)]
pub struct Measure {
    /// As the file spells it. It may be one that no reader knows, and is then refused.
    pub unit: Option<String>,
    /// The power of ten that the numbers are to be multiplied by.
    pub shift: i32,
    /// What was not understood.
    pub notes: Vec<String>,
}

impl Measure {
    pub fn of(asides: &[String], content: Content) -> Self {
        let mut measure = Self::default();
        for text in asides {
            let scaled = if content == Content::Money { price(text) } else { scaled_unit(text) };
            match scaled {
                Some((shift, unit)) => {
                    measure.shift += shift;
                    measure.add_unit(unit);
                }
                None if is_harmless(text) => {}
                None if content == Content::Amount || looks_like_unit(text, content) => {
                    measure.add_unit(text)
                }
                None => measure.notes.push(text.clone()),
            }
        }
        measure
    }

    /// Two units that differ make one that no reader takes.
    fn add_unit(&mut self, unit: &str) {
        match &mut self.unit {
            _ if unit.is_empty() => {}
            Some(first) if spelling::are_same(first, unit) => {}
            Some(first) => *first = format!("{first}, {unit}"),
            None => self.unit = Some(unit.into()),
        }
    }
}

pub fn is_unit(text: &str) -> bool {
    money::currency(text).is_some() || spelling::kind_of(text).is_some()
}

/// Whether `text` is a unit, a scale or a harmless note, in some kind of column.
pub fn is_known(text: &str) -> bool {
    scaled_unit(text).is_some() || price(text).is_some() || is_harmless(text)
}

/// The same without brackets, where a bare number is more likely a part of the name.
pub fn can_end_title(text: &str) -> bool {
    is_known(text) && text.contains(|c: char| c.is_alphabetic() || "%/€$£¥℃℉‰".contains(c))
}

/// `ms`, `millions`, `x1000` or `10^6 h`, as a power of ten and a unit, which may be empty.
fn scaled_unit(text: &str) -> Option<(i32, &str)> {
    let text = text.strip_prefix("in ").unwrap_or(text);
    match text {
        _ if is_unit(text) => return Some((0, text)),
        "0-100" | "0..100" => return Some((0, "%")),
        "h:mm" | "hh:mm" | "[h]:mm" | "h:mm:ss" | "hh:mm:ss" => return Some((0, "h")),
        _ => {}
    }
    if let Some((shift, rest)) = scale_in_words(text) {
        let unit = rest.strip_prefix("of ").unwrap_or(rest);
        return (unit.is_empty() || is_unit(unit)).then_some((shift, unit));
    }
    let (shift, unit) = power_of_ten(text.trim_start_matches(['x', 'X', '×', '*', ' ']))?;
    // `FIT (1e-9)` restates its unit rather than scaling it, and `100 FIT` may be a limit.
    let is_scale = if unit.is_empty() { [3, 6].contains(&shift) } else { is_unit(unit) };
    (is_scale && shift.abs() >= 3).then_some((shift, unit))
}

fn scale_in_words(text: &str) -> Option<(i32, &str)> {
    SCALES.iter().find_map(|(word, shift)| {
        let (start, rest) = text.split_at_checked(word.len())?;
        start.eq_ignore_ascii_case(word).then_some((*shift, rest.trim_start_matches(['.', ' '])))
    })
}

/// `1000`, `1,000`, `1e6` or `10^6` at the start of `text`, and the rest.
fn power_of_ten(text: &str) -> Option<(i32, &str)> {
    if let Some(exponent) = text.strip_prefix("10^") {
        let end = exponent.find(|c: char| !c.is_ascii_digit() && c != '-');
        let (digits, rest) = exponent.split_at(end.unwrap_or(exponent.len()));
        return Some((digits.parse::<i8>().ok()?.into(), rest.trim_start()));
    }
    let grouped = Notation { point: Mark::Thousands, comma: Mark::Thousands };
    let (number, rest) = Decimal::split(text, grouped).ok()?;
    // `1000s` is a plural, and `1000 s` a time.
    Some((number.power_of_ten()?, if text.ends_with("0s") && rest == "s" { "" } else { rest }))
}

/// `EUR`, `k€`, `cents`, `per 100` or `EUR/1000 pcs`, as a power of ten and a currency.
fn price(text: &str) -> Option<(i32, &str)> {
    let text = text.strip_prefix("in ").unwrap_or(text);
    let per = text.split_once('/').or_else(|| text.split_once("per "));
    let (currency, pack) = per.or_else(|| text.split_once("Per ")).unwrap_or((text, "1"));
    let pack = Decimal::of(money::pack_size(pack)?).power_of_ten()?;
    let (shift, currency) = match currency.trim() {
        plain if plain.is_empty() || money::currency(plain).is_some() => (0, plain),
        "ct" | "cent" | "cents" | "Cent" | "Cents" | "¢" => (-2, ""),
        scaled => scale_in_words(scaled).or_else(|| Some((3, scaled.strip_prefix(['k', 'T'])?)))?,
    };
    let is_currency = currency.is_empty() || money::currency(currency).is_some();
    (is_currency && !["", "k", "T"].contains(&text)).then_some((shift - pack, currency))
}

/// `60 % CL`, `@ 55 °C`, `SN 29500`, `per piece`, a year, or the mark of a footnote.
fn is_harmless(text: &str) -> bool {
    let lower = text.to_lowercase();
    let per = lower.strip_prefix("per ").or_else(|| lower.strip_prefix('/'));
    let words: Vec<&str> = lower.split(|c: char| !c.is_alphanumeric()).collect();
    let is_listed = |word: &str| HARMLESS.split_whitespace().any(|known| known == word);
    let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let fits = |word: &&str| {
        is_number(word) || is_listed(word) || is_listed(word.trim_start_matches(char::is_numeric))
    };
    match per {
        Some(pack) => money::pack_size(pack) == Some(1.0),
        None if words.iter().all(|word| is_number(word)) => {
            let is_year = lower.len() == 4 && lower.starts_with("20");
            let is_mark = words.iter().all(|word| word.len() < 2) && lower.is_ascii();
            is_year || is_mark || lower.ends_with('%')
        }
        None => words.iter().all(fits),
    }
}

/// Whether leaving `text` aside might change the numbers' size: `per Mbit`, `100 ms`, `kFIT`, `1e-9`.
fn looks_like_unit(text: &str, content: Content) -> bool {
    let after_number = Decimal::split(text.trim_start_matches(['x', '×']), Notation::TYPED);
    let is_scaled = after_number.is_ok_and(|(_, rest)| match content {
        // A bare number is the size of the order that a price holds for.
        Content::Money => is_unit(rest),
        _ => rest.is_empty() || rest.starts_with('^') || is_unit(rest),
    });
    let is_prefixed = text.get(1..).is_some_and(|rest| rest.len() > 2 && is_unit(rest));
    let is_ratio = text.contains('/') || text.to_lowercase().split(' ').any(|word| word == "per");
    is_scaled || is_prefixed || is_ratio || is_unit(text) || text.contains(['⁻', '³', '⁶', '⁹'])
}
