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

/// The code by which a handbook knows the surroundings.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Environment(pub &'static str);

impl Environment {
    /// Road vehicles.
    pub const GROUND_MOBILE: Self = Self("GM");

    pub fn code(self) -> &'static str {
        self.0
    }
}
