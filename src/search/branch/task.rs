//! One question to branch and bound.

use crate::search::control::Effort;
use crate::search::ids::{Assignment, ConstraintId, OptionId, VariableId};
use crate::search::model::Model;
use index_vec::IndexVec;
use std::sync::Arc;

/// For each variable, the options that are left, rising.
pub type Domains = IndexVec<VariableId, Arc<[OptionId]>>;

/// What to minimize, and within what.
pub struct Task<'a> {
    pub model: &'a Model<'a>,
    /// For branch and bound, a constraint that is not nonlinear.
    pub objective: ConstraintId,
    /// For each constraint. The objective's is the cutoff.
    pub bounds: IndexVec<ConstraintId, f64>,
    /// Every value of the objective is a multiple of this, unless it is zero.
    pub step: f64,
    /// An assignment that may be a good one.
    pub start: Option<&'a Assignment>,
    pub effort: Effort<'a>,
    /// Whether the objective is the one that the caller's observer follows.
    pub reports: bool,
    /// Functions are searched one by one where the logarithm of the number of assignments is above this.
    pub large: f64,
}
