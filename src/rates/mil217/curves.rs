//! The temperature law and the banded tables that the sections share.

use crate::units::Celsius;
use crate::units::tolerance::at_most;

/// exp(−`slope`·(1/T − 1/`reference`)), where the handbook takes 0 °C as 273 K.
pub fn boltzmann(slope: f64, reference: f64, at: Celsius) -> f64 {
    (-slope * (1.0 / kelvin(at) - 1.0 / reference)).exp()
}

/// The acceleration from 25 °C for an activation energy in electronvolts.
pub fn acceleration(energy: f64, at: Celsius) -> f64 {
    boltzmann(slope(energy), 298.0, at)
}

pub fn slope(energy: f64) -> f64 {
    energy / 8.617e-5
}

/// Kept above zero for the last 0.15 K, which the handbook's scale lacks.
pub fn kelvin(at: Celsius) -> f64 {
    (at.0 + 273.0).max(0.01)
}

/// The value of the first band whose upper limit, which is inclusive, holds `x`.
pub fn band<T: Copy>(bands: &[(f64, T)], x: f64) -> Option<T> {
    bands.iter().find(|&&(limit, _)| at_most(x, limit)).map(|band| band.1)
}
