//! What a study was understood to say.

use super::message::{Message, Severity};
use crate::study::{Block, Decision, Study};
use indexmap::{IndexMap, IndexSet};
use schemars::JsonSchema;
use serde::Serialize;

/// A study that has no errors: the result of `bywire check`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Summary {
    /// The study's name.
    pub name: String,
    /// The operating time.
    pub lifetime_h: f64,
    /// What each block leaves to choose. The network, if there is one, is the last.
    pub blocks: Vec<BlockChoices>,
    /// What each decision leaves to choose.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub decisions: Vec<DecisionChoices>,
    /// The functions' names.
    pub functions: Vec<String>,
    /// The routes' names.
    pub routes: Vec<String>,
    /// Likely slips, and keys that have no effect.
    pub warnings: Vec<Message>,
}

/// The choices of one block.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct BlockChoices {
    /// The block's name.
    pub name: String,
    /// The parts or buses to choose from.
    pub parts: Vec<String>,
    /// The grades to choose from.
    pub grades: Vec<String>,
    /// The fewest units.
    pub min_count: u32,
    /// The most units.
    pub max_count: u32,
    /// How many must work.
    pub need: u32,
}

/// The choices of one decision.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct DecisionChoices {
    /// The decision's name.
    pub name: String,
    /// The labels to choose from; one, if it is fixed.
    pub labels: Vec<String>,
    /// For a task, what it takes of its host.
    pub uses: IndexMap<String, f64>,
}

impl Summary {
    pub(crate) fn of(study: &Study) -> Self {
        let warnings = study.warnings.iter().filter(|warning| !warning.is_note());
        Self {
            name: study.name.clone(),
            lifetime_h: study.mission.lifetime.0,
            blocks: study.blocks.iter().map(|block| BlockChoices::of(study, block)).collect(),
            decisions: study
                .decisions
                .iter()
                .map(|decision| DecisionChoices::of(study, decision))
                .collect(),
            functions: study.functions.iter().map(|function| function.name.clone()).collect(),
            routes: study.routes.iter().map(|route| route.name.clone()).collect(),
            warnings: warnings.map(|warning| Message::new(Severity::Warning, warning)).collect(),
        }
    }
}

impl BlockChoices {
    fn of(study: &Study, block: &Block) -> Self {
        let candidates = || block.candidates.iter().copied();
        let parts: IndexSet<_> = candidates().map(|one| &study.part(one).name).collect();
        let grades: IndexSet<_> =
            study.offered(block).into_iter().flat_map(|one| &study.grade(one).name).collect();
        Self {
            name: block.name.clone(),
            parts: parts.into_iter().cloned().collect(),
            grades: grades.into_iter().cloned().collect(),
            min_count: block.count.min,
            max_count: block.count.max,
            need: block.need,
        }
    }
}

impl DecisionChoices {
    fn of(study: &Study, decision: &Decision) -> Self {
        let uses = study.loads.iter().zip(&decision.uses).filter(|entry| *entry.1 > 0.0);
        Self {
            name: decision.name.clone(),
            labels: decision.open_labels().map(|label| decision.labels[label].clone()).collect(),
            uses: uses.map(|(load, &amount)| (load.name.clone(), amount)).collect(),
        }
    }
}
