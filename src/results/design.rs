//! A design by names, which can be saved, read, changed or built in code.

use crate::study::{self, Study, graded_name};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::fmt;

/// An answer to each choice of a study. It reads and writes as the `design` of a JSON result.
///
/// ```
/// use bywire::{Design, Units};
///
/// let design = Design::default()
///     .with_block("ecu", [Units::new(2, "core").graded("S")])
///     .with_network("flexray-shielded", 2, 5.0);
/// assert_eq!(design.blocks["ecu"][0].to_string(), "2 x core (S)");
/// ```
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Design {
    /// The units of each block that is there, by its name.
    pub blocks: IndexMap<String, Vec<Units>>,
    /// The label of each decision that is made, by its name.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub choices: IndexMap<String, String>,
    /// Present if the study has a network.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub network: Option<NetworkDesign>,
}

/// Identical units of a block.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Units {
    /// The part's name.
    pub part: String,
    /// `None` for a part sold in one grade.
    pub grade: Option<String>,
    /// How many.
    pub count: u32,
    /// For an assembly, what fills each item, in the study's order.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub items: IndexMap<String, Item>,
    /// For an assembly, the mechanisms that are fitted, in the study's order.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mechanisms: Option<Vec<String>>,
}

/// The part that fills an item of an assembly.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Item {
    /// The part's name.
    pub part: String,
    /// `None` for a part sold in one grade.
    pub grade: Option<String>,
}

/// The bus and its timing.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct NetworkDesign {
    /// The bus's name.
    pub bus: String,
    /// How many channels it has.
    pub channels: u32,
    /// The TDMA cycle, or the period of a CAN bus's control frame.
    pub cycle_ms: f64,
}

impl Design {
    /// Sets the units of one block.
    #[must_use]
    pub fn with_block(mut self, name: &str, units: impl IntoIterator<Item = Units>) -> Self {
        self.blocks.insert(name.into(), Vec::from_iter(units));
        self
    }

    /// Sets the label of one decision.
    #[must_use]
    pub fn with_choice(mut self, decision: &str, label: &str) -> Self {
        self.choices.insert(decision.into(), label.into());
        self
    }

    /// Sets the bus, its number of channels and its cycle.
    #[must_use]
    pub fn with_network(self, bus: &str, channels: u32, cycle_ms: f64) -> Self {
        Self { network: Some(NetworkDesign { bus: bus.into(), channels, cycle_ms }), ..self }
    }

    /// The units of a block, or the channels of `network`. Empty if it is not there.
    pub(crate) fn units(&self, block: &str) -> Vec<Units> {
        match (self.blocks.get(block), &self.network) {
            (Some(units), _) => units.clone(),
            (None, Some(network)) if block == "network" => {
                vec![Units::new(network.channels, &network.bus)]
            }
            (None, _) => Vec::new(),
        }
    }

    pub(crate) fn of(study: &Study, design: &study::Design) -> Self {
        let network = study.network.as_ref().map(|network| network.block);
        let blocks = design.present().filter(|entry| Some(entry.0) != network);
        let blocks =
            blocks.map(|(b, units)| (study.blocks[b].name.clone(), Units::of(study, units)));
        let choices =
            study.labelled(&design.choices).map(|(name, label)| (name.into(), label.into()));
        let network = network.zip(design.cycle).map(|(block, cycle)| {
            let study::Units { variant, count } = design.blocks[block][0];
            let bus = study.part(variant).name.clone();
            NetworkDesign { bus, channels: count, cycle_ms: cycle.milliseconds() }
        });
        Self { blocks: blocks.collect(), choices: choices.collect(), network }
    }
}

impl Units {
    /// Some units of a part that is sold in one grade.
    pub fn new(count: u32, part: &str) -> Self {
        Self { part: part.into(), grade: None, count, items: IndexMap::new(), mechanisms: None }
    }

    /// The same in a grade.
    #[must_use]
    pub fn graded(self, grade: &str) -> Self {
        Self { grade: Some(grade.into()), ..self }
    }

    /// The same assembly, with a part for one of its items.
    #[must_use]
    pub fn with_item(mut self, item: &str, part: &str, grade: Option<&str>) -> Self {
        self.items.insert(item.into(), Item { part: part.into(), grade: grade.map(Into::into) });
        self
    }

    /// The same assembly, with one more mechanism fitted.
    #[must_use]
    pub fn with_mechanism(mut self, mechanism: &str) -> Self {
        self.mechanisms.get_or_insert_default().push(mechanism.into());
        self
    }

    pub(crate) fn of(study: &Study, units: &[study::Units]) -> Vec<Self> {
        let mut all = Vec::new();
        for &study::Units { variant, count } in units {
            let grade = study.grade(variant).name.clone();
            let mut named = Self { grade, ..Self::new(count, &study.part(variant).name) };
            if let Some((assembly, build)) = study.build(variant) {
                named.mechanisms =
                    Some(assembly.fitted(&build).map(|mechanism| mechanism.name.clone()).collect());
                for (item, piece) in assembly.chosen(&build) {
                    named = named.with_item(
                        &item.name,
                        &study.part(piece).name,
                        study.grade(piece).name.as_deref(),
                    );
                }
            }
            all.push(named);
        }
        all
    }

    /// `2 x ecu-core (S) + 1 x ecu-core (B)`
    pub(crate) fn sum<'a>(units: impl IntoIterator<Item = &'a Self>) -> String {
        units.into_iter().map(Self::to_string).collect::<Vec<_>>().join(" + ")
    }
}

impl fmt::Display for Units {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} x {}", self.count, graded_name(&self.part, self.grade.as_deref()))?;
        let items = self.items.iter().map(|(name, item)| {
            format!("{name}: {}", graded_name(&item.part, item.grade.as_deref()))
        });
        let pieces: Vec<String> = items.chain(self.mechanisms.iter().flatten().cloned()).collect();
        if pieces.is_empty() { Ok(()) } else { write!(f, " [{}]", pieces.join(", ")) }
    }
}
