//! Which items are hubs, and in which order the functions decide the others.

use super::items::{Groups, Item};
use crate::search::ids::ConstraintId;
use crate::search::model::Model;
use crate::study::Study;

/// Larger studies are left to the methods whose work grows more slowly.
const MOST_BLOCKS: usize = 130;
const MOST_FUNCTIONS: usize = 24;
/// An item that this many groups have is a hub.
const HUB_SCOPE: usize = 3;
/// The most settings of the items that a stage takes over from those before it.
const MOST_CONTEXTS: f64 = 4000.0;
/// The most settings of the hubs, and of the items that one stage decides.
const MOST_SETTINGS: f64 = 1e12;

/// Three hazards and five ratios are the most that a function has.
pub const MOST_SUMS: usize = 8;

/// Whether it is worth a try.
pub fn suits(study: &Study) -> bool {
    study.blocks.len() <= MOST_BLOCKS && (2..=MOST_FUNCTIONS).contains(&study.functions.len())
}

/// One constraint of a stage.
pub struct Test {
    pub constraint: ConstraintId,
    pub is_nonlinear: bool,
    /// Its first column, counted from each member's offset.
    pub column: usize,
    /// For each leaf of its tree, the item and the offset there.
    pub leaves: Vec<(usize, usize)>,
}

#[derive(Default)]
pub struct Stage {
    pub tests: Vec<Test>,
    /// How many of them, the first, have one column.
    pub sums: usize,
    /// Each item of its group, with the offset of the group's columns.
    pub members: Vec<(usize, usize)>,
    /// The items that earlier stages have decided, and that this or a later one needs.
    pub context: Vec<usize>,
    /// The items that it decides. The first `keys` of them are in the next stage's context.
    pub own: Vec<usize>,
    pub keys: usize,
}

pub struct Plan {
    pub items: Vec<Item>,
    /// The cost and the limited resources, which are the first columns of every item.
    pub amounts: Vec<ConstraintId>,
    pub hubs: Vec<usize>,
    pub stages: Vec<Stage>,
}

impl Plan {
    /// `None` if the functions share too much, or one of them is too large.
    pub fn new(model: &Model, groups: Groups, items: Vec<Item>) -> Option<Self> {
        let settings =
            |some: &[usize]| some.iter().map(|&own| items[own].len() as f64).product::<f64>();
        let is_hub = |&own: &usize| items[own].scope.len() >= HUB_SCOPE || items[own].len() == 1;
        let mut hubs = Vec::from_iter((0..items.len()).filter(is_hub));
        let mut stages = loop {
            let stages = ordered(model, &groups, &items, &hubs);
            match stages.iter().find(|stage| settings(&stage.context) > MOST_CONTEXTS) {
                Some(wide) => hubs.extend(wide.context.iter().max_by_key(|&&own| items[own].len())),
                None => break stages,
            }
        };
        let idle =
            (0..items.len()).filter(|own| items[*own].scope.is_empty() && !hubs.contains(own));
        stages.extend(idle.map(|own| Stage { own: vec![own], ..Stage::default() }));
        let sets = stages.iter().map(|stage| &stage.own).chain([&hubs]);
        let is_small = sets.into_iter().all(|own| settings(own) <= MOST_SETTINGS);
        let is_small = is_small && stages.iter().all(|own| own.sums <= MOST_SUMS);
        is_small.then_some(Self { items, amounts: groups.amounts, hubs, stages })
    }
}

/// Each next group is the one that leaves the fewest settings open.
fn ordered(model: &Model, groups: &Groups, items: &[Item], hubs: &[usize]) -> Vec<Stage> {
    let mut left = Vec::from_iter(0..groups.each.len());
    let (mut stages, mut context) = (Vec::new(), Vec::<usize>::new());
    while !left.is_empty() {
        let new = |group| {
            let is_new = |own: &usize| {
                items[*own].scope.contains(&group) && !hubs.contains(own) && !context.contains(own)
            };
            Vec::from_iter((0..items.len()).filter(is_new))
        };
        let stays = |own: usize, group| {
            items[own].scope.iter().any(|other| *other != group && left.contains(other))
        };
        let open = |group| {
            Vec::from_iter(
                context.iter().copied().chain(new(group)).filter(|&own| stays(own, group)),
            )
        };
        let rank = |&group: &usize| {
            let is_apart = !context.is_empty()
                && context.iter().all(|&own| !items[own].scope.contains(&group));
            (
                is_apart,
                open(group).iter().fold(1usize, |size, &own| size.saturating_mul(items[own].len())),
            )
        };
        let group = left.iter().copied().min_by_key(rank).expect("some group is left");
        let mut own = new(group);
        // The last item is searched most cheaply, so it is the largest.
        own.sort_by_key(|&item| (!stays(item, group), items[item].len()));
        let (keys, next) = (own.iter().filter(|&&item| stays(item, group)).count(), open(group));
        stages.push(Stage {
            context: std::mem::replace(&mut context, next),
            own,
            keys,
            ..tests(model, groups, items, group)
        });
        left.retain(|&other| other != group);
    }
    stages
}

fn tests(model: &Model, groups: &Groups, items: &[Item], group: usize) -> Stage {
    let constraints = &groups.each[group];
    let offset = |(at, item): (usize, &Item)| {
        Some((at, groups.columns(&item.scope).find(|own| own.0 == constraints[0])?.1))
    };
    let mut next = 0;
    let test = |&constraint: &ConstraintId| {
        let leaves = model.constraints[constraint].tree.iter().flat_map(|tree| &tree.leaves);
        let home = |variable| {
            items
                .iter()
                .position(|own| own.variables == [variable])
                .expect("it is merged with no other")
        };
        next += groups.points[constraint];
        Test {
            constraint,
            is_nonlinear: model.constraints[constraint].is_nonlinear(),
            column: next - groups.points[constraint],
            leaves: leaves.map(|&(variable, at)| (home(variable), at)).collect(),
        }
    };
    Stage {
        sums: constraints.iter().filter(|&&own| model.constraints[own].grid().is_none()).count(),
        tests: constraints.iter().map(test).collect(),
        members: items.iter().enumerate().filter_map(offset).collect(),
        ..Stage::default()
    }
}
