//! The gates of a constraint that are left once everything that adds up has been taken out.

use crate::reliability::{Gate, Measure, Outcome, Structure, TooEntangled};
use crate::search::ids::VariableId;

/// Stands for an infinite hazard, which no solver could take.
pub const CERTAIN_FAILURE: f64 = 1e9;

#[derive(Debug, Clone)]
pub struct Tree {
    pub measure: Measure,
    /// Its blocks are the names of the leaves.
    pub root: Gate,
    pub whole: Structure,
    /// For each leaf its variable, and the offset of its outcomes in that variable's options.
    pub leaves: Vec<(VariableId, usize)>,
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
    /// Each variable that has leaves here other than pivots, with their positions in `leaves`.
    pub variables: Vec<(VariableId, Vec<usize>)>,
}

impl Tree {
    /// `root` is an `all` gate over leaf names, and `place` finds a leaf by its name.
    pub fn new(
        root: &Gate,
        measure: Measure,
        place: impl Fn(usize) -> (VariableId, usize),
        may_be_violated: impl Fn(usize) -> bool,
    ) -> Result<Self, TooEntangled> {
        let whole = Structure::new(root, &may_be_violated)?;
        let leaves: Vec<(VariableId, usize)> = whole.blocks().iter().map(|&id| place(id)).collect();
        let mut terms = Vec::new();
        let mut occurrences = vec![0; leaves.len()];
        for entry in &root.entries {
            let structure = Structure::new(&Gate::all(vec![entry.clone()]), &may_be_violated)?;
            let index = |id: &usize| whole.blocks().partition_point(|other| other < id);
            let leaves: Vec<usize> = structure.blocks().iter().map(index).collect();
            leaves.iter().for_each(|&leaf| occurrences[leaf] += 1);
            terms.push(Term { structure, leaves, variables: Vec::new() });
        }
        for term in &mut terms {
            let mut own: Vec<usize> =
                (0..term.leaves.len()).filter(|&at| occurrences[term.leaves[at]] == 1).collect();
            let variable = |at: usize| leaves[term.leaves[at]].0;
            own.sort_by_key(|&at| variable(at));
            let by_variable = own.chunk_by(|&a, &b| variable(a) == variable(b));
            term.variables =
                by_variable.map(|positions| (variable(positions[0]), positions.to_vec())).collect();
        }
        let pivots = (0..leaves.len()).filter(|&leaf| occurrences[leaf] > 1).collect();
        Ok(Self { measure, root: root.clone(), whole, leaves, terms, pivots })
    }

    /// The cumulative hazard, from the outcome of each leaf.
    pub fn hazard(&self, leaves: &[Outcome], scratch: &mut Vec<Outcome>) -> f64 {
        let of_leaf = |leaf: usize| leaves[leaf].hazard(self.measure);
        self.whole.hazard(leaves, self.measure, of_leaf, scratch).min(CERTAIN_FAILURE)
    }
}
