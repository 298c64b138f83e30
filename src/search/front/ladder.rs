//! The cheapest design of each ASIL. An ASIL rests on SPFM and LFM too, which the risk does not
//! show, so those designs need not lie on a front, and each has a search of its own.

use super::Rules;
use crate::diagnostic::Result;
use crate::evaluate::{Evaluation, Evaluator};
use crate::search::control::Control;
use crate::search::ending::Ending;
use crate::search::groundwork::Groundwork;
use crate::study::{Asil, Objective};

#[derive(Debug, Clone)]
pub enum Rung {
    /// With the checks of the whole study.
    Cheapest(Box<Evaluation>),
    /// It is proved that no design has the level.
    Unreachable,
    /// The search ended before a proof.
    Unknown,
}

/// From A to D.
#[derive(Debug, Clone)]
pub struct Ladder(pub Vec<(Asil, Rung)>);

impl Rung {
    pub fn design(&self) -> Option<&Evaluation> {
        if let Self::Cheapest(design) = self { Some(design) } else { None }
    }
}

impl Ladder {
    /// A level is asked of every function that counts for the design's risk.
    pub fn of(
        groundwork: &Groundwork,
        evaluator: &Evaluator,
        rules: Rules,
        control: &Control,
    ) -> Result<Self> {
        let (rated, control) = (evaluator.study.risk_functions(), control.unobserved());
        let mut study = Rules { with: None, ..rules }.applied(evaluator.study);
        study.objective = Objective::Cost;
        let has_asil = rated.iter().all(|&function| study.functions[function].is_rated);
        let mut rungs: Vec<(Asil, Rung)> = Vec::new();
        for &asil in &Asil::ALL[1..] {
            for &function in &rated {
                let target = &mut study.functions[function].targets.asil;
                *target = Some(asil).max(*target);
            }
            let rung = match rungs.last().map(|entry| &entry.1) {
                _ if !has_asil => Rung::Unreachable,
                Some(Rung::Unreachable) => Rung::Unreachable,
                Some(Rung::Cheapest(below)) if below.asil(&rated) >= asil => {
                    Rung::Cheapest(below.clone())
                }
                _ if control.must_stop() => Rung::Unknown,
                _ => match groundwork.optimize(&Evaluator::new(&study)?, &control, 1)?.ending {
                    Ending::Optimal(_) if control.check_in_grace().is_err() => Rung::Unknown,
                    Ending::Optimal(best) => Rung::Cheapest(evaluator.completed(&best).into()),
                    Ending::Infeasible => Rung::Unreachable,
                    Ending::Feasible { .. } | Ending::Unknown { .. } => Rung::Unknown,
                },
            };
            rungs.push((asil, rung));
        }
        Ok(Self(rungs))
    }

    pub fn is_complete(&self) -> bool {
        !self.0.iter().any(|entry| matches!(entry.1, Rung::Unknown))
    }
}
