//! How long the system runs, and in what surroundings.

use crate::units::{Celsius, Hours};

/// The operating life.
#[derive(Debug, Clone, PartialEq)]
pub struct Mission {
    /// Above zero.
    pub lifetime: Hours,
    /// Ambient temperatures, with shares that sum to one.
    pub temperature: Vec<Phase>,
    /// The name of the profile that `temperature` came from.
    pub profile: Option<String>,
    pub environment: Environment,
    /// Multiplies every failure rate.
    pub rate_margin: f64,
}

/// A share of the lifetime at one temperature.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Phase {
    pub share: f64,
    pub at: Celsius,
}

/// An environment of MIL-HDBK-217F: an index into [`Self::CODES`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Environment(pub usize);

impl Environment {
    /// In the order of the handbook's tables.
    pub const CODES: [&str; 14] =
        ["GB", "GF", "GM", "NS", "NU", "AIC", "AIF", "AUC", "AUF", "ARW", "SF", "MF", "ML", "CL"];
    /// Road vehicles.
    pub const GROUND_MOBILE: Self = Self(2);

    pub fn code(self) -> &'static str {
        Self::CODES[self.0]
    }
}
