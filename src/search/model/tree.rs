//! The gates of a gauge that are left once everything that adds up has been taken out.

use super::CERTAIN_FAILURE;
use crate::reliability::{Measure, Outcome, Structure, TooEntangled};
use crate::study::Gate;

#[derive(Debug, Clone)]
pub struct Tree {
    pub measure: Measure,
    whole: Structure,
    /// For each leaf its group, and the offset of its outcomes in that group's options.
    pub leaves: Vec<(usize, usize)>,
    /// The entries of the top gate, which are in series.
    pub terms: Vec<Term>,
    /// The leaves that occur in several terms. Given their states, the terms are independent.
    pub pivots: Vec<usize>,
}

#[derive(Debug, Clone)]
pub struct Term {
    pub structure: Structure,
    /// Indexes into [`Tree::leaves`], in the order of the structure's blocks.
    pub leaves: Vec<usize>,
    /// Each group that has leaves here other than pivots, with their positions in `leaves`.
    pub groups: Vec<(usize, Vec<usize>)>,
}

impl Tree {
    /// `root` is an `all` gate over leaf names, and `place` finds a leaf by its name.
    pub fn new(
        root: &Gate,
        measure: Measure,
        place: impl Fn(usize) -> (usize, usize),
    ) -> Result<Self, TooEntangled> {
        let whole = Structure::new(root)?;
        let leaves: Vec<(usize, usize)> = whole.blocks().iter().map(|&id| place(id)).collect();
        let mut terms = Vec::new();
        let mut occurrences = vec![0; leaves.len()];
        for entry in &root.entries {
            let structure = Structure::new(&Gate::all(vec![entry.clone()]))?;
            let index = |id: &usize| whole.blocks().partition_point(|other| other < id);
            let leaves: Vec<usize> = structure.blocks().iter().map(index).collect();
            leaves.iter().for_each(|&leaf| occurrences[leaf] += 1);
            terms.push(Term { structure, leaves, groups: Vec::new() });
        }
        for term in &mut terms {
            let mut own: Vec<usize> =
                (0..term.leaves.len()).filter(|&at| occurrences[term.leaves[at]] == 1).collect();
            let group = |at: usize| leaves[term.leaves[at]].0;
            own.sort_by_key(|&at| group(at));
            let by_group = own.chunk_by(|&a, &b| group(a) == group(b));
            term.groups =
                by_group.map(|positions| (group(positions[0]), positions.to_vec())).collect();
        }
        let pivots = (0..leaves.len()).filter(|&leaf| occurrences[leaf] > 1).collect();
        Ok(Self { measure, whole, leaves, terms, pivots })
    }

    /// The cumulative hazard, from the outcome of each leaf.
    pub fn hazard(&self, leaves: &[Outcome], scratch: &mut Vec<Outcome>) -> f64 {
        let of_leaf = |leaf: usize| leaves[leaf].hazard(self.measure);
        self.whole.hazard(leaves, self.measure, of_leaf, scratch).min(CERTAIN_FAILURE)
    }
}
