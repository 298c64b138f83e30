//! The plain study that is left once the decisions are made.

use crate::diagnostic::{Diagnostic, Result};
use crate::reliability::metrics::Role;
use crate::reliability::{Gate, Structure, may_be_violated};
use crate::study::{BlockId, Choices, State, Study};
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
    pub needs: Gate,
    pub structure: Structure,
    /// In the order of the structure's blocks.
    pub roles: Vec<Role>,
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
        let function = &study.functions[function];
        let may_be_violated = |block| may_be_violated(study, block);
        let structure = Structure::new(&needs, may_be_violated).map_err(|_| {
            let name = &function.name;
            let cause = format!("`{name}` shares too many blocks to be evaluated exactly");
            let remedy =
                "List the gates that share blocks next to each other, or split the function.";
            Diagnostic::new(cause, remedy).at(&function.place)
        })?;
        let roles =
            structure.effects().into_iter().map(|e| Role::new(e, function.safe_state)).collect();
        let needs_network = (study.network.as_ref())
            .is_some_and(|network| structure.blocks().binary_search(&network.block).is_ok());
        Ok(Self { needs, structure, roles, needs_network, backing: OnceLock::new() })
    }

    /// In the order of the structure's blocks.
    pub fn backing(&self) -> &[Backing] {
        self.backing.get_or_init(|| {
            let (structure, mut backing) = (&self.structure, Vec::new());
            for ([if_lost, _], partners) in
                structure.effects().into_iter().zip(structure.partners())
            {
                let partners = partners.into_iter().map(|at| structure.blocks()[at]);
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
