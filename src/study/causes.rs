//! Causes of failure that strike several blocks at once.

use super::{BlockId, Study};
use crate::units::Probability;

/// In a function that needs two or more of its members, it is one more block, which each of those needs.
/// Among that function's blocks, the causes are numbered on from the study's last block.
#[derive(Debug, Clone)]
pub struct CommonCause {
    pub name: String,
    /// Two or more, rising.
    pub members: Vec<BlockId>,
    /// Of the highest rate among its members' units.
    pub share: f64,
    /// The share of its strikes that are noticed.
    pub coverage: Probability,
}

impl CommonCause {
    pub fn has(&self, block: BlockId) -> bool {
        self.members.binary_search(&block).is_ok()
    }
}

impl Study {
    /// Each cause with its number among the blocks.
    pub(crate) fn numbered_causes(&self) -> impl Iterator<Item = (BlockId, &CommonCause)> {
        (self.blocks.len()..).zip(&self.common_causes)
    }

    /// `None` for one of the study's own blocks.
    pub(crate) fn cause(&self, id: BlockId) -> Option<&CommonCause> {
        self.common_causes.get(id.checked_sub(self.blocks.len())?)
    }

    /// The name of a block or a cause.
    pub(crate) fn name_of(&self, id: BlockId) -> &str {
        self.cause(id).map_or_else(|| &self.blocks[id].name, |cause| &cause.name)
    }
}
