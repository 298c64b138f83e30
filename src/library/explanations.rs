//! Why a design is as it is.

use super::designs::Judged;
use super::options::Options;
use crate::diagnostic::{Diagnostic, Result};
use crate::evaluate::{self, Mttf};
use crate::explain::{self, Sampling};
use crate::results::{
    Alternative, Design, Evaluation, Explanation, LeftOut, Reasons, Subject, Uncertainty,
};
use crate::search::{self, Control};
use crate::study::Study;
use std::mem::take;

impl Study {
    /// Gives the margins, the one-step savings, the sources of risk and the endurance of `design`,
    /// or without one of the best design.
    pub fn explain(&self, design: Option<&Design>, options: &Options) -> Result<Explanation> {
        let control = options.control();
        let (mut explanation, judged) = self.to_explain(design, options, &control)?;
        add_reasons(&mut explanation, &judged, Some(options.sampling()), &control)?;
        let draws_nothing = explanation.reasons.is_some()
            && explanation.uncertainty.is_none()
            && !explanation.left_out.contains(&LeftOut::Uncertainty);
        if draws_nothing && (options.samples.is_some() || options.seed.is_some()) {
            explanation.warnings.push(Diagnostic::new(
                "nothing is drawn, because no part of the design has an `error_factor`",
                "Give parts one, or leave `--samples` and `--seed` out.",
            ));
        }
        Ok(explanation)
    }

    /// An explanation that has only its subject so far.
    pub(super) fn to_explain(
        &self,
        design: Option<&Design>,
        options: &Options,
        control: &Control,
    ) -> Result<(Explanation, Judged<'_>)> {
        let bare = |subject, left_out, warnings| Explanation {
            subject,
            reasons: None,
            alternatives: Vec::new(),
            uncertainty: None,
            left_out,
            warnings,
        };
        let Some(design) = design else {
            let (mut solution, judged) = self.searched(options, control)?;
            let (left_out, warnings) = (take(&mut solution.left_out), solution.warnings.clone());
            return Ok((bare(Subject::Best(solution.into()), left_out, warnings), judged));
        };
        let (evaluator, evaluation) = self.evaluated(design, Mttf::Targeted)?;
        let evaluation = search::completed(&evaluator, evaluation, control);
        let given = Evaluation {
            inputs: self.inputs.clone(),
            ..Evaluation::in_full(&evaluator, &evaluation)
        };
        let explanation = bare(
            Subject::Given(given.into()),
            Vec::new(),
            evaluate::warnings(&evaluator, &evaluation),
        );
        Ok((explanation, Judged { evaluator, evaluation: Some(evaluation) }))
    }
}

pub(super) fn add_reasons(
    result: &mut Explanation,
    judged: &Judged,
    sampling: Option<Sampling>,
    control: &Control,
) -> Result<()> {
    let Judged { evaluator, evaluation: Some(evaluation) } = judged else { return Ok(()) };
    let (study, found) =
        (evaluator.study, explain::explain(evaluator, evaluation, sampling, control)?);
    result.reasons = Some(Reasons::of(study, &found));
    result.alternatives = found
        .alternatives
        .each
        .iter()
        .map(|other| Alternative::of(evaluator, evaluation, other))
        .collect();
    result.uncertainty =
        found.uncertainty.as_ref().map(|drawn| Uncertainty::of(study, evaluation, drawn));
    result.left_out.extend(LeftOut::of(&found));
    Ok(())
}
