//! What route 1H of IEC 61508-2 asks about one block, whatever stands around it.

use super::block::Redundancy;
use super::metrics::{BlockFaults, Role};
use crate::units::Probability;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Hardware {
    /// n − k: the unit failures that the block survives.
    pub spares: u32,
    /// Whether every unit is of type A.
    pub is_simple: bool,
    /// The safe failure fraction where a detected loss is harmless.
    fraction: Probability,
    /// The safe failure fraction where even a detected loss violates the goal.
    fraction_if_loss_is_dangerous: Probability,
}

impl Hardware {
    pub const PERFECT: Self = Self {
        spares: 0,
        is_simple: true,
        fraction: Probability::ONE,
        fraction_if_loss_is_dangerous: Probability::ONE,
    };

    pub fn new(block: &Redundancy, faults: &BlockFaults) -> Self {
        // A vote or a gate that masks is fault tolerance, and must not count again as diagnosis.
        let fraction = |loss_is_dangerous| {
            let (dangerous, whole) = faults.without_masking(loss_is_dangerous);
            Probability::share(dangerous, whole).not()
        };
        Self {
            spares: block.count - block.need,
            is_simple: block.kinds.iter().all(|kind| kind.is_simple),
            fraction: fraction(false),
            fraction_if_loss_is_dangerous: fraction(true),
        }
    }

    pub fn safe_failure_fraction(&self, role: Role) -> Probability {
        if role.loss_is_dangerous { self.fraction_if_loss_is_dangerous } else { self.fraction }
    }
}
