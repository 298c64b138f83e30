//! What the searches of one study share, whatever its targets are and whichever decisions are fixed: the
//! figures of each block's options, and those of the routes.

use super::control::{Control, Method};
use super::model::Listing;
use super::proof::Stop;
use super::solver::Solver;
use crate::diagnostic::Result;
use crate::evaluate::Evaluator;
use std::sync::Arc;

pub struct Groundwork(Result<Arc<Listing>, Stop>);

impl Groundwork {
    /// It serves this study, and any that differs from it only in its targets and limits, or fixes more decisions.
    pub fn new(evaluator: &Evaluator, control: &Control) -> Result<Self> {
        if control.method == Method::Exhaustive {
            // The enumeration is a check, and so shares nothing.
            return Ok(Self(Err(Stop::TooLarge)));
        }
        Ok(Self(Listing::new(evaluator, control)?.map(Arc::new)))
    }

    pub(super) fn solver<'a>(
        &self,
        evaluator: &'a Evaluator<'a>,
        control: &'a Control,
    ) -> Result<Solver<'a>, Stop> {
        Solver::new(evaluator, self.0.clone()?, control)
    }
}
