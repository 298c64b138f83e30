//! What each single step from a design does. Only the functions that it touches are worked out anew.

use super::control::Control;
use super::{steps, units};
use crate::evaluate::capability::Shortfall;
use crate::evaluate::network::{self, NetworkFigures, Setting};
use crate::evaluate::{
    Check, Evaluation, Evaluator, Figure, FunctionFigures, Mttf, Requirement, Target, Viewed,
    development, use_of,
};
use crate::study::{BlockId, Design, Mechanism, Study, Units};
use crate::units::Span;
use crate::units::tolerance::equal;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// A change to one block, and to those that are `same_as` it, with what comes of it.
#[derive(Debug, Clone)]
pub struct Step {
    /// Those that are there, rising.
    pub blocks: Vec<BlockId>,
    /// The units that each had.
    pub before: Vec<Units>,
    /// The new units of each.
    pub units: Vec<Units>,
    /// The cycle that serves the new design best, if that is another one.
    pub new_cycle: Option<Span>,
    /// Negative for a saving.
    pub extra_cost: f64,
    /// The new design's risk an hour.
    pub risk: f64,
    /// The new risk of each function that holds one of the blocks.
    pub function_risks: Vec<(usize, f64)>,
    /// The targets that were met and no longer are, worst first.
    pub breaks: Vec<Check>,
    pub meets_targets: bool,
    /// Why, if it breaks a level against design faults.
    pub shortfall: Option<Shortfall>,
}

impl Step {
    /// The mechanism that it takes out, if that is all that it does.
    pub fn dropped<'a>(&self, study: &'a Study) -> Option<&'a Mechanism> {
        let lacks =
            |list: &[Units], units: &Units| list.iter().all(|other| other.variant != units.variant);
        let old = self.before.iter().find(|units| lacks(&self.units, units))?;
        let new = self
            .units
            .iter()
            .find(|units| lacks(&self.before, units) && units.variant.part == old.variant.part)?;
        let ((assembly, had), (_, has)) = study.build(old.variant).zip(study.build(new.variant))?;
        Some(
            &assembly.mechanisms
                [had.fitted.iter().zip(has.fitted).position(|(&had, has)| had && !has)?],
        )
    }

    /// How many times its allowance the worst of the broken targets uses; zero if none breaks.
    pub fn overshoot(&self) -> f64 {
        self.breaks.first().map_or(0.0, Check::utilization)
    }
}

/// Every step from the design, in the order of the blocks. `None` if the time runs out.
pub fn all(evaluator: &Evaluator, base: &Evaluation, control: &Control) -> Option<Vec<Step>> {
    tried(
        evaluator,
        base,
        around(evaluator.study, &base.design),
        Aim::Valid(Mttf::Targeted),
        control,
    )
}

/// Every way to fill each block, at the cycle that gives the least risk. Where those are too many,
/// the blocks with the most are left out.
pub fn for_less_risk(
    evaluator: &Evaluator,
    base: &Evaluation,
    control: &Control,
) -> Option<Vec<Step>> {
    /// The most changes, times the number of blocks. An MTTF takes twenty times as long.
    const EFFORT: f64 = 400_000.0;
    let (study, mut seen) = (evaluator.study, FxHashSet::default());
    let has_mttf = study.functions.iter().any(|function| function.targets.mttf.is_some());
    let mut left = EFFORT / study.blocks.len().max(20) as f64 / if has_mttf { 20.0 } else { 1.0 };
    let firsts =
        base.design.present().map(|entry| entry.0).filter(|&id| seen.insert(study.leader(id)));
    let mut blocks = Vec::from_iter(firsts.map(|id| (units::number(study, &study.blocks[id]), id)));
    blocks.sort_by(|a, b| a.0.total_cmp(&b.0));
    blocks.retain(|block| {
        left -= block.0;
        left >= 0.0
    });
    let fillings = |(_, id): (f64, BlockId)| {
        units::fillings(study, &study.blocks[id]).into_iter().map(move |units| (id, units))
    };
    tried(evaluator, base, blocks.into_iter().flat_map(fillings).collect(), Aim::Safest, control)
}

