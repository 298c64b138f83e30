//! A whole study.

use super::block::{Block, BlockId, Count};
use super::causes::CommonCause;
use super::decisions::{Apart, Decision};
use super::design::Units;
use super::function::{AsilMetrics, Function};
use super::gates::{GateId, StatedGate};
use super::mission::Mission;
use super::network::Network;
use super::overrides::Origin;
use super::part::{Grade, Part, Rigour, Variant, graded_name};
use super::route::Route;
use crate::diagnostic::{Diagnostic, Mend};
use std::path::PathBuf;

/// A system to design: its parts, blocks, network, routes and targets, read and checked.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Study {
    pub(crate) name: String,
    pub(crate) description: Option<String>,
    pub(crate) author: Option<String>,
    pub(crate) revision: Option<String>,
    /// Only a label.
    pub(crate) currency: Option<String>,
    /// Parts and buses: those defined in the study, and those that it takes from catalogs.
    pub(crate) parts: Vec<Part>,
    pub(crate) mission: Mission,
    /// Those that a design must meet its targets in as well, by name.
    pub(crate) missions: Vec<(String, Mission)>,
    /// The number of cars.
    pub(crate) volume: Option<u32>,
    /// Of one failure.
    pub(crate) warranty_cost: f64,
    /// The network, if there is one, is the last of them.
    pub(crate) blocks: Vec<Block>,
    pub(crate) common_causes: Vec<CommonCause>,
    pub(crate) network: Option<Network>,
    pub(crate) routes: Vec<Route>,
    pub(crate) functions: Vec<Function>,
    pub(crate) gates: Vec<StatedGate>,
    /// Those with a name, in the order of the file.
    pub(crate) named_gates: Vec<GateId>,
    pub(crate) decisions: Vec<Decision>,
    /// What tasks take and hosts offer. A limit is the share of its offer that a host may have taken.
    pub(crate) loads: Vec<Resource>,
    pub(crate) apart: Vec<Apart>,
    pub(crate) asil_metrics: AsilMetrics,
    pub(crate) cost_limit: Option<f64>,
    pub(crate) resources: Vec<Resource>,
    pub(crate) objective: Objective,
    /// What reading the study gave cause to warn of.
    pub(crate) warnings: Vec<Diagnostic>,
    /// Every file that was read, which no output may overwrite.
    pub(crate) files: Vec<PathBuf>,
    /// The same, as results name them.
    pub(crate) inputs: Vec<super::Input>,
    /// `None` for a table of parts.
    pub(crate) origin: Option<std::sync::Arc<Origin>>,
}

/// Something that units use up, such as weight.
#[derive(Debug, Clone, PartialEq)]
pub struct Resource {
    pub name: String,
    pub limit: Option<f64>,
}

/// What the search lowers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Objective {
    Cost,
    Risk,
}

impl Study {
    pub(crate) fn part(&self, variant: Variant) -> &Part {
        &self.parts[variant.part]
    }

    pub(crate) fn grade(&self, variant: Variant) -> &Grade {
        &self.parts[variant.part].grades[variant.grade]
    }

    /// `mission`, and then each of `missions`. A mission's number is its place among these.
    pub(crate) fn all_missions(&self) -> impl Iterator<Item = &Mission> {
        [&self.mission].into_iter().chain(self.missions.iter().map(|(_, mission)| mission))
    }

    pub(crate) fn mission_at(&self, number: usize) -> &Mission {
        number.checked_sub(1).map_or(&self.mission, |at| &self.missions[at].1)
    }

    /// `None` for `mission` itself.
    pub(crate) fn mission_name(&self, number: usize) -> Option<&str> {
        Some(&self.missions[number.checked_sub(1)?].0)
    }

    /// What a part was developed to in one of its grades.
    pub(crate) fn rigour(&self, variant: Variant) -> Option<Rigour> {
        self.grade(variant).asil.or(self.part(variant).asil)
    }

    /// Whether anything says what it was developed to.
    pub(crate) fn states_a_level(&self) -> bool {
        let states = |part: &Part| {
            part.asil.is_some()
                || part.grades.iter().any(|grade| grade.asil.is_some())
                || part.mechanisms().iter().any(|mechanism| mechanism.asil.is_some())
        };
        self.parts.iter().any(states) || self.decisions.iter().any(|task| task.asil.is_some())
    }

    /// The block whose design `block` shares; itself, without `same_as`.
    pub(crate) fn leader(&self, block: BlockId) -> BlockId {
        self.blocks[block].same_as.unwrap_or(block)
    }

    /// `ecu-core (S)`, or the name alone for a part sold in one grade.
    pub(crate) fn variant_name(&self, variant: Variant) -> String {
        graded_name(&self.part(variant).name, self.grade(variant).name.as_deref())
    }

    /// `2 x ecu-core (S) + 1 x ecu-core (B)`
    pub(crate) fn units_name(&self, units: &[Units]) -> String {
        let each = units
            .iter()
            .map(|units| format!("{} x {}", units.count, self.variant_name(units.variant)));
        each.collect::<Vec<_>>().join(" + ")
    }

    /// How many units of `variant` a block may have. A bus sets its own number of channels.
    pub(crate) fn count(&self, block: &Block, variant: Variant) -> Count {
        self.part(variant).bus.as_ref().map_or(block.count, |bus| bus.channels)
    }

    /// Whether the part is written in the study's own file, and not in a catalog.
    pub(crate) fn defines(&self, part: &Part) -> bool {
        part.place.pointer.is_some() && part.place.file == self.mission.place.file
    }

    /// What gives a part these keys in this study. A catalog, which other studies share, stays as it is.
    pub(crate) fn amending(&self, part: &Part, keys: serde_json::Value) -> Mend {
        match self.defines(part) {
            true => Mend::add(&part.place, keys),
            false => Mend::add(
                &self.mission.place.top(),
                serde_json::json!({"amend": {&part.name: keys}}),
            ),
        }
    }

    /// The functions whose highest risk is a design's risk: those with a target on it, else all.
    pub(crate) fn risk_functions(&self) -> Vec<usize> {
        let all = 0..self.functions.len();
        let rated: Vec<usize> =
            all.clone().filter(|&f| self.functions[f].targets.bound_risk()).collect();
        if rated.is_empty() { all.collect() } else { rated }
    }
}
