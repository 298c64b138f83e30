//! What a design's blocks are made of, and their chains.

use crate::evaluate::{Evaluation, Evaluator};
use crate::reliability::BlockChain;
use crate::search::Control;
use crate::study::{BlockId, Design, State, Study, Units, Variant};
use indexmap::IndexMap;
use std::collections::{BTreeMap, BTreeSet};

/// A line of the bill of materials. The lines' costs add up to the design's.
pub struct Purchase {
    pub item: String,
    pub grade: Option<String>,
    pub quantity: u32,
    pub price: f64,
    pub blocks: Vec<BlockId>,
}

impl Purchase {
    pub fn cost(&self) -> f64 {
        f64::from(self.quantity) * self.price
    }
}

/// The units by part and grade, then the blocks' own costs by price.
pub fn purchases(study: &Study, design: &Design) -> Vec<Purchase> {
    let mut parts: BTreeMap<Variant, Purchase> = BTreeMap::new();
    let mut extras: BTreeMap<(&str, u64), Purchase> = BTreeMap::new();
    let line = |item: &str, grade, price| Purchase {
        item: item.into(),
        grade,
        quantity: 0,
        price,
        blocks: Vec::new(),
    };
    for (id, (block, units)) in study.blocks.iter().zip(&design.blocks).enumerate() {
        let add = |line: &mut Purchase, quantity: u32| {
            line.quantity += quantity;
            line.blocks.push(id);
        };
        for &Units { variant, count } in units {
            let grade = study.grade(variant);
            let new = || line(&study.part(variant).name, grade.name.clone(), grade.cost);
            add(parts.entry(variant).or_insert_with(new), count);
        }
        let spares = Units::total(units) - block.need;
        let own = [("(overhead)", 1, block.overhead), ("(spare cost)", spares, block.spare_cost)];
        for (item, quantity, price) in own.into_iter().filter(|own| own.1 > 0 && own.2 != 0.0) {
            let entry = extras.entry((item, price.to_bits()));
            add(entry.or_insert_with(|| line(item, None, price)), quantity);
        }
    }
    parts.into_values().chain(extras.into_values()).collect()
}

/// The variants that the design uses; with no design, those that one could.
pub fn variants(study: &Study, chosen: Option<&Evaluation>) -> BTreeSet<Variant> {
    match chosen {
        Some(chosen) => chosen.design.blocks.iter().flatten().map(|units| units.variant).collect(),
        None => study.blocks.iter().flat_map(|block| &block.candidates).copied().collect(),
    }
}

/// A Markov chain and the blocks that have it.
pub struct SharedChain {
    pub blocks: Vec<BlockId>,
    pub states: Vec<(String, State)>,
    pub initial: usize,
    /// From, to, and the rate an hour.
    pub transitions: Vec<(usize, usize, f64)>,
}

/// The most ways in which the units of a block whose chain is written out can fail. Only a block
/// that is evaluated without its chain can have more.
const MOST_COMBINATIONS: f64 = 2000.0;
/// A chain with more states costs too much to be solved hundreds of times.
const CHEAP_STATES: usize = 40;

/// Whether some block takes long to evaluate.
pub fn has_costly_block(evaluator: &Evaluator, design: &Design, chains: &[SharedChain]) -> bool {
    let mut large = chains
        .iter()
        .filter(|chain| chain.states.len() > CHEAP_STATES)
        .flat_map(|chain| &chain.blocks);
    large.any(|&block| !evaluator.redundancy(block, &design.blocks[block]).is_plain())
}

/// Each chain once, largest first. A block whose units wear out has none, nor has a vast one.
/// `None` if the time runs out.
pub fn chains(
    evaluator: &Evaluator,
    design: &Design,
    control: &Control,
) -> Option<Vec<SharedChain>> {
    let mut chains = IndexMap::new();
    for (block, units) in design.blocks.iter().enumerate() {
        if control.must_stop() {
            return None;
        }
        let redundancy = evaluator.redundancy(block, units);
        let combinations: f64 = units.iter().map(|kind| f64::from(kind.count) + 1.0).product();
        if redundancy.wears_out() || combinations > MOST_COMBINATIONS {
            continue;
        }
        let own = BlockChain::new(&redundancy);
        let states: Vec<_> = own.names(&redundancy).into_iter().zip(own.states).collect();
        let transitions: Vec<_> = own.chain.transitions().collect();
        let exact: Vec<_> = transitions.iter().map(|t| (t.0, t.1, t.2.to_bits())).collect();
        let entry = chains.entry((states.clone(), own.initial, exact));
        let new = SharedChain { blocks: Vec::new(), states, initial: own.initial, transitions };
        entry.or_insert(new).blocks.push(block);
    }
    chains.sort_by(|_, a, _, b| b.transitions.len().cmp(&a.transitions.len()));
    Some(chains.into_values().collect())
}