/// What a step's cycle is chosen for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// To meet the targets, with these MTTFs worked out.
    Valid(Mttf),
    /// The same, and then for the least risk.
    Safest,
}

/// Up to `most` steps, spread over the blocks, in which a target on an MTTF that changes counts as
/// broken. With `cheaper`, only savings.
pub fn without_mttf(
    evaluator: &Evaluator,
    base: &Evaluation,
    cheaper: bool,
    most: usize,
    control: &Control,
) -> Option<Vec<Step>> {
    let (study, design) = (evaluator.study, &base.design);
    let mut steps = around(study, design);
    let may_save = |id, units: &[Units]| {
        study.volume.is_some()
            || evaluator.cost_of(id, units) < evaluator.cost_of(id, &design.blocks[id])
    };
    steps.retain(|(id, units)| !cheaper || may_save(*id, units));
    let stride = steps.len().div_ceil(most).max(1);
    tried(
        evaluator,
        base,
        steps.into_iter().step_by(stride).collect(),
        Aim::Valid(Mttf::Skipped),
        control,
    )
}

fn around(study: &Study, design: &Design) -> Vec<(BlockId, Vec<Units>)> {
    let mut seen = FxHashSet::default();
    let firsts = design.present().filter(|&(id, _)| seen.insert(study.leader(id)));
    let of_block = |(id, units): (BlockId, &[Units])| {
        steps::around(study, &study.blocks[id], units).into_iter().map(move |units| (id, units))
    };
    firsts.flat_map(of_block).collect()
}

fn tried(
    evaluator: &Evaluator,
    base: &Evaluation,
    steps: Vec<(BlockId, Vec<Units>)>,
    aim: Aim,
    control: &Control,
) -> Option<Vec<Step>> {
    /// Without MTTFs, fewer steps are done before a thread has started.
    const WORTH_THREADS: usize = 200;
    let (study, evaluator) = (evaluator.study, &evaluator.at(base));
    let mut ties = vec![Tie::default(); study.blocks.len()];
    base.design.present().for_each(|(block, _)| ties[study.leader(block)].blocks.push(block));
    for function in 0..study.functions.len() {
        for (block, _) in evaluator.compiled(function).members() {
            let functions = &mut ties[study.leader(block)].functions;
            functions.extend((functions.last() != Some(&function)).then_some(function));
        }
    }
    let trial = || Trial::new(evaluator, base, aim, control);
    let step =
        |trial: &mut Trial, (id, units): (BlockId, _)| trial.step(&ties[study.leader(id)], units);
    let tried: Result<Vec<Option<Step>>, Stopped> =
        if aim == Aim::Valid(Mttf::Skipped) && steps.len() < WORTH_THREADS {
            let mut trial = trial();
            steps.into_iter().map(|entry| step(&mut trial, entry)).collect()
        } else {
            steps.into_par_iter().map_init(trial, step).collect()
        };
    Some(tried.ok()?.into_iter().flatten().collect())
}

/// The time ran out.
struct Stopped;

/// Blocks that change together, and the functions that they are in, rising.
#[derive(Clone, Default)]
struct Tie {
    blocks: Vec<BlockId>,
    functions: Vec<usize>,
}

/// All that a network's figures depend on: channels, replicas, cycle and the slowest part's cycle.
type NetworkKey = (Units, u32, Span, Option<Span>);

/// A copy of the design, which each step changes and then puts back.
struct Trial<'a> {
    evaluator: &'a Evaluator<'a>,
    base: &'a Evaluation,
    aim: Aim,
    control: &'a Control,
    already_missed: FxHashSet<Target>,
    risk_functions: Vec<usize>,
    design: Design,
    blocks: Vec<Viewed>,
    functions: Vec<FunctionFigures>,
    networks: FxHashMap<NetworkKey, Option<NetworkFigures>>,
}

/// The changed design at one cycle.
struct Verdict {
    cycle: Option<Span>,
    route_risk: f64,
    /// Of the functions and routes, and the timing.
    missed: Vec<Check>,
}

