//! The handbook's environments, and each family's π_E in their order.

use crate::study::Environment;

pub const CODES: [&str; 14] =
    ["GB", "GF", "GM", "NS", "NU", "AIC", "AIF", "AUC", "AUF", "ARW", "SF", "MF", "ML", "CL"];
/// GM, of road vehicles.
const USUAL: usize = 2;

/// Its place in the columns. The environments of other handbooks count as the road.
pub fn index(environment: Environment) -> usize {
    CODES.iter().position(|code| *code == environment.code()).unwrap_or(USUAL)
}

/// One family's π_E in each environment, as far as it is held.
pub(super) type Column = &'static [f64];

pub(super) const MICROCIRCUIT: Column =
    &[0.5, 2., 4., 4., 6., 4., 5., 5., 8., 8., 0.5, 5., 12., 220.];
pub(super) const SEMICONDUCTOR: Column =
    &[1., 6., 9., 9., 19., 13., 29., 20., 43., 24., 0.5, 14., 32., 320.];
pub(super) const OPTOELECTRONIC: Column =
    &[1., 2., 8., 5., 12., 4., 6., 6., 8., 17., 0.5, 9., 24., 450.];
pub(super) const FUSE: Column = &[1., 2., 8., 5., 11., 9., 12., 15., 18., 16., 0.9, 10., 21., 230.];
pub(super) const RESISTOR: Column =
    &[1., 4., 16., 12., 42., 18., 23., 31., 43., 63., 0.5, 37., 87., 1728.];
pub(super) const CAPACITOR: Column =
    &[1., 10., 20., 7., 15., 12., 15., 25., 30., 40., 0.5, 20., 50., 570.];
pub(super) const COIL: Column = &[1., 6., 12., 5., 16., 6., 8., 7., 9., 24., 0.5, 13., 34., 610.];
pub(super) const CONNECTOR: Column =
    &[1., 1., 8., 5., 13., 3., 5., 8., 12., 19., 0.5, 10., 27., 490.];
pub(super) const CRYSTAL: Column =
    &[1., 3., 10., 6., 16., 12., 17., 22., 28., 23., 0.5, 13., 32., 500.];
/// The handbook has no relay that is fired from a cannon.
pub(super) const RELAY: Column = &[1., 2., 15., 8., 27., 7., 9., 11., 12., 46., 0.5, 25., 66.];
/// Of these two families, only the factors for use on the ground are held.
pub(super) const CONNECTION: Column = &[1., 2., 7.];
pub(super) const SOLID_STATE_RELAY: Column = &[1., 3., 12.];

/// The highest π_E that any family has in an environment.
pub(super) fn harshest(index: usize) -> f64 {
    let all = [
        MICROCIRCUIT,
        SEMICONDUCTOR,
        OPTOELECTRONIC,
        FUSE,
        RESISTOR,
        CAPACITOR,
        COIL,
        CONNECTOR,
        CRYSTAL,
    ];
    all.iter().map(|column| column[index]).fold(0.0, f64::max)
}
