//! From a design to its figures, and from those to its checks.

use super::cost::{self, Cost};
use super::figures::{Evaluation, FunctionFigures};
use super::levels::attained_asil;
use super::network::{self, NetworkFigures};
use super::targets::{Figure, Requirement};
use crate::diagnostic::{Diagnostic, Result};
use crate::rates::{self, Hazard};
use crate::reliability::metrics::{BlockFaults, Faults, Role};
use crate::reliability::{BlockFigures, Life, Measure, Outcome, Redundancy, Structure, TINY, mttf};
use crate::study::{Block, BlockId, Design, Function, Study, Units, Variant};
use crate::units::Hours;
use rayon::prelude::*;
use std::sync::Arc;

/// The most up states that a block of mixed units may have.
const MOST_STATES: f64 = 1000.0;
/// With more blocks, a design's chains and functions are worked out side by side.
const WORTH_THREADS: usize = 100;

/// A study with the work done that is the same for all of its designs.
#[derive(Debug, Clone)]
pub struct Evaluator<'a> {
    pub study: &'a Study,
    /// The whole hazard of each part in each of its grades.
    hazards: Vec<Vec<Hazard>>,
    functions: Arc<[Compiled]>,
    requirements: Arc<[Requirement]>,
    /// For each block, whether a function with a safe state needs it, or one that is the same as it.
    stops_safely: Arc<[bool]>,
}

/// A function's gates, and what each of its blocks is to it.
#[derive(Debug)]
pub struct Compiled {
    pub structure: Structure,
    /// In the order of the structure's blocks.
    pub roles: Vec<Role>,
    pub needs_network: bool,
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
    /// Fails if the study is beyond what can be evaluated exactly.
    pub fn new(study: &'a Study) -> Result<Self> {
        let hazards = study.parts.iter().map(|part| {
            part.grades.iter().map(|grade| rates::hazard(part, grade, &study.mission)).collect()
        });
        let functions = (0..study.functions.len()).map(|function| compile(study, function));
        let original = |block: BlockId| study.blocks[block].same_as.unwrap_or(block);
        let mut stops_safely = vec![false; study.blocks.len()];
        for function in study.functions.iter().filter(|function| function.safe_state) {
            function.needs.visit(&mut |block| stops_safely[original(block)] = true);
        }
        let evaluator = Self {
            study,
            hazards: hazards.collect(),
            functions: functions.collect::<Result<_>>()?,
            requirements: Requirement::all(study).into(),
            stops_safely: (0..study.blocks.len())
                .map(|block| stops_safely[original(block)])
                .collect(),
        };
        study.blocks.iter().try_for_each(|block| evaluator.check_size(block))?;
        Ok(evaluator)
    }

    /// The same study with the rates of each part, by its index, multiplied by a factor.
    pub fn scaled(&self, factor: impl Fn(usize) -> f64) -> Self {
        let parts = self.hazards.iter().enumerate();
        let scaled = parts.map(|(p, grades)| grades.iter().map(|h| h.scaled(factor(p))).collect());
        Self { hazards: scaled.collect(), ..self.clone() }
    }

    /// The whole hazard of one unit.
    pub fn hazard(&self, variant: Variant) -> Hazard {
        self.hazards[variant.part][variant.grade]
    }

    pub fn compiled(&self, function: usize) -> &Compiled {
        &self.functions[function]
    }

