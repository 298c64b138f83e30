//! The report as a typed result: that of `optimize` or `evaluate`, with all else added to it.

use super::model::{CanDetail, FunctionDetail, Omission, Report, RouteDetail, SharedChain};
use crate::evaluate;
use crate::report::front::Fronts;
use crate::report::words;
use crate::results::can::Analysis;
use crate::results::order::placed_by;
use crate::results::parts::Rates;
use crate::results::{
    AssessedFunction, Check, Conflict, Cost, Design, Evaluated, Evaluation, FunctionFigures,
    LeftOut, OrNoDesign, Proof, Reasons, RouteFigures, Status, Stop, Uncertainty, by_asil,
    or_no_design,
};
use crate::search::Front;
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
    pub uncertainty: Option<Uncertainty>,
    #[serde(flatten)]
    pub reasons: Option<Reasons>,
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
    pub front: Points,
    front_meeting_targets: Points,
    /// As in the result of `pareto`. Empty if the fronts are left out.
    cheapest_by_asil: BTreeMap<Asil, Option<Point>>,
    /// What the time did not allow.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<LeftOut>,
    pub warnings: Vec<String>,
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
    pub over_time: Vec<Moment>,
    goal: Option<&'a str>,
    fault_tolerant_time_ms: Option<f64>,
    /// Likeliest first.
    pub dual_point_cut_sets: Vec<Pair>,
}
placed_by!(Function<'_>, assessed.figures.position);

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
placed_by!(Trip<'_>, figures.position);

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
pub struct Points {
    complete: bool,
    /// Why the front was not traced: `declined`, `large study` or `greedy`.
    pub left_out: Option<&'static str>,
    points: Vec<Point>,
}

#[derive(Serialize, JsonSchema)]
struct Point {
    meets_targets: bool,
    missed: Vec<Check>,
    asil: Asil,
    risk_per_h: f64,
    cost: Cost,
    marks: Vec<String>,
    design: Design,
}

impl<'a> Data<'a> {
    pub fn of(report: &'a Report) -> Self {
        let (study, details) = (report.study, &report.details);
        let optimum = report.search().map(|search| &search.optimum);
        let detailed = |chosen| {
            Evaluation::of(report.evaluator(), chosen).detailed(
                |at, figures| function(study, figures, details.functions.get(at)),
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
        let fronts = report.fronts.as_ref().map_err(|&omission| omission);
        Self {
            head: Head {
                name: &study.name,
                verdict: report.verdict(),
                author: study.author.as_deref(),
                revision: study.revision.as_deref(),
                currency: study.currency.as_deref(),
                status: optimum.map(|own| Status::of(&own.ending)),
                lower_bound: optimum.and_then(|own| own.ending.lower_bound(study.objective)),
            },
            proof: optimum.and_then(|own| own.proof),
            stopped_by: optimum.and_then(|own| own.stop),
            chosen: report.chosen().map(detailed),
            uncertainty: report.explained.uncertainty(),
            reasons: report.explained.reasons(),
            conflict: report.conflict(),
            rates: Rates::of(&study.mission, details.rates.iter().map(|(_, rate)| rate.clone())),
            blocks: report.chosen().map(|chosen| blocks(study, chosen)).unwrap_or_default(),
            bill_of_materials: purchases.collect(),
            chains: details.chains.iter().map(|own| chain(study, own)).collect(),
            safe_cycles_ms: details
                .safe_cycles
                .as_ref()
                .map(|all| all.iter().map(|own| own.cycle.milliseconds()).collect()),
            can: details.can_buses.iter().map(can_bus).collect(),
            front: points(study, fronts.map(|fronts| &fronts.all)),
            front_meeting_targets: points(study, fronts.map(Fronts::valid)),
            cheapest_by_asil: fronts
                .map(|own| by_asil(&own.ladder, |own| point(study, own, Vec::new())))
                .unwrap_or_default(),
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
    figures: FunctionFigures,
    detail: Option<&FunctionDetail>,
) -> Function<'a> {
    let faults = detail.iter().flat_map(|own| &own.faults).map(|&(block, faults)| Faults {
        block: &study.blocks[block].name,
        rate_per_h: faults.whole(),
        single_point_per_h: faults.single_point,
        latent_per_h: faults.latent,
    });
    let moments = detail.iter().flat_map(|own| &own.over_time);
    let moments = moments.map(|(time, own)| Moment {
        time_h: time.0,
        unreliability: own.down(),
        violated: own.violated,
    });
    let pairs = detail.iter().flat_map(|own| &own.dual_points).map(|own| {
        let [first, second] = own.faults.map(|fault| words::failure(study, fault));
        Pair { first, second, probability: own.probability }
    });
    let stated = &study.functions[figures.position.0];
    let assessed = AssessedFunction::of(study, figures, detail.map(|own| &own.failures));
    Function {
        assessed,
        faults: faults.collect(),
        over_time: moments.collect(),
        goal: stated.goal.as_deref(),
        fault_tolerant_time_ms: stated.fault_tolerant_time.map(|own| own.milliseconds()),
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
    let (target, every_h) = (route.target.map(|own| own.value()), route.every.map(|own| own.0));
    Trip { figures, target, every_h, zones: zones.collect(), cycles: cycles.collect(), map }
}

fn blocks<'a>(study: &'a Study, chosen: &evaluate::Evaluation) -> Vec<Block<'a>> {
    let block = |id: BlockId| {
        let evaluate::Cost { total, base, quality, redundancy, .. } =
            evaluate::Cost::of_block(study, id, &chosen.design.blocks[id]);
        Block {
            block: &study.blocks[id].name,
            units: words::block_design(study, &chosen.design, id),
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

fn points(study: &Study, front: Result<&Front, Omission>) -> Points {
    let front = match front {
        Ok(front) => front,
        Err(omission) => {
            let reason = match omission {
                Omission::Declined => "declined",
                Omission::LargeStudy => "large study",
                Omission::Greedy => "greedy",
            };
            return Points { complete: false, left_out: Some(reason), points: Vec::new() };
        }
    };
    let marks = front.marks(study);
    let points = front.points.iter().enumerate().map(|(at, own)| point(study, own, marks.of(at)));
    Points { complete: front.stop.is_none(), left_out: None, points: points.collect() }
}

fn point(study: &Study, own: &evaluate::Evaluation, marks: Vec<String>) -> Point {
    Point {
        meets_targets: own.meets_targets(),
        missed: own
            .checks
            .iter()
            .filter(|check| !check.met)
            .map(|check| Check::of(study, check))
            .collect(),
        asil: own.asil(&study.risk_functions()),
        risk_per_h: own.risk,
        cost: Cost::of(own.cost),
        marks,
        design: Design::of(study, &own.design),
    }
}
