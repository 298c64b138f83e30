//! A message set as a file describes it, with the signals in its messages.

use crate::study::can::{BitRates, Message};
use crate::units::Span;
use std::ops::RangeInclusive;

/// The messages of one bus. Their identifiers are distinct.
#[derive(Debug, Clone, Default)]
pub struct Database {
    pub messages: Vec<Message>,
    /// For each message.
    pub details: Vec<Details>,
    pub rates: Option<BitRates>,
}

/// What the timing of a message does not need.
#[derive(Debug, Clone, Default)]
pub struct Details {
    pub signals: Vec<Signal>,
    /// Whether its identifier holds a J1939 parameter group, which any address may send.
    pub j1939: bool,
    /// Whether events send it too, outside any cycle.
    pub on_events: bool,
    /// The least time that its sender leaves between two instances.
    pub least_gap: Option<Span>,
}

/// A value within a message: raw · `factor` + `offset`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Signal {
    pub name: String,
    /// Its lowest bit if little-endian, else its highest; bit 0 is the lowest of the first byte.
    pub start: u32,
    pub bits: u32,
    pub big_endian: bool,
    pub encoding: Encoding,
    pub factor: f64,
    pub offset: f64,
    pub range: Option<RangeInclusive<f64>>,
    /// Raw values with a meaning of their own, such as "not available".
    pub named: Vec<i64>,
    /// It is present only while the signal with this index has one of these raw values.
    /// Selectors form no cycle.
    pub selector: Option<(usize, Vec<RangeInclusive<u64>>)>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Unsigned,
    Signed,
    Float,
}

impl Details {
    /// The raw value of a signal; `None` if the frame is too short or selects other signals.
    pub fn raw(&self, signal: usize, data: &[u8]) -> Option<u64> {
        let mut inner = &self.signals[signal];
        while let Some((selector, values)) = &inner.selector {
            inner = &self.signals[*selector];
            let selected = inner.raw(data)?;
            values.iter().find(|range| range.contains(&selected))?;
        }
        self.signals[signal].raw(data)
    }
}

impl Signal {
    fn raw(&self, data: &[u8]) -> Option<u64> {
        let (first, bit) = (self.start as usize / 8, self.start % 8);
        let skipped = if self.big_endian { 7 - bit } else { bit };
        let unused = 64u32.checked_sub(self.bits).filter(|&unused| unused < 64)?;
        let bytes = data.get(first..first + (skipped + self.bits).div_ceil(8) as usize)?;
        let append = |word: u128, &byte: &u8| word << 8 | u128::from(byte);
        let word = if self.big_endian {
            bytes.iter().fold(0, append) >> (8 * bytes.len() as u32 - skipped - self.bits)
        } else {
            bytes.iter().rfold(0, append) >> skipped
        };
        Some(word as u64 & u64::MAX >> unused)
    }

    fn signed(&self, raw: u64) -> i64 {
        ((raw << (64 - self.bits)) as i64) >> (64 - self.bits)
    }

    pub fn value(&self, raw: u64) -> f64 {
        let number = match (self.encoding, self.bits) {
            (Encoding::Float, 32) => f32::from_bits(raw as u32).into(),
            (Encoding::Float, 64) => f64::from_bits(raw),
            (Encoding::Signed, _) => self.signed(raw) as f64,
            _ => raw as f64,
        };
        number * self.factor + self.offset
    }

    /// How far a value may be from a figure that a person wrote for it: half a step.
    pub fn rounding(&self, value: f64) -> f64 {
        if self.encoding == Encoding::Float { value.abs() * 1e-6 } else { self.factor.abs() / 2.0 }
    }

    pub fn is_out_of_range(&self, raw: u64) -> bool {
        let Some(range) = &self.range else { return false };
        let value = self.value(raw);
        let inside = (value - value.clamp(*range.start(), *range.end())).abs();
        let named = |&named: &i64| named == raw as i64 || named == self.signed(raw);
        !(value.is_finite() && inside <= self.rounding(value) || self.named.iter().any(named))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_byte_orders_and_signs_are_read() {
        let signal = |start, bits, big_endian| Signal {
            start,
            bits,
            big_endian,
            factor: 0.5,
            ..Signal::default()
        };
        assert_eq!(signal(0, 12, false).raw(&[0x12, 0x34]), Some(0x412));
        assert_eq!(signal(7, 12, true).raw(&[0x12, 0x34]), Some(0x123));
        assert_eq!(signal(4, 64, false).raw(&[0xFF; 9]), Some(u64::MAX));
        assert_eq!(signal(3, 13, true).raw(&[0x12, 0x34]), None);
        assert_eq!(Signal { encoding: Encoding::Signed, ..signal(0, 4, false) }.value(0xE), -1.0);
    }
}
