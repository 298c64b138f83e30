//! How many bits a frame has, and how long they take.

use crate::study::can::{BitRates, Format, Message};
use crate::units::Span;

/// The payloads that a CAN FD frame can have, by data length code.
pub const FD_LENGTHS: [u8; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 20, 24, 32, 48, 64];

/// A frame's bits at each of the two rates, with the intermission.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Bits {
    pub nominal: u64,
    pub data: u64,
}

impl Bits {
    /// With every stuff bit that the frame can have: k bits gain at most ⌊(k − 1)/4⌋.
    ///
    /// Erratum: Navet and Song print a ceiling there, but their figures use the floor.
    pub fn most(format: Format, extended: bool, bytes: u32) -> Self {
        let bytes = u64::from(padded(format, bytes));
        let fd_data = 35 + 10 * bytes + if bytes > 16 { 5 } else { 0 };
        match (format, extended) {
            (Format::Classic, false) => Self { nominal: 55 + 10 * bytes, data: 0 },
            (Format::Classic, true) => Self { nominal: 80 + 10 * bytes, data: 0 },
            (_, false) => Self::fd(format, 32, fd_data),
            (_, true) => Self::fd(format, 56, fd_data),
        }
    }

    /// With no stuff bits but the fixed ones of CAN FD.
    pub fn fewest(format: Format, extended: bool, bytes: u32) -> Self {
        let bytes = u64::from(padded(format, bytes));
        let fd_data = 33 + 8 * bytes + if bytes > 16 { 5 } else { 0 };
        match (format, extended) {
            (Format::Classic, false) => Self { nominal: 47 + 8 * bytes, data: 0 },
            (Format::Classic, true) => Self { nominal: 67 + 8 * bytes, data: 0 },
            (_, false) => Self::fd(format, 29, fd_data),
            (_, true) => Self::fd(format, 48, fd_data),
        }
    }

    fn fd(format: Format, nominal: u64, data: u64) -> Self {
        match format {
            Format::Fd { switched: false } => Self { nominal: nominal + data, data: 0 },
            _ => Self { nominal, data },
        }
    }

    pub fn total(self) -> u64 {
        self.nominal + self.data
    }

    pub fn seconds(self, rates: BitRates) -> f64 {
        self.nominal as f64 / rates.nominal + self.data as f64 / rates.data.unwrap_or(rates.nominal)
    }
}

impl std::ops::AddAssign for Bits {
    fn add_assign(&mut self, other: Self) {
        self.nominal += other.nominal;
        self.data += other.data;
    }
}

/// The payload of the shortest frame that holds `bytes`, or else of the longest.
pub fn padded(format: Format, bytes: u32) -> u32 {
    match format {
        Format::Classic => bytes.min(8),
        _ => FD_LENGTHS.into_iter().map(u32::from).find(|&size| size >= bytes).unwrap_or(64),
    }
}

/// How many frames carry a message. A series has one frame that announces it, and each of the
/// others gives a byte to its sequence number, as in J1939's transport protocol.
pub fn frame_count(message: &Message) -> u32 {
    let room = padded(message.format, message.length);
    if message.length <= room { 1 } else { 1 + message.length.div_ceil(room - 1) }
}

/// The longest that one of a message's frames can be.
pub fn longest_frame(message: &Message) -> Bits {
    Bits::most(message.format, message.id.extended, message.length)
}

/// Time in the unit of a [`Clock`].
pub type Ticks = u64;

/// A unit of time in which a nanosecond and both bit times are whole, so that every floor and
/// ceiling is exact. Where that would take a unit below a femtosecond, bit times are rounded up.
#[derive(Debug, Clone, Copy)]
pub struct Clock {
    per_nanosecond: u64,
    nominal_bit: Ticks,
    data_bit: Ticks,
}

impl Clock {
    /// Longer times are cut to this, which is over an hour. Sums of a few cannot overflow.
    pub const HORIZON: Ticks = 1 << 62;

    pub fn new(rates: BitRates) -> Self {
        const FINEST: u64 = 1_000_000;
        // A bit takes 10¹² / rate nanoseconds, with the rate in thousandths of a bit a second.
        const TERA: u64 = 1_000_000_000_000;
        let [nominal, data] =
            [rates.nominal, rates.data.unwrap_or(rates.nominal)].map(|r| (r * 1e3).round() as u64);
        let [a, b] = [nominal, data].map(|rate| rate / gcd(rate, TERA));
        let per_nanosecond = (a / gcd(a, b)).saturating_mul(b).min(FINEST);
        let bit = |rate| (TERA * per_nanosecond).div_ceil(rate);
        Self { per_nanosecond, nominal_bit: bit(nominal), data_bit: bit(data) }
    }

    /// One nominal bit time.
    pub fn bit(self) -> Ticks {
        self.nominal_bit
    }

    pub fn transmission(self, bits: Bits) -> Ticks {
        bits.nominal * self.nominal_bit + bits.data * self.data_bit
    }

    pub fn ticks(self, span: Span) -> Ticks {
        span.0.saturating_mul(self.per_nanosecond).min(Self::HORIZON)
    }

    /// Rounded down to a nanosecond.
    pub fn span(self, ticks: Ticks) -> Span {
        Span(ticks / self.per_nanosecond)
    }

    pub fn milliseconds(self, ticks: Ticks) -> f64 {
        ticks as f64 / (self.per_nanosecond as f64 * 1e6)
    }

    pub fn ticks_per_second(self) -> f64 {
        self.per_nanosecond as f64 * 1e9
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FD: Format = Format::Fd { switched: true };

    #[test]
    fn totals_equal_those_of_linux() {
        let total = |format, bytes| [false, true].map(|x| Bits::most(format, x, bytes).total());
        assert_eq!(total(Format::Classic, 8), [135, 160]);
        assert_eq!(total(FD, 8), [147, 171]);
        assert_eq!(total(FD, 64), [712, 736]);
        assert_eq!(total(FD, 49), total(Format::Fd { switched: false }, 64));
        assert_eq!(Bits::fewest(Format::Classic, false, 8).total(), 111);
        assert_eq!(Bits::fewest(FD, true, 64).total(), 598);
    }

    #[test]
    fn the_data_phase_runs_at_its_own_rate() {
        let clock = Clock::new(BitRates { nominal: 5e5, data: Some(2e6) });
        let time =
            |extended, bytes| clock.span(clock.transmission(Bits::most(FD, extended, bytes)));
        assert_eq!([time(false, 64), time(true, 8)], [Span(404_000), Span(169_500)]);
    }

    #[test]
    fn odd_bit_rates_are_exact() {
        for rate in [83_333, 33_333, 300_000, 47_619] {
            let clock = Clock::new(BitRates { nominal: rate as f64, data: None });
            assert_eq!(clock.bit() * rate, clock.ticks(Span(1_000_000_000)));
        }
    }

    #[test]
    fn a_long_classic_message_is_a_series() {
        let count = |length| frame_count(&Message { length, ..Message::default() });
        assert_eq!([0, 8, 9, 1785].map(count), [1, 1, 3, 256]);
    }
}
