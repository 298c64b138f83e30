//! Results side by side. They go by names, so they may come from different studies.

use super::design::{NetworkDesign, Units};
use super::evaluation::{Cost, Evaluation, FunctionFigures, RouteFigures};
use crate::study::graded_name;
use crate::units::tolerance::equal;
use indexmap::{IndexMap, IndexSet};
use schemars::JsonSchema;
use serde::Serialize;

/// The result of `bywire diff`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Comparison {
    /// The one that is compared with.
    pub first: Side,
    /// The next.
    pub second: Side,
    /// Any after those two.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub others: Vec<Side>,
    /// Every entry of any, section by section.
    pub entries: Vec<Difference>,
}

/// One of the results.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Side {
    /// Its name.
    pub file: String,
    /// Its verdict.
    pub meets_targets: bool,
}

/// One entry of all the results.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Difference {
    /// What kind of thing it is about.
    pub section: Section,
    /// Which one.
    pub of: String,
    /// Its key in a result.
    pub figure: String,
    /// `None` if the first result lacks it.
    pub first: Option<Entry>,
    /// `None` if the second does.
    pub second: Option<Entry>,
    /// Likewise for each further result.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub others: Vec<Option<Entry>>,
    /// Whether any differs from the first. Rounding is no change.
    pub changed: bool,
    /// The second less the first, if both are numbers.
    pub difference: Option<f64>,
}

/// The part of a result that an entry belongs to.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, JsonSchema,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Section {
    /// The units of a block.
    #[default]
    Block,
    /// A figure of the whole design.
    Design,
    /// A figure of a function.
    Function,
    /// A figure of a route.
    Route,
    /// A target's limit or verdict.
    Target,
    /// The label of a decision.
    Decision,
}

/// A value in a result.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Entry {
    /// A figure.
    Number(f64),
    /// Units, a level or a verdict.
    Text(String),
}

impl Comparison {
    /// Compares two results, each with its name.
    pub fn new(first: (&str, &Evaluation), second: (&str, &Evaluation)) -> Self {
        Self::of_several(first, second, &[])
    }

    /// The same for any number of them.
    pub fn of_several(
        first: (&str, &Evaluation),
        second: (&str, &Evaluation),
        others: &[(&str, &Evaluation)],
    ) -> Self {
        let all =
            Vec::from_iter([first, second].iter().chain(others).map(|entry| entries(entry.1)));
        let keys: IndexSet<&Key> = all.iter().flat_map(IndexMap::keys).collect();
        let difference = |key @ (section, of, figure): &Key| {
            let mut values = all.iter().map(|entries| entries.get(key).cloned());
            let (first, second) = (values.next().flatten(), values.next().flatten());
            let (section, of, figure, others) =
                (*section, of.clone(), figure.clone(), values.collect());
            let mut difference =
                Difference { section, of, figure, first, second, others, ..Default::default() };
            let changed =
                difference.values().any(|value| match (difference.first.as_ref(), value) {
                    (Some(&Entry::Number(first)), Some(&Entry::Number(other))) => {
                        !equal(first, other)
                    }
                    (first, other) => first != other,
                });
            difference.changed = changed;
            difference.difference = difference.numbers().map(|(first, second)| second - first);
            difference
        };
        let mut entries: Vec<Difference> = keys.into_iter().map(difference).collect();
        entries.sort_by_key(|entry| (entry.section != Section::Decision, entry.section));
        let side = |(file, evaluated): (&str, &Evaluation)| Side {
            file: file.into(),
            meets_targets: evaluated.meets_targets,
        };
        Self {
            first: side(first),
            second: side(second),
            others: others.iter().copied().map(side).collect(),
            entries,
        }
    }

    /// All the results, in their order.
    pub fn sides(&self) -> impl Iterator<Item = &Side> {
        [&self.first, &self.second].into_iter().chain(&self.others)
    }
}

impl Difference {
    /// What each result has, in their order.
    pub fn values(&self) -> impl Iterator<Item = Option<&Entry>> {
        [&self.first, &self.second].into_iter().chain(&self.others).map(Option::as_ref)
    }

    pub(crate) fn numbers(&self) -> Option<(f64, f64)> {
        match (self.first.as_ref()?, self.second.as_ref()?) {
            (&Entry::Number(first), &Entry::Number(second)) => Some((first, second)),
            _ => None,
        }
    }
}

