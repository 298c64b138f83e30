//! A design with its figures and its verdict.

use super::design::Design;
use super::faults::{FaultClasses, PmhfSplit, infinite_if_null, unknown_if_null};
use super::order::{self, Placed, Position, placed_by};
use crate::evaluate::{self, Evaluator};
use crate::study::{Asil, Study};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize, Serializer};
use std::collections::BTreeMap;

/// A design with its figures.
pub type Evaluation = Evaluated<FunctionFigures, RouteFigures>;

/// A design, with `F` for each function and `R` for each route.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(bound(
    serialize = "F: Placed + Serialize, R: Placed + Serialize",
    deserialize = "F: Placed + Deserialize<'de>, R: Placed + Deserialize<'de>"
))]
#[schemars(rename = "Evaluated{F}", bound = "F: JsonSchema, R: JsonSchema")]
#[non_exhaustive]
pub struct Evaluated<F, R> {
    /// Whether every target and limit is met, and the cycle fits.
    pub meets_targets: bool,
    /// The lowest among the functions with a target on their risk, or else among all.
    #[serde(default)]
    pub asil: Asil,
    /// The highest risk among the same functions.
    #[serde(deserialize_with = "infinite_if_null")]
    pub risk_per_h: f64,
    /// What it costs.
    pub cost: Cost,
    /// How much it uses of each resource.
    #[serde(default)]
    pub uses: IndexMap<String, f64>,
    /// What was chosen.
    pub design: Design,
    /// By name.
    #[serde(serialize_with = "order::serialize", deserialize_with = "order::deserialize")]
    pub functions: BTreeMap<String, F>,
    /// By name.
    #[serde(serialize_with = "order::serialize", deserialize_with = "order::deserialize")]
    pub routes: BTreeMap<String, R>,
    /// Every target and limit, beside what is attained.
    #[serde(default)]
    pub targets: Vec<Check>,
    /// What the verdict rests on, in words.
    pub assumptions: Vec<String>,
    /// On a front: `ASIL C` for the cheapest point of that level, and `knee`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub marks: Option<Vec<String>>,
}

/// A total and its three parts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Cost {
    /// The sum of the other three.
    pub total: f64,
    /// Overheads, and the units that are needed at their cheapest grade.
    pub base: f64,
    /// What the grades of those units add.
    pub quality: f64,
    /// The spare units and channels.
    pub redundancy: f64,
}

/// A function at the end of the lifetime.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct FunctionFigures {
    /// The probability that it is up.
    pub reliability: f64,
    /// The probability that it is not, with full precision however small.
    pub unreliability: f64,
    /// The mean time to failure; infinite if it may never fail. NaN if a result's `left_out` says so.
    #[serde(deserialize_with = "infinite_if_null")]
    pub mttf_h: f64,
    /// The probabilistic metric for random hardware failures. Like the SPFM, the LFM and what they are
    /// made of, it is NaN in a function that leaves a coverage or a common cause unstated.
    #[serde(deserialize_with = "unknown_if_null")]
    pub pmhf_per_h: f64,
    /// The single-point fault metric, from 0 to 1.
    #[serde(deserialize_with = "unknown_if_null")]
    pub spfm: f64,
    /// The latent fault metric, from 0 to 1.
    #[serde(deserialize_with = "unknown_if_null")]
    pub lfm: f64,
    /// The PMHF, and what interference on the routes adds.
    #[serde(deserialize_with = "infinite_if_null")]
    pub risk_per_h: f64,
    /// The highest ASIL whose targets for random hardware failures it meets.
    pub asil: Asil,
    /// The SPFM of its transient faults, if it has any. An ASIL needs both SPFMs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub transient_spfm: Option<f64>,
    /// Then also that of permanent and transient faults together, as chip makers print it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub combined_spfm: Option<f64>,
    /// What SPFM and LFM are made of. All zero in a saved result that lacks them.
    #[serde(default)]
    pub fault_classes: FaultClasses,
    /// Likewise for the PMHF.
    #[serde(default)]
    pub pmhf_split: PmhfSplit,
    #[serde(skip)]
    pub(crate) position: Position,
}
placed_by!(FunctionFigures, position);

/// One trip along a route.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct RouteFigures {
    /// With all channels and replicas working.
    pub failure_probability: f64,
    /// With one of each.
    pub failure_probability_degraded: f64,
    #[serde(skip)]
    pub(crate) position: Position,
}
placed_by!(RouteFigures, position);

/// A target or a limit, beside what a design attains.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Check {
    /// The function or route, `network`, `design`, `hosts`, or the decisions of a group under `apart`.
    pub of: String,
    /// The figure that it bounds, such as `asil_spfm`, `mttf_h` or `cost`.
    pub figure: String,
    /// What is asked for.
    #[serde(deserialize_with = "infinite_if_null")]
    pub limit: f64,
    /// What the design has.
    #[serde(deserialize_with = "infinite_if_null")]
    pub attained: f64,
    /// The verdict.
    pub met: bool,
}

