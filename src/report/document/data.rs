//! The report as a typed result: that of `optimize` or `evaluate`, with all else added to it.

use super::model::{
    CanDetail, FunctionDetail, ModeFault, Omission, Report, RouteDetail, SharedChain,
};
use crate::evaluate;
use crate::report::words;
use crate::results::can::Analysis;
use crate::results::parts::Rates;
use crate::results::{
    AssessedFunction, Check, Conflict, Cost, Design, Evaluated, Evaluation, Front, FunctionFigures,
    Input, LeftOut, OrNoDesign, Proof, Reasons, RouteFigures, Status, Stop, Uncertainty,
    or_no_design,
};
use crate::study::{Asil, BlockId, Route, State, Study};
use schemars::JsonSchema;
use serde::Serialize;
use std::collections::BTreeMap;

/// The report as `bywire report` writes it to a JSON file.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Report")]
pub struct Data<'a> {
    #[serde(flatten)]
    pub head: Head<'a>,
    pub proof: Option<Proof>,
    pub stopped_by: Option<Stop>,
    #[serde(flatten, serialize_with = "or_no_design")]
    #[schemars(with = "OrNoDesign<Evaluated<Function, Trip>>")]
    pub chosen: Option<Evaluated<Function<'a>, Trip<'a>>>,
    pub uncertainty: Option<&'a Uncertainty>,
    #[serde(flatten)]
    pub reasons: Option<&'a Reasons>,
    pub conflict: Option<&'a Conflict>,
    #[serde(flatten)]
    pub rates: Rates,
    pub blocks: Vec<Block<'a>>,
    pub bill_of_materials: Vec<Purchase<'a>>,
    chains: Vec<Chain<'a>>,
    pub can: Vec<Can<'a>>,
    /// The cycles that fit the design's hardware and meet the targets on routes and risks. `null` if
    /// there is no choice of cycle, or they were not worked out.
    safe_cycles_ms: Option<Vec<f64>>,
    pub front: Points<'a>,
    front_meeting_targets: Points<'a>,
    /// As in the result of `pareto`. Empty if the fronts are left out.
    cheapest_by_asil: BTreeMap<Asil, Option<Point<'a>>>,
    /// What the time did not allow.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<LeftOut>,
    pub warnings: Vec<String>,
    /// The files that were read.
    pub inputs: &'a [Input],
    #[serde(flatten)]
    pub stamp: Stamp,
    /// The study as YAML that names no other file.
    resolved_study: &'a str,
}

#[derive(Serialize, JsonSchema)]
pub struct Head<'a> {
    name: &'a str,
    verdict: String,
    author: Option<&'a str>,
    revision: Option<&'a str>,
    currency: Option<&'a str>,
    /// `null` if the design was given.
    status: Option<Status>,
    lower_bound: Option<f64>,
}

#[derive(Serialize, JsonSchema)]
pub struct Stamp {
    bywire_version: &'static str,
    /// Of the resolved study, followed by the design if one was given.
    inputs_sha256: String,
}

#[derive(Serialize, JsonSchema)]
pub struct Function<'a> {
    #[serde(flatten)]
    pub assessed: AssessedFunction,
    /// What each of its blocks adds to SPFM and LFM.
    pub faults: Vec<Faults<'a>>,
    /// Each mode that can do harm, largest residual first.
    pub modes: &'a [ModeFault],
    pub over_time: Vec<Moment>,
    goal: Option<&'a str>,
    fault_tolerant_time_ms: Option<f64>,
    /// Likeliest first.
    pub dual_point_cut_sets: Vec<Pair>,
}

#[derive(Serialize, JsonSchema)]
pub struct Faults<'a> {
    block: &'a str,
    rate_per_h: f64,
    single_point_per_h: f64,
    latent_per_h: f64,
}

/// Two faults that violate a goal together. They may lie in one block.
#[derive(Serialize, JsonSchema)]
pub struct Pair {
    first: String,
    second: String,
    probability: f64,
}

#[derive(Serialize, JsonSchema)]
pub struct Moment {
    time_h: f64,
    unreliability: f64,
    violated: f64,
}

#[derive(Serialize, JsonSchema)]
pub struct Trip<'a> {
    #[serde(flatten)]
    figures: RouteFigures,
    target: Option<f64>,
    every_h: Option<f64>,
    pub zones: Vec<Zone<'a>>,
    /// The route at other cycles, with the chosen bus and replicas.
    pub cycles: Vec<Cycle>,
    map: Option<LossMap<'a>>,
}

#[derive(Serialize, JsonSchema)]
pub struct Zone<'a> {
    zone: usize,
    name: Option<&'a str>,
    duration_s: f64,
    highest_loss: f64,
    failure_probability: f64,
}

#[derive(Serialize, JsonSchema)]
pub struct Cycle {
    cycle_ms: f64,
    tolerated_losses: u64,
    failure_probability: f64,
    fits: bool,
    meets_targets: bool,
}

