//! A probability and its complement, each with full relative precision.

/// A probability that carries its complement, so that neither is ever one minus a number near one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Probability {
    value: f64,
    complement: f64,
}

impl Probability {
    pub const ZERO: Self = Self { value: 0.0, complement: 1.0 };
    pub const ONE: Self = Self { value: 1.0, complement: 0.0 };

    /// From the value alone. The complement is as precise as the value only up to about one half.
    pub fn new(value: f64) -> Self {
        Self { value, complement: 1.0 - value }
    }

    /// From two figures that were computed separately and sum to one.
    pub fn with_complement(value: f64, complement: f64) -> Self {
        // Rounding in a long sum can leave the larger one a little off; the smaller one knows better.
        if value <= complement { Self::new(value) } else { Self::new(complement).not() }
    }

    /// `part` of `whole`; zero of nothing.
    pub fn share(part: f64, whole: f64) -> Self {
        if whole > 0.0 { Self::new((part / whole).min(1.0)) } else { Self::ZERO }
    }

    /// The probability 1 − exp(−`hazard`) of at least one event.
    pub fn from_hazard(hazard: f64) -> Self {
        Self { value: -(-hazard).exp_m1(), complement: (-hazard).exp() }
    }

    pub fn value(self) -> f64 {
        self.value
    }

    pub fn complement(self) -> f64 {
        self.complement
    }

    /// The probability of the opposite event.
    pub fn not(self) -> Self {
        Self { value: self.complement, complement: self.value }
    }

    /// The cumulative hazard −ln(1 − p); infinite once the complement has lost digits to underflow.
    pub fn hazard(self) -> f64 {
        match self.complement {
            _ if self.value < 0.5 => -(-self.value).ln_1p(),
            complement if complement < f64::MIN_POSITIVE => f64::INFINITY,
            complement => -complement.ln(),
        }
    }

    /// The probability of both of two independent events.
    pub fn and(self, other: Self) -> Self {
        Self {
            value: self.value * other.value,
            complement: self.complement + self.value * other.complement,
        }
    }

    /// The probability of either of two independent events.
    pub fn or(self, other: Self) -> Self {
        self.not().and(other.not()).not()
    }
}

impl Default for Probability {
    fn default() -> Self {
        Self::ZERO
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::tolerance::assert_close;

    #[test]
    fn tiny_hazards_survive_the_round_trip() {
        for hazard in [1e-300, 1e-17, 1e-9, 0.3, 40.0, 600.0] {
            assert_close(Probability::from_hazard(hazard).hazard(), hazard, 1e-14);
        }
    }

    #[test]
    fn a_union_of_rare_events_is_their_sum() {
        let union = Probability::new(1e-200).or(Probability::new(2e-200));
        assert_close(union.value(), 3e-200, 1e-15);
    }
}