type Key = (Section, String, String);

fn entries(result: &Evaluation) -> IndexMap<Key, Entry> {
    use Entry::{Number, Text};
    let mut entries = IndexMap::new();
    let mut add = |section, of: &str, figure: &str, entry| {
        entries.insert((section, of.into(), figure.into()), entry);
    };
    for (name, label) in &result.design.choices {
        add(Section::Decision, name, "label", Text(label.clone()));
    }
    for (name, units) in &result.design.blocks {
        // In an order that does not depend on the study's.
        let mut units = Vec::from_iter(units);
        units.sort_by_key(|units| (&units.part, &units.grade));
        let [only] = units[..] else {
            add(Section::Block, name, "units", Text(Units::sum(units)));
            continue;
        };
        // One kind of assembly is compared piece by piece.
        add(
            Section::Block,
            name,
            "units",
            Text(format!("{} x {}", only.count, graded_name(&only.part, only.grade.as_deref()))),
        );
        for (item, filling) in &only.items {
            add(
                Section::Block,
                name,
                &format!("items.{item}"),
                Text(graded_name(&filling.part, filling.grade.as_deref())),
            );
        }
        for mechanism in only.mechanisms.iter().flatten() {
            add(Section::Block, name, &format!("mechanisms.{mechanism}"), Text("fitted".into()));
        }
    }
    if let Some(NetworkDesign { bus, channels, cycle_ms }) = &result.design.network {
        add(
            Section::Block,
            "network",
            "units",
            Text(format!("{channels} x {bus} at {cycle_ms} ms")),
        );
    }
    let Cost { total, base, quality, redundancy, development, warranty } = result.cost;
    for (figure, cost) in [
        ("cost", total),
        ("cost.base", base),
        ("cost.quality", quality),
        ("cost.redundancy", redundancy),
        ("cost.development", development),
        ("cost.warranty", warranty),
    ] {
        add(Section::Design, "design", figure, Number(cost));
    }
    for (resource, &used) in &result.uses {
        add(Section::Design, "design", &format!("uses.{resource}"), Number(used));
    }
    add(Section::Design, "design", "failures_per_car", Number(result.failures_per_car));
    add(Section::Design, "design", "asil", Text(result.asil.to_string()));
    add(Section::Design, "design", "risk_per_h", Number(result.risk_per_h));
    // The names come from the fields, which are all listed, so that a new one cannot be missed.
    macro_rules! add_fields {
        ($section:expr, $of:expr, $($field:ident),*) => {
            $(add($section, $of, stringify!($field), Number($field));)*
        };
    }
    for (name, &figures) in &result.functions {
        let FunctionFigures {
            asil,
            pmhf_per_h,
            risk_per_h,
            spfm,
            lfm,
            unreliability,
            mttf_h,
            transient_spfm,
            combined_spfm: _,
            capability,
            emergency_operation_h: _,
            mttf_is_at_least: _,
            fault_classes: _,
            pmhf_split: _,
            reliability: _,
        } = figures;
        add(Section::Function, name, "asil", Text(asil.to_string()));
        add_fields!(
            Section::Function,
            name,
            pmhf_per_h,
            risk_per_h,
            spfm,
            lfm,
            unreliability,
            mttf_h
        );
        if let Some(capability) = capability {
            add(Section::Function, name, "capability", Text(capability.to_string()));
        }
        if let Some(transient_spfm) = transient_spfm {
            add_fields!(Section::Function, name, transient_spfm);
        }
    }
    for (mission, figures) in &result.missions {
        for (name, figures) in &figures.functions {
            add(
                Section::Function,
                name,
                &format!("missions.{mission}.pmhf_per_h"),
                Number(figures.pmhf_per_h),
            );
        }
    }
    for (name, &figures) in &result.routes {
        let RouteFigures { failure_probability, failure_probability_degraded } = figures;
        add_fields!(Section::Route, name, failure_probability, failure_probability_degraded);
    }
    for check in &result.targets {
        add(Section::Target, &check.of, &format!("{}.limit", check.figure), Number(check.limit));
        add(
            Section::Target,
            &check.of,
            &check.figure,
            Text(if check.met { "met" } else { "missed" }.into()),
        );
    }
    entries
}
