//! The figures in a line's value and footprint, as in `4u7 50V` or `RESC1608X55N`.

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

/// Each number in `words` with the letters after it, where `4u7` is 4.7 and `u`.
fn figures(words: &str) -> impl Iterator<Item = (f64, String)> {
    let is_digit = |c: char| c.is_ascii_digit();
    let tokens =
        Vec::from_iter(words.split([' ', '_', ';', '@', '(', ')', '-']).flat_map(|word| {
            let is_fraction = word.starts_with("1/") && word.ends_with('W');
            word.split(move |c| c == '/' && !is_fraction).map(|own| own.trim_end_matches(','))
        }));
    (0..tokens.len()).filter_map(move |at| {
        let token = tokens[at];
        let (number, rest) = token.split_at(token.find(char::is_alphabetic).unwrap_or(token.len()));
        let rest = if rest.is_empty() {
            tokens.get(at + 1).filter(|next| !next.contains(is_digit))?
        } else {
            rest
        };
        let (letters, tail) = rest.split_at(rest.find(is_digit).unwrap_or(rest.len()));
        let (decimals, unit) = tail.split_at(tail.find(|c| !is_digit(c)).unwrap_or(tail.len()));
        let value = match number.strip_prefix("1/") {
            Some(parts) => parts.parse::<f64>().ok()?.recip(),
            None if decimals.is_empty() => number.replace(',', ".").parse().ok()?,
            None => format!("{number}.{decimals}").parse().ok().filter(|_| !number.is_empty())?,
        };
        Some((value, format!("{letters}{unit}").replace(['µ', 'μ'], "u")))
            .filter(|_| value > 0.0 && value.is_finite())
    })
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
        [format!("RESC{code}"), format!("{code}METRIC")].iter().any(|own| footprint.contains(own))
    };
    let is_imperial =
        |code| footprint.split(|c: char| !c.is_ascii_digit()).any(|digits| digits == code);
    let chip = || {
        CHIPS
            .iter()
            .find(|chip| is_metric(chip.1))
            .or_else(|| CHIPS.iter().find(|chip| is_imperial(chip.0)))
    };
    first(words, &[("W", 1.0), ("mW", 1e-3)]).or_else(|| Some(chip()?.2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_read_as_schematics_spell_them() {
        for (words, value) in
            [("4u7", 4.7), ("2,2µF/16V", 2.2), ("CAP 10 uF 0805", 10.0), ("500n", 0.5)]
        {
            assert_eq!(microfarads(words), Some(value), "{words}");
        }
        assert_eq!(
            (microfarads("GRM188R71"), microfarads("104"), microfarads("1N4148W")),
            (None, None, None)
        );
        assert_eq!((volts("100n/6V3"), megahertz("8M")), (Some(6.3), Some(8.0)));
        assert_eq!(watts("10k 1/4W", "R_0603"), Some(0.25));
        assert_eq!(watts("10k", "R_0201_0603Metric"), Some(0.05));
        assert_eq!((watts("", "RESC1608X55N"), watts("", "R_Axial")), (Some(0.1), None));
    }
}
