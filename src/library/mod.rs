//! The library's public face: a few methods on [`Study`], and results with the keys of the JSON.

pub mod can_bus;
pub mod catalogs;
pub mod chains;
pub mod interference;
mod options;
pub mod study;

pub use options::{Cancel, Options};

use crate::diagnostic::{Error, Result};
use crate::evaluate::{self, Evaluator, Mttf};
use crate::input;
use crate::report::json;
use crate::results::{Design, Evaluation, Front, Solution, Status};
use crate::search::{self, Ending};
use crate::study::Study;

impl Study {
    /// Finds the best design for the study's objective. An error means that the study is past a
    /// limit on its size; that no design meets the targets is a [`Status`].
    pub fn optimize(&self, options: &Options) -> Result<Solution> {
        let evaluator = Evaluator::new(self)?;
        let ending = search::optimize(&evaluator, &options.control())?.ending;
        let status = match ending {
            Ending::Optimal(_) => Status::Optimal,
            Ending::Feasible { .. } => Status::Feasible,
            Ending::Infeasible => Status::Infeasible,
            Ending::Unknown { .. } => Status::Unknown,
        };
        let best = ending.best().map(|best| published(&evaluator, best)).transpose()?;
        Ok(Solution { status, lower_bound: ending.lower_bound(self.objective), best })
    }

    /// Traces the exact front of cost against risk.
    pub fn pareto(&self, options: &Options) -> Result<Front> {
        let evaluator = Evaluator::new(self)?;
        let front = search::front(&evaluator, &options.control(), options.meeting_targets)?;
        let points = front.points.iter().map(|point| published(&evaluator, point));
        Ok(Front { points: points.collect::<Result<_>>()?, complete: front.is_complete })
    }

    /// Works out the figures of one design, which must be among the study's choices.
    pub fn evaluate(&self, design: &Design) -> Result<Evaluation> {
        let text = serde_json::to_string(design).map_err(unrepresentable)?;
        let evaluator = Evaluator::new(self)?;
        published(&evaluator, &evaluator.evaluate(&input::parse_design(&text, self)?, Mttf::All))
    }
}

/// By way of the JSON result, so that the library and the command cannot disagree.
fn published(evaluator: &Evaluator, evaluation: &evaluate::Evaluation) -> Result<Evaluation> {
    serde_json::from_value(json::evaluation(evaluator, Some(evaluation))).map_err(unrepresentable)
}

fn unrepresentable(error: serde_json::Error) -> Error {
    Error::new(format!("a figure is out of range: {error}"), "Check the study's costs and rates.")
}
