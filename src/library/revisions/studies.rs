//! Two studies, compared as they are once resolved, so that a change in a file that they name shows too.

use crate::diagnostic::Result;
use crate::evaluate::Mttf;
use crate::input::resolved;
use crate::library::Options;
use crate::results::{
    Change, ChangedValue, Comparison, Design, Entry, Evaluation, Inventory, Revision, Solution,
};
use crate::study::Study;
use crate::units::tolerance::equal;
use crate::units::{Rate, parse, write};
use indexmap::IndexMap;
use rayon::prelude::*;
use serde_json::{Value, json};

/// Each takes a whole study to be read and evaluated.
const MOST_TRIED: usize = 200;

/// The keys that hold things with names, and what one of those is.
const SECTIONS: [(&str, &str); 8] = [
    ("parts", "part"),
    ("buses", "bus"),
    ("missions", "mission"),
    ("blocks", "block"),
    ("common_causes", "cause"),
    ("routes", "route"),
    ("gates", "gate"),
    ("functions", "function"),
];
/// Likewise within a part.
const WITHIN_PARTS: [(&str, &str); 2] = [("modes", "mode"), ("mechanisms", "mechanism")];

/// Compares two studies, and searches for the best design of each.
pub fn of_studies(old: &Study, new: &Study, options: &Options) -> Result<Revision> {
    let control = options.control();
    let [before, after] = [old, new].map(with_modes_in_fit);
    let mut changes = Change::between(&inventory(&before), &inventory(&after));
    for change in changes.iter_mut().filter(|change| change.kind == "mode") {
        let Some(part) = new.parts.iter().position(|part| Some(&part.name) == change.part.as_ref())
        else {
            continue;
        };
        if let Some(mode) = new.parts[part].modes.iter().find(|mode| mode.name == change.name) {
            change.claimed_by = super::claims(
                new,
                part,
                &mode.name,
                &Vec::from_iter(mode.treatments().map(|treatment| treatment.effect)),
            );
        }
    }

    let (old_search, new_search) =
        (old.searched(options, &control)?.0, new.searched(options, &control)?.0);
    let status = |search: &Solution| Some(Entry::Text(search.status.to_string()));
    let mut same_design = None;
    if let Some(best) = &old_search.best {
        same_design = new
            .evaluate(&best.design)
            .ok()
            .map(|now| Comparison::new(("old", best), ("new", &now)));
        changes.par_iter_mut().take(MOST_TRIED).filter(|_| !control.must_stop()).for_each(
            |change| {
                change.effects = figures_with(&before, &after, change, &best.design)
                    .map(|alone| steps(best, &alone));
            },
        );
    }
    Ok(Revision {
        of: "studies",
        old: old.inputs.clone(),
        new: new.inputs.clone(),
        meets_targets: new_search.best.is_some(),
        figures: vec![ChangedValue {
            key: "status".into(),
            old: status(&old_search),
            new: status(&new_search),
        }],
        changes,
        same_design,
        best_designs: old_search
            .best
            .as_ref()
            .zip(new_search.best.as_ref())
            .map(|(old, new)| Comparison::new(("old", old), ("new", new))),
        warnings: new_search.warnings,
    })
}

/// The resolved study, in which the modes of a part with one fixed rate have a `fit` each. A mode that is
/// added then changes no other.
fn with_modes_in_fit(study: &Study) -> Value {
    let mut written = resolved::value(study);
    for part in written
        .get_mut("parts")
        .and_then(Value::as_object_mut)
        .into_iter()
        .flat_map(|parts| parts.values_mut())
    {
        let is_plain = part["failure"].as_object().is_some_and(|failure| failure.len() == 1)
            && part["modes"].is_object();
        let Some(rate) = part["failure"]["rate"]
            .as_str()
            .filter(|_| is_plain)
            .and_then(|rate| parse::rate(rate).ok())
        else {
            continue;
        };
        remove(part, "failure");
        for mode in part["modes"].as_object_mut().into_iter().flat_map(|modes| modes.values_mut()) {
            let share = remove(mode, "share").as_f64().unwrap_or(0.0);
            mode["fit"] = json!(rate.fit() * share);
        }
    }
    written
}

/// Undoes [`with_modes_in_fit`].
fn with_modes_as_shares(mut written: Value) -> Value {
    for part in written
        .get_mut("parts")
        .and_then(Value::as_object_mut)
        .into_iter()
        .flat_map(|parts| parts.values_mut())
    {
        let Some(modes) = part.get_mut("modes").and_then(Value::as_object_mut) else { continue };
        let whole: f64 = modes.values().filter_map(|mode| mode["fit"].as_f64()).sum();
        if whole > 0.0 {
            for mode in modes.values_mut() {
                mode["share"] = json!(remove(mode, "fit").as_f64().map(|fit| fit / whole));
            }
            part["failure"] = json!({"rate": write::rate(Rate(whole * 1e-9))});
        }
    }
    written
}

