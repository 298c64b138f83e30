//! Designs in words, and how they differ.

use super::first_of;
use crate::report::number;
use crate::results::{Design, Units};
use crate::study::{Assembly, Study, graded_name};
use indexmap::IndexMap;

/// `2 x ecu (S) + 1 x ecu (B)`, without what is chosen within an assembly.
pub fn units(units: &[Units]) -> String {
    let each = units
        .iter()
        .map(|kind| format!("{} x {}", kind.count, graded_name(&kind.part, kind.grade.as_deref())));
    Vec::from_iter(each).join(" + ")
}

/// A block's units, and for the network its cycle too.
pub fn block(design: &Design, name: &str) -> String {
    with_cycle(design, name, units(&design.units(name)))
}

fn with_cycle(design: &Design, block: &str, units: String) -> String {
    match &design.network {
        Some(network) if !design.blocks.contains_key(block) && block == "network" => {
            format!("{units} at {}", number::milliseconds(network.cycle_ms))
        }
        _ if units.is_empty() => "none".into(),
        _ => units,
    }
}

/// A decision beside blocks, one of which may have its name.
pub fn decision(name: &str) -> String {
    format!("choose {name}")
}

fn assembly<'a>(study: &'a Study, units: &Units) -> Option<&'a Assembly> {
    units.mechanisms.as_ref()?;
    study.parts.iter().find(|part| part.name == units.part)?.assembly.as_deref()
}

/// The part and grade in an item, unless the study leaves no choice.
fn chosen_items(assembly: &Assembly, units: &Units) -> IndexMap<String, String> {
    let mut chosen = IndexMap::new();
    for item in assembly.items.iter().filter(|item| item.variants.len() > 1) {
        if let Some(piece) = units.items.get(&item.name) {
            chosen.insert(item.name.clone(), graded_name(&piece.part, piece.grade.as_deref()));
        }
    }
    chosen
}

/// The label of each decision, then each block in named pieces, which can be compared one by one.
pub fn pieces(study: &Study, design: &Design) -> IndexMap<String, String> {
    let mut pieces = IndexMap::from_iter(
        design.choices.iter().map(|(name, label)| (decision(name), label.clone())),
    );
    for (name, kinds) in &design.blocks {
        let ([only], Some(assembly)) =
            (&kinds[..], kinds.first().and_then(|first| assembly(study, first)))
        else {
            pieces.insert(name.clone(), rebuilt(study, &[], kinds));
            continue;
        };
        pieces.insert(name.clone(), units(kinds));
        if !assembly.mechanisms.is_empty() {
            let fitted = only.mechanisms.as_deref().unwrap_or_default();
            pieces.insert(
                format!("{name} / mechanisms"),
                if fitted.is_empty() { "none".into() } else { fitted.join(", ") },
            );
        }
        for (item, part) in chosen_items(assembly, only) {
            pieces.insert(format!("{name} / {item}"), part);
        }
    }
    if design.network.is_some() {
        pieces.insert("network".into(), block(design, "network"));
    }
    pieces
}

/// The decisions and blocks in which `design` differs from `before`, as `name = label` and
/// `name: units`. Blocks that change alike are named together.
pub fn changes(study: &Study, before: &Design, design: &Design) -> Vec<String> {
    let mut changes = Vec::new();
    for (name, label) in &design.choices {
        if before.choices.get(name) != Some(label) {
            changes.push(format!("{name} = {label}"));
        }
    }
    let mut blocks = IndexMap::<String, Vec<&str>>::new();
    for name in study.blocks.iter().map(|block| block.name.as_str()) {
        let (old, new) = (before.units(name), design.units(name));
        if old != new || block(before, name) != block(design, name) {
            blocks
                .entry(with_cycle(design, name, rebuilt(study, &old, &new)))
                .or_default()
                .push(name);
        }
    }
    changes.extend(blocks.iter().map(|(what, names)| format!("{}: {what}", first_of(names, ", "))));
    changes
}

fn are_alike(a: &Units, b: &Units) -> bool {
    (&a.part, &a.grade, &a.items, &a.mechanisms) == (&b.part, &b.grade, &b.items, &b.mechanisms)
}

/// The new units. An assembly is told by how it differs from the old: `mcu: core (S), with watchdog, without test`.
pub fn rebuilt(study: &Study, old: &[Units], new: &[Units]) -> String {
    let total = |kinds: &[Units]| kinds.iter().map(|kind| kind.count).sum::<u32>();
    let mut each = Vec::new();
    for kind in new {
        let name = units(std::slice::from_ref(kind));
        let Some(assembly) =
            assembly(study, kind).filter(|_| !old.iter().any(|other| are_alike(other, kind)))
        else {
            each.push(name);
            continue;
        };
        let of_same_part = || old.iter().filter(|other| other.part == kind.part);
        let replaced = of_same_part()
            .find(|other| !new.iter().any(|kept| are_alike(kept, other)))
            .or(of_same_part().next());
        let mut words = Vec::from_iter(
            (replaced.is_none() || new.len() > 1 || total(old) != kind.count).then_some(name),
        );
        words.extend(differences(assembly, replaced, kind));
        each.push(words.join(", "));
    }
    each.join(" + ")
}

fn differences(assembly: &Assembly, old: Option<&Units>, new: &Units) -> Vec<String> {
    let (mut words, had) =
        (Vec::new(), old.map(|old| chosen_items(assembly, old)).unwrap_or_default());
    for (item, part) in chosen_items(assembly, new) {
        if had.get(&item) != Some(&part) {
            words.push(format!("{item}: {part}"));
        }
    }
    for name in assembly.mechanisms.iter().map(|mechanism| &mechanism.name) {
        let has = |units: &Units| units.mechanisms.iter().flatten().any(|fitted| fitted == name);
        if has(new) != old.is_some_and(has) {
            words.push(format!("{} {name}", if has(new) { "with" } else { "without" }));
        }
    }
    words
}
