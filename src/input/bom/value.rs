//! The figures in a line's value and footprint, as in `4u7 50V` or `RESC1608X55N`.

use crate::units::decimal::{Decimal, Mark, Notation};

/// Chip sizes, in hundredths of an inch and in tenths of a millimetre, with a thick-film
/// resistor's usual rating in watts.
const CHIPS: [(&str, &str, f64); 9] = [
    ("0201", "0603", 0.05),
    ("0402", "1005", 0.0625),
    ("0603", "1608", 0.1),
    ("0805", "2012", 0.125),
    ("1206", "3216", 0.25),
    ("1210", "3225", 0.5),
    ("1218", "3246", 1.0),
    ("2010", "5025", 0.75),
    ("2512", "6332", 1.0),
];

/// The pieces of `words` that may each be a figure. A comma or a slash within a number stays in it.
fn tokens(words: &str) -> Vec<&str> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    for (at, character) in words.char_indices() {
        let (before, after) = (&words[start..at], &words[at + character.len_utf8()..]);
        let is_within_number = (1..=3).contains(&before.rsplit(',').next().unwrap_or(before).len())
            && before.bytes().all(|byte| byte.is_ascii_digit() || byte == b',')
            && after.starts_with(|c: char| c.is_ascii_digit());
        let denominated = after.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start();
        let is_break = match character {
            ',' => !is_within_number || after.trim_start_matches(char::is_numeric).starts_with('/'),
            '/' => !(is_within_number && denominated.starts_with(['W', 'w'])),
            other => " _;@()-±".contains(other),
        };
        if is_break {
            tokens.push(before);
            start = at + character.len_utf8();
        }
    }
    tokens.push(&words[start..]);
    tokens.retain(|token| !token.is_empty());
    tokens
}

/// `4.7`, `4,7`, `4,700` or `3/4`. Nobody gives a value to three decimals, so `4.700` is unclear.
fn number(text: &str) -> Option<f64> {
    if let Some((numerator, denominator)) = text.split_once('/') {
        return Some(numerator.parse::<f64>().ok()? / denominator.parse::<f64>().ok()?);
    }
    let point = if text.ends_with("00") { Mark::Unclear } else { Mark::Decimal };
    let (number, rest) = Decimal::split(text, Notation { point, comma: Mark::Thousands }).ok()?;
    rest.is_empty().then(|| number.value())
}

/// Each number in `words` with the letters after it, where `4u7` is 4.7 and `u`.
fn figures(words: &str) -> impl Iterator<Item = (f64, String)> {
    let is_digit = |c: char| c.is_ascii_digit();
    let tokens = tokens(words);
    (0..tokens.len()).filter_map(move |at| {
        let token = tokens[at];
        let (whole, rest) = token.split_at(token.find(char::is_alphabetic).unwrap_or(token.len()));
        let rest = match rest {
            "" => tokens.get(at + 1).filter(|next| !next.contains(is_digit))?,
            rest => rest,
        };
        let (letters, tail) = rest.split_at(rest.find(is_digit).unwrap_or(rest.len()));
        let (decimals, unit) = tail.split_at(tail.find(|c| !is_digit(c)).unwrap_or(tail.len()));
        let value = match decimals {
            "" => number(whole)?,
            _ => format!("{whole}.{decimals}").parse().ok().filter(|_| !whole.is_empty())?,
        };
        Some((value, format!("{letters}{unit}").replace(['µ', 'μ'], "u")))
            .filter(|_| value > 0.0 && value.is_finite())
    })
}

/// The families of classes that a value can have which begins with a unit, as `100nF 50V` does.
pub fn families(value: &str) -> &'static [&'static str] {
    let first = figures(value).next().filter(|_| value.starts_with(|c: char| c.is_ascii_digit()));
    let has_one_number = tokens(value).first().is_some_and(|token| token.len() <= 9);
    match first.filter(|_| has_one_number).map(|(_, unit)| unit).as_deref() {
        Some("pF" | "nF" | "uF" | "mF" | "pf" | "nf" | "uf") => &["capacitor"],
        Some("nH" | "uH" | "mH") => &["inductor", "transformer"],
        Some("MHz" | "Mhz" | "MHZ" | "kHz" | "KHz" | "khz" | "mhz") => &["crystal"],
        Some("k" | "K" | "R" | "Ω" | "kΩ" | "ohm" | "Ohm" | "kohm" | "kOhm") => {
            &["resistor", "thermistor", "potentiometer", "inductor", "crystal", "fuse"]
        }
        _ => &[],
    }
}

fn first(words: &str, units: &[(&str, f64)]) -> Option<f64> {
    figures(words).find_map(|(value, unit)| {
        let is_unit = |names: &str| names.split(' ').any(|name| name == unit);
        Some(value * units.iter().find(|(names, _)| is_unit(names))?.1)
    })
}

pub fn microfarads(words: &str) -> Option<f64> {
    first(
        words,
        &[("p pF pf PF P", 1e-6), ("n nF nf NF N", 1e-3), ("u uF uf UF U", 1.0), ("m mF", 1e3)],
    )
}

pub fn megahertz(words: &str) -> Option<f64> {
    first(words, &[("M MHz Mhz MHZ mhz", 1.0), ("k kHz KHz khz KHZ K", 1e-3)])
}

pub fn volts(words: &str) -> Option<f64> {
    first(words, &[("V v VDC", 1.0), ("kV", 1e3)])
}

/// A resistor's rating: the one that is written, or else the usual one of its size.
pub fn watts(words: &str, footprint: &str) -> Option<f64> {
    let footprint = footprint.to_uppercase();
    let is_metric = |code| {
        [format!("RESC{code}"), format!("{code}METRIC")].iter().any(|name| footprint.contains(name))
    };
    let is_imperial =
        |code| footprint.split(|c: char| !c.is_ascii_digit()).any(|digits| digits == code);
    let chip = || {
        CHIPS
            .iter()
            .find(|chip| is_metric(chip.1))
            .or_else(|| CHIPS.iter().find(|chip| is_imperial(chip.0)))
    };
    first(words, &[("W w", 1.0), ("mW", 1e-3)]).or_else(|| Some(chip()?.2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_read_as_schematics_spell_them() {
        for (words, value) in [
            ("4u7", 4.7),
            ("2,2µF/16V", 2.2),
            ("CAP 10 uF 0805", 10.0),
            ("500n", 0.5),
            ("2,200uF", 2200.0),
            ("0,047uF", 0.047),
            ("Cap,0603,22uF,10%", 22.0),
        ] {
            assert_eq!(microfarads(words), Some(value), "{words}");
        }
        assert_eq!(
            (microfarads("GRM188R71"), microfarads("104"), microfarads("1N4148W")),
            (None, None, None)
        );
        assert_eq!((volts("100n/6V3"), megahertz("8M")), (Some(6.3), Some(8.0)));
        for (words, rating) in [
            ("10k 1/4W", 0.25),
            ("10R 3/4W", 0.75),
            ("1/16 W", 0.0625),
            ("RES,10,1/8W", 0.125),
            ("1k/2W", 2.0),
        ] {
            assert_eq!(watts(words, "R_0603"), Some(rating), "{words}");
        }
        assert_eq!(watts("10k", "R_0201_0603Metric"), Some(0.05));
        assert_eq!((watts("", "RESC1608X55N"), watts("", "R_Axial")), (Some(0.1), None));
    }
}
