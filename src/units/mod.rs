//! Rates, times, temperatures, and a probability that carries its complement.

pub mod decimal;
pub mod money;
pub mod parse;
mod probability;
mod span;
pub mod spelling;
#[cfg(test)]
mod tests;
pub mod tolerance;
pub mod write;

pub use probability::Probability;
pub use span::Span;

/// A year without a stop.
pub const HOURS_PER_YEAR: f64 = 8760.0;

/// Boltzmann's constant in eV/K (CODATA 2018).
pub const BOLTZMANN: f64 = 8.617333262e-5;

/// Events an hour.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct Rate(pub f64);

impl Rate {
    /// In failures in 10⁹ hours.
    pub fn fit(self) -> f64 {
        self.0 * 1e9
    }

    pub fn per_second(self) -> f64 {
        self.0 / 3600.0
    }
}

/// Operating time. Bus timing, where floors and ceilings must be exact, uses [`Span`].
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct Hours(pub f64);

/// A temperature.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Celsius(pub f64);

impl Celsius {
    pub const ABSOLUTE_ZERO: Self = Self(-273.15);

    pub fn kelvin(self) -> f64 {
        self.0 - Self::ABSOLUTE_ZERO.0
    }
}
