//! From a design to its figures, and from those to its checks.

use super::architecture::{Architecture, Compiled};
use super::capability::Trusted;
use super::cost::{self, Cost};
use super::figures::{Evaluation, FunctionFigures};
use super::levels::attained_asil;
use super::missions::{Prepared, Worst};
use super::network::{self, NetworkFigures};
use super::sil::{self, BlockSil};
use super::targets::{Figure, Requirement};
use super::views::{View, Viewed, views, voters};
use crate::diagnostic::{Diagnostic, Result};
use crate::rates::RateTable;
use crate::reliability::Classes;
use crate::reliability::fmeda::Fmeda;
use crate::reliability::metrics::{BlockFaults, Faults};
use crate::reliability::{
    BlockFigures, Counted, Life, Measure, Nodes, Outcome, Reading, Redundancy, TINY, Watch, mttf,
};
use crate::study::{Asil, BlockId, Choices, CommonCause, Design, Function, Study, Units, Variant};
use crate::units::{Hours, Span};
use rayon::prelude::*;
use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

/// The most up states that a block of mixed units may have.
const MOST_STATES: f64 = 1000.0;
/// With more blocks, a design's chains and functions are worked out side by side.
const WORTH_THREADS: usize = 100;

/// A study with the work done that is the same for all the designs of one architecture.
#[derive(Debug, Clone)]
pub struct Evaluator<'a> {
    pub study: &'a Study,
    /// The number of the mission whose views and rates it has.
    mission: usize,
    /// For each mission.
    prepared: Arc<[Prepared]>,
    pub architecture: Arc<Architecture>,
    requirements: Arc<[Requirement]>,
    /// For each block.
    views: Arc<[Vec<View>]>,
}

/// Which mean times to failure an evaluation works out. They cost far more than all else.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mttf {
    All,
    /// Only those that the verdict rests on.
    Targeted,
    /// None, so that every MTTF target counts as missed.
    Skipped,
}

impl<'a> Evaluator<'a> {
    /// For the study's first architecture. Fails if that is beyond what can be evaluated exactly.
    pub fn new(study: &'a Study) -> Result<Self> {
        Self::deciding(study, &study.first_architecture()?)
    }

    /// The same for the architecture of these choices.
    pub fn deciding(study: &'a Study, choices: &Choices) -> Result<Self> {
        (0..study.functions.len()).try_for_each(|function| check_limits(study, function))?;
        let evaluator = Self {
            study,
            mission: 0,
            prepared: study.all_missions().map(|mission| Prepared::new(study, mission)).collect(),
            architecture: Architecture::new(study, choices)?.into(),
            requirements: Requirement::all(study).into(),
            views: views(study)?.into(),
        };
        for evaluator in evaluator.in_each_mission() {
            (0..study.blocks.len()).try_for_each(|block| evaluator.check_size(block))?;
        }
        Ok(evaluator)
    }

    /// The same study in another architecture.
    pub fn with(&self, architecture: impl Into<Arc<Architecture>>) -> Self {
        Self { architecture: architecture.into(), ..self.clone() }
    }

    /// The same study in the architecture of these choices.
    pub fn choosing(&self, choices: &Choices) -> Result<Self> {
        if *choices == self.architecture.choices {
            return Ok(self.clone());
        }
        Ok(self.with(Architecture::new(self.study, choices)?))
    }

    /// The same study in the architecture of one of its designs.
    pub fn at(&self, evaluation: &Evaluation) -> Self {
        self.with(evaluation.architecture.clone())
    }

    /// The same study with the rates of each part, by its index, multiplied by a factor.
    pub fn scaled(&self, factor: impl Fn(usize) -> f64) -> Self {
        let scaled =
            |prepared: &Prepared| Prepared { rates: prepared.rates.scaled(&factor), ..*prepared };
        Self { prepared: self.prepared.iter().map(scaled).collect(), ..self.clone() }
    }

    /// The same study under `mission`, and then under each of `missions`.
    pub fn in_each_mission(&self) -> impl Iterator<Item = Self> {
        (0..self.prepared.len()).map(|mission| Self { mission, ..self.clone() })
    }

    pub fn rates(&self) -> &RateTable {
        &self.prepared[self.mission].rates
    }

    pub fn lifetime(&self) -> Hours {
        self.rates().lifetime
    }

    pub fn nodes(&self) -> Nodes {
        self.prepared[self.mission].nodes
    }

    pub fn compiled(&self, function: usize) -> &Compiled {
        &self.architecture.functions[function]
    }

