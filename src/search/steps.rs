//! The fillings of a block that are one step from a given one.

use crate::study::{Block, Study, Units, Variant};
use indexmap::IndexSet;

/// A unit fewer or more, or another part, grade or mechanism: for all units, and in a mix for one too.
/// Each is a choice that the study allows.
pub fn around(study: &Study, block: &Block, units: &[Units]) -> Vec<Vec<Units>> {
    let total = Units::total(units);
    let allowed = study.count(block, units[0].variant);
    let changed = |changes: &[(Variant, i64)]| {
        let had = units.iter().map(|units| (units.variant, i64::from(units.count)));
        block.arranged(had.chain(changes.iter().copied()))
    };
    let mut steps = Vec::new();
    for &Units { variant: each, count } in units {
        steps.extend((total > allowed.min).then(|| changed(&[(each, -1)])));
        for other in study.alternatives(block, each) {
            // Another bus may come with another number of channels.
            let range = study.count(block, other);
            let taken = if block.mix { count } else { count.clamp(range.min, range.max) };
            steps.push(changed(&[(each, -i64::from(count)), (other, taken.into())]));
            steps.extend((block.mix && count > 1).then(|| changed(&[(each, -1), (other, 1)])));
        }
    }
    if total < allowed.max {
        let mut addable: IndexSet<Variant> = units.iter().map(|units| units.variant).collect();
        addable
            .extend(study.alternatives(block, units[0].variant).into_iter().filter(|_| block.mix));
        let addable = block.arranged(addable.into_iter().map(|variant| (variant, 1)));
        steps.extend(addable.iter().map(|new| changed(&[(new.variant, 1)])));
    }
    steps
}
