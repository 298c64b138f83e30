//! Every way to fill a block.

use crate::diagnostic::{Diagnostic, Result};
use crate::study::{Block, BlockId, Study, Units, Variant};
use crate::units::Span;
use std::collections::BTreeSet;

/// The most options that one block may have.
pub const MOST_IN_BLOCK: f64 = 200_000.0;
/// The most that all blocks together may have.
const MOST_IN_STUDY: f64 = 2_000_000.0;

/// Refuses a study with too many options, before any is listed. Blocks that `is_spared` are not listed.
pub fn check_size(study: &Study, is_spared: impl Fn(BlockId) -> bool) -> Result<()> {
    let mut total = 0.0;
    for block in leaders(study).into_iter().filter(|&id| !is_spared(id)).map(|id| &study.blocks[id])
    {
        let options = number(study, block);
        total += options;
        let cause = if options > MOST_IN_BLOCK {
            format!(
                "`{}` has {options:.3e} options, above the limit of {MOST_IN_BLOCK}",
                block.name
            )
        } else if total > MOST_IN_STUDY {
            format!("the blocks up to `{}` have more than {MOST_IN_STUDY} options", block.name)
        } else {
            continue;
        };
        let remedy = "Narrow `count`, `parts` or `grades`, or turn `mix` off.";
        return Err(Diagnostic::new(cause, remedy).at(&block.place).into());
    }
    Ok(())
}

/// The blocks without `same_as` whose units some design may need, rising.
pub fn leaders(study: &Study) -> BTreeSet<BlockId> {
    let blocks = study.may_be_present().into_iter().enumerate();
    blocks.filter(|block| block.1).map(|block| study.leader(block.0)).collect()
}

/// How many options a block has, at most.
pub fn number(study: &Study, block: &Block) -> f64 {
    let kinds = study.variant_count(block);
    if !block.mix {
        let counts = block.candidates.iter().map(|&variant| study.count(block, variant));
        let counts: f64 = counts.map(|count| f64::from(count.max - count.min + 1)).sum();
        return counts * kinds / block.candidates.len() as f64;
    }
    let multisets =
        |n: u32| (1..=n).map(|i| (kinds - 1.0 + f64::from(i)) / f64::from(i)).product::<f64>();
    (block.count.min..=block.count.max).map(multisets).sum()
}

/// The options of a block, in a fixed order.
pub fn fillings(study: &Study, block: &Block) -> Vec<Vec<Units>> {
    let (variants, mut all) = (study.variants(block), Vec::new());
    if block.mix {
        for count in block.count.min..=block.count.max {
            mixes(&variants, count, &mut Vec::new(), &mut all);
        }
    } else {
        for variant in variants {
            let count = study.count(block, variant);
            all.extend((count.min..=count.max).map(|count| vec![Units { variant, count }]));
        }
    }
    all
}

fn mixes(candidates: &[Variant], left: u32, chosen: &mut Vec<Units>, all: &mut Vec<Vec<Units>>) {
    if left == 0 {
        all.push(chosen.clone());
    }
    for (index, &variant) in candidates.iter().enumerate().filter(|_| left > 0) {
        for count in (1..=left).rev() {
            chosen.push(Units { variant, count });
            mixes(&candidates[index + 1..], left - count, chosen, all);
            chosen.pop();
        }
    }
}

/// The shortest cycle that these units sustain.
pub fn min_cycle(study: &Study, units: &[Units]) -> Span {
    study.slowest(units).map_or(Span::ZERO, |(cycle, _)| cycle)
}
