//! Dropping options that another one matches or beats in every figure.
//!
//! More is not always better: a spare can raise the PMHF, and a worse part the SPFM. So an option
//! goes only if another is no worse on every constraint, at every point and in every leaf.

use super::variable::{Effects, Variable};

/// An option is compared with this many of those kept before it. Their costs are the closest, so a
/// dominator is nearly always among them, and an option that stays needlessly does no harm.
const WINDOW: usize = 400;

impl Variable {
    /// Leaves the options in order of cost.
    pub fn drop_dominated(&mut self) {
        // A stable order, so that of equal options the first in the study stays.
        self.options.sort_by(|a, b| {
            let by_sums =
                a.sums.iter().zip(&b.sums).map(|(a, b)| a.total_cmp(b)).find(|o| o.is_ne());
            by_sums.unwrap_or_else(|| down(a).total_cmp(&down(b)))
        });
        let (options, mut kept) = (&mut self.options.raw, Vec::new());
        for next in 0..options.len() {
            let own = digest(&options[next]);
            let may_dominate = |other: &[f64; 4]| {
                other.iter().zip(own).fold(true, |so_far, (other, own)| so_far & (*other <= own))
            };
            let mut rivals = kept.iter().zip(&options[..]).rev().take(WINDOW);
            if !rivals
                .any(|(digest, rival)| may_dominate(digest) && dominates(rival, &options[next]))
            {
                options.swap(kept.len(), next);
                kept.push(own);
            }
        }
        options.truncate(kept.len());
        options.shrink_to_fit();
    }
}

/// A few figures that, but for rounding, are no higher for a dominator. They lie close together in
/// memory, and rule most rivals out.
fn digest(option: &Effects) -> [f64; 4] {
    let sum = |at: usize| option.sums.get(at).copied().unwrap_or_default();
    [sum(1), sum(2), sum(option.sums.len() - 1), down(option)]
}

fn down(option: &Effects) -> f64 {
    option.leaves.iter().map(|leaf| leaf.down()).sum()
}

fn dominates(a: &Effects, b: &Effects) -> bool {
    a.sums.iter().zip(&b.sums).rev().all(|(a, b)| a <= b)
        && a.min_cycle <= b.min_cycle
        && a.cycle >= b.cycle
        && a.leaves.iter().zip(&b.leaves).all(|(a, b)| a.is_no_worse_than(*b))
}
