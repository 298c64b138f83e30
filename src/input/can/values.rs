//! Identifiers, bit rates and the like, as files and flags give them.

use crate::diagnostic::Diagnostic;
use crate::study::can::{BitRates, BurstSizes, Format, Id};
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};

/// The longest message, in bytes: that of ISO-TP.
pub const MOST_LENGTH: u32 = 4095;
pub const MOST_RECOVERY_BITS: u32 = 10_000;
pub const MOST_BURST_SIZE: u32 = 10_000;
/// Bursts of 20,000 errors on average.
pub const LEAST_BURST_P: f64 = 1e-4;
/// The bit with which a DBC file marks an extended identifier.
const EXTENDED_MARK: u32 = 1 << 31;

/// `291`, `0x123` or `123h`; a final `x` marks it as extended.
pub fn id(text: &str) -> Parsed<Id> {
    id_in_base(text, 10)
}

/// Like [`id`], where digits without a mark are in `base`.
pub fn id_in_base(text: &str, base: u32) -> Parsed<Id> {
    let lower = text.trim().to_ascii_lowercase();
    let digits = lower.trim_end_matches('x');
    let hex = digits.strip_prefix("0x").or(digits.strip_prefix('$')).or(digits.strip_suffix('h'));
    let number = match hex {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => u32::from_str_radix(digits.strip_suffix(".0").unwrap_or(digits), base).ok(),
    };
    let id = number.and_then(marked_id).ok_or_else(|| {
        let cause = format!("{} is not an identifier", quoted(text));
        Diagnostic::new(cause, "Write at most 29 bits, as 291 in decimal or 0x123 in hexadecimal.")
    })?;
    Ok(Id { extended: id.extended || digits.len() < lower.len(), ..id })
}

/// An identifier whose bit 31 says that it is extended.
pub fn marked_id(number: u32) -> Option<Id> {
    Id::new(number & !EXTENDED_MARK, number & EXTENDED_MARK != 0)
}

/// A nominal bit rate.
pub fn bitrate(text: &str) -> Parsed<f64> {
    bitrate_up_to(text, 1)
}

pub fn data_bitrate(text: &str) -> Parsed<f64> {
    bitrate_up_to(text, 20)
}

/// Besides a quantity, this takes what other CAN tools do: `500000` and `500k`.
fn bitrate_up_to(text: &str, megabits: u32) -> Parsed<f64> {
    let text = text.trim();
    let short = text.ends_with(['k', 'K', 'M']) || text.parse().is_ok_and(|n: f64| n > 1e3);
    let spelled = if short { format!("{}bit/s", text.replace('K', "k")) } else { text.into() };
    let rate = parse::bits_per_second(&spelled)?;
    if (1e3..=f64::from(megabits) * 1e6).contains(&rate) {
        return Ok(rate);
    }
    let remedy = format!("Give a rate from 1 kbit/s to {megabits} Mbit/s.");
    Err(Diagnostic::new(format!("CAN cannot run at {} here", quoted(text)), remedy))
}

pub fn rates(nominal: f64, data: Option<f64>) -> Parsed<BitRates> {
    if data.is_some_and(|data| data < nominal) {
        let cause = "the data bit rate is below the nominal one";
        return Err(Diagnostic::new(cause, "Raise it, or swap the two."));
    }
    Ok(BitRates { nominal, data })
}

pub fn recovery_bits(text: &str) -> Parsed<u32> {
    parse::whole(text, 1..=MOST_RECOVERY_BITS.into()).map(|bits| bits as u32)
}

/// The parameter p of the law of burst sizes.
pub fn burst_law(text: &str) -> Parsed<BurstSizes> {
    let p = parse::share(text)?;
    if p < LEAST_BURST_P {
        let remedy =
            format!("Give at least {LEAST_BURST_P}; a burst holds 2/p - 1 errors on average.");
        return Err(Diagnostic::new(format!("{} makes bursts too long", quoted(text)), remedy));
    }
    Ok(BurstSizes::Law { p })
}

/// A size of burst, and how often it was seen.
pub fn burst_count(size: &str, count: &str) -> Parsed<(u32, f64)> {
    Ok((parse::whole(size, 1..=MOST_BURST_SIZE.into())? as u32, parse::amount(count)?))
}

pub fn burst_histogram(mut counts: Vec<(u32, f64)>) -> Parsed<BurstSizes> {
    let total: f64 = counts.iter().map(|&(_, count)| count).sum();
    if !total.is_normal() {
        return Err(Diagnostic::new(
            "no burst size has a usable count",
            "Give how often each occurs.",
        ));
    }
    counts.iter_mut().for_each(|(_, count)| *count /= total);
    Ok(BurstSizes::Measured(counts))
}

/// The format of a message from its marks. What is too long for a classic frame, and has no
/// transport protocol to carry it, can only be CAN FD.
pub(super) fn format_of(length: u32, fd: bool, switched: bool, transported: bool) -> Format {
    match length {
        _ if fd => Format::Fd { switched },
        9..=64 if !transported => Format::AssumedFd,
        _ => Format::Classic,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identifiers_are_read_in_their_usual_spellings() {
        let read = |text| id(text).ok().map(|id| (id.value, id.extended));
        assert_eq!(["291", "0X123", "123h", "291.0"].map(read), [Some((291, false)); 4]);
        assert_eq!(["0x123x", "2147483939"].map(read), [Some((291, true)); 2]);
        assert_eq!(read("0x800"), Some((0x800, true)));
        assert_eq!(["1A0", "-1", "0x20000000", ""].map(read), [None; 4]);
    }

    #[test]
    fn a_bare_bit_rate_is_taken_only_where_it_is_clear() {
        assert_eq!(
            ["500 kbit/s", "500k", "500000", "0.5M"].map(|t| bitrate(t).ok()),
            [Some(5e5); 4]
        );
        assert!(["500", "1000", "2 Mbit/s", "0 bit/s"].iter().all(|text| bitrate(text).is_err()));
    }
}
