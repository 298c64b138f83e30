//! How a function's ASIL is shared among its elements, against design faults.

use crate::evaluate;
use crate::evaluate::capability::{self, Element, ElementId, Family, Trusted};
use crate::study::{Asil, Study};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The classes of coupling that an analysis of dependent failures goes through (ISO 26262-9, Annex C).
pub const COUPLING_CLASSES: [&str; 7] = [
    "shared resources",
    "shared input",
    "environmental immunity",
    "systematic coupling",
    "components of one type",
    "communication",
    "unintended interfaces",
];

/// A function's elements, and the sets of them whose independence it relies on.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Allocation {
    /// The function's ASIL target, or else its capability.
    pub goal: Asil,
    /// Each part, mechanism and task whose design fault can have a part in violating the goal.
    pub elements: Vec<Allocated>,
    /// Each minimal set that violates the goal and has an element below the goal's level.
    pub sets: Vec<ElementSet>,
    /// False if there may be more such sets, of over four elements.
    pub sets_complete: bool,
}

/// One element.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Allocated {
    /// A part, `assembly.mechanism`, or a task.
    pub element: String,
    /// The blocks that have it.
    pub blocks: Vec<String>,
    /// `None` for a part that states none, and for a mechanism that is its own.
    pub family: Option<String>,
    /// What it was developed to. A mechanism's is at most what its coverage supports.
    pub level: Asil,
    /// `D`, or below the goal's level `B(D)`.
    pub allocation: String,
    /// The elements that must be independent of it.
    pub relies_on: Vec<String>,
}

/// Elements whose design faults together violate the goal.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ElementSet {
    /// Their names.
    pub elements: Vec<String>,
    /// The sum over their families of the highest level in each, and at most D.
    pub worth: Asil,
}

/// Why a function misses its level against design faults.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Shortfall {
    /// Its name.
    pub function: String,
    /// The weakest set of elements that violates its goal.
    #[serde(flatten)]
    pub set: ElementSet,
    /// The level of an independent partner that would make up for it.
    pub lacking: Asil,
}

impl Shortfall {
    pub(crate) fn of(study: &Study, shortfall: &capability::Shortfall) -> Self {
        let capability::Shortfall { function, ref elements, worth, lacking } = *shortfall;
        let set =
            ElementSet { elements: elements.iter().map(|id| id.name(study)).collect(), worth };
        Self { function: study.functions[function].name.clone(), set, lacking }
    }
}

/// A clause.
impl std::fmt::Display for Shortfall {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { function, set: ElementSet { elements, worth }, lacking } = self;
        let names = crate::units::decimal::listed(elements);
        let faults = if elements.len() == 1 {
            format!("a design fault of {names} alone")
        } else {
            format!("design faults of {names} together")
        };
        write!(
            f,
            "{faults}, worth {worth}, can violate {function}. It would need a checker or a partner of level {lacking} or more, from another family"
        )
    }
}

impl Allocation {
    /// `None` if none of its parts has a level.
    pub(crate) fn of(
        study: &Study,
        evaluation: &evaluate::Evaluation,
        function: usize,
    ) -> Option<Self> {
        let capability = evaluation.functions[function].capability?;
        let goal = study.functions[function].targets.asil.unwrap_or(capability);
        let trusted = Trusted::new(
            study,
            function,
            &evaluation.architecture.functions[function],
            &evaluation.design,
        );
        let mut minimal = trusted.minimal_sets();
        minimal.sets.retain(|set| set.iter().any(|element| element.level < goal));

        let mut elements = Vec::new();
        for Element { id, family, level } in trusted.elements() {
            let with_it = minimal
                .sets
                .iter()
                .filter(|set| level < goal && set.iter().any(|other| other.id == id));
            let partners = std::collections::BTreeSet::<ElementId>::from_iter(
                with_it.flatten().map(|other| other.id),
            );
            if level < goal && partners.is_empty() && minimal.is_complete {
                continue;
            }
            elements.push(Allocated {
                element: id.name(study),
                blocks: trusted
                    .blocks_with(id)
                    .into_iter()
                    .map(|block| study.blocks[block].name.clone())
                    .collect(),
                family: if let Family::Named(name) = family { Some(name.into()) } else { None },
                level,
                allocation: if level < goal {
                    format!("{level}({goal})")
                } else {
                    level.to_string()
                },
                relies_on: partners
                    .into_iter()
                    .filter(|&other| other != id)
                    .map(|other| other.name(study))
                    .collect(),
            });
        }
        let sets = minimal.sets.iter().map(|set| ElementSet::of(study, set)).collect();
        Some(Self { goal, elements, sets, sets_complete: minimal.is_complete })
    }
}

impl ElementSet {
    pub(crate) fn of(study: &Study, set: &[Element]) -> Self {
        Self {
            elements: set.iter().map(|element| element.id.name(study)).collect(),
            worth: capability::worth(set),
        }
    }
}