#[derive(Serialize, JsonSchema)]
struct LossMap<'a> {
    cycles_ms: Vec<f64>,
    losses: &'a [f64],
    /// For each cycle, at each loss.
    failure_probabilities: Vec<Vec<f64>>,
}

#[derive(Serialize, JsonSchema)]
pub struct Block<'a> {
    block: &'a str,
    units: String,
    need: u32,
    cost: f64,
    base: f64,
    quality: f64,
    redundancy: f64,
    /// The probability that it is down at the end of the lifetime, and known to be.
    lost: f64,
    /// That it is down unnoticed.
    violated: f64,
}

#[derive(Serialize, JsonSchema)]
pub struct Purchase<'a> {
    part: &'a str,
    grade: Option<&'a str>,
    quantity: u32,
    price: f64,
    cost: f64,
    blocks: Vec<&'a str>,
}

#[derive(Serialize, JsonSchema)]
struct Chain<'a> {
    blocks: Vec<&'a str>,
    states: Vec<ChainState<'a>>,
    initial: usize,
    transitions: Vec<Transition>,
}

#[derive(Serialize, JsonSchema)]
struct ChainState<'a> {
    name: &'a str,
    /// `up`, `lost` or `violated`.
    condition: &'static str,
}

#[derive(Serialize, JsonSchema)]
struct Transition {
    from: usize,
    to: usize,
    rate_per_h: f64,
}

#[derive(Serialize, JsonSchema)]
pub struct Can<'a> {
    pub bus: &'a str,
    chosen: bool,
    control_frame: &'a str,
    /// Why it cannot carry the control loop, if it cannot.
    fault: Option<&'a String>,
    #[serde(flatten)]
    pub analysis: Analysis,
}

#[derive(Serialize, JsonSchema)]
pub struct Points<'a> {
    complete: bool,
    /// Why the front was not traced: `declined`, `large study` or `greedy`.
    pub left_out: Option<&'static str>,
    points: Vec<Point<'a>>,
}

#[derive(Serialize, JsonSchema)]
struct Point<'a> {
    meets_targets: bool,
    missed: Vec<&'a Check>,
    asil: Asil,
    risk_per_h: f64,
    cost: Cost,
    marks: &'a [String],
    design: &'a Design,
}

impl<'a> Data<'a> {
    pub fn of(report: &'a Report) -> Self {
        let (study, details) = (report.study, &report.details);
        let search = report.search();
        let detailed = |chosen: &Evaluation| {
            Evaluation { inputs: Vec::new(), ..chosen.clone() }.detailed(
                |at, figures| function(study, at, figures, details.functions.get(at)),
                |at, figures| trip(&study.routes[at], figures, &details.routes[at]),
            )
        };
        let purchases = details.purchases.iter().map(|line| Purchase {
            part: &line.item,
            grade: line.grade.as_deref(),
            quantity: line.quantity,
            price: line.price,
            cost: line.cost(),
            blocks: names(study, &line.blocks),
        });
        let front = report.front.as_ref().map_err(|&omission| omission);
        let rungs = front.into_iter().flat_map(|front| &front.cheapest_by_asil);
        Self {
            head: Head {
                name: &study.name,
                verdict: report.verdict(),
                author: study.author.as_deref(),
                revision: study.revision.as_deref(),
                currency: study.currency.as_deref(),
                status: search.map(|search| search.status),
                lower_bound: search.and_then(|search| search.lower_bound),
            },
            proof: search.and_then(|search| search.proof),
            stopped_by: search.and_then(|search| search.stopped_by),
            chosen: report.chosen().map(detailed),
            uncertainty: report.explanation.uncertainty.as_ref(),
            reasons: report.explanation.reasons.as_ref(),
            conflict: report.conflict(),
            rates: Rates::of(&study.mission, details.rates.iter().map(|(_, rate)| rate.clone())),
            blocks: report.judged.as_ref().map(|chosen| blocks(study, chosen)).unwrap_or_default(),
            bill_of_materials: purchases.collect(),
            chains: details.chains.iter().map(|shared_chain| chain(study, shared_chain)).collect(),
            safe_cycles_ms: details
                .cycles
                .as_ref()
                .map(|cycles| cycles.safe.iter().map(|safe| safe.cycle.milliseconds()).collect()),
            can: details.can_buses.iter().map(can_bus).collect(),
            front: points(front),
            front_meeting_targets: points(front.map(Front::valid)),
            cheapest_by_asil: rungs
                .map(|(&asil, design)| (asil, design.as_ref().map(point)))
                .collect(),
            inputs: &study.inputs,
            left_out: report.left_out(),
            warnings: report.all_warnings().collect(),
            stamp: Stamp {
                bywire_version: env!("CARGO_PKG_VERSION"),
                inputs_sha256: report.fingerprint(),
            },
            resolved_study: &report.resolved,
        }
    }
}

