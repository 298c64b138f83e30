//! A design with its figures and its verdict.

use super::Input;
use super::allocation::Allocation;
use super::design::Design;
use super::faults::{FaultClasses, PmhfSplit, infinite_if_null, unknown_if_null};
use crate::diagnostic::Diagnostic;
use crate::evaluate::degraded::{self, Degraded};
use crate::evaluate::{self, Evaluator, Mttf};
use crate::study::{Asil, Study};
use crate::units::tolerance::equal;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize, Serializer};
use std::collections::BTreeMap;

/// A design with its figures.
pub type Evaluation = Evaluated<FunctionFigures, RouteFigures>;

/// A design, with `F` for each function and `R` for each route.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Evaluated{F}")]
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
    /// How often anything in one car fails within the lifetime, dangerously or not.
    #[serde(default, deserialize_with = "infinite_if_null")]
    pub failures_per_car: f64,
    /// How much it uses of each resource.
    #[serde(default)]
    pub uses: IndexMap<String, f64>,
    /// What was chosen.
    pub design: Design,
    /// By name.
    pub functions: IndexMap<String, F>,
    /// By name.
    pub routes: IndexMap<String, R>,
    /// Present if the study has a network.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub timing: Option<Timing>,
    /// Under each of the study's `missions`, by its name.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub missions: IndexMap<String, MissionFigures>,
    /// For each function whose parts have levels. A list of designs, such as a front, leaves it out.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub allocations: IndexMap<String, Allocation>,
    /// For each function that one fault can leave up and warned, the riskiest first. A list of designs leaves it out.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub degraded_states: IndexMap<String, Vec<DegradedState>>,
    /// Every target and limit, beside what is attained.
    #[serde(default)]
    pub targets: Vec<Check>,
    /// What the verdict rests on, in words.
    pub assumptions: Vec<String>,
    /// On a front: `ASIL C` for the cheapest point of that level, and `knee`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub marks: Option<Vec<String>>,
    /// The files that were read, unless a result that holds this one names them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Input>,
    /// What the design gives cause to warn of, in the result of [`Study::assess`].
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// The control frame at the design's cycle.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Timing {
    /// How often it is sent in each cycle.
    pub replicas: u32,
    /// The worst-case pure delay. `None` if it would be negative.
    pub delay_ms: Option<f64>,
    /// Each reason why the cycle does not fit.
    pub misfits: Vec<String>,
}

/// A design under one mission.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct MissionFigures {
    /// By name.
    pub functions: IndexMap<String, FunctionFigures>,
}

/// A function that is still up after one fault, with the warning lit.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct DegradedState {
    /// Where the fault is.
    pub block: String,
    /// Whether that block is lost, so that others do its job. If not, it has lost a spare.
    pub is_lost: bool,
    /// How often it happens.
    pub rate_per_h: f64,
    /// The rate at which the goal is violated just afterwards.
    pub risk_per_h: f64,
}

/// A total and its five parts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Cost {
    /// The sum of the other five.
    pub total: f64,
    /// Overheads, and the units that are needed at their cheapest grade.
    pub base: f64,
    /// What the grades of those units add.
    pub quality: f64,
    /// The spare units and channels.
    pub redundancy: f64,
    /// One car's share of the development costs.
    #[serde(default)]
    pub development: f64,
    /// The price of one car's failures.
    #[serde(default)]
    pub warranty: f64,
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
    /// The highest ASIL whose hardware metrics it meets in every mission, and no more than its `capability`.
    pub asil: Asil,
    /// What it can be trusted with against design faults. `None` if none of its parts has a level.
    #[serde(default)]
    pub capability: Option<Asil>,
    /// How long the car may drive on after a fault, by the second limit of ISO 26262-10. `None` with a safe
    /// state, without a limit on the PMHF, or where no single fault leaves it up and warned.
    #[serde(default)]
    pub emergency_operation_h: Option<f64>,
    /// Whether `mttf_h` is only a lower bound, since it leaves out repair across blocks.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub mttf_is_at_least: bool,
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
}

/// One trip along a route.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct RouteFigures {
    /// With all channels and replicas working.
    pub failure_probability: f64,
    /// With one of each.
    pub failure_probability_degraded: f64,
}

