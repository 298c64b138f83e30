//! Every way to fill a block.

use crate::diagnostic::{Diagnostic, Result};
use crate::study::{Block, Study, Units, Variant};

/// The most options that one block may have.
const MOST_IN_BLOCK: f64 = 200_000.0;
/// The most that all blocks together may have.
const MOST_IN_STUDY: f64 = 2_000_000.0;

/// Refuses a study with too many options, before any is listed.
pub fn check_size(study: &Study) -> Result<()> {
    let mut total = 0.0;
    for block in study.blocks.iter().filter(|block| block.same_as.is_none()) {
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

fn number(study: &Study, block: &Block) -> f64 {
    if !block.mix {
        let counts = block.candidates.iter().map(|&variant| study.count(block, variant));
        return counts.map(|count| f64::from(count.max - count.min + 1)).sum();
    }
    let kinds = block.candidates.len() as f64;
    let multisets =
        |n: u32| (1..=n).map(|i| (kinds - 1.0 + f64::from(i)) / f64::from(i)).product::<f64>();
    (block.count.min..=block.count.max).map(multisets).sum()
}

/// The options of a block, in a fixed order.
pub fn fillings(study: &Study, block: &Block) -> Vec<Vec<Units>> {
    let mut all = Vec::new();
    if block.mix {
        for count in block.count.min..=block.count.max {
            mixes(&block.candidates, count, &mut Vec::new(), &mut all);
        }
    } else {
        for &variant in &block.candidates {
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
