//! A cell's value as text, as the spreadsheet shows it.

use crate::input::text::NO_BREAK_SPACE;
use crate::units::decimal::{Decimal, Notation};
use crate::units::money;
use calamine::Data;

/// What a number format adds to the meaning of a number.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum Shown {
    #[default]
    Plain,
    Percent,
    Money(Box<str>),
}

impl Shown {
    /// From a format such as `0.0%` or `#,##0.00 [$€-407]`.
    pub fn of_format(format: &str) -> Self {
        // A per cent sign in quotes or after `\` is only a label.
        if format.split('"').step_by(2).any(|code| code.replace("\\%", "").contains('%')) {
            return Self::Percent;
        }
        let bracketed = format.split_once("[$").and_then(|(_, rest)| rest.split(['-', ']']).next());
        let is_code = |c: char| "\"\\#0?,.;_*()- ".contains(c);
        let is_currency = |text: &&str| money::currency(text).is_some();
        let currency = bracketed.or_else(|| format.split(is_code).find(is_currency));
        currency.filter(is_currency).map_or(Self::Plain, |sign| Self::Money(sign.into()))
    }
}

/// `is_number` says whether the text will be read as a number.
pub fn text_of(value: Data, shown: &Shown, is_number: bool) -> String {
    let number = |value: f64| {
        // A stored number is never in doubt, so 1.234 becomes 1.2340.
        let text = value.to_string();
        let looks_grouped = is_number && Decimal::split(&text, Notation::UNKNOWN).is_err();
        if looks_grouped { text + "0" } else { text }
    };
    let duration = |seconds: f64| number((seconds * 1e6).round() / 1e6) + " s";
    match (value, shown) {
        (Data::Int(whole), _) => text_of(Data::Float(whole as f64), shown, is_number),
        (Data::Float(share), Shown::Percent) if share.is_finite() => {
            number(Decimal::of(share).shifted(2).value()) + " %"
        }
        (Data::Float(price), Shown::Money(currency)) => format!("{} {currency}", number(price)),
        (Data::Float(value), Shown::Plain | Shown::Percent) => number(value),
        (Data::Empty, _) => String::new(),
        (Data::Bool(flag), _) => flag.to_string(),
        (Data::String(text), _) if text.contains(NO_BREAK_SPACE) => {
            text.replace(NO_BREAK_SPACE, " ")
        }
        (Data::String(text), _) => text,
        (Data::DateTime(days), _) if days.is_duration() => duration(days.as_f64() * 86_400.0),
        (Data::DurationIso(text), _) => iso_seconds(&text).map_or(text, duration),
        (Data::DateTime(_) | Data::DateTimeIso(_), _) => "(a date)".into(),
        (Data::Error(error), _) => error.to_string(),
    }
}

/// The seconds in `PT350H30M00S`.
fn iso_seconds(text: &str) -> Option<f64> {
    let (days, mut rest) = text.strip_prefix('P')?.split_once('T')?;
    let days: f64 = if days.is_empty() { 0.0 } else { days.strip_suffix('D')?.parse().ok()? };
    let mut seconds = days * 86_400.0;
    for (mark, size) in [('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if let Some((number, after)) = rest.split_once(mark) {
            seconds += number.parse::<f64>().ok()? * size;
            rest = after;
        }
    }
    rest.is_empty().then_some(seconds)
}