impl<'a> Trial<'a> {
    fn new(
        evaluator: &'a Evaluator<'a>,
        base: &'a Evaluation,
        aim: Aim,
        control: &'a Control,
    ) -> Self {
        let missed = base.checks.iter().filter(|check| !check.met);
        Self {
            evaluator,
            base,
            aim,
            control,
            already_missed: missed.map(|check| check.target).collect(),
            risk_functions: evaluator.study.risk_functions(),
            design: base.design.clone(),
            blocks: base.blocks.clone(),
            functions: base.functions.clone(),
            networks: FxHashMap::default(),
        }
    }

    /// `None` if the new bus has no cycle to run at.
    fn step(&mut self, tie: &Tie, units: Vec<Units>) -> Result<Option<Step>, Stopped> {
        self.go_on()?;
        let figures = self.evaluator.block(tie.blocks[0], &units);
        for &block in &tie.blocks {
            (self.design.blocks[block], self.blocks[block]) = (units.clone(), figures.clone());
        }
        let mttf = if let Aim::Valid(mttf) = self.aim { mttf } else { Mttf::Targeted };
        for &f in &tie.functions {
            self.go_on()?;
            self.functions[f] = self.evaluator.function(f, &self.design, &self.blocks, 0.0, mttf);
        }
        let step = self.at_best_cycle(tie)?.map(|verdict| self.described(tie, units, verdict));
        for &block in &tie.blocks {
            self.design.blocks[block].clone_from(&self.base.design.blocks[block]);
            self.blocks[block].clone_from(&self.base.blocks[block]);
        }
        tie.functions.iter().for_each(|&f| self.functions[f] = self.base.functions[f]);
        Ok(step)
    }

    fn go_on(&self) -> Result<(), Stopped> {
        if self.control.must_stop() { Err(Stopped) } else { Ok(()) }
    }

    fn described(&self, tie: &Tie, units: Vec<Units>, verdict: Verdict) -> Step {
        let (study, id) = (self.evaluator.study, tie.blocks[0]);
        let (before, copies) = (&self.base.design.blocks[id], tie.blocks.len() as f64);
        let old = copies * self.evaluator.cost_of(id, before) + self.base.cost.development;
        let new = copies * self.evaluator.cost_of(id, &units) + development(study, &self.design);
        let extra_cost = if equal(old, new) { 0.0 } else { new - old };
        let limit = |check: &Check| {
            let extra = match check.target {
                Target::Cost => extra_cost,
                Target::Resource(r) => {
                    copies * (use_of(study, r, &units) - use_of(study, r, before))
                }
                Target::Load(load) => {
                    let fill = study.fullest(&self.design, load).map_or(0.0, |entry| entry.1);
                    return Requirement::of_load(study, load)
                        .map(|requirement| requirement.check(fill))
                        .filter(|check| !check.met);
                }
                Target::Apart(_) => 0.0,
                Target::Function(..) | Target::Route(_) | Target::Timing => return None,
            };
            let requirement = Requirement { target: check.target, limit: check.limit };
            Some(requirement.check(check.attained + extra)).filter(|check| !check.met)
        };
        let mut breaks = verdict.missed;
        breaks.extend(self.base.checks.iter().filter_map(limit));
        let meets_targets = breaks.is_empty();
        breaks.retain(|check| !self.already_missed.contains(&check.target));
        breaks.sort_by(|a, b| b.utilization().total_cmp(&a.utilization()));
        let weak = breaks.iter().find_map(|check| {
            check.target.figure().filter(|&(_, figure)| figure == Figure::Capability)
        });
        let shortfall = weak.and_then(|(function, _)| {
            Shortfall::of(study, function, self.evaluator.compiled(function), &self.design)
        });
        let risk = |function: usize| self.figures(function, verdict.route_risk).risk;
        Step {
            blocks: tie.blocks.clone(),
            before: before.clone(),
            units,
            new_cycle: verdict.cycle.filter(|&cycle| Some(cycle) != self.base.design.cycle),
            extra_cost,
            risk: self
                .risk_functions
                .iter()
                .map(|&f| self.figures(f, verdict.route_risk).get(Figure::Risk))
                .fold(0.0, f64::max),
            function_risks: tie.functions.iter().map(|&f| (f, risk(f))).collect(),
            breaks,
            meets_targets,
            shortfall,
        }
    }

