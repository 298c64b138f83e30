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
    /// Whether the block may stand beside one that is repaired, and so is followed over time.
    pub is_followed: bool,
    /// The number of its mission.
    pub mission: usize,
}

/// Those of each block, in every architecture, and all again for each further mission. Blocks that `same_as` ties have the same list.
pub fn views(study: &Study) -> Result<Vec<Vec<View>>> {
    let mut users = vec![Vec::new(); study.blocks.len()];
    for (function, root) in study.roots().enumerate() {
        for block in study.reach([root], |_, _| true).blocks {
            users[study.leader(block)].push((function, block));
        }
    }
    let differs = |part: &Part| {
        part.modes.iter().any(|mode| !mode.exceptions.is_empty())
            || part
                .mechanisms()
                .iter()
                .any(|mechanism| mechanism.is_timed() && !mechanism.covers.is_empty())
    };
    let any_differs = study.parts.iter().any(differs);
    let masked = Vec::from_iter((0..study.functions.len()).map(|f| study.under_masks(f)));
    let followed =
        Vec::from_iter((0..study.functions.len()).map(|f| study.backed_up_with_repair(f)));
    let stops_safely = |&(function, _): &(usize, BlockId)| study.functions[function].safe_state;
    let is_followed =
        |(function, block): &(usize, BlockId)| followed[*function].binary_search(block).is_ok();

    let mut all = Vec::new();
    for (id, stated) in study.blocks.iter().enumerate() {
        let users: &[(usize, BlockId)] = &users[study.leader(id)];
        let common = View {
            of: None,
            needed_by: Vec::new(),
            is_under_masks: false,
            stops_safely: users.iter().any(stops_safely),
            is_followed: users.iter().any(is_followed),
            mission: 0,
        };
        let is_seen_apart =
            !stated.voted_for.is_empty() || (any_differs && study.offers(stated, differs));
        let mut views = Vec::new();
        for user in users.iter().filter(|_| is_seen_apart) {
            let is_under_masks = masked[user.0].binary_search(&user.1).is_ok();
            let companies = if is_under_masks || stated.voted {
                companies(study, *user, users)?
            } else {
                vec![Vec::new()]
            };
            for needed_by in companies {
                let (stops_safely, is_followed) = (stops_safely(user), is_followed(user));
                views.push(View {
                    of: Some(*user),
                    needed_by,
                    is_under_masks,
                    stops_safely,
                    is_followed,
                    mission: 0,
                });
            }
        }
        if views.is_empty() {
            views.push(common);
        }
        let in_mission = |mission| views.iter().map(move |view| View { mission, ..view.clone() });
        all.push((0..=study.missions.len()).flat_map(in_mission).collect());
    }
    Ok(all)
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
            part.modes.iter().flat_map(|mode| &mode.exceptions).any(|entry| entry.0 == *name)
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
        Vec::from_iter(BTreeSet::from_iter(others.map(|other| other.1).chain(&sure).cloned()))
    };
    Ok((0..1 << unsure.len()).map(company).collect())
}