    pub fn redundancy(&self, block: BlockId, units: &[Units]) -> Redundancy<'a> {
        let lookup = |units: Units| (self.study.part(units.variant), self.hazard(units.variant));
        Redundancy::new(&self.study.blocks[block], units, lookup, self.stops_safely[block])
    }

    pub fn life(&self, block: BlockId, units: &[Units]) -> Life {
        Life::new(&self.redundancy(block, units))
    }

    /// The figures of one block at the end of the lifetime.
    pub fn block(&self, block: BlockId, units: &[Units]) -> BlockFigures {
        BlockFigures::new(&self.redundancy(block, units), self.study.mission.lifetime)
    }

    /// The part of [`Self::block`] that needs no chain.
    pub fn faults(&self, block: BlockId, units: &[Units]) -> BlockFaults {
        BlockFaults::new(&self.redundancy(block, units), self.study.mission.lifetime)
    }

    /// Every figure of a design, and its verdict.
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
        self.assemble(design, blocks.clone(), network.clone(), Mttf::All)
    }

    /// As [`Self::evaluate`], from the design's block and network figures.
    pub fn assemble(
        &self,
        design: &Design,
        blocks: Vec<BlockFigures>,
        network: Option<NetworkFigures>,
        mttf: Mttf,
    ) -> Evaluation {
        let study = self.study;
        let route_risk = network.as_ref().map_or(0.0, |network| network.risk);
        let figures = |function| self.function(function, design, &blocks, route_risk, mttf);
        let all = 0..study.functions.len();
        let functions: Vec<FunctionFigures> =
            if mttf != Mttf::Skipped && blocks.len() > WORTH_THREADS {
                all.into_par_iter().map(figures).collect()
            } else {
                all.map(figures).collect()
            };
        let risk = study.risk_functions().iter().map(|&f| functions[f].risk).fold(0.0, f64::max);
        let mut evaluation = Evaluation {
            design: design.clone(),
            cost: Cost::of_design(study, design),
            uses: cost::uses(study, design),
            blocks,
            functions,
            network,
            risk,
            checks: Vec::new(),
        };
        let check = |own: &Requirement| own.check(evaluation.attained(own.target));
        evaluation.checks = self.requirements.iter().map(check).collect();
        evaluation
    }

    /// The figures of one function. `route_risk` is what the routes add if it needs the network.
    pub fn function(
        &self,
        function: usize,
        design: &Design,
        blocks: &[BlockFigures],
        route_risk: f64,
        wanted: Mttf,
    ) -> FunctionFigures {
        let Function { safe_state, targets, .. } = &self.study.functions[function];
        let Compiled { structure, roles, needs_network } = &self.functions[function];
        let outcomes_for = |measure| -> Vec<Outcome> {
            structure.blocks().iter().map(|&block| blocks[block].outcome_for(measure)).collect()
        };
        let (outcomes, scratch) = (outcomes_for(Measure::Down), &mut Vec::new());
        let danger = Measure::danger(*safe_state);
        let exposed = safe_state.then(|| outcomes_for(danger));
        let of_block = |at: usize| blocks[structure.blocks()[at]].hazard(danger);
        let hazard =
            structure.hazard(exposed.as_ref().unwrap_or(&outcomes), danger, of_block, scratch);
        let pmhf = hazard / self.study.mission.lifetime.0;
        let members = structure.blocks().iter().zip(roles);
        let faults = members.fold(Faults::default(), |sum, (&block, &role)| {
            sum + blocks[block].faults.in_role(role)
        });
        let wants_mttf =
            wanted == Mttf::All || (wanted == Mttf::Targeted && targets.mttf.is_some());
        FunctionFigures {
            outcome: structure.outcome(&outcomes, scratch),
            mttf: wants_mttf.then(|| self.mttf(function, design)),
            pmhf,
            faults,
            risk: pmhf + if *needs_network { route_risk } else { 0.0 },
            asil: attained_asil(pmhf, faults, self.study.asil_metrics),
        }
    }

    pub fn mttf(&self, function: usize, design: &Design) -> Hours {
        mttf(&self.functions[function].structure, &self.lives(function, design))
    }

    /// A function's outcome at each of `times`.
    pub fn over_time(&self, function: usize, design: &Design, times: &[Hours]) -> Vec<Outcome> {
        let lives = self.lives(function, design);
        let at = |&t: &Hours| {
            let outcomes: Vec<Outcome> = lives.iter().map(|life| life.at(t)).collect();
            self.functions[function].structure.outcome(&outcomes, &mut Vec::new())
        };
        times.iter().map(at).collect()
    }

    fn lives(&self, function: usize, design: &Design) -> Vec<Life> {
        let blocks = self.functions[function].structure.blocks();
        blocks.iter().map(|&block| self.life(block, &design.blocks[block])).collect()
    }

    /// A block of mixed units has a state for each way in which they can fail.
    fn check_size(&self, block: &Block) -> Result<()> {
        let rate = |&variant: &Variant| self.hazard(variant).mean_rate(self.study.mission.lifetime);
        if let Some(&variant) =
            block.candidates.iter().find(|v| rate(v).0.is_nan() || rate(v).0 > 1e30)
        {
            let part = self.study.part(variant);
            let cause = format!("the failure rate of `{}` is too large to work with", part.name);
            let remedy = "Check its rate, its temperature and its activation energy.";
            return Err(Diagnostic::new(cause, remedy).at(&part.place).into());
        }
        let (most, kinds) = (block.count.max, block.candidates.len().min(block.count.max as usize));
        let plain = |&variant: &Variant| {
            let lookup = |_| (self.study.part(variant), self.hazard(variant));
            Redundancy::new(block, &[Units { variant, count: most }], lookup, false).is_plain()
        };
        if !block.mix || most == block.need || block.candidates.iter().all(plain) {
            return Ok(());
        }
        let spread = |kind: usize| f64::from((most + kind as u32) / kinds as u32 + 1);
        if (0..kinds).map(spread).product::<f64>() <= MOST_STATES {
            return Ok(());
        }
        let cause = format!("a mix in `{}` can have more than {MOST_STATES} states", block.name);
        let remedy = "Lower its `count`, or name fewer parts or grades.";
        Err(Diagnostic::new(cause, remedy).at(&block.place).into())
    }
}

fn compile(study: &Study, index: usize) -> Result<Compiled> {
    let function = &study.functions[index];
    let structure = Structure::new(&function.needs).map_err(|_| {
        let cause = format!("`{}` shares too many blocks to be evaluated exactly", function.name);
        let remedy = "List the gates that share blocks next to each other, or split the function.";
        Diagnostic::new(cause, remedy).at(&function.place)
    })?;
    // The survival of a nested gate is held as a float, and a target must stay well within that.
    let is_beyond = |own: Requirement| {
        matches!(own.target.figure(), Some((_, Figure::Pmhf | Figure::Risk)))
            && own.limit * study.mission.lifetime.0 > -TINY.ln()
    };
    if Requirement::of_function(study, index).any(is_beyond) && function.needs.is_nested() {
        let cause = format!("a target of `{}` allows it to fail with certainty", function.name);
        return Err(Diagnostic::new(cause, "Check the target's unit, or remove it.")
            .at(&function.place)
            .into());
    }
    let roles =
        structure.effects().into_iter().map(|e| Role::new(e, function.safe_state)).collect();
    let needs_network = (study.network.as_ref())
        .is_some_and(|network| structure.blocks().binary_search(&network.block).is_ok());
    Ok(Compiled { structure, roles, needs_network })
}