    pub fn views(&self, block: BlockId) -> &[View] {
        &self.views[block]
    }

    /// The views of this very block, not of those tied to it, that the architecture has; each with its
    /// function, if it has one.
    pub fn views_through(&self, block: BlockId) -> impl Iterator<Item = (usize, Option<usize>)> {
        let is_had = move |&(at, view): &(usize, &View)| match view.of {
            Some((function, through)) => {
                through == block
                    && self.compiled(function).has(block)
                    && self.view(function, block) == at
            }
            None => self.architecture.is_present[block] && view.mission == self.mission,
        };
        let filter = self.views[block].iter().enumerate().filter(is_had);
        filter.map(|(at, view)| (at, view.of.map(|(function, _)| function)))
    }

    /// The indexes of the views that a function may have of a block, in any architecture.
    pub fn views_of(&self, function: usize, block: BlockId) -> Range<usize> {
        let is_own = |view: &View| {
            view.mission == self.mission && view.of.is_none_or(|of| of == (function, block))
        };
        let first = self.views[block].iter().position(is_own).unwrap_or(0);
        first..self.views[block].iter().rposition(is_own).unwrap_or(0) + 1
    }

    /// The index of the view that a function has of one of its blocks.
    pub fn view(&self, function: usize, block: BlockId) -> usize {
        let mut range = self.views_of(function, block);
        if range.len() == 1 {
            return range.start;
        }
        let users = (0..self.study.functions.len()).filter(|&f| self.compiled(f).has(block));
        let votes = self.study.blocks[block].voted || self.views[block][range.start].is_under_masks;
        let voters = voters(self.study, block, users.filter(|_| votes));
        range
            .find(|&at| self.views[block][at].needed_by == voters)
            .expect("each company has a view")
    }

