//! From data to positions along one side of a chart, and ticks whose labels keep apart.

use crate::report::number::significant;

/// What one side of a chart measures.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    pub label: String,
    pub log: bool,
    /// Whether it counts things, so that ticks fall on whole numbers.
    pub whole: bool,
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), log: false, whole: false }
    }

    /// Values of zero or less have no place on it, and are left out.
    pub fn log(label: impl Into<String>) -> Self {
        Self { log: true, ..Self::linear(label) }
    }

    pub(super) fn shows(&self, value: f64) -> bool {
        value.is_finite() && (value > 0.0 || !self.log)
    }

    /// The coordinate in which the axis is even.
    pub(super) fn even(&self, value: f64) -> f64 {
        if self.log { value.log10() } else { value }
    }

    /// A scale that holds all of `values`, with a margin.
    pub(super) fn around(&self, values: impl Iterator<Item = f64>) -> Scale<'_> {
        let even = values.filter(|&value| self.shows(value)).map(|value| self.even(value));
        let range = even.map(|at| (at, at)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = range.unwrap_or((0.0, 1.0));
        let margin = match high - low {
            span if span > 1e-9 * high.abs() => span * 0.04,
            _ if self.log || high == 0.0 => 1.0,
            _ => high.abs() * 0.1,
        };
        Scale { axis: self, low: low - margin, high: high + margin, preferred: Vec::new() }
    }
}

/// An axis and its ends, in its even coordinate.
pub(super) struct Scale<'a> {
    pub axis: &'a Axis,
    pub low: f64,
    pub high: f64,
    /// Ticks to use in place of round ones, if there are any and they keep apart.
    pub preferred: Vec<f64>,
}

pub(super) struct Tick {
    /// From 0 at the low end to 1 at the high end.
    pub share: f64,
    pub label: String,
}

impl Scale<'_> {
    pub fn share(&self, value: f64) -> f64 {
        self.share_of_even(self.axis.even(value))
    }

    pub fn share_of_even(&self, even: f64) -> f64 {
        (even - self.low) / (self.high - self.low)
    }

    /// The densest round ticks that keep apart on `length`, when a label takes up `room`.
    pub fn ticks(&self, length: f64, room: impl Fn(&str) -> f64) -> Vec<Tick> {
        let apart = |pair: &[Tick]| {
            let needed = (room(&pair[0].label) + room(&pair[1].label)) / 2.0;
            (pair[1].share - pair[0].share) * length >= needed
        };
        let preferred = (!self.preferred.is_empty()).then(|| self.preferred.clone());
        let mut candidates =
            preferred.into_iter().chain(self.candidates()).map(|values| self.labelled(&values));
        candidates.find(|ticks| ticks.windows(2).all(apart)).unwrap_or_default()
    }

    /// Lists of round values, densest first.
    fn candidates(&self) -> Vec<Vec<f64>> {
        let span = self.high - self.low;
        if !self.axis.log {
            let least = (span / 12.0).max(if self.axis.whole { 1.0 } else { 0.0 });
            return round_steps(least).map(|step| multiples(self.low, self.high, step)).collect();
        }
        if span < 1.0 {
            let (low, high) = (10f64.powf(self.low), 10f64.powf(self.high));
            return round_steps((high - low) / 12.0).map(|s| multiples(low, high, s)).collect();
        }
        let within = |factors: &[f64]| -> Vec<f64> {
            let decades = multiples(self.low.floor(), self.high, 1.0).into_iter();
            decades.flat_map(|decade| factors.iter().map(move |f| f * 10f64.powf(decade))).collect()
        };
        let fine = (span < 3.0).then(|| [within(&[1.0, 2.0, 5.0]), within(&[1.0, 3.0])]);
        let decades = round_steps((span / 12.0).max(1.0)).map(|step| {
            multiples(self.low, self.high, step).iter().map(|&at| 10f64.powf(at)).collect()
        });
        fine.into_iter().flatten().chain(decades).collect()
    }

    fn labelled(&self, values: &[f64]) -> Vec<Tick> {
        let inside = |value: &&f64| (-1e-9..=1.0 + 1e-9).contains(&self.share(**value));
        let values: Vec<f64> = values.iter().filter(inside).copied().collect();
        let plain = values.iter().all(|&value| !significant(value, 12).contains('e'));
        let label = |value: f64| match significant(value, 12) {
            text if plain || text == "0" || text == "1" => text,
            text => format!("{:e}", text.parse().unwrap_or(value)),
        };
        values.iter().map(|&value| Tick { share: self.share(value), label: label(value) }).collect()
    }
}

/// The first few of 1, 2, 5, 10, 20, ... times a power of ten that are at least `least`.
pub(super) fn round_steps(least: f64) -> impl Iterator<Item = f64> {
    let decade = 10f64.powf(least.log10().floor());
    let factors = [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0];
    factors.into_iter().map(move |factor| factor * decade).filter(move |&step| step >= least)
}

fn multiples(low: f64, high: f64, step: f64) -> Vec<f64> {
    let first = (low / step - 1e-9).ceil();
    let values = (0..20).map(|index| (first + f64::from(index)) * step);
    values.take_while(|&value| value <= high + step * 1e-9).collect()
}
