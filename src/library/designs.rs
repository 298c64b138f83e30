//! Finding the best design, and judging a given design.

use super::options::Options;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::evaluate::{self, Evaluator, Failures, Mttf, Requirement, Target};
use crate::results::{Assessment, Conflict, Design, Evaluation, Solution};
use crate::search::{self, Control, Ending};
use crate::study::{self, Objective, Study};
use crate::{explain, input};
use std::path::Path;

/// A design, if there is one, as further work on it needs it.
pub(super) struct Judged<'a> {
    pub evaluator: Evaluator<'a>,
    pub evaluation: Option<evaluate::Evaluation>,
}

impl Study {
    /// Finds the best design for the study's objective. An error means that the study is past a
    /// limit on its size; that no design meets the targets is a [`crate::Status`].
    pub fn optimize(&self, options: &Options) -> Result<Solution> {
        Ok(self.searched(options, &options.control())?.0)
    }

    /// Works out the figures of one design, which must be among the study's choices.
    pub fn evaluate(&self, design: &Design) -> Result<Evaluation> {
        let (evaluator, evaluation) = self.evaluated(design, Mttf::All)?;
        Ok(Evaluation {
            inputs: self.inputs.clone(),
            ..Evaluation::in_full(&evaluator, &evaluation)
        })
    }

    /// The same, with each function's single points of failure and its likeliest cut sets.
    pub fn assess(&self, design: &Design, most_cut_sets: usize) -> Result<Assessment> {
        self.assess_in_part(design, Some(most_cut_sets), true)
    }

    /// As [`Self::assess`], but without cut sets if `most_cut_sets` is `None`, and without the MTTFs that have no
    /// target unless `every_mttf`. Those take longest in a large fault tree.
    pub fn assess_in_part(
        &self,
        design: &Design,
        most_cut_sets: Option<usize>,
        every_mttf: bool,
    ) -> Result<Assessment> {
        let (evaluator, evaluation) =
            self.evaluated(design, if every_mttf { Mttf::All } else { Mttf::Targeted })?;
        let ways_to_fail =
            |function| Failures::of(&evaluator, &evaluation, function, most_cut_sets);
        let failures = Vec::from_iter((0..self.functions.len()).map(ways_to_fail));
        Ok(Assessment {
            inputs: self.inputs.clone(),
            warnings: evaluate::warnings(&evaluator, &evaluation),
            ..Assessment::assessed(&evaluator, &evaluation, &failures)
        })
    }

    /// Reads a JSON or YAML file that holds a design of this study, bare or inside a saved result.
    pub fn load_design(&self, path: impl AsRef<Path>) -> Result<Design> {
        Ok(Design::of(self, &input::load_design(path, self)?))
    }

    /// The same from its text.
    pub fn parse_design(&self, text: &str) -> Result<Design> {
        Ok(Design::of(self, &input::parse_design(text, self)?))
    }

    /// The design of a study that leaves nothing to choose.
    pub fn only_design(&self) -> Result<Design> {
        let open = |what: String| {
            let remedy = "Name a design with `--design FILE`, such as the result of `bywire optimize --format json`.";
            Error::new(format!("the study leaves {what} to choose"), remedy)
        };
        let study::Makeup { choices, is_present, .. } = self.makeup(&self.first_architecture()?);
        if let Some((decision, _)) = self.other_labels(&choices).next() {
            return Err(open(format!("the decision `{}`", self.decisions[decision].name)));
        }
        let units = |(block, is_present): (&study::Block, bool)| match self.only_units(block) {
            _ if !is_present => Ok(Vec::new()),
            Some(units) => Ok(vec![units]),
            None => Err(open(format!("the units of `{}`", block.name))),
        };
        let blocks: Vec<_> =
            self.blocks.iter().zip(is_present).map(units).collect::<Result<_>>()?;
        let bus =
            |network: &study::Network| self.part(blocks[network.block][0].variant).bus.as_ref();
        let cycles = self
            .network
            .as_ref()
            .and_then(|network| Some(evaluate::network::cycles(network, bus(network)?)));
        let cycle = match cycles.as_deref() {
            None => None,
            Some(&[cycle]) => Some(cycle),
            Some(_) => return Err(open("the network's cycle".into())),
        };
        Ok(Design::of(self, &study::Design { blocks, choices, cycle }))
    }

    /// By the rules that hold for a design in a file.
    pub(crate) fn checked(&self, design: &Design) -> Result<study::Design> {
        input::design_of(&serde_json::json!(design), self)
    }

    pub(super) fn evaluated(
        &self,
        design: &Design,
        mttf: Mttf,
    ) -> Result<(Evaluator<'_>, evaluate::Evaluation)> {
        let design = self.checked(design)?;
        let evaluator = Evaluator::deciding(self, &design.choices)?;
        let evaluation = evaluator.evaluate(&design, mttf);
        Ok((evaluator, evaluation))
    }

    pub(super) fn searched(
        &self,
        options: &Options,
        control: &Control,
    ) -> Result<(Solution, Judged<'_>)> {
        let mut evaluator = Evaluator::new(self)?;
        let optimum =
            search::optimize_top(&evaluator, control, options.next_best.saturating_add(1))?;
        let conflict = match optimum.ending {
            Ending::Infeasible if options.conflict => {
                Some(Conflict::of(self, explain::conflict(&evaluator, control)?))
            }
            _ => None,
        };
        let mut warnings = Vec::from_iter(self.lack_of_targets());
        if let Some(best) = optimum.ending.best() {
            warnings.extend(evaluate::warnings(&evaluator, best));
            evaluator = evaluator.at(best);
        }
        let solution = Solution { warnings, ..Solution::of(&evaluator, &optimum, conflict) };
        Ok((solution, Judged { evaluator, evaluation: optimum.ending.best().cloned() }))
    }

    /// Whether some function or route has a target that a design could miss.
    pub(super) fn has_aims(&self) -> bool {
        Requirement::all(self).iter().any(|requirement| {
            matches!(requirement.target, Target::Function(..) | Target::Route(_))
        })
    }

    fn lack_of_targets(&self) -> Option<Diagnostic> {
        let has_aim =
            self.has_aims() || self.functions.iter().any(|function| function.targets.bound_risk());
        let cause = "the study has no target, so the cheapest design wins however risky it is";
        (!has_aim && self.objective == Objective::Cost)
            .then(|| Diagnostic::new(cause, "Give a function `targets`, or use `--asil`."))
    }
}

impl Evaluation {
    /// Reads a result that `bywire optimize`, `evaluate` or `explain` saved as JSON.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        input::result::load(path.as_ref())
    }
}