fn function<'a>(
    study: &'a Study,
    at: usize,
    figures: FunctionFigures,
    detail: Option<&'a FunctionDetail>,
) -> Function<'a> {
    let faults = detail.iter().flat_map(|function_detail| &function_detail.faults).map(
        |&(block, faults)| Faults {
            block: &study.blocks[block].name,
            rate_per_h: faults.whole(),
            single_point_per_h: faults.single_point,
            latent_per_h: faults.latent,
        },
    );
    let moments = detail.iter().flat_map(|function_detail| &function_detail.over_time);
    let moments = moments.map(|(time, outcome)| Moment {
        time_h: time.0,
        unreliability: outcome.down(),
        violated: outcome.violated,
    });
    let pairs =
        detail.iter().flat_map(|function_detail| &function_detail.dual_points).map(|dual_point| {
            let [first, second] = dual_point.failures(study).each_ref().map(words::failure);
            Pair { first, second, probability: dual_point.probability }
        });
    let stated = &study.functions[at];
    let assessed = FunctionDetail::assessed(detail, study, figures);
    Function {
        assessed,
        faults: faults.collect(),
        modes: detail.map_or(&[], |detail| &detail.modes),
        over_time: moments.collect(),
        goal: stated.goal.as_deref(),
        fault_tolerant_time_ms: stated.fault_tolerant_time.map(|span| span.milliseconds()),
        dual_point_cut_sets: pairs.collect(),
    }
}

fn trip<'a>(route: &'a Route, figures: RouteFigures, detail: &'a RouteDetail) -> Trip<'a> {
    let zones = (1..).zip(&route.zones).zip(&detail.zones).map(|((number, zone), failure)| Zone {
        zone: number,
        name: zone.name.as_deref(),
        duration_s: zone.duration.seconds(),
        highest_loss: zone.loss.peak(),
        failure_probability: failure.value(),
    });
    let cycles = detail.sweep.iter().flat_map(|sweep| &sweep.points).map(|point| Cycle {
        cycle_ms: point.link.cycle.milliseconds(),
        tolerated_losses: point.link.tolerated_losses,
        failure_probability: point.failure.value(),
        fits: point.fits,
        meets_targets: point.meets,
    });
    let map = detail.map.as_ref().map(|map| LossMap {
        cycles_ms: map.links.iter().map(|link| link.cycle.milliseconds()).collect(),
        losses: &map.losses,
        failure_probabilities: map.values(),
    });
    let (target, every_h) =
        (route.target.map(|probability| probability.value()), route.every.map(|hours| hours.0));
    Trip { figures, target, every_h, zones: zones.collect(), cycles: cycles.collect(), map }
}

fn blocks<'a>(study: &'a Study, chosen: &evaluate::Evaluation) -> Vec<Block<'a>> {
    let design = Design::of(study, &chosen.design);
    let block = |id: BlockId| {
        let evaluate::Cost { total, base, quality, redundancy, .. } =
            evaluate::Cost::of_block(study, id, &chosen.design.blocks[id]);
        Block {
            block: &study.blocks[id].name,
            units: words::designs::block(&design, &study.blocks[id].name),
            need: study.blocks[id].need,
            cost: total,
            base,
            quality,
            redundancy,
            lost: chosen.blocks[id][0].outcome.lost,
            violated: chosen.blocks[id][0].outcome.violated,
        }
    };
    chosen.design.present().map(|(id, _)| block(id)).collect()
}

fn names<'a>(study: &'a Study, blocks: &[BlockId]) -> Vec<&'a str> {
    blocks.iter().map(|&block| study.blocks[block].name.as_str()).collect()
}

fn chain<'a>(study: &'a Study, chain: &'a SharedChain) -> Chain<'a> {
    let states = chain.states.iter().map(|(name, state)| {
        let condition = match state {
            State::Up => "up",
            State::Lost => "lost",
            State::Violated => "violated",
        };
        ChainState { name, condition }
    });
    let transitions =
        chain.transitions.iter().map(|&(from, to, rate_per_h)| Transition { from, to, rate_per_h });
    let (blocks, initial) = (names(study, &chain.blocks), chain.initial);
    Chain { blocks, states: states.collect(), initial, transitions: transitions.collect() }
}

fn can_bus<'a>(detail: &'a CanDetail) -> Can<'a> {
    Can {
        bus: detail.name,
        chosen: detail.is_chosen,
        control_frame: &detail.analysis.messages[detail.control].message.name,
        fault: detail.fault(),
        analysis: Analysis::of(&detail.analysis),
    }
}

fn points(front: Result<&Front, Omission>) -> Points<'_> {
    let reason = match front {
        Ok(front) => {
            return Points {
                complete: front.complete,
                left_out: None,
                points: front.points.iter().map(point).collect(),
            };
        }
        Err(Omission::Declined) => "declined",
        Err(Omission::LargeStudy) => "large study",
        Err(Omission::Greedy) => "greedy",
    };
    Points { complete: false, left_out: Some(reason), points: Vec::new() }
}

fn point(point: &Evaluation) -> Point<'_> {
    Point {
        meets_targets: point.meets_targets,
        missed: point.missed().collect(),
        asil: point.asil,
        risk_per_h: point.risk_per_h,
        cost: point.cost,
        marks: point.marks.as_deref().unwrap_or_default(),
        design: &point.design,
    }
}
