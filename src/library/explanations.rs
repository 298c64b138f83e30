//! Why a design is as it is.

use super::options::Options;
use crate::diagnostic::{Diagnostic, Result};
use crate::evaluate::{self, Mttf};
use crate::explain::{self, Sampling};
use crate::report::explain::page::Explained;
use crate::report::origin::Origin;
use crate::results::{Design, Explanation};
use crate::search::{self, Control};
use crate::study::Study;

impl Study {
    /// Gives the margins, the one-step savings, the sources of risk and the endurance of `design`,
    /// or without one of the best design.
    pub fn explain(&self, design: Option<&Design>, options: &Options) -> Result<Explanation> {
        Ok(self.explained(design, options)?.result())
    }

    pub(crate) fn explained(
        &self,
        design: Option<&Design>,
        options: &Options,
    ) -> Result<Explained<'_>> {
        let control = options.control();
        let origin = self.origin(design, options, &control)?;
        let mut explained = explained(origin, Some(options.sampling()), &control)?;
        let is_idle = explained
            .explanation
            .as_ref()
            .is_some_and(|own| own.uncertainty.is_none() && !own.lacks_samples);
        if is_idle && (options.samples.is_some() || options.seed.is_some()) {
            explained.warnings.push(Diagnostic::new(
                "nothing is drawn, because no part of the design has an `error_factor`",
                "Give parts one, or leave `--samples` and `--seed` out.",
            ));
        }
        Ok(explained)
    }

    pub(super) fn origin(
        &self,
        design: Option<&Design>,
        options: &Options,
        control: &Control,
    ) -> Result<Origin<'_>> {
        let Some(design) = design else {
            return Ok(Origin::Searched(self.optimized(options, control)?.into()));
        };
        let (evaluator, evaluation) = self.evaluated(design, Mttf::Targeted)?;
        let evaluation = search::completed(&evaluator, evaluation, control);
        Ok(Origin::Given(evaluator, evaluation.into()))
    }
}

pub(super) fn explained<'a>(
    origin: Origin<'a>,
    sampling: Option<Sampling>,
    control: &Control,
) -> Result<Explained<'a>> {
    let explanation =
        origin.evaluation().map(|own| explain::explain(origin.evaluator(), own, sampling, control));
    let warnings = match &origin {
        Origin::Given(evaluator, given) => evaluate::warnings(evaluator, given),
        Origin::Searched(search) => search.warnings.clone(),
    };
    Ok(Explained { explanation: explanation.transpose()?, origin, warnings })
}