    /// The modes of a block's units in one view, as under a vote.
    pub fn fmeda(&self, block: BlockId, view: usize) -> Fmeda<'_> {
        let (study, View { of, needed_by, is_under_masks, mission, .. }) =
            (self.study, &self.views[block][view]);
        let function = of.map(|(function, _)| &study.functions[function]);
        Fmeda {
            study,
            rates: &self.prepared[*mission].rates,
            block: &study.blocks[block],
            function: function.map(|function| function.name.as_str()),
            fault_tolerant_time: function.and_then(|function| function.fault_tolerant_time),
            voting_for: needed_by,
            is_under_masks: *is_under_masks,
        }
    }

    pub fn redundancy(&self, block: BlockId, view: usize, units: &[Units]) -> Redundancy<'a> {
        let View { stops_safely, is_followed, mission, .. } = self.views[block][view];
        let watch =
            Watch { stops_safely, over_time: is_followed.then_some(self.prepared[mission].nodes) };
        Redundancy::new(&self.study.blocks[block], units, self.fmeda(block, view), watch)
    }

    /// Those of a function's members, and then of the causes across them.
    pub fn redundancies(&self, function: usize, design: &Design) -> Vec<Redundancy<'a>> {
        let compiled = self.compiled(function);
        let of_member =
            |(block, _)| self.redundancy(block, self.view(function, block), &design.blocks[block]);
        let mut all = Vec::from_iter(compiled.members().map(of_member));
        let watch = Watch {
            stops_safely: true,
            over_time: (!compiled.repaired.is_empty()).then_some(self.nodes()),
        };
        for (cause, highest_rate) in self.causes(function, |at| all[at].highest_rate()) {
            all.push(Redundancy::of_cause(cause, highest_rate, watch));
        }
        all
    }

    /// The causes across a function's blocks, each with the highest rate among its members. Those go by their places.
    fn causes(
        &self,
        function: usize,
        highest_rate: impl Fn(usize) -> f64,
    ) -> Vec<(&'a CommonCause, f64)> {
        let (compiled, mut causes) = (self.compiled(function), Vec::new());
        for cause in compiled.causes().iter().filter_map(|&id| self.study.cause(id)) {
            let members = cause.members.iter().filter(|&&member| compiled.has(member));
            causes.push((
                cause,
                members.map(|&member| highest_rate(compiled.position(member))).fold(0.0, f64::max),
            ));
        }
        causes
    }

    /// The figures of a function's members among those of a design, and then those of the causes across them.
    pub fn figures_in<'f>(
        &self,
        function: usize,
        blocks: &'f [Viewed],
    ) -> Vec<Cow<'f, BlockFigures>> {
        let compiled = self.compiled(function);
        let mut all = Vec::from_iter(
            compiled.members().map(|(block, _)| Cow::Borrowed(self.seen(function, block, blocks))),
        );
        let nodes = (!compiled.repaired.is_empty()).then_some(self.nodes());
        for (cause, highest_rate) in self.causes(function, |at| all[at].highest_rate) {
            all.push(Cow::Owned(BlockFigures::of_cause(
                cause.share * highest_rate,
                cause.coverage,
                self.lifetime(),
                nodes,
            )));
        }
        all
    }

    /// How often the units of a block fail in any way, within the lifetime.
    pub fn failures(&self, block: BlockId, units: &[Units]) -> f64 {
        let (study, rates, count) = (self.study, self.rates(), Units::total(units));
        let mut rate = 0.0;
        for &Units { variant, count: of_kind } in units {
            let fitted = study.build(variant).map_or(Vec::new(), |(_, build)| build.fitted);
            let mechanisms =
                rates.mechanisms(variant.part).iter().zip(fitted).filter(|&(_, is)| is);
            let whole = study.summed(variant, |piece| rates.mean(piece))
                + mechanisms.map(|(rate, _)| rate).sum::<f64>();
            rate += whole * f64::from(of_kind) * study.blocks[block].powered_units(count)
                / f64::from(count);
        }
        rate * self.lifetime().0
    }

    /// What a block adds to a design's cost, but for development.
    pub fn cost_of(&self, block: BlockId, units: &[Units]) -> f64 {
        let warranty = if self.study.warranty_cost > 0.0 {
            self.study.warranty_cost * self.failures(block, units)
        } else {
            0.0
        };
        Cost::total_of(self.study, block, units) + warranty
    }

    pub fn life(&self, block: BlockId, view: usize, units: &[Units]) -> Life {
        Life::new(&self.redundancy(block, view, units))
    }

    /// The figures of one block at the end of the lifetime.
    pub fn block(&self, block: BlockId, units: &[Units]) -> Viewed {
        let figures = |view: usize| {
            let lifetime = self.study.mission_at(self.views[block][view].mission).lifetime;
            BlockFigures::new(&self.redundancy(block, view, units), lifetime)
        };
        (0..self.views[block].len()).filter(|_| !units.is_empty()).map(figures).collect()
    }

    /// Those of one of its blocks, among a design's, that hold for a function.
    pub fn seen<'f>(
        &self,
        function: usize,
        block: BlockId,
        blocks: &'f [Viewed],
    ) -> &'f BlockFigures {
        &blocks[block][self.view(function, block)]
    }

    /// What a block would add to a function's faults. That needs no chain.
    pub fn faults(&self, function: usize, block: BlockId, units: &[Units]) -> BlockFaults {
        let redundancy = self.redundancy(block, self.view(function, block), units);
        BlockFaults::new(&redundancy, self.lifetime())
    }

    /// What each of its blocks adds to a function's faults.
    pub fn faults_by_block(
        &self,
        function: usize,
        blocks: &[Viewed],
    ) -> impl Iterator<Item = (BlockId, Faults)> {
        let members = self.compiled(function).members();
        members.map(move |(block, role)| {
            (block, self.seen(function, block, blocks).faults.in_role(role))
        })
    }

    /// Each block of a function under the architectural constraints of IEC 61508.
    pub fn sil_by_block(&self, function: usize, blocks: &[Viewed]) -> Vec<(BlockId, BlockSil)> {
        sil::of_blocks(self.compiled(function), |block| self.seen(function, block, blocks).hardware)
    }

    /// What each of its blocks adds to a function's faults, in the standard's classes.
    pub fn classes(
        &self,
        function: usize,
        of: &Evaluation,
    ) -> impl Iterator<Item = (BlockId, Classes)> {
        self.compiled(function).members().map(move |(block, role)| {
            let redundancy =
                self.redundancy(block, self.view(function, block), &of.design.blocks[block]);
            let faults = self.seen(function, block, &of.blocks).faults.in_role(role);
            (block, Classes::new(&redundancy, role, faults, self.lifetime()))
        })
    }

    /// Those of all its blocks together, with what the causes across them do by themselves.
    pub fn all_classes(&self, function: usize, of: &Evaluation) -> Classes {
        let (compiled, danger) =
            (self.compiled(function), Measure::danger(self.study.functions[function].safe_state));
        let mut classes: Classes = self.classes(function, of).map(|(_, classes)| classes).sum();
        if !compiled.causes().is_empty() {
            let all =
                self.figures_in(function, &of.blocks).into_iter().zip(compiled.structure.effects());
            for (cause, effects) in all.skip(compiled.roles.len()) {
                let hazard = Counted::fatal(effects, danger)
                    .map_or(0.0, |fatal| Reading::Hazard(danger, fatal).of(&cause));
                classes = classes.with_common_cause(hazard / self.lifetime().0);
            }
        }
        classes
    }

    /// Every figure of a design of this architecture, and its verdict.
    pub fn evaluate(&self, design: &Design, mttf: Mttf) -> Evaluation {
        let block = |(id, units): (BlockId, &Vec<Units>)| self.block(id, units);
        let blocks = match design.blocks.len() > WORTH_THREADS {
            true => design.blocks.par_iter().enumerate().map(block).collect(),
            false => design.blocks.iter().enumerate().map(block).collect(),
        };
        self.assemble(design, blocks, network::figures(self.study, design), mttf)
    }

    /// An evaluation with every figure and this study's verdict, from one of the same blocks.
    pub fn completed(&self, evaluation: &Evaluation) -> Evaluation {
        let Evaluation { design, blocks, network, .. } = evaluation;
        self.at(evaluation).assemble(design, blocks.clone(), network.clone(), Mttf::All)
    }

    /// The same hardware at another cycle, without its MTTFs, which no cycle changes.
    pub fn at_cycle(&self, base: &Evaluation, cycle: Span) -> Evaluation {
        let design = Design { cycle: Some(cycle), ..base.design.clone() };
        let network = network::figures(self.study, &design);
        self.assemble(&design, base.blocks.clone(), network, Mttf::Skipped)
    }

    /// As [`Self::evaluate`], from the design's block and network figures.
    pub fn assemble(
        &self,
        design: &Design,
        blocks: Vec<Viewed>,
        network: Option<NetworkFigures>,
        mttf: Mttf,
    ) -> Evaluation {
        let study = self.study;
        assert_eq!(design.choices, self.architecture.choices, "it is of another architecture");
        let route_risk = network.as_ref().map_or(0.0, |network| network.risk);
        let figures = |function| self.function(function, design, &blocks, route_risk, mttf);
        let all = 0..study.functions.len();
        let functions: Vec<FunctionFigures> =
            if mttf != Mttf::Skipped && blocks.len() > WORTH_THREADS {
                all.into_par_iter().map(figures).collect()
            } else {
                all.map(figures).collect()
            };
        let risk = study
            .risk_functions()
            .iter()
            .map(|&f| functions[f].get(Figure::Risk))
            .fold(0.0, f64::max);
        let failures_per_car =
            design.present().map(|(block, units)| self.failures(block, units)).sum();
        let mut evaluation = Evaluation {
            design: design.clone(),
            cost: Cost::of_design(study, design, failures_per_car),
            failures_per_car,
            architecture: self.architecture.clone(),
            uses: cost::uses(study, design),
            fills: cost::fills(study, design),
            blocks,
            functions,
            network,
            risk,
            checks: Vec::new(),
        };
        let check =
            |requirement: &Requirement| requirement.check(evaluation.attained(requirement.target));
        evaluation.checks = self.requirements.iter().map(check).collect();
        evaluation
    }

    /// The figures of one function. `route_risk` is what the routes add if it needs the network.
    pub fn function(
        &self,
        function: usize,
        design: &Design,
        blocks: &[Viewed],
        route_risk: f64,
        wanted: Mttf,
    ) -> FunctionFigures {
        let mut figures = self.in_mission(function, design, blocks, wanted);
        for other in self.in_each_mission().skip(1) {
            let there = other.in_mission(
                function,
                design,
                blocks,
                if wanted == Mttf::All { Mttf::Targeted } else { wanted },
            );
            figures.hardware_asil = figures.hardware_asil.min(there.hardware_asil);
            figures.elsewhere.include(&there, other.mission);
        }
        let compiled = self.compiled(function);
        if self.study.functions[function].has_levels {
            figures.capability = Trusted::new(self.study, function, compiled, design).capability();
        }
        figures.asil = figures.hardware_asil.min(figures.capability.unwrap_or(Asil::D));
        figures.with_routes(if compiled.needs_network { route_risk } else { 0.0 })
    }

    /// The figures of its random failures under this evaluator's own mission, without the routes.
    pub fn in_mission(
        &self,
        function: usize,
        design: &Design,
        blocks: &[Viewed],
        wanted: Mttf,
    ) -> FunctionFigures {
        let Function { safe_state, targets, is_rated, .. } = &self.study.functions[function];
        let (compiled, figures) = (self.compiled(function), self.figures_in(function, blocks));
        let pmhf = compiled.hazard(&figures, Measure::danger(*safe_state), self.nodes())
            / self.lifetime().0;
        let members = figures.iter().zip(&compiled.roles);
        let faults =
            members.fold(Faults::default(), |sum, (block, &role)| sum + block.faults.in_role(role));
        let wants_mttf =
            wanted == Mttf::All || (wanted == Mttf::Targeted && targets.mttf.is_some());
        let asil =
            if *is_rated { attained_asil(pmhf, faults, self.study.asil_metrics) } else { Asil::QM };
        FunctionFigures {
            outcome: compiled.outcome(&figures, self.nodes()),
            mttf: wants_mttf.then(|| self.mttf(function, design)),
            pmhf,
            faults,
            risk: pmhf,
            route_risk: 0.0,
            asil,
            hardware_asil: asil,
            capability: None,
            elsewhere: Worst::default(),
            sil_hardware: targets.sil_hardware.and_then(|_| {
                self.sil_by_block(function, blocks).iter().map(|(_, block)| block.highest()).min()
            }),
        }
    }

    /// It counts no repair across blocks, and so with that is a lower bound.
    pub fn mttf(&self, function: usize, design: &Design) -> Hours {
        let lives = Vec::from_iter(self.redundancies(function, design).iter().map(Life::new));
        mttf(&self.compiled(function).structure, &lives)
    }

    /// A function's outcome at each of `times`.
    pub fn over_time(&self, function: usize, design: &Design, times: &[Hours]) -> Vec<Outcome> {
        let (compiled, mut blocks) = (self.compiled(function), self.redundancies(function, design));
        for block in &mut blocks {
            block.watch = Watch {
                stops_safely: false,
                over_time: block.watch.over_time.map(|_| Nodes::Graded),
            };
        }
        let at = |&time: &Hours| {
            let figures = blocks.iter().map(|block| Cow::Owned(BlockFigures::new(block, time)));
            if time.0 > 0.0 {
                compiled.outcome(&Vec::from_iter(figures), Nodes::Graded)
            } else {
                Outcome::UP
            }
        };
        times.iter().map(at).collect()
    }

    /// A block of mixed units has a state for each way in which they can fail.
    fn check_size(&self, id: BlockId) -> Result<()> {
        let block = &self.study.blocks[id];
        let is_wild = |&variant: &Variant| {
            let value = self.rates().mean(variant);
            self.rates()
                .mechanisms(variant.part)
                .iter()
                .chain([&value])
                .any(|rate| rate.is_nan() || *rate > 1e30)
        };
        if let Some(variant) = self.study.offered(block).into_iter().find(is_wild) {
            let part = self.study.part(variant);
            let cause = format!("the failure rate of `{}` is too large to work with", part.name);
            let remedy = "Check its rate, its temperature and its activation energy.";
            return Err(Diagnostic::new(cause, remedy).at(&part.place).into());
        }
        let most = block.count.max;
        let plain = |&variant: &Variant| {
            !self.study.part(variant).has_fmeda()
                && self.redundancy(id, 0, &[Units { variant, count: most }]).is_plain()
        };
        if !block.mix || most == block.need || block.candidates.iter().all(plain) {
            return Ok(());
        }
        let kinds = self.study.variant_count(block).min(most.into()) as usize;
        let spread = |kind: usize| f64::from((most + kind as u32) / kinds as u32 + 1);
        if (0..kinds).map(spread).product::<f64>() <= MOST_STATES {
            return Ok(());
        }
        let cause = format!("a mix in `{}` can have more than {MOST_STATES} states", block.name);
        let remedy = "Lower its `count`, or name fewer parts or grades.";
        Err(Diagnostic::new(cause, remedy).at(&block.place).into())
    }
}

/// The survival of a nested gate is held as a float, and a target must stay well within that.
fn check_limits(study: &Study, index: usize) -> Result<()> {
    let is_beyond = |requirement: Requirement| {
        matches!(requirement.target.figure(), Some((_, Figure::Pmhf | Figure::Risk)))
            && study
                .all_missions()
                .any(|mission| requirement.limit * mission.lifetime.0 > -TINY.ln())
    };
    if !Requirement::of_function(study, index).any(is_beyond) || !study.may_be_nested(index) {
        return Ok(());
    }
    let function = &study.functions[index];
    let cause = format!("a target of `{}` allows it to fail with certainty", function.name);
    Err(Diagnostic::new(cause, "Check the target's unit, or remove it.").at(&function.place).into())
}
