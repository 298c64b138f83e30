//! The architectural constraints on a SIL: route 1H of IEC 61508-2.

use super::architecture::Compiled;
use crate::reliability::Hardware;
use crate::reliability::metrics::Role;
use crate::study::BlockId;
use crate::units::Probability;
use crate::units::tolerance::at_most;

/// A higher hardware fault tolerance allows no higher SIL.
pub const MOST_TOLERANCE: u32 = 2;

/// From each safe failure fraction on, the highest SIL at a fault tolerance of 0, 1 and 2, for type A
/// and for type B (tables 2 and 3). 0 stands for "not allowed".
const HIGHEST_SIL: [(f64, [u8; 3], [u8; 3]); 4] = [
    (0.0, [1, 2, 3], [0, 1, 2]),
    (0.6, [2, 3, 4], [1, 2, 3]),
    (0.9, [3, 4, 4], [2, 3, 4]),
    (0.99, [3, 4, 4], [3, 4, 4]),
];

/// One block of a function, as route 1H sees it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BlockSil {
    pub safe_failure_fraction: Probability,
    /// Up to [`MOST_TOLERANCE`].
    pub fault_tolerance: u32,
    pub is_simple: bool,
}

impl BlockSil {
    pub fn new(hardware: &Hardware, role: Role, fault_tolerance: u32) -> Self {
        Self {
            safe_failure_fraction: hardware.safe_failure_fraction(role),
            fault_tolerance: fault_tolerance.min(MOST_TOLERANCE),
            is_simple: hardware.is_simple,
        }
    }

    /// The least safe failure fraction that allows a level, if any does.
    pub fn least_fraction(level: u8, fault_tolerance: u32, is_simple: bool) -> Option<f64> {
        let allows = |&least: &f64| {
            let (safe_failure_fraction, fault_tolerance) =
                (Probability::new(least), fault_tolerance.min(MOST_TOLERANCE));
            Self { safe_failure_fraction, fault_tolerance, is_simple }.highest() >= level
        };
        HIGHEST_SIL.into_iter().map(|(least, ..)| least).find(allows)
    }

    /// The highest SIL that it allows; 0 for none.
    pub fn highest(self) -> u8 {
        let fraction = self.safe_failure_fraction.value();
        let row = HIGHEST_SIL.into_iter().rfind(|&(least, ..)| at_most(least, fraction));
        let (_, simple, complex) = row.unwrap_or(HIGHEST_SIL[0]);
        (if self.is_simple { simple } else { complex })[self.fault_tolerance as usize]
    }
}

/// Each block of a function. Its fault tolerance is one less than the fewest unit failures that take
/// the function down and that need a failure in this block to do so.
pub fn of_blocks(
    function: &Compiled,
    hardware: impl Fn(BlockId) -> Hardware,
) -> Vec<(BlockId, BlockSil)> {
    let mut blocks = Vec::new();
    for ((block, role), backing) in function.members().zip(function.backing()) {
        let units = hardware(block);
        let fault_tolerance = match backing {
            None => units.spares,
            Some(partners) => {
                let has_single_partner = partners.iter().any(|&other| hardware(other).spares == 0);
                if units.spares == 0 && has_single_partner { 1 } else { MOST_TOLERANCE }
            }
        };
        blocks.push((block, BlockSil::new(&units, role, fault_tolerance)));
    }
    blocks
}
