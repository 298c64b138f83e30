//! Numbers as they are typed, kept in decimal so that scaling and complements lose nothing.

use crate::diagnostic::Diagnostic;

/// Beyond this many places a complement is one to the last bit.
const MOST_PLACES: usize = 400;
/// Marks that only ever group thousands.
const GROUPING: [char; 7] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’', '_'];

/// What a lone mark before three digits means, as in `1,234`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Decimal,
    Thousands,
    Unclear,
}

/// How to read `1.234` and `1,234`. Every other number speaks for itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Notation {
    pub point: Mark,
    pub comma: Mark,
}

impl Notation {
    /// For typed text, where a point is a decimal point.
    pub const TYPED: Self = Self { point: Mark::Decimal, comma: Mark::Unclear };
    pub const UNKNOWN: Self = Self { point: Mark::Unclear, comma: Mark::Unclear };
}

/// ± `digits` · 10^`exponent`
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decimal {
    negative: bool,
    /// Without leading or trailing zeros; empty for zero.
    digits: String,
    exponent: i64,
    /// The decimal mark that the text showed itself to use.
    pub mark: Option<char>,
}

impl Decimal {
    /// The number at the start of `text`, and the rest.
    pub fn split(text: &str, notation: Notation) -> Result<(Self, &str), Diagnostic> {
        let text = text.trim();
        let (negative, unsigned) = sign(text);
        let (mantissa, rest) = unsigned.split_at(mantissa_length(unsigned));
        let (power, after) = power_of_ten(rest);
        let not_a_number = || {
            Diagnostic::new(
                format!("{} is not a number", quoted(text)),
                "Write a number such as 12.5.",
            )
        };
        let notation = match after.len() < rest.len() {
            true => Notation { point: Mark::Decimal, comma: Mark::Decimal },
            false => notation,
        };
        let mark = decimal_mark(mantissa, notation)?;
        let (whole, fraction) = mark.and_then(|m| mantissa.split_once(m)).unwrap_or((mantissa, ""));
        let mut digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
        if digits.is_empty() || !is_grouped_in_threes(whole) || fraction.contains(['.', ',']) {
            return Err(not_a_number());
        }
        let places = fraction.bytes().filter(u8::is_ascii_digit).count() as i64;
        let zeros = digits.len() - digits.trim_end_matches('0').len();
        digits.truncate(digits.len() - zeros);
        digits.drain(..digits.len() - digits.trim_start_matches('0').len());
        let exponent = if digits.is_empty() { 0 } else { power - places + zeros as i64 };
        let negative = negative && !digits.is_empty();
        Ok((Self { negative, digits, exponent, mark }, after.trim_start()))
    }

    /// The shortest decimal that reads back as `value`, which is finite.
    pub fn of(value: f64) -> Self {
        let text = format!("{value:e}");
        Self::split(&text, Notation::TYPED).expect("a finite number is printed as one").0
    }

    /// Multiplied by 10^`places`.
    pub fn shifted(self, places: i32) -> Self {
        let exponent = if self.digits.is_empty() { 0 } else { self.exponent + i64::from(places) };
        Self { exponent, ..self }
    }

    /// The n for which this is 10ⁿ, if there is one.
    pub fn power_of_ten(&self) -> Option<i32> {
        let power = i8::try_from(self.exponent).ok()?;
        (self.digits == "1" && !self.negative).then_some(power.into())
    }

    pub fn is_negative(&self) -> bool {
        self.negative
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// The nearest double.
    pub fn value(&self) -> f64 {
        // Both factors are exact here, so one operation rounds correctly (Clinger, 1990).
        let size = if self.digits.len() <= 15 && self.exponent.abs() <= 19 {
            let digits = self.digits.parse::<u64>().unwrap_or(0) as f64;
            let scale = 10u64.pow(self.exponent.unsigned_abs() as u32) as f64;
            if self.exponent < 0 { digits / scale } else { digits * scale }
        } else {
            format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::INFINITY)
        };
        if self.negative { -size } else { size }
    }

    /// One minus this, if this lies in 0..1.
    pub fn complement(&self) -> Option<Self> {
        let whole = |digits: &str| Self { digits: digits.into(), exponent: 0, ..self.clone() };
        let magnitude = self.digits.len() as i64 + self.exponent;
        if self.negative || magnitude > 0 {
            return (*self == whole("1") && !self.negative).then(|| whole(""));
        }
        if self.is_zero() || magnitude < -(MOST_PLACES as i64) {
            return Some(whole("1"));
        }
        let padded = "0".repeat(-magnitude as usize) + &self.digits;
        let mut nines: Vec<u8> = padded.bytes().map(|digit| b'9' - (digit - b'0')).collect();
        // The last digit was not zero, so this does not carry.
        *nines.last_mut()? += 1;
        let digits = String::from_utf8_lossy(&nines).trim_start_matches('0').to_owned();
        Some(Self { digits, ..self.clone() })
    }
}

