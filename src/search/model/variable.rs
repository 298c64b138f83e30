//! A variable, and what each of its options does to the constraints.

use crate::reliability::Outcome;
use crate::search::ids::{ChoiceId, Chosen, ConstraintId, OptionId, SlotId};
use crate::units::Span;
use index_vec::IndexVec;
use smallvec::SmallVec;

/// Slots that are decided together.
#[derive(Debug, Clone, Default)]
pub struct Variable {
    pub slots: Vec<SlotId>,
    /// The constraints that it has a term in, rising, each with its offset in [`Effects::sums`].
    pub constraints: Vec<(ConstraintId, usize)>,
    pub leaves: Vec<Leaf>,
    pub options: IndexVec<OptionId, Effects>,
}

impl Variable {
    /// The option that agrees with a design, unless dominance has dropped it.
    pub fn option_in(&self, design: &Chosen) -> Option<OptionId> {
        self.options
            .position(|own| own.chosen.iter().eq(self.slots.iter().map(|&slot| &design[slot])))
    }

    /// The options whose parts sustain the cycle `level`, and which run at no less than `shortest`.
    pub fn running_at(&self, level: Span, shortest: Span) -> Vec<OptionId> {
        let fits = |option: &Effects| option.min_cycle <= level && option.cycle >= shortest;
        self.options.indices().filter(|&option| fits(&self.options[option])).collect()
    }
}

/// An outcome that a variable feeds into a constraint's tree.
#[derive(Debug, Clone, Copy)]
pub struct Leaf {
    pub constraint: ConstraintId,
    /// Its name in the tree's gates.
    pub id: usize,
    /// Where its outcomes start in [`Effects::leaves`].
    pub offset: usize,
}

/// What one option of a variable chooses, and what it adds to each constraint.
#[derive(Debug, Clone)]
pub struct Effects {
    /// A choice for each of the variable's slots.
    pub chosen: SmallVec<[ChoiceId; 4]>,
    /// For each constraint, a term at each of its points. The cost is first.
    pub sums: SmallVec<[f64; 4]>,
    /// For each leaf, an outcome at each of its constraint's points.
    pub leaves: Vec<Outcome>,
    pub min_cycle: Span,
    /// The longest span there is, unless the variable holds the network.
    pub cycle: Span,
}

impl Effects {
    pub fn cost(&self) -> f64 {
        self.sums[0]
    }
}
