//! Which functions see a block differently. Each such view has a chain and figures of its own.

use crate::reliability::BlockFigures;
use crate::study::{BlockId, Part, Study};
use smallvec::SmallVec;

/// A block's figures in each of its views. Most blocks have one.
pub type Viewed = SmallVec<[BlockFigures; 1]>;

#[derive(Debug, Clone)]
pub struct View {
    /// The function that looks, and through which of the blocks that `same_as` ties. `None` where all
    /// see the same.
    pub of: Option<(usize, BlockId)>,
    /// The names of all the functions that need that block.
    pub needed_by: Vec<String>,
    /// Whether it is for a function with a safe state, and so is also followed past a safe stop.
    pub stops_safely: bool,
}

/// Those of each block. Blocks that `same_as` ties have the same list.
pub fn views(study: &Study) -> Vec<Vec<View>> {
    let original = |block: BlockId| study.blocks[block].same_as.unwrap_or(block);
    let mut users = vec![Vec::new(); study.blocks.len()];
    for (function, own) in study.functions.iter().enumerate() {
        own.needs
            .blocks()
            .into_iter()
            .for_each(|block| users[original(block)].push((function, block)));
    }
    let has_exceptions = |part: &Part| part.modes.iter().any(|mode| !mode.exceptions.is_empty());
    let any_has = study.parts.iter().any(has_exceptions);
    let of_block = |id: BlockId| {
        let users: &[(usize, BlockId)] = &users[original(id)];
        let stops_safely = |&(function, _): &(usize, BlockId)| study.functions[function].safe_state;
        if users.is_empty() || !any_has || !study.offers(&study.blocks[id], has_exceptions) {
            return vec![View {
                of: None,
                needed_by: Vec::new(),
                stops_safely: users.iter().any(stops_safely),
            }];
        }
        let view = |user: &(usize, BlockId)| {
            let fellows = users.iter().filter(|other| other.1 == user.1);
            let needed_by = fellows.map(|&(function, _)| study.functions[function].name.clone());
            View {
                of: Some(*user),
                needed_by: needed_by.collect(),
                stops_safely: stops_safely(user),
            }
        };
        users.iter().map(view).collect()
    };
    (0..study.blocks.len()).map(of_block).collect()
}
