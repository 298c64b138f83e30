//! A node of the search tree: some options for each variable.

use super::relax::Ranges;
use super::rows::Rows;
use super::task::Domains;
use crate::search::ids::{ConstraintId, OptionId, VariableId};
use std::sync::Arc;

#[derive(Clone)]
pub struct Node {
    pub domains: Domains,
    /// The nonlinear constraints that may still be broken, each with the ranges of its hazards.
    pub nonlinear: Vec<(ConstraintId, Ranges)>,
    /// No assignment in it costs less.
    pub bound: f64,
}

impl Node {
    pub fn root(rows: &Rows, domains: Domains) -> Self {
        let nonlinear =
            rows.nonlinear.iter().map(|&constraint| (constraint, Ranges::new())).collect();
        Self { domains, nonlinear, bound: f64::NEG_INFINITY }
    }

    /// The part of it in which `variable` has one of `options`.
    pub fn with(&self, variable: VariableId, options: Arc<[OptionId]>) -> Self {
        let mut part = self.clone();
        part.domains[variable] = options;
        part
    }
}
