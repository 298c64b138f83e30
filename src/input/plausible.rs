//! Readers that refuse impossible values and warn of likely slips.

use crate::diagnostic::{Diagnostic, Mend, suggest};
use crate::study::{Asil, Hour};
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};
use crate::units::{Celsius, Hours, Probability, Rate, spelling};
use crate::yaml::Node;
use std::ops::RangeInclusive;

/// The largest cost or use of a resource. Sums of whole amounts stay exact.
pub const MOST_AMOUNT: f64 = 1e12;
/// Per hour.
pub const MOST_RATE: f64 = 1e9;
/// The longest lifetime or repair.
pub const MOST_HOURS: f64 = 1e9;
/// The largest grade factor, rate margin or multiple of a rate.
pub const MOST_FACTOR: f64 = 1e6;
pub const TEMPERATURES: RangeInclusive<f64> = -200.0..=1000.0;

fn within(text: &str, value: f64, range: RangeInclusive<f64>, unit: &str) -> Parsed<f64> {
    if range.contains(&value) {
        return Ok(value);
    }
    let [from, to] = [*range.start(), *range.end()].map(|end| match end.abs() {
        size if size == 0.0 || (1e-3..1e4).contains(&size) => format!("{end}{unit}"),
        _ => format!("{end:e}{unit}"),
    });
    let cause = format!("{} is out of range", quoted(text.trim()));
    Err(Diagnostic::new(cause, format!("Give a value from {from} to {to}.")))
}

/// A reader of plain numbers within `range`.
pub fn number(range: RangeInclusive<f64>) -> impl FnOnce(&str) -> Parsed<f64> {
    move |text| within(text, parse::amount(text)?, range, "")
}

/// A cost, or the use of a resource.
pub fn amount(text: &str) -> Parsed<f64> {
    number(0.0..=MOST_AMOUNT)(text)
}

pub fn developed_to(text: &str) -> Parsed<Asil> {
    if let Some((item, _)) = text.split_once('(').filter(|(text, _)| asil(text).is_ok()) {
        let remedy = format!(
            "Write `{}`, the level that it was developed to. The goal's level is the function's target.",
            item.trim()
        );
        return Err(Diagnostic::new(
            format!("{} is an allocation, which the result gives", quoted(text)),
            remedy,
        ));
    }
    asil(text)
}

pub fn rate_margin(text: &str) -> Parsed<f64> {
    number(1.0 / MOST_FACTOR..=MOST_FACTOR)(text)
}

pub fn rate(text: &str) -> Parsed<Rate> {
    within(text, parse::rate(text)?.0, 0.0..=MOST_RATE, " /h").map(Rate)
}

/// A lifetime, or the mean time of a repair.
pub fn duration(text: &str) -> Parsed<Hours> {
    within(text, parse::positive_hours(text)?.0, 1.0 / MOST_RATE..=MOST_HOURS, " h").map(Hours)
}

pub fn mtbf(text: &str) -> Parsed<Hours> {
    within(text, parse::positive_hours(text)?.0, 1.0 / MOST_RATE..=1e30, " h").map(Hours)
}

pub fn temperature(text: &str) -> Parsed<Celsius> {
    within(text, parse::temperature(text)?.0, TEMPERATURES, " C").map(Celsius)
}

pub fn self_heating(text: &str) -> Parsed<f64> {
    within(text, parse::kelvins(text)?, 0.0..=500.0, " K")
}

pub fn activation_energy(text: &str) -> Parsed<f64> {
    within(text, parse::electronvolts(text)?, 0.0..=3.0, " eV")
}

pub fn error_factor(text: &str) -> Parsed<f64> {
    number(1.0..=1000.0)(text)
}

pub fn doubt_rate(rate: Rate) -> Option<Diagnostic> {
    (rate.0 >= 0.01).then(|| {
        let cause = format!("a rate of {} /h means a failure every {:.3} h", rate.0, 1.0 / rate.0);
        Diagnostic::new(cause, "Check the unit: FIT or /Mh may be meant.")
    })
}

/// For a coverage or a reliability, which is rarely as low as 1 %.
pub fn doubt_near_one(key: &str, probability: Probability) -> Option<Diagnostic> {
    let percent = format!("{:.10e}", probability.value() * 100.0).parse().unwrap_or(0.0);
    (percent > 0.0 && percent <= 1.0).then(|| {
        let cause = format!("a {key} of {percent} % is unusually low");
        Diagnostic::new(cause, format!("If {percent} is the share itself, write it without `%`; if it is the complement, give the rest."))
    })
}

pub fn doubt_temperature(at: Celsius) -> Option<Diagnostic> {
    (!(-65.0..=200.0).contains(&at.0)).then(|| {
        let cause = format!("{:.0} C is beyond what electronics are rated for", at.0);
        Diagnostic::new(cause, "Check the number and its unit.")
    })
}

