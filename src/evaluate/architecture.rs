//! The plain study that is left once the decisions are made.

use crate::diagnostic::{Diagnostic, Result};
use crate::reliability::metrics::Role;
use crate::reliability::{
    BlockFigures, Gate, Measure, Nodes, Outcome, Repaired, Structure, independent_parts,
    may_be_violated,
};
use crate::study::{BlockId, Choices, State, Study};
use std::borrow::Cow;
use std::sync::OnceLock;

#[derive(Debug)]
pub struct Architecture {
    pub choices: Choices,
    /// For each block.
    pub is_present: Vec<bool>,
    pub functions: Vec<Compiled>,
    /// For each group under `apart`, the blocks that its decisions have in common.
    pub clashes: Vec<Vec<BlockId>>,
}

/// A function's gates, and what each of its blocks is to it.
#[derive(Debug)]
pub struct Compiled {
    /// As the study states it.
    pub needs: Gate,
    /// The same with the causes across its blocks, which its figures are those of.
    pub gate: Gate,
    /// Its blocks are its members, and after those the causes.
    pub structure: Structure,
    /// For each member.
    pub roles: Vec<Role>,
    /// For each independent part of the gate that has a block which is repaired while others do its job.
    /// Empty if none has.
    pub repaired: Vec<Option<Repaired>>,
    pub needs_network: bool,
    backing: OnceLock<Vec<Backing>>,
}

/// `None` for a block whose loss alone takes the function down. Otherwise each block whose loss does
/// so together with its own.
pub type Backing = Option<Vec<BlockId>>;

impl Architecture {
    /// `choices` leave no decision open.
    pub fn new(study: &Study, choices: &Choices) -> Result<Self> {
        let makeup = study.makeup(choices);
        let functions = (0..study.functions.len())
            .map(|f| Compiled::new(study, f, Gate::of(study, f, choices)));
        Ok(Self {
            is_present: makeup.is_present,
            functions: functions.collect::<Result<_>>()?,
            clashes: (0..study.apart.len()).map(|group| study.clashes(group, choices)).collect(),
            choices: makeup.choices,
        })
    }
}

impl Compiled {
    /// Fails if the gates are beyond what can be evaluated exactly.
    pub fn new(study: &Study, function: usize, needs: Gate) -> Result<Self> {
        let compiled = Self::over(study, function, needs.with_causes(study))?;
        Ok(Self { needs, ..compiled })
    }

    /// The same for a gate that has its causes already.
    pub fn over(study: &Study, function: usize, gate: Gate) -> Result<Self> {
        let function = &study.functions[function];
        let too_entangled = |_| {
            let cause =
                format!("`{}` shares too many blocks to be evaluated exactly", function.name);
            let remedy =
                "List the gates that share blocks next to each other, or split the function.";
            Diagnostic::new(cause, remedy).at(&function.place)
        };
        let may_be_violated = |block| may_be_violated(study, block);
        // No coverage keeps a design fault from violating a block.
        let structure =
            Structure::new(&gate, |block| function.has_levels || may_be_violated(block))
                .map_err(too_entangled)?;
        let (blocks, all_effects) = (structure.blocks(), structure.effects());
        let effects = |block: BlockId| all_effects[blocks.partition_point(|&other| other < block)];

        let is_repaired = |block: &BlockId| {
            study.blocks.get(*block).is_some_and(|block| block.repair.is_some())
                && effects(*block)[0] == State::Up
        };
        let mut repaired = Vec::new();
        if !function.safe_state && blocks.iter().any(is_repaired) {
            for part in independent_parts(&gate) {
                let is_such = part.blocks().iter().any(is_repaired);
                repaired.push(
                    is_such
                        .then(|| Repaired::new(&part, effects, may_be_violated))
                        .transpose()
                        .map_err(too_entangled)?,
                );
            }
        }

        let members = blocks.iter().take_while(|&&block| block < study.blocks.len());
        let roles = members.map(|&block| Role::new(effects(block), function.safe_state)).collect();
        let needs_network = study
            .network
            .as_ref()
            .is_some_and(|network| blocks.binary_search(&network.block).is_ok());
        Ok(Self {
            needs: gate.clone(),
            gate,
            structure,
            roles,
            repaired,
            needs_network,
            backing: OnceLock::new(),
        })
    }