impl Evaluation {
    pub(crate) fn of(evaluator: &Evaluator, own: &evaluate::Evaluation) -> Self {
        let (study, evaluator) = (evaluator.study, &evaluator.at(own));
        let functions = study.functions.iter().enumerate();
        let routes = study.routes.iter().zip(own.network.iter().flat_map(|own| &own.routes));
        let resources = study.resources.iter().map(|resource| resource.name.clone());
        Self {
            meets_targets: own.meets_targets(),
            asil: own.asil(&study.risk_functions()),
            risk_per_h: own.risk,
            cost: Cost::of(own.cost),
            uses: resources.zip(own.uses.iter().copied()).collect(),
            design: Design::of(study, &own.design),
            functions: order::placed(
                functions.map(|(at, f)| (f.name.clone(), FunctionFigures::of(evaluator, own, at))),
            ),
            routes: order::placed(routes.map(|(r, own)| (r.name.clone(), RouteFigures::of(own)))),
            targets: own.checks.iter().map(|check| Check::of(study, check)).collect(),
            assumptions: evaluate::assumptions(evaluator, own),
            marks: None,
        }
    }

    /// The same with more about each function and route, which are given by their index.
    pub(crate) fn detailed<F, R>(
        self,
        function: impl Fn(usize, FunctionFigures) -> F,
        route: impl Fn(usize, RouteFigures) -> R,
    ) -> Evaluated<F, R> {
        let Self {
            meets_targets,
            asil,
            risk_per_h,
            cost,
            uses,
            design,
            functions,
            routes,
            targets,
            assumptions,
            marks,
        } = self;
        let functions =
            functions.into_iter().map(|(name, own)| (name, function(own.position.0, own)));
        let routes = routes.into_iter().map(|(name, own)| (name, route(own.position.0, own)));
        let (functions, routes) = (functions.collect(), routes.collect());
        Evaluated {
            meets_targets,
            asil,
            risk_per_h,
            cost,
            uses,
            design,
            functions,
            routes,
            targets,
            assumptions,
            marks,
        }
    }
}

impl<F, R> Evaluated<F, R> {
    /// The targets and limits that the design misses.
    pub fn missed(&self) -> impl Iterator<Item = &Check> {
        self.targets.iter().filter(|check| !check.met)
    }
}

impl Cost {
    pub(crate) fn of(evaluate::Cost { total, base, quality, redundancy }: evaluate::Cost) -> Self {
        Self { total, base, quality, redundancy }
    }
}

impl FunctionFigures {
    fn of(evaluator: &Evaluator, evaluation: &evaluate::Evaluation, function: usize) -> Self {
        let own = &evaluation.functions[function];
        let classes = evaluator.classes(function, evaluation).map(|(_, own)| own).sum();
        let has_transients = own.faults.transient > 0.0;
        let figures = Self {
            transient_spfm: has_transients.then(|| own.faults.transient_spfm().value()),
            combined_spfm: has_transients.then(|| own.faults.combined_spfm().value()),
            fault_classes: FaultClasses::of(classes),
            pmhf_split: PmhfSplit::of(classes, own.pmhf, evaluator.study.mission.lifetime),
            reliability: own.reliability().value(),
            unreliability: own.reliability().complement(),
            mttf_h: own.mttf.map_or(f64::NAN, |mttf| mttf.0),
            pmhf_per_h: own.pmhf,
            spfm: own.faults.spfm().value(),
            lfm: own.faults.lfm().value(),
            risk_per_h: own.risk,
            asil: own.asil,
            position: Position::default(),
        };
        if evaluator.study.functions[function].is_rated {
            return figures;
        }
        Self {
            pmhf_per_h: f64::NAN,
            spfm: f64::NAN,
            lfm: f64::NAN,
            transient_spfm: None,
            combined_spfm: None,
            fault_classes: FaultClasses::UNKNOWN,
            pmhf_split: PmhfSplit::UNKNOWN,
            ..figures
        }
    }
}

impl RouteFigures {
    fn of(own: &evaluate::network::RouteFigures) -> Self {
        Self {
            failure_probability: own.failure.value(),
            failure_probability_degraded: own.degraded.value(),
            position: Position::default(),
        }
    }
}

impl Check {
    pub(crate) fn of(study: &Study, check: &evaluate::Check) -> Self {
        let &evaluate::Check { target, limit, attained, met } = check;
        Self {
            of: target.subject(study).into(),
            figure: target.key(study).into(),
            limit,
            attained,
            met,
        }
    }
}

/// What stands in JSON in place of a design that was not found.
#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
#[schemars(rename = "{T}OrNone")]
pub(crate) enum OrNoDesign<T> {
    Design(T),
    None(Box<NoDesign>),
}

/// The keys of an evaluation, without figures.
#[derive(Default, Serialize, JsonSchema)]
pub(crate) struct NoDesign {
    meets_targets: bool,
    asil: (),
    risk_per_h: (),
    cost: (),
    design: (),
    uses: BTreeMap<String, ()>,
    functions: BTreeMap<String, ()>,
    routes: BTreeMap<String, ()>,
    targets: [(); 0],
    assumptions: [(); 0],
}

pub(crate) fn or_no_design<T: Serialize, S: Serializer>(
    found: &Option<T>,
    to: S,
) -> Result<S::Ok, S::Error> {
    found
        .as_ref()
        .map_or_else(|| OrNoDesign::None(Box::default()), OrNoDesign::Design)
        .serialize(to)
}
