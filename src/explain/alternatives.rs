//! The best design with each alternative of a decision.

use super::conflict::{self, Conflict};
use crate::diagnostic::Result;
use crate::evaluate::{Evaluation, Evaluator};
use crate::search::{Control, Ending, Groundwork, Optimum};
use crate::study::{DecisionId, Study};
use rayon::prelude::*;
use std::time::Duration;

/// Without a time limit, the alternatives to a design get this long together.
const TIME: Duration = Duration::from_secs(20);

#[derive(Debug, Clone)]
pub struct Alternative {
    pub decision: DecisionId,
    pub label: usize,
    pub optimum: Optimum,
    /// Why there is no design, if that is proved.
    pub conflict: Option<Conflict>,
}

impl Alternative {
    /// Every other decision stays as open as the study leaves it. `groundwork` has this one open.
    pub fn of(
        study: &Study,
        groundwork: &Groundwork,
        decision: DecisionId,
        label: usize,
        control: &Control,
    ) -> Result<Self> {
        let mut study = study.clone();
        study.decisions[decision].fixed = Some(label);
        let evaluator = Evaluator::new(&study)?;
        let optimum = groundwork.optimize(&evaluator, control, 1)?;
        let is_infeasible = matches!(optimum.ending, Ending::Infeasible);
        let conflict =
            is_infeasible.then(|| conflict::conflict(&evaluator, control)).transpose()?;
        Ok(Self { decision, label, optimum, conflict })
    }
}

/// The other alternatives of a design's decisions, in the study's order.
#[derive(Debug, Clone, Default)]
pub struct Alternatives {
    pub each: Vec<Alternative>,
    /// Whether the time ran out before some were settled.
    pub lacks_some: bool,
}

impl Alternatives {
    pub fn to(study: &Study, evaluation: &Evaluation, control: &Control) -> Result<Self> {
        let control = control.unobserved().or_within(TIME);
        let mut others = Vec::from_iter(study.other_labels(&evaluation.design.choices));
        // One that rules out a decision which the study fixes is no alternative.
        others.retain(|&(decision, label)| {
            let mut choices = study.undecided();
            choices[decision] = Some(label);
            study.unmade_fixed(&choices).is_none()
        });
        if others.is_empty() {
            return Ok(Self::default());
        }
        let groundwork = Groundwork::new(&Evaluator::new(study)?, &control)?;
        // Should the time run out, the tasks are those that go without.
        others.sort_by_key(|other| !study.decisions[other.0].uses.is_empty());
        let in_time = others.iter().take_while(|_| !control.must_stop()).par_bridge();
        let found = in_time.map(|&(decision, label)| {
            Alternative::of(study, &groundwork, decision, label, &control)
        });
        let mut each: Vec<Alternative> = found.collect::<Result<_>>()?;
        each.sort_by_key(|alternative| (alternative.decision, alternative.label));
        let is_cut_short =
            |alternative: &Alternative| alternative.optimum.stop.is_some() && control.must_stop();
        Ok(Self { lacks_some: each.len() < others.len() || each.iter().any(is_cut_short), each })
    }
}
