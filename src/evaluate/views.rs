//! Which functions see a block differently. Each such view has a chain and figures of its own.

use crate::diagnostic::{Diagnostic, Result};
use crate::reliability::BlockFigures;
use crate::study::{BlockId, Entry, Part, Study};
use smallvec::SmallVec;
use std::collections::BTreeSet;

/// The most kinds of function that may or may not need a voted block, as decisions fall.
const MOST_UNSURE_VOTERS: usize = 6;

/// A block's figures in each of its views. Most blocks have one, and one that is not there has none.
pub type Viewed = SmallVec<[BlockFigures; 1]>;

#[derive(Debug, Clone)]
pub struct View {
    /// The function that looks, and through which of the blocks that `same_as` ties. `None` where all
    /// see the same.
    pub of: Option<(usize, BlockId)>,
    /// For a block whose units vote, the [`voters`] among which this view holds.
    pub needed_by: Vec<String>,
    /// Whether some architecture puts the block under a `masks` gate of the function.
    pub is_under_masks: bool,
    /// Whether it is for a function with a safe state, and so is also followed past a safe stop.
    pub stops_safely: bool,
}

/// Those of each block, in every architecture. Blocks that `same_as` ties have the same list.
pub fn views(study: &Study) -> Result<Vec<Vec<View>>> {
    let mut users = vec![Vec::new(); study.blocks.len()];
    for (function, root) in study.roots().enumerate() {
        for block in study.reach([root], |_, _| true).blocks {
            users[study.leader(block)].push((function, block));
        }
    }
    let has_exceptions = |part: &Part| part.modes.iter().any(|mode| !mode.exceptions.is_empty());
    let any_has = study.parts.iter().any(has_exceptions);
    let masked = Vec::from_iter((0..study.functions.len()).map(|f| study.under_masks(f)));
    let of_block = |id: BlockId| {
        let users: &[(usize, BlockId)] = &users[study.leader(id)];
        let stops_safely = |&(function, _): &(usize, BlockId)| study.functions[function].safe_state;
        if users.is_empty() || !any_has || !study.offers(&study.blocks[id], has_exceptions) {
            let stops_safely = users.iter().any(stops_safely);
            return Ok(vec![View {
                of: None,
                needed_by: Vec::new(),
                is_under_masks: false,
                stops_safely,
            }]);
        }
        let mut views = Vec::new();
        for user in users {
            let &(function, block) = user;
            let is_under_masks = masked[function].binary_search(&block).is_ok();
            let companies = match is_under_masks || study.blocks[block].voted {
                true => companies(study, *user, users)?,
                false => vec![Vec::new()],
            };
            let stops_safely = stops_safely(user);
            for needed_by in companies {
                views.push(View { of: Some(*user), needed_by, is_under_masks, stops_safely });
            }
        }
        Ok(views)
    };
    (0..study.blocks.len()).map(of_block).collect()
}

/// The names of some functions that need a block whose units vote, rising. Those that none of its
/// modes names all see the same, and go by the empty name.
pub fn voters(
    study: &Study,
    block: BlockId,
    functions: impl Iterator<Item = usize>,
) -> Vec<String> {
    let block = &study.blocks[block];
    let name = |function: usize| {
        let name = &study.functions[function].name;
        let names_it = |part: &Part| {
            part.modes.iter().flat_map(|mode| &mode.exceptions).any(|own| own.0 == *name)
        };
        if study.offers(block, names_it) { name.clone() } else { String::new() }
    };
    Vec::from_iter(BTreeSet::from_iter(functions.map(name)))
}

/// Each set of voters that a function may find at a block.
fn companies(
    study: &Study,
    (function, block): (usize, BlockId),
    users: &[(usize, BlockId)],
) -> Result<Vec<Vec<String>>> {
    let fellows = || users.iter().filter(|other| other.1 == block).map(|other| other.0);
    let is_sure = |&other: &usize| {
        let root = Entry::Gate(study.functions[other].needs);
        other == function || study.reach([root], |_, _| false).blocks.contains(&block)
    };
    let mut unsure = voters(study, block, fellows());
    let sure = if unsure.is_empty() {
        Vec::new()
    } else {
        voters(study, block, fellows().filter(is_sure))
    };
    unsure.retain(|name| !sure.contains(name));
    if unsure.len() > MOST_UNSURE_VOTERS {
        let block = &study.blocks[block];
        let cause = format!(
            "the modes of `{}`, which votes, differ for over {MOST_UNSURE_VOTERS} functions that may or may not need it",
            block.name
        );
        let remedy = "Fix some decisions, or name fewer functions under `for`.";
        return Err(Diagnostic::new(cause, remedy).at(&block.place).into());
    }
    let company = |members: usize| {
        let others = unsure.iter().enumerate().filter(|(at, _)| members >> at & 1 == 1);
        Vec::from_iter(BTreeSet::from_iter(others.map(|own| own.1).chain(&sure).cloned()))
    };
    Ok((0..1 << unsure.len()).map(company).collect())
}
