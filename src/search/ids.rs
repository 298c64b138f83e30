//! A type for each kind of index, so that one cannot be used for another.
//!
//! A study has *slots*, each with its *choices*. The model joins slots into *variables*, each with
//! its *options*. Within one linear problem, plain positions count its own variables, options and rows.

use index_vec::{IndexVec, define_index_type};

define_index_type! {
    /// A block, together with those that are `same_as` it; or a decision.
    pub struct SlotId = u32;
}
define_index_type! {
    /// One way to fill a slot.
    pub struct ChoiceId = u32;
}
define_index_type! {
    /// Some units in blocks that behave alike.
    pub struct KindId = u32;
}
define_index_type! {
    /// One slot, or several that are decided together.
    pub struct VariableId = u32;
}
define_index_type! {
    /// A value of a variable: a choice for each of its slots.
    pub struct OptionId = u32;
    DEFAULT = OptionId::from_raw_unchecked(0);
}
define_index_type! {
    /// A figure that must not exceed a bound.
    pub struct ConstraintId = u32;
}
define_index_type! {
    /// The constraints of one function, or those of the network's replicas.
    pub struct SubproblemId = u32;
}

impl KindId {
    /// No units at all.
    pub const NONE: Self = Self::from_raw_unchecked(0);
}

impl ConstraintId {
    /// The total cost.
    pub const COST: Self = Self::from_raw_unchecked(0);
}

impl SubproblemId {
    /// That of the constraints over all variables: cost and resources.
    pub const COMMON: Self = Self::from_raw_unchecked(0);
}

/// A design, as the study sees it.
pub type Chosen = IndexVec<SlotId, ChoiceId>;
/// A design, as the model sees it.
pub type Assignment = IndexVec<VariableId, OptionId>;
