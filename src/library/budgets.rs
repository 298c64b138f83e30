//! What to ask of each supplier.

use super::options::Options;
use crate::diagnostic::{Error, Result, suggest};
use crate::evaluate::Mttf;
use crate::explain::budget;
use crate::results::{Budget, Design};
use crate::study::Study;
use crate::units::decimal::quoted;

impl Study {
    /// For each part that a design buys, the worst rate, SPFM and LFM with which the design still meets its
    /// targets, with all parts at their budgets at once. Each part's claim on the slack is 1, unless
    /// `weights` gives another by its name. A part with the weight 0 gets none.
    pub fn budget(
        &self,
        design: &Design,
        weights: &[(&str, f64)],
        options: &Options,
    ) -> Result<Budget> {
        let (_, evaluation) = self.evaluated(design, Mttf::Targeted)?;
        if let Some(missed) = evaluation.checks.iter().find(|check| !check.met) {
            let (subject, figure) = (quoted(missed.target.subject(self)), missed.target.key(self));
            let cause =
                format!("the design misses `{figure}` of {subject}, so there is no slack to share");
            return Err(Error::new(cause, "Give a design that meets its targets."));
        }
        let bought = Vec::from_iter(
            budget::bought(self, &evaluation.design)
                .into_iter()
                .map(|part| self.parts[part].name.as_str()),
        );
        for &(name, weight) in weights {
            if !bought.contains(&name) {
                return Err(Error::new(
                    format!("the design buys no part {}", quoted(name)),
                    suggest(name, bought),
                ));
            }
            if !(weight == 0.0 || (1e-3..=1e3).contains(&weight)) {
                return Err(Error::new(
                    format!("the weight of {} is {weight}", quoted(name)),
                    "Give 0, or a number from 0.001 to 1000.",
                ));
            }
        }
        let weight = |part: usize| {
            weights
                .iter()
                .rfind(|(name, _)| *name == self.parts[part].name)
                .map_or(1.0, |&(_, weight)| weight)
        };
        Budget::of(self, &budget::share(self, &evaluation, weight, &options.control())?)
    }
}