/// Refuses `8.000 h` or `1.250 m`, which is eight hours to some and eight thousand to much of Europe.
/// Decimals that end in another digit than 0 pass as decimals, unless the quantity `is_large`.
fn unambiguous(text: &str, is_large: bool) -> Result<(), Box<(Diagnostic, String)>> {
    let Some((whole, rest)) = text.trim().split_once('.') else { return Ok(()) };
    let unit = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let (fraction, unit) = (&rest[..rest.len() - unit.len()], unit.trim());
    let is_grouped =
        matches!(whole.parse(), Ok(1..=999u32)) && !whole.starts_with('0') && fraction.len() == 3;
    let counts_thousands = spelling::is_hours(unit) || unit == "m";
    if !(is_grouped && counts_thousands && (is_large || fraction.ends_with('0'))) {
        return Ok(());
    }
    let decimal = match fraction.trim_end_matches('0') {
        "" => format!("{whole} {unit}"),
        digits if digits == fraction => format!("{whole}.{digits}0 {unit}"),
        digits => format!("{whole}.{digits} {unit}"),
    };
    let cause = format!("{} is ambiguous, since its point may mark thousands", quoted(text.trim()));
    let remedy = format!("Write `{whole}{fraction} {unit}`, or `{decimal}`.");
    Err(Box::new((Diagnostic::new(cause, remedy), decimal)))
}

/// Reads a time or a length, unless its point may mark thousands.
pub fn measure<T>(node: Node, parser: fn(&str) -> Parsed<T>) -> Option<T> {
    read_unambiguous(node, parser, false)
}

/// Reads a lifetime or a time in service, which nobody gives to three decimals of an hour.
pub fn lifetime_in(node: Node) -> Option<Hours> {
    read_unambiguous(node, duration, true)
}

fn read_unambiguous<T>(node: Node, parser: fn(&str) -> Parsed<T>, is_large: bool) -> Option<T> {
    if let Err(refusal) = unambiguous(node.text()?, is_large) {
        let (error, decimal) = *refusal;
        node.record(error.mended_by([Mend::replace(&node.place(), decimal.into())]));
        return None;
    }
    node.parse(parser)
}

/// A lifetime or a time in service, as a flag has it.
pub fn lifetime(text: &str) -> Parsed<Hours> {
    unambiguous(text, true).map_err(|refusal| refusal.0)?;
    duration(text)
}

/// A length, as a flag has it.
pub fn length(text: &str) -> Parsed<f64> {
    unambiguous(text, false).map_err(|refusal| refusal.0)?;
    parse::metres(text)
}

fn doubting<T: Copy>(
    node: Node,
    value: T,
    doubt: impl FnOnce(T) -> Option<Diagnostic>,
) -> Option<T> {
    if let Some(warning) = doubt(value) {
        node.record_warning(warning);
    }
    Some(value)
}

pub fn failure_rate(node: Node) -> Option<Rate> {
    doubting(node, node.parse(rate)?, doubt_rate)
}

/// A coverage or a reliability.
pub fn near_one(node: Node) -> Option<Probability> {
    doubting(node, node.parse(parse::probability)?, |value| doubt_near_one(node.key(), value))
}

pub fn ambient(node: Node) -> Option<Celsius> {
    doubting(node, node.parse(temperature)?, doubt_temperature)
}

/// Warns that the key of `node` changes nothing.
pub fn no_effect(node: Node, owner: &str, because: &str, or_else: &str) {
    let key = node.key();
    node.warn(
        format!("`{key}` has no effect on {}, which {because}", quoted(owner)),
        format!("{or_else}, or remove `{key}`."),
    );
}

/// `calendar_hour`, `calendar hour` or `calendar`, and likewise `operating`.
pub fn hour(text: &str) -> Parsed<Hour> {
    match text.to_lowercase().trim_end_matches("hour").trim_end_matches([' ', '_', '-']) {
        "operating" => Ok(Hour::Operating),
        "calendar" => Ok(Hour::Calendar),
        _ => Err(Diagnostic::new(
            format!("{} is no kind of hour", quoted(text)),
            "Write `operating_hour` or `calendar_hour`.",
        )),
    }
}

/// `D`, `d`, `ASIL-D`, `ASIL D` or `QM`.
pub fn asil(text: &str) -> Parsed<Asil> {
    let (typed, names) = (level(text, "ASIL"), Asil::ALL.map(|asil| asil.to_string()));
    let found = names.iter().position(|name| *name == typed).map(|index| Asil::ALL[index]);
    found.ok_or_else(|| {
        let remedy = suggest(&typed, names.iter().rev().map(String::as_str));
        Diagnostic::new(format!("{} is not an ASIL", quoted(text)), remedy)
    })
}

/// The text in capitals, without the name of its scale.
pub fn level(text: &str, scale: &str) -> String {
    let text = text.trim().to_uppercase();
    let rest = text.strip_prefix(scale).map(|rest| rest.trim_start_matches(['-', '–', '_']).trim());
    rest.unwrap_or(&text).into()
}
