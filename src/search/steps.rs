//! The fillings of a block that are one step from a given one.

use crate::study::{Block, Study, Units, Variant};

/// A unit fewer or more, or another part or grade: for all units, and in a mix for one too.
/// Each is a choice that the study allows.
pub fn around(study: &Study, block: &Block, units: &[Units]) -> Vec<Vec<Units>> {
    let total = Units::total(units);
    let allowed = study.count(block, units[0].variant);
    let changed = |changes: &[(Variant, i64)]| changed(block, units, changes);
    let mut steps = Vec::new();
    for &Units { variant: own, count } in units {
        steps.extend((total > allowed.min).then(|| changed(&[(own, -1)])));
        for &other in block.candidates.iter().filter(|&&other| other != own) {
            // Another bus may come with another number of channels.
            let range = study.count(block, other);
            let taken = if block.mix { count } else { count.clamp(range.min, range.max) };
            steps.push(changed(&[(own, -i64::from(count)), (other, taken.into())]));
            steps.extend((block.mix && count > 1).then(|| changed(&[(own, -1), (other, 1)])));
        }
    }
    if total < allowed.max {
        let addable = block.candidates.iter().filter(|&&new| block.mix || new == units[0].variant);
        steps.extend(addable.map(|&new| changed(&[(new, 1)])));
    }
    steps
}

fn changed(block: &Block, units: &[Units], changes: &[(Variant, i64)]) -> Vec<Units> {
    let of = |&variant: &Variant| {
        let had = units.iter().filter(|u| u.variant == variant).map(|u| i64::from(u.count));
        let added = changes.iter().filter(|change| change.0 == variant).map(|change| change.1);
        let count = u32::try_from(had.chain(added).sum::<i64>()).ok()?;
        (count > 0).then_some(Units { variant, count })
    };
    block.candidates.iter().filter_map(of).collect()
}