/// A target or a limit, beside what a design attains.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Check {
    /// The function or route, `network`, `design`, `hosts`, or the decisions of a group under `apart`.
    pub of: String,
    /// The figure that it bounds, such as `asil_spfm`, `mttf_h` or `cost`.
    pub figure: String,
    /// The level that asks for it, such as `ASIL D` or `SIL 3`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub level: Option<String>,
    /// What is asked for.
    #[serde(deserialize_with = "infinite_if_null")]
    pub limit: f64,
    /// What the design has.
    #[serde(deserialize_with = "infinite_if_null")]
    pub attained: f64,
    /// The verdict.
    pub met: bool,
    /// For a function's target in a study with `missions`, the one in which it is hardest to meet: its name, or `mission`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mission: Option<String>,
}

impl Evaluation {
    pub(crate) fn of(evaluator: &Evaluator, evaluation: &evaluate::Evaluation) -> Self {
        let (study, evaluator) = (evaluator.study, &evaluator.at(evaluation));
        let functions = study.functions.iter().enumerate();
        let routes =
            study.routes.iter().zip(evaluation.network.iter().flat_map(|network| &network.routes));
        let binding = |check: &evaluate::Check| {
            let name =
                study.mission_name(evaluation.binding_mission(check.target)).unwrap_or("mission");
            (!study.missions.is_empty() && check.target.figure().is_some()).then(|| name.into())
        };
        let resources = study.resources.iter().map(|resource| resource.name.clone());
        Self {
            meets_targets: evaluation.meets_targets(),
            asil: evaluation.asil(&study.risk_functions()),
            risk_per_h: evaluation.risk,
            cost: Cost::of(evaluation.cost),
            failures_per_car: evaluation.failures_per_car,
            missions: MissionFigures::all(evaluator, evaluation),
            allocations: IndexMap::new(),
            degraded_states: IndexMap::new(),
            uses: resources.zip(evaluation.uses.iter().copied()).collect(),
            design: Design::of(study, &evaluation.design),
            functions: functions
                .map(|(at, function)| {
                    (
                        function.name.clone(),
                        FunctionFigures::of(evaluator, evaluation, at, &evaluation.functions[at]),
                    )
                })
                .collect(),
            routes: routes
                .map(|(route, figures)| (route.name.clone(), RouteFigures::of(figures)))
                .collect(),
            timing: evaluation.network.as_ref().map(|network| Timing {
                replicas: network.replicas,
                delay_ms: network.delay.map(|delay| delay.milliseconds()),
                misfits: network.misfits.iter().map(|misfit| misfit.reason(study)).collect(),
            }),
            targets: evaluation
                .checks
                .iter()
                .map(|check| Check { mission: binding(check), ..Check::of(study, check) })
                .collect(),
            assumptions: evaluate::assumptions(evaluator, evaluation),
            marks: None,
            inputs: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// With what takes too long to work out for each of many designs.
    pub(crate) fn in_full(evaluator: &Evaluator, evaluation: &evaluate::Evaluation) -> Self {
        let (study, mut result) = (evaluator.study, Self::of(evaluator, evaluation));
        for (at, function) in study.functions.iter().enumerate() {
            result.allocations.extend(
                Allocation::of(study, evaluation, at)
                    .map(|allocation| (function.name.clone(), allocation)),
            );
            if !function.is_rated {
                continue;
            }
            let published = |Degraded { block, is_lost, rate, risk }| DegradedState {
                block: study.blocks[block].name.clone(),
                is_lost,
                rate_per_h: rate,
                risk_per_h: risk,
            };
            let states = Vec::from_iter(
                degraded::states(&evaluator.at(evaluation), at, &evaluation.design)
                    .into_iter()
                    .map(published),
            );
            if !states.is_empty() {
                result.degraded_states.insert(function.name.clone(), states);
            }
        }
        result
    }
}

impl<F, R> Evaluated<F, R> {
    /// The targets and limits that the design misses.
    pub fn missed(&self) -> impl Iterator<Item = &Check> {
        self.targets.iter().filter(|check| !check.met)
    }

    /// The same with something else for each function and route, which are given with their index.
    pub(crate) fn detailed<G, S>(
        self,
        function: impl Fn(usize, F) -> G,
        route: impl Fn(usize, R) -> S,
    ) -> Evaluated<G, S> {
        let (functions, routes) =
            (self.functions.into_iter().enumerate(), self.routes.into_iter().enumerate());
        Evaluated {
            meets_targets: self.meets_targets,
            asil: self.asil,
            risk_per_h: self.risk_per_h,
            cost: self.cost,
            failures_per_car: self.failures_per_car,
            uses: self.uses,
            design: self.design,
            functions: functions
                .map(|(at, (name, figures))| (name, function(at, figures)))
                .collect(),
            routes: routes.map(|(at, (name, figures))| (name, route(at, figures))).collect(),
            timing: self.timing,
            missions: self.missions,
            allocations: self.allocations,
            degraded_states: self.degraded_states,
            targets: self.targets,
            assumptions: self.assumptions,
            marks: self.marks,
            inputs: self.inputs,
            warnings: self.warnings,
        }
    }

    /// What it costs more than `other`, beyond rounding.
    pub(crate) fn extra_cost(&self, other: &Self) -> f64 {
        if equal(self.cost.total, other.cost.total) {
            0.0
        } else {
            self.cost.total - other.cost.total
        }
    }
}

impl Cost {
    pub(crate) fn of(cost: evaluate::Cost) -> Self {
        let evaluate::Cost { total, base, quality, redundancy, development, warranty } = cost;
        Self { total, base, quality, redundancy, development, warranty }
    }
}

impl MissionFigures {
    fn all(evaluator: &Evaluator, evaluation: &evaluate::Evaluation) -> IndexMap<String, Self> {
        let mut all = IndexMap::new();
        for ((name, _), evaluator) in
            evaluator.study.missions.iter().zip(evaluator.in_each_mission().skip(1))
        {
            let mut functions = IndexMap::new();
            for (at, (function, overall)) in
                evaluator.study.functions.iter().zip(&evaluation.functions).enumerate()
            {
                let wanted = if overall.mttf.is_some() { Mttf::All } else { Mttf::Skipped };
                let there = evaluator
                    .in_mission(at, &evaluation.design, &evaluation.blocks, wanted)
                    .with_routes(overall.route_risk);
                let (capability, asil) =
                    (overall.capability, there.asil.min(overall.capability.unwrap_or(Asil::D)));
                let there = evaluate::FunctionFigures { capability, asil, ..there };
                functions.insert(
                    function.name.clone(),
                    FunctionFigures::of(&evaluator, evaluation, at, &there),
                );
            }
            all.insert(name.clone(), Self { functions });
        }
        all
    }
}

impl FunctionFigures {
    fn of(
        evaluator: &Evaluator,
        evaluation: &evaluate::Evaluation,
        function: usize,
        other: &evaluate::FunctionFigures,
    ) -> Self {
        let classes = evaluator.all_classes(function, evaluation);
        let has_transients = other.faults.transient > 0.0;
        let figures = Self {
            transient_spfm: has_transients.then(|| other.faults.transient_spfm().value()),
            combined_spfm: has_transients.then(|| other.faults.combined_spfm().value()),
            fault_classes: FaultClasses::of(classes),
            pmhf_split: PmhfSplit::of(classes, other.pmhf, evaluator.lifetime()),
            reliability: other.reliability().value(),
            unreliability: other.reliability().complement(),
            mttf_h: other.mttf.map_or(f64::NAN, |mttf| mttf.0),
            pmhf_per_h: other.pmhf,
            spfm: other.faults.spfm().value(),
            lfm: other.faults.lfm().value(),
            risk_per_h: other.risk,
            asil: other.asil,
            capability: other.capability,
            emergency_operation_h: degraded::emergency_operation(
                evaluator,
                function,
                &evaluation.design,
            )
            .map(|time| time.0),
            mttf_is_at_least: !evaluator.compiled(function).repaired.is_empty(),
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
    fn of(figures: &evaluate::network::RouteFigures) -> Self {
        Self {
            failure_probability: figures.failure.value(),
            failure_probability_degraded: figures.degraded.value(),
        }
    }
}

impl Check {
    /// The same as the evaluator has it, but with 0 for the index of its subject.
    pub(crate) fn judged(&self) -> evaluate::Check {
        let target = evaluate::Target::of_kind(&self.of, &self.figure);
        evaluate::Check { target, limit: self.limit, attained: self.attained, met: self.met }
    }

    pub(crate) fn of(study: &Study, check: &evaluate::Check) -> Self {
        let &evaluate::Check { target, limit, attained, met } = check;
        Self {
            of: target.subject(study).into(),
            figure: target.key(study).into(),
            level: target.level(study),
            limit,
            attained,
            met,
            mission: None,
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
    failures_per_car: (),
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