fn remove(object: &mut Value, key: &str) -> Value {
    object.as_object_mut().and_then(|entries| entries.shift_remove(key)).unwrap_or_default()
}

fn entries(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

fn inventory(written: &Value) -> Inventory {
    let mut inventory = Inventory::new();
    let mut add = |kind, part: Option<&String>, name: &String, value: &Value| {
        let mut values = IndexMap::new();
        flatten("", value, &mut values);
        inventory.insert((kind, part.cloned(), name.clone()), values);
    };
    for (key, section) in entries(written) {
        let Some(&(_, kind)) = SECTIONS.iter().find(|(name, _)| name == key) else {
            add("setting", None, key, section);
            continue;
        };
        for (name, thing) in entries(section) {
            let mut thing = thing.clone();
            let within = WITHIN_PARTS.map(|(key, inner)| {
                (inner, if kind == "part" { remove(&mut thing, key) } else { Value::Null })
            });
            add(kind, None, name, &thing);
            for (inner, all) in &within {
                entries(all)
                    .for_each(|(inner_name, value)| add(inner, Some(name), inner_name, value));
            }
        }
    }
    inventory
}

/// Keys are joined by dots. A list's entry goes by its `name`, or else by its place.
fn flatten(path: &str, value: &Value, values: &mut IndexMap<String, Entry>) {
    let below = |key: &str| if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") };
    let text = |value: &Value| value.as_str().map_or(value.to_string(), String::from);
    let entry = match value {
        Value::Object(all) => {
            return all.iter().for_each(|(key, inner)| flatten(&below(key), inner, values));
        }
        Value::Array(all) if all.iter().any(|inner| inner.is_object() || inner.is_array()) => {
            return all.iter().enumerate().for_each(|(at, inner)| {
                flatten(&below(&inner.get("name").map_or(at.to_string(), text)), inner, values)
            });
        }
        Value::Array(all) => Entry::Text(Vec::from_iter(all.iter().map(text)).join(", ")),
        other => other.as_f64().map_or_else(|| Entry::Text(text(other)), Entry::Number),
    };
    values.insert(path.into(), entry);
}

/// The design in the old study with one change. `None` if that makes no study, or one that lacks the design.
fn figures_with(
    before: &Value,
    after: &Value,
    change: &Change,
    design: &Design,
) -> Option<Evaluation> {
    let key_of = |all: &[(&'static str, &str)]| {
        all.iter().find(|(_, kind)| *kind == change.kind).map(|&(key, _)| key)
    };
    let path = match &change.part {
        Some(part) => vec!["parts", part, key_of(&WITHIN_PARTS)?],
        None => Vec::from_iter(key_of(&SECTIONS)),
    };
    let mut mixed = before.clone();
    let holder = path.iter().fold(&mut mixed, |value, &key| &mut value[key]);
    let mut value = path.iter().fold(after, |value, &key| &value[key])[&change.name].clone();
    if change.kind == "part" && change.change == "changed" {
        for (key, _) in WITHIN_PARTS {
            value[key] = holder[&change.name][key].clone();
        }
    }
    holder[&change.name] = value;
    let study =
        Study::parse(&resolved::tidy(with_modes_as_shares(resolved::tidy(mixed))).to_string())
            .ok()?;
    let (evaluator, evaluation) = study.evaluated(design, Mttf::Skipped).ok()?;
    Some(Evaluation::of(&evaluator, &evaluation))
}

/// By how much each figure moves.
fn steps(old: &Evaluation, new: &Evaluation) -> IndexMap<String, f64> {
    let mut pairs = vec![("cost".to_owned(), old.cost.total, new.cost.total)];
    for (name, was) in &old.functions {
        let Some(is) = new.functions.get(name) else { continue };
        let figures = [
            ("risk_per_h", was.risk_per_h, is.risk_per_h),
            ("spfm", was.spfm, is.spfm),
            ("lfm", was.lfm, is.lfm),
        ];
        pairs.extend(figures.map(|(key, was, is)| (format!("{name}.{key}"), was, is)));
    }
    pairs
        .into_iter()
        .filter(|&(_, was, is)| (is - was).is_finite() && !equal(was, is))
        .map(|(key, was, is)| (key, is - was))
        .collect()
}
