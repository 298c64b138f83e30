//! A variable, and how its options trace back to those of the model.

use super::{FigureId, Range, Solution, VariableId};
use std::sync::Arc;

/// What a variable stands for. This guides merging and branching, and no proof rests on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// An item, a mechanism or a failure mode of an assembly whose builds are not listed.
    Piece,
    /// Whether one of several conditions holds, which other variables decide.
    Link,
    /// A block with its options listed, or a decision.
    Plain,
    /// Whether something that several blocks may use is paid for.
    Fee,
    /// The relaxation is loose until it is settled: the number of units of a block whose builds are not
    /// listed.
    Pivot,
    /// Which parts the cycle is long enough for. It touches everything, so it is settled first.
    Pace,
}

/// What the labels of a variable's options mean.
#[derive(Debug)]
pub enum Origin {
    /// A label is an option of this variable.
    Stated(VariableId),
    /// A label is an index into the pairs of labels of two merged variables.
    Merged([Arc<Origin>; 2], Vec<[u32; 2]>),
}

#[derive(Debug, Clone)]
pub struct Variable {
    /// The sums that it adds to, rising. A sum's place in this list is its *slot*.
    pub sums: Vec<FigureId>,
    /// For each option. None is negative, and presolve sorts them from the cheapest.
    pub costs: Vec<f64>,
    /// For each option, its reduced cost in some valid bound; see [`super::Statement::slack`].
    pub excess: Vec<f64>,
    /// For each option in turn, a term for each slot.
    pub terms: Vec<f64>,
    pub labels: Vec<u32>,
    pub origin: Arc<Origin>,
    pub rank: Rank,
    /// Whether its options are known not to dominate one another.
    pub is_thin: bool,
}

impl Variable {
    /// A variable with no options yet.
    pub fn new(sums: Vec<FigureId>, origin: Arc<Origin>, rank: Rank) -> Self {
        let (costs, excess, terms, labels) = Default::default();
        Self { sums, costs, excess, terms, labels, origin, rank, is_thin: false }
    }

    pub fn push(&mut self, label: u32, cost: f64, excess: f64, terms: &[f64]) {
        self.labels.push(label);
        self.costs.push(cost);
        self.excess.push(excess);
        self.terms.extend_from_slice(terms);
    }

    /// The number of options.
    pub fn len(&self) -> usize {
        self.costs.len()
    }

    pub fn cost_range(&self) -> Range {
        Range::of(self.costs.iter().copied())
    }

    /// Whether it costs nothing, whichever option it takes.
    pub fn is_decision(&self) -> bool {
        self.rank == Rank::Plain && self.cost_range().high == 0.0
    }

    pub fn terms_of(&self, option: usize) -> &[f64] {
        &self.terms[option * self.sums.len()..][..self.sums.len()]
    }

    pub fn term(&self, option: usize, slot: usize) -> f64 {
        self.terms[option * self.sums.len() + slot]
    }

    /// Adds an option to a solution.
    pub fn pick(&self, option: usize, solution: &mut Solution) {
        solution.cost += self.costs[option];
        let mut waiting = vec![(&*self.origin, self.labels[option])];
        while let Some((origin, label)) = waiting.pop() {
            match origin {
                Origin::Stated(variable) => solution.picks.push((*variable as u32, label)),
                Origin::Merged([first, second], pairs) => {
                    let [of_first, of_second] = pairs[label as usize];
                    waiting.extend([(&**first, of_first), (&**second, of_second)]);
                }
            }
        }
    }

    /// Makes solutions name it as `id`, and its options by their present places.
    pub fn restate(&mut self, id: VariableId) {
        self.origin = Arc::new(Origin::Stated(id));
        self.labels = (0..self.len() as u32).collect();
    }
}
