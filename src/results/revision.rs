//! What changed between two sheets, two BOMs or two studies.

use super::{Comparison, Entry, Input};
use crate::diagnostic::Diagnostic;
use crate::units::tolerance::equal;
use indexmap::{IndexMap, IndexSet};
use schemars::JsonSchema;
use serde::Serialize;

/// The result of `bywire diff` on two revisions of an input.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Revision {
    /// `sheets`, `boms` or `studies`.
    pub of: &'static str,
    /// The files of the old revision.
    pub old: Vec<Input>,
    /// Those of the new one.
    pub new: Vec<Input>,
    /// Whether the new sheet reaches the ASIL that was asked for, or some design meets the new study's targets.
    pub meets_targets: bool,
    /// Those of the whole sheet or board, changed or not. Of studies, the `status` of the search.
    pub figures: Vec<ChangedValue>,
    /// What was removed, then what was changed or added, in the new revision's order.
    pub changes: Vec<Change>,
    /// The old study's best design under both studies. `None` if it has none, or the new one does not offer it.
    pub same_design: Option<Comparison>,
    /// The best design of each study, if both have one.
    pub best_designs: Option<Comparison>,
    /// About either revision.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// One thing that differs.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Change {
    /// Such as `mode`, `component`, `part`, `mechanism` or `block`.
    pub kind: &'static str,
    /// For a mode or a mechanism of a study, whose it is.
    pub part: Option<String>,
    /// What it is called.
    pub name: String,
    /// `added`, `removed` or `changed`.
    pub change: &'static str,
    /// Its values that differ.
    pub values: Vec<ChangedValue>,
    /// What this change alone adds to each figure that it moves. In a study those are the figures of the old
    /// best design. `None` if it cannot be made alone, or was not tried.
    pub effects: Option<IndexMap<String, f64>>,
    /// The mechanisms of a study that take credit for this mode.
    pub claimed_by: Vec<Claim>,
}

/// One value before and after.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ChangedValue {
    /// Its key in a result or a study.
    pub key: String,
    /// `None` if there was none.
    pub old: Option<Entry>,
    /// `None` if there is none.
    pub new: Option<Entry>,
}

/// A mechanism's coverage of a mode.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Claim {
    /// `assembly.mechanism`
    pub mechanism: String,
    /// `covers` or `reveals`.
    pub key: &'static str,
    /// The item that the mode's part fills.
    pub item: String,
    /// Whether it names only the item, and so takes in any mode that is added.
    pub whole_item: bool,
    /// From 0 to 1.
    pub coverage: f64,
}

/// A thing's kind, its part and its name.
pub(crate) type Thing = (&'static str, Option<String>, String);
/// The things of one revision, with their values.
pub(crate) type Inventory = IndexMap<Thing, IndexMap<String, Entry>>;

impl ChangedValue {
    pub(crate) fn differs(&self) -> bool {
        match (&self.old, &self.new) {
            (Some(Entry::Number(old)), Some(Entry::Number(new))) => !equal(*old, *new),
            (old, new) => old != new,
        }
    }

    /// One for each key of either.
    pub(crate) fn all(
        old: Option<&IndexMap<String, Entry>>,
        new: Option<&IndexMap<String, Entry>>,
    ) -> Vec<Self> {
        let keys =
            IndexSet::<&String>::from_iter(old.into_iter().chain(new).flat_map(IndexMap::keys));
        let value = |key: &String| Self {
            key: key.clone(),
            old: old.and_then(|old| old.get(key).cloned()),
            new: new.and_then(|new| new.get(key).cloned()),
        };
        keys.into_iter().map(value).collect()
    }
}

impl Change {
    pub(crate) fn between(old: &Inventory, new: &Inventory) -> Vec<Self> {
        let mut changes = Vec::new();
        for thing in old.keys().filter(|&thing| !new.contains_key(thing)).chain(new.keys()) {
            let mut values = ChangedValue::all(old.get(thing), new.get(thing));
            values.retain(ChangedValue::differs);
            let change = match (old.contains_key(thing), new.contains_key(thing)) {
                (false, _) => "added",
                (_, false) => "removed",
                _ if values.is_empty() => continue,
                _ => "changed",
            };
            let (kind, part, name) = thing.clone();
            changes.push(Self {
                kind,
                part,
                name,
                change,
                values,
                effects: None,
                claimed_by: Vec::new(),
            });
        }
        changes
    }

    pub(crate) fn thing(&self) -> Thing {
        (self.kind, self.part.clone(), self.name.clone())
    }
}
