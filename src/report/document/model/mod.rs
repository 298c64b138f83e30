//! Every figure of a report, gathered once from the search, the evaluator and the models.

mod blocks;
mod fronts;
mod functions;
mod network;

pub use blocks::{Purchase, SharedChain};
pub use fronts::{Fronts, Omission, Wanted};
pub use functions::FunctionDetail;
pub use network::{CanDetail, MOST_SWEPT, RouteDetail};

use crate::diagnostic::{Diagnostic, Result};
use crate::evaluate::{self, Evaluation, Evaluator, Mttf};
use crate::explain::{self, Explanation, Sampling, Uncertainty};
use crate::input::resolved_yaml;
use crate::rates::{self, Breakdown};
use crate::report::json;
use crate::results::Conflict;
use crate::search::{self, Control, Ending, Method, Optimum};
use crate::study::{Design, Study, Variant};
use sha2::{Digest, Sha256};

/// The most blocks or functions of a study whose uncertain rates are sampled.
const MOST_SAMPLED: usize = 200;

/// Where the report's design comes from.
pub enum Origin {
    Given(Evaluation),
    Searched(Optimum),
}

impl Origin {
    fn evaluation(&self) -> Option<&Evaluation> {
        match self {
            Self::Given(evaluation) => Some(evaluation),
            Self::Searched(optimum) => optimum.ending.best(),
        }
    }
}

/// A study and its design, if it has one, with all that a report says about them.
pub struct Report<'a> {
    pub(super) evaluator: &'a Evaluator<'a>,
    pub(super) study: &'a Study,
    pub(super) method: Method,
    pub(super) origin: Origin,
    /// Present exactly if there is a design.
    pub(super) explanation: Option<Explanation>,
    /// Where the design's parts have error factors, unless sampling would take long.
    pub(super) uncertainty: Option<Uncertainty>,
    /// Of a study that is proved infeasible.
    pub(super) conflict: Option<Conflict>,
    pub(super) fronts: Result<Fronts, Omission>,
    pub(super) purchases: Vec<Purchase>,
    pub(super) functions: Vec<FunctionDetail>,
    pub(super) routes: Vec<RouteDetail>,
    pub(super) can_buses: Vec<CanDetail<'a>>,
    /// Of the design's parts; with no design, of every candidate.
    pub(super) rates: Vec<(Variant, Breakdown)>,
    pub(super) chains: Vec<SharedChain>,
    /// What the design gives cause to warn of, beyond the study's own warnings.
    pub warnings: Vec<Diagnostic>,
    /// The study as YAML that names no other file.
    pub(super) resolved: String,
}

impl<'a> Report<'a> {
    /// The report of `design`, or with none of the best one that the search finds.
    pub fn new(
        evaluator: &'a Evaluator<'a>,
        design: Option<&Design>,
        front: Wanted,
        control: &Control,
    ) -> Result<Self> {
        let (study, method) = (evaluator.study, control.method);
        let origin = match design {
            Some(design) => Origin::Given(evaluator.evaluate(design, Mttf::All)),
            None => Origin::Searched(search::optimize(evaluator, control)?),
        };
        let chosen = origin.evaluation();
        let is_infeasible =
            matches!(&origin, Origin::Searched(Optimum { ending: Ending::Infeasible, .. }));
        let conflict = is_infeasible.then(|| explain::conflict(evaluator, control)).transpose()?;
        let conflict = conflict.map(|own| Conflict::of(study, own));
        let fronts = match front.omission(study, method) {
            Some(omission) => Err(omission),
            None => Ok(Fronts::trace(evaluator, control)?),
        };
        let chains = of(chosen, |chosen| blocks::chains(evaluator, &chosen.design));
        let is_costly =
            chosen.is_some_and(|own| blocks::has_costly_block(evaluator, &own.design, &chains));
        let is_sampled =
            !is_costly && study.blocks.len().max(study.functions.len()) <= MOST_SAMPLED;
        let sampled = chosen
            .filter(|_| is_sampled)
            .map(|own| explain::uncertainty(evaluator, own, Sampling::default()));
        let rate = |variant| {
            (variant, rates::breakdown(study.part(variant), study.grade(variant), &study.mission))
        };
        Ok(Self {
            explanation: chosen.map(|chosen| explain::explain(evaluator, chosen)),
            uncertainty: sampled.transpose()?.flatten(),
            purchases: of(chosen, |chosen| blocks::purchases(study, &chosen.design)),
            functions: of(chosen, |chosen| functions::details(evaluator, chosen, is_costly)),
            routes: of(chosen, |chosen| network::routes(study, &chosen.design)),
            can_buses: network::can_buses(study, chosen.map(|chosen| &chosen.design)),
            rates: blocks::variants(study, chosen).into_iter().map(rate).collect(),
            warnings: of(chosen, |chosen| evaluate::warnings(evaluator, chosen)),
            resolved: resolved_yaml(study),
            evaluator,
            study,
            method,
            origin,
            conflict,
            chains,
            fronts,
        })
    }

    pub fn meets_targets(&self) -> bool {
        self.chosen().is_some_and(Evaluation::meets_targets)
    }

    /// Whether the search for the front was cut short.
    pub fn has_partial_front(&self) -> bool {
        self.fronts.as_ref().is_ok_and(|fronts| !fronts.are_complete())
    }

    pub(super) fn chosen(&self) -> Option<&Evaluation> {
        self.origin.evaluation()
    }

    /// With the blocks that rest on one default named together.
    pub(super) fn assumptions(&self) -> Vec<String> {
        of(self.chosen(), |own| evaluate::assumptions(self.evaluator, own).grouped())
    }

    /// The study's and the design's, without the places in files that the reader does not have.
    pub(super) fn all_warnings(&self) -> impl Iterator<Item = String> {
        let all = self.study.warnings.iter().chain(&self.warnings);
        all.map(|warning| format!("{}. {}", warning.cause(), warning.remedy()))
    }

    pub(super) fn method_name(&self) -> String {
        format!("{:?}", self.method).to_lowercase()
    }

    /// The flags, each after a space, that make this report from the resolved study.
    pub(super) fn flags(&self) -> String {
        let front = match self.fronts {
            Ok(_) if fronts::is_large(self.study) => Some("--front always"),
            Err(Omission::Declined) => Some("--front never"),
            _ => None,
        };
        let flags = [
            matches!(self.origin, Origin::Given(_)).then(|| "--design design.json".into()),
            (self.method != Method::Auto).then(|| format!("--method {}", self.method_name())),
            front.map(String::from),
        ];
        flags.into_iter().flatten().map(|flag| format!(" {flag}")).collect()
    }

    /// The file of a design that was given, not searched for.
    pub(super) fn given_design(&self) -> Option<String> {
        let Origin::Given(given) = &self.origin else { return None };
        Some(format!("{:#}\n", json::design(self.study, &given.design)))
    }

    /// The SHA-256 of the resolved study, followed by the design if one was given.
    pub(super) fn fingerprint(&self) -> String {
        let design = self.given_design().unwrap_or_default();
        let digest = Sha256::new().chain_update(&self.resolved).chain_update(design).finalize();
        digest.iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

/// A list that only a design has.
fn of<T>(chosen: Option<&Evaluation>, list: impl FnOnce(&Evaluation) -> Vec<T>) -> Vec<T> {
    chosen.map(list).unwrap_or_default()
}
