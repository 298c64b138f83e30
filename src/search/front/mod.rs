//! The front of cost against risk, and against the use of a resource too.
//!
//! A weighted sum would miss the points in the front's hollows. Where nothing but the objectives ties
//! the variables together, their fronts are merged. Otherwise each point is the cheapest design with
//! less risk than the point before.

mod ladder;
mod marks;
mod tracer;

pub use ladder::{Ladder, Rung};

use super::control::{Control, Method};
use super::ending::Front;
use super::groundwork::Groundwork;
use crate::diagnostic::{Error, Result};
use crate::evaluate::{Evaluator, Target, keep_targets};
use crate::study::{Asil, Study};
use tracer::Tracer;

/// Which front is meant. Its designs always keep to the study's limits, and their cycle fits.
#[derive(Debug, Clone, Copy, Default)]
pub struct Rules {
    /// Whether they meet the functions' and routes' targets too.
    pub meeting_targets: bool,
    /// A resource that is a third objective.
    pub with: Option<usize>,
}

impl Rules {
    /// The study whose valid designs those are, with the same functions counting for its risk.
    fn applied(self, study: &Study) -> Study {
        let mut ruled = study.clone();
        if !self.meeting_targets {
            keep_targets(&mut ruled, |target| {
                !matches!(target, Target::Function(..) | Target::Route(_))
            });
            for (function, stated) in ruled.functions.iter_mut().zip(&study.functions) {
                function.targets.asil = stated.targets.bound_risk().then_some(Asil::QM);
            }
        }
        if let Some(resource) = self.with {
            // A model sums only the resources that have a limit.
            ruled.resources[resource].limit.get_or_insert(f64::INFINITY);
        }
        ruled
    }
}

impl Groundwork {
    /// The exact front of a study that this groundwork serves.
    pub fn front(&self, evaluator: &Evaluator, rules: Rules, control: &Control) -> Result<Front> {
        let study = rules.applied(evaluator.study);
        let mut tracer = Tracer::new(evaluator, rules.with, control);
        let ending = match control.method {
            Method::Greedy => {
                return Err(Error::new(
                    "greedy steps cannot trace a front",
                    "Use `--method auto`.",
                ));
            }
            Method::Exhaustive => tracer.by_enumeration(study)?,
            Method::Auto | Method::Milp => {
                let ruled = Evaluator::new(&study)?;
                self.solver(&ruled, control)
                    .and_then(|solver| tracer.by_solver(&mut solver.opening(rules.with)))
            }
        };
        Ok(tracer.front(ending))
    }
}
