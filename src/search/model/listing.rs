//! The ways to fill each block that can be listed, with their figures. It rests on no target.

use super::network::{RouteFailures, Timing};
use crate::diagnostic::Result;
use crate::evaluate::{Evaluator, Viewed};
use crate::search::control::Control;
use crate::search::proof::Stop;
use crate::search::units::{check_size, fillings, leaders, number};
use crate::study::{Block, BlockId, Study, Units};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeSet;

/// With fewer kinds, their chains are solved before a thread has started.
const WORTH_THREADS: usize = 500;

/// An index into a listing's kinds.
pub type KindId = usize;

/// Some units in blocks that behave alike, evaluated once however many such blocks there are.
#[derive(Debug)]
pub struct Kind {
    /// The first of those blocks.
    pub block: BlockId,
    pub units: Vec<Units>,
    pub figures: Viewed,
}

/// One way to fill a block.
#[derive(Debug, Clone, Copy)]
pub struct Listed {
    pub kind: KindId,
    /// Only for the network.
    pub timing: Option<Timing>,
}

#[derive(Debug)]
pub struct Listing {
    pub kinds: Vec<Kind>,
    /// For each block without `same_as`. Of a vast one, only the fillings that have no assembly.
    pub of_block: Vec<Vec<Listed>>,
    /// For each block, whether its assemblies have too many builds to list.
    pub is_vast: Vec<bool>,
    pub route_failures: RouteFailures,
}

/// Whether a block has an assembly, and more options than are worth listing.
fn is_vast(study: &Study, block: &Block, most_listed: f64) -> bool {
    // The chain of a mix has a state for each set of its spares.
    let states = if block.mix { f64::from(block.count.max - block.need).exp2() } else { 1.0 };
    block.candidates.iter().any(|&variant| study.part(variant).assembly.is_some())
        && number(study, block) * states > most_listed
}

impl Listing {
    /// The outer error is a study beyond the limits.
    pub fn new(evaluator: &Evaluator, control: &Control) -> Result<Result<Self, Stop>> {
        let study = evaluator.study;
        let is_vast = Vec::from_iter(
            study.blocks.iter().map(|block| is_vast(study, block, control.tuning.most_listed)),
        );
        check_size(study, |block| is_vast[block])?;
        Ok(Self::of(evaluator, is_vast, control))
    }

    fn of(evaluator: &Evaluator, is_vast: Vec<bool>, control: &Control) -> Result<Self, Stop> {
        let (study, leaders) = (evaluator.study, leaders(evaluator.study));
        let mut blocks_with = vec![0; study.parts.len()];
        for &id in &leaders {
            for part in
                BTreeSet::from_iter(study.blocks[id].candidates.iter().map(|variant| variant.part))
            {
                blocks_with[part] += 1;
            }
        }
        let mut of_block = vec![Vec::new(); study.blocks.len()];
        let (mut distinct, mut known) = (Vec::new(), FxHashMap::default());
        for id in leaders {
            for units in listed_fillings(study, &study.blocks[id], is_vast[id]) {
                control.check()?;
                let mut kind = distinct.len();
                // Units with a part that no other block has need no look-up.
                if units.iter().all(|units| blocks_with[units.variant.part] > 1) {
                    let views = (0..evaluator.views(id).len())
                        .map(|view| evaluator.redundancy(id, view, &units));
                    kind = *known
                        .entry((SmallVec::<[_; 1]>::from_iter(views), units.clone()))
                        .or_insert(kind);
                }
                if kind == distinct.len() {
                    distinct.push((id, units));
                }
                of_block[id].push(Listed { kind, timing: None });
            }
        }
        let evaluated = |(block, units): (BlockId, Vec<Units>)| {
            control.check().map(|()| Kind { block, figures: evaluator.block(block, &units), units })
        };
        let kinds: Result<Vec<Kind>, Stop> = match distinct.len() < WORTH_THREADS {
            true => distinct.into_iter().map(evaluated).collect(),
            false => distinct.into_par_iter().map(evaluated).collect(),
        };
        Ok(Self { kinds: kinds?, of_block, is_vast, route_failures: RouteFailures::default() })
    }
}

fn listed_fillings(study: &Study, block: &Block, is_vast: bool) -> Vec<Vec<Units>> {
    if !is_vast {
        return fillings(study, block);
    }
    let mut plain = block.clone();
    plain.candidates.retain(|&variant| !block.mix && study.part(variant).assembly.is_none());
    fillings(study, &plain)
}
