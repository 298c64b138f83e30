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

/// The units by part and grade, then the blocks' own costs by price, then those of the programme.
pub fn purchases(study: &Study, Evaluation { design, cost, .. }: &Evaluation) -> Vec<Purchase> {
    let mut parts: BTreeMap<(Variant, Option<&str>), Purchase> = BTreeMap::new();
    let mut extras: BTreeMap<(&str, u64), Purchase> = BTreeMap::new();
    let line = |item: &str, grade, price| Purchase {
        item: item.into(),
        grade,
        quantity: 0,
        price,
        blocks: Vec::new(),
    };
    for (id, units) in design.present() {
        let block = &study.blocks[id];
        let add = |line: &mut Purchase, quantity: u32| {
            line.quantity += quantity;
            line.blocks.extend((line.blocks.last() != Some(&id)).then_some(id));
        };
        for &Units { variant, count } in units {
            let is_assembly = |piece| study.part(piece).assembly.is_some();
            for (piece, quantity) in study.pieces(variant) {
                let grade = study.grade(piece);
                let new = || line(&study.part(piece).name, grade.name.clone(), grade.cost);
                if !is_assembly(piece) || grade.cost > 0.0 {
                    add(parts.entry((piece, None)).or_insert_with(new), count * quantity);
                }
            }
            let Some((assembly, build)) = study.build(variant) else { continue };
            for mechanism in assembly.fitted(&build) {
                let new = || line(&format!("{} (mechanism)", mechanism.name), None, mechanism.cost);
                add(
                    parts
                        .entry((Variant::new(variant.part, 0), Some(&mechanism.name)))
                        .or_insert_with(new),
                    count,
                );
            }
        }
        let spares = Units::total(units) - block.need;
        let of_block =
            [("(overhead)", 1, block.overhead), ("(spare cost)", spares, block.spare_cost)];
        for (item, quantity, price) in
            of_block.into_iter().filter(|entry| entry.1 > 0 && entry.2 != 0.0)
        {
            let entry = extras.entry((item, price.to_bits()));
            add(entry.or_insert_with(|| line(item, None, price)), quantity);
        }
    }
    let programme = [("(development)", cost.development), ("(warranty)", cost.warranty)]
        .into_iter()
        .filter(|&(_, price)| price > 0.0);
    let programme =
        programme.map(|(item, price)| Purchase { quantity: 1, ..line(item, None, price) });
    parts.into_values().chain(extras.into_values()).chain(programme).collect()
}

/// The variants that the design uses; with no design, those that one could.
pub fn variants(study: &Study, chosen: Option<&Evaluation>) -> BTreeSet<Variant> {
    let is_plain = |&variant: &Variant| study.part(variant).assembly.is_none();
    match chosen {
        Some(chosen) => {
            let units = || chosen.design.blocks.iter().flatten();
            study
                .pieces_of(units())
                .filter(is_plain)
                .chain(units().map(|units| units.variant))
                .collect()
        }
        None => {
            study.blocks.iter().flat_map(|block| study.offered(block)).filter(is_plain).collect()
        }
    }
}

/// A Markov chain and the blocks that have it.
pub struct SharedChain {
    pub blocks: Vec<BlockId>,
    /// The same, each with the function that has this chain of it, unless all do.
    pub views: Vec<(BlockId, Option<usize>)>,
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
    large.any(|&block| !evaluator.redundancy(block, 0, &design.blocks[block]).is_plain())
}

/// Each chain once, largest first. A block whose units wear out has none, nor has a vast one.
/// `None` if the time runs out.
pub fn chains(
    evaluator: &Evaluator,
    design: &Design,
    control: &Control,
) -> Option<Vec<SharedChain>> {
    let mut chains = IndexMap::new();
    let views =
        |block| evaluator.views_through(block).map(move |(view, function)| (block, view, function));
    for (block, view, function) in (0..design.blocks.len()).flat_map(views) {
        let units = &design.blocks[block];
        if control.must_stop() {
            return None;
        }
        let redundancy = evaluator.redundancy(block, view, units);
        let combinations: f64 = units.iter().map(|kind| f64::from(kind.count) + 1.0).product();
        if redundancy.wears_out() || combinations > MOST_COMBINATIONS {
            continue;
        }
        let block_chain = BlockChain::new(&redundancy);
        let states: Vec<_> =
            block_chain.names(&redundancy).into_iter().zip(block_chain.states).collect();
        let transitions: Vec<_> = block_chain.chain.transitions().collect();
        let exact: Vec<_> = transitions.iter().map(|t| (t.0, t.1, t.2.to_bits())).collect();
        let entry = chains.entry((states.clone(), block_chain.initial, exact));
        let new = SharedChain {
            blocks: Vec::new(),
            views: Vec::new(),
            states,
            initial: block_chain.initial,
            transitions,
        };
        let shared = entry.or_insert(new);
        shared.blocks.extend((shared.blocks.last() != Some(&block)).then_some(block));
        shared.views.push((block, function));
    }
    chains.sort_by(|_, a, _, b| b.transitions.len().cmp(&a.transitions.len()));
    Some(chains.into_values().collect())
}
