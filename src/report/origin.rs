//! A design that was given or searched for.

use super::optimum::Optimized;
use crate::evaluate::{Evaluation, Evaluator};

/// Where a design comes from.
pub enum Origin<'a> {
    Given(Evaluator<'a>, Box<Evaluation>),
    Searched(Box<Optimized<'a>>),
}

impl<'a> Origin<'a> {
    pub fn evaluator(&self) -> &Evaluator<'a> {
        match self {
            Self::Given(evaluator, _) => evaluator,
            Self::Searched(search) => &search.evaluator,
        }
    }

    pub fn evaluation(&self) -> Option<&Evaluation> {
        match self {
            Self::Given(_, evaluation) => Some(evaluation),
            Self::Searched(search) => search.optimum.ending.best(),
        }
    }

    pub fn search(&self) -> Option<&Optimized<'a>> {
        match self {
            Self::Given(..) => None,
            Self::Searched(search) => Some(search),
        }
    }
}
