//! An interval of numbers.

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    /// Holds no number, until one is [included](Self::include).
    pub const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    pub const fn point(value: f64) -> Self {
        Self { low: value, high: value }
    }

    /// The least range that holds all `values`.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut range = Self::EMPTY;
        for value in values {
            range.include(value);
        }
        range
    }

    pub fn include(&mut self, value: f64) {
        self.low = if value < self.low { value } else { self.low };
        self.high = if value > self.high { value } else { self.high };
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn is_point(self) -> bool {
        self.low == self.high
    }
}