    /// Keeps the cycle unless another one fits where it does not, or misses fewer targets, or
    /// misses those that the cycle has a part in by less.
    fn at_best_cycle(&mut self, tie: &Tie) -> Result<Option<Verdict>, Stopped> {
        let study = self.evaluator.study;
        let Some(choices) = &study.network else { return Ok(Some(self.at(tie, None))) };
        let Some(bus) = &study.part(self.design.blocks[choices.block][0].variant).bus else {
            return Ok(None);
        };
        let cycles = network::cycles(choices, bus);
        let span = self.base.design.cycle.filter(|cycle| cycles.contains(cycle));
        let kept = span.map(|cycle| self.at(tie, Some(cycle)));
        let routes_add_risk = study.routes.iter().any(|route| route.every.is_some());
        let hangs_on_cycle = |check: &&Check| {
            check
                .target
                .figure()
                .is_none_or(|(_, figure)| routes_add_risk && figure == Figure::Risk)
        };
        let seeks_safest = self.aim == Aim::Safest && routes_add_risk && {
            let producers = study.possible_producers();
            tie.blocks.iter().any(|block| *block == choices.block || producers.contains(block))
        };
        if !seeks_safest
            && kept.as_ref().is_some_and(|kept| !kept.missed.iter().any(|c| hangs_on_cycle(&c)))
        {
            return Ok(kept);
        }
        let mut verdicts = Vec::from_iter(kept);
        for &cycle in cycles.iter().rev() {
            self.go_on()?;
            verdicts.push(self.at(tie, Some(cycle)));
        }
        let rank = |Verdict { missed, route_risk, .. }: &Verdict| {
            let misfits = missed.iter().any(|check| check.target == Target::Timing);
            let broken = missed.iter().filter(|c| !self.already_missed.contains(&c.target));
            let worst = missed.iter().filter(hangs_on_cycle).map(Check::utilization);
            // The bits of numbers that are not negative are in the numbers' own order.
            (
                misfits,
                broken.count(),
                missed.len(),
                worst.fold(0.0, f64::max).to_bits(),
                seeks_safest.then(|| route_risk.to_bits()),
            )
        };
        Ok(verdicts.into_iter().min_by_key(rank))
    }

    fn at(&mut self, tie: &Tie, cycle: Option<Span>) -> Verdict {
        let study = self.evaluator.study;
        self.design.cycle = cycle;
        let (mut missed, mut route_risk) = (Vec::new(), 0.0);
        if let Some(network) = self.network() {
            let routes = network.routes.iter().enumerate();
            missed.extend(routes.filter_map(|(r, on)| {
                Some(Requirement::of_route(study, r)?.check(on.failure.value()))
            }));
            missed.push(Requirement::TIMING.check(network.misfits.len() as f64));
            route_risk = network.risk;
        }
        let routes_changed = self.base.network.as_ref().is_some_and(|old| old.risk != route_risk);
        let all_count = routes_changed || !self.already_missed.is_empty();
        let all: Vec<usize> = (0..study.functions.len()).filter(|_| all_count).collect();
        for &f in if all_count { &all } else { &tie.functions } {
            missed.extend(Check::of_function(study, f, &self.figures(f, route_risk)));
        }
        missed.retain(|check| !check.met);
        Verdict { cycle, route_risk, missed }
    }

    fn figures(&self, function: usize, route_risk: f64) -> FunctionFigures {
        let figures = self.functions[function];
        let routes = if self.evaluator.compiled(function).needs_network { route_risk } else { 0.0 };
        figures.with_routes(routes)
    }

    fn network(&mut self) -> Option<&NetworkFigures> {
        let (study, design) = (self.evaluator.study, &self.design);
        let Setting { network, replicas, cycle, .. } = Setting::of(study, design)?;
        let slowest = study.slowest(design.blocks.iter().flatten()).map(|(cycle, _)| cycle);
        let key = (design.blocks[network.block][0], replicas, cycle, slowest);
        self.networks.entry(key).or_insert_with(|| network::figures(study, design)).as_ref()
    }
}