    /// The causes across its blocks.
    pub fn causes(&self) -> &[BlockId] {
        &self.structure.blocks()[self.roles.len()..]
    }

    /// The place of a member or a cause among the structure's blocks.
    pub fn position(&self, block: BlockId) -> usize {
        self.structure.blocks().partition_point(|&other| other < block)
    }

    /// Whether it fails if these blocks are in these states, and all others up.
    pub fn is_failed_by(&self, states: &[(BlockId, State)], measure: Measure) -> bool {
        let mut outcomes = vec![Outcome::UP; self.structure.blocks().len()];
        for &(block, state) in states.iter().filter(|&&(block, _)| self.has(block)) {
            outcomes[self.position(block)] = Outcome::certain(state);
        }
        !states.is_empty()
            && self.structure.outcome(&outcomes, &mut Vec::new()).failure(measure).value() > 0.5
    }

    /// The cumulative hazard of failing, from the figures of the structure's blocks.
    pub fn hazard(&self, blocks: &[Cow<BlockFigures>], measure: Measure, nodes: Nodes) -> f64 {
        let outcomes = Vec::from_iter(blocks.iter().map(|block| block.outcome_for(measure)));
        let mut hazards = self.structure.hazards(
            &outcomes,
            measure,
            |at| blocks[at].hazard(measure),
            &mut Vec::new(),
        );
        for (hazard, repaired) in hazards.iter_mut().zip(&self.repaired) {
            if let Some(repaired) = repaired {
                *hazard = repaired.hazard(nodes.count(), |block| &*blocks[self.position(block)]);
            }
        }
        hazards.into_iter().fold(0.0, |sum, hazard| sum + hazard)
    }

    /// Each block's outcome at the end of the lifetime. Where others do its job, its warned losses are repaired.
    pub fn outcomes_at_end(&self, blocks: &[Cow<BlockFigures>], measure: Measure) -> Vec<Outcome> {
        let mut outcomes = Vec::from_iter(blocks.iter().map(|block| block.outcome_for(measure)));
        for (block, _) in self.repaired.iter().flatten().flat_map(|part| part.sums(0)).flatten() {
            let at = self.position(block);
            outcomes[at] = blocks[at].repaired_outcome();
        }
        outcomes
    }

    /// With repair across blocks, it counts as down if it has been down at any time.
    pub fn outcome(&self, blocks: &[Cow<BlockFigures>], nodes: Nodes) -> Outcome {
        let outcomes = Vec::from_iter(blocks.iter().map(|block| block.outcome));
        let plain = self.structure.outcome(&outcomes, &mut Vec::new());
        if self.repaired.is_empty() {
            return plain;
        }
        let down = self.hazard(blocks, Measure::Down, nodes);
        Outcome::of_hazards(down, plain.hazard(Measure::Violated).min(down).min(f64::MAX))
    }

    /// In the order of the structure's blocks.
    pub fn backing(&self) -> &[Backing] {
        self.backing.get_or_init(|| {
            let (structure, mut backing) = (&self.structure, Vec::new());
            for ([if_lost, _], partners) in
                structure.effects().into_iter().zip(structure.partners())
            {
                let members = partners.into_iter().filter(|&at| at < self.roles.len());
                let partners = members.map(|at| structure.blocks()[at]);
                backing.push((if_lost == State::Up).then(|| partners.collect()));
            }
            backing
        })
    }

    pub fn members(&self) -> impl Iterator<Item = (BlockId, Role)> {
        self.structure.blocks().iter().copied().zip(self.roles.iter().copied())
    }

    pub fn has(&self, block: BlockId) -> bool {
        self.structure.blocks().binary_search(&block).is_ok()
    }
}
