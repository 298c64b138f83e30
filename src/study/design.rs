//! One answer to every choice that a study leaves open.

use super::{BlockId, Choices, Variant};
use crate::units::Span;

/// Some identical units of a block, or the channels of a bus.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Units {
    pub variant: Variant,
    pub count: u32,
}

impl Units {
    /// The number of units in a block.
    pub fn total(units: &[Self]) -> u32 {
        units.iter().map(|units| units.count).sum()
    }
}

/// The decisions, the units of each block, and the network's cycle. It belongs to one study.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Design {
    /// For each of the study's blocks, the network included: distinct variants with counts above
    /// zero, in the order of the block's candidates. Empty for a block that is not there.
    pub(crate) blocks: Vec<Vec<Units>>,
    pub(crate) choices: Choices,
    /// Present exactly if the study has a network.
    pub(crate) cycle: Option<Span>,
}

impl Design {
    /// The blocks that are there, with their units.
    pub(crate) fn present(&self) -> impl Iterator<Item = (BlockId, &[Units])> {
        self.blocks.iter().map(Vec::as_slice).enumerate().filter(|(_, units)| !units.is_empty())
    }
}