/// Every digit, with a decimal point and no grouping.
impl std::fmt::Display for Decimal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (sign, digits) = (if self.negative { "-" } else { "" }, &self.digits);
        let magnitude = digits.len() as i64 + self.exponent;
        let zeros = |count: i64| "0".repeat(count as usize);
        match magnitude {
            _ if self.is_zero() => f.write_str("0"),
            -3..=0 => write!(f, "{sign}0.{}{digits}", zeros(-magnitude)),
            1..=16 if self.exponent >= 0 => write!(f, "{sign}{digits}{}", zeros(self.exponent)),
            1..=16 => {
                let (whole, fraction) = digits.split_at(magnitude as usize);
                write!(f, "{sign}{whole}.{fraction}")
            }
            _ if digits.len() == 1 => write!(f, "{sign}{digits}e{}", magnitude - 1),
            _ => write!(f, "{sign}{}.{}e{}", &digits[..1], &digits[1..], magnitude - 1),
        }
    }
}

/// Users' text in a message, cut short if it is long.
pub fn quoted(text: &str) -> String {
    let text = &text.replace('\t', " ");
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// `a, b, c and 7 more`
pub fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    const NAMED: usize = 6;
    let mut names = names.into_iter();
    let first: Vec<S> = names.by_ref().take(NAMED + 1).collect();
    let first: Vec<&str> = first.iter().map(AsRef::as_ref).collect();
    match names.count() {
        0 => first.join(", "),
        more => format!("{} and {} more", first[..NAMED].join(", "), more + 1),
    }
}

fn sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

fn mantissa_length(text: &str) -> usize {
    let belongs = |at: usize, c: char| match c {
        '0'..='9' | '.' | ',' => true,
        _ => at > 0 && GROUPING.contains(&c) && leading_digits(&text[at + c.len_utf8()..]) == 3,
    };
    text.char_indices().find(|&(at, c)| !belongs(at, c)).map_or(text.len(), |(at, _)| at)
}

/// Reads `e-7` or `× 10^-7`.
fn power_of_ten(text: &str) -> (i64, &str) {
    let spelled_out = || text.trim_start().strip_prefix(['x', '×', '*', '·']);
    let marked = text.strip_prefix(['e', 'E']);
    let marked = marked.or_else(|| spelled_out()?.trim_start().strip_prefix("10^"));
    let Some((negative, unsigned)) = marked.map(sign) else { return (0, text) };
    let (digits, rest) = unsigned.split_at(leading_digits(unsigned));
    if digits.is_empty() {
        return (0, text);
    }
    let power = i64::from(digits.parse().unwrap_or(i32::MAX));
    (if negative { -power } else { power }, rest)
}

fn decimal_mark(mantissa: &str, notation: Notation) -> Result<Option<char>, Diagnostic> {
    let Some(at) = mantissa.rfind(['.', ',']) else { return Ok(None) };
    let (whole, mark, fraction) =
        (&mantissa[..at], char::from(mantissa.as_bytes()[at]), &mantissa[at + 1..]);
    if whole.contains(mark) {
        return Ok(None);
    }
    let could_group = (1..=3).contains(&whole.len())
        && leading_digits(whole) == whole.len()
        && !whole.starts_with('0')
        && fraction.len() == 3;
    match if mark == '.' { notation.point } else { notation.comma } {
        Mark::Thousands if could_group => Ok(None),
        Mark::Unclear if could_group => Err(Diagnostic::new(
            format!("`{mantissa}` is ambiguous: `{mark}` may mark decimals or thousands"),
            format!("Write {whole}{fraction} or {whole}.{fraction}0, whichever is meant."),
        )),
        _ => Ok(Some(mark)),
    }
}

fn is_grouped_in_threes(whole: &str) -> bool {
    let mut groups = whole.split(|c: char| !c.is_ascii_digit());
    let first = groups.next().unwrap_or_default();
    let opens = (1..=3).contains(&first.len()) && !first.starts_with('0');
    groups.all(|group| opens && group.len() == 3)
}
