//! A saved result of `optimize`, `evaluate` or `explain`, read without its study.

use super::yaml::{Document, Node};
use crate::diagnostic::Result;
use crate::explain::diff::{Entry, Key, Section, Snapshot};
use crate::units::parse;

const SAVE_ONE: &str = "Save one with `bywire optimize --format json`.";
const OF_FUNCTION: [&str; 6] =
    ["pmhf_per_h", "risk_per_h", "spfm", "lfm", "unreliability", "mttf_h"];

/// Keys that it does not compare are passed over, since results gain keys over time.
pub fn snapshot(document: Document) -> Result<Snapshot> {
    Ok(document.read(read)?.value)
}

fn read(file: Node) -> Option<Snapshot> {
    if file.peek("points").is_some() {
        let remedy = "Save one of its `points` as a file of its own.";
        return file.fail("this file holds several designs, not one", remedy);
    }
    let Some(design) = file.peek("design").filter(|_| file.peek("cost").is_some()) else {
        let is_design = ["design", "blocks", "network"].iter().any(|key| file.peek(key).is_some());
        return if is_design && file.peek("mission").is_none() {
            file.fail("this design has no figures of its own", "Name its study with `--study`.")
        } else {
            file.fail("this file is not a saved result", SAVE_ONE)
        };
    };
    if design.is_null() {
        return design.fail("this result holds no design", "Name a result that has one.");
    }
    let mut snapshot =
        Snapshot { meets_targets: flag(need(file, "meets_targets")?)?, ..Snapshot::default() };
    let mut add = |section, of: &str, figure: &str, entry| {
        snapshot.entries.insert(Key { section, of: of.into(), figure: figure.into() }, entry);
    };
    for block in need(design, "blocks")?.entries()? {
        add(Section::Block, block.key(), "units", Entry::Text(units(block)?));
    }
    if let Some(network) = design.peek("network") {
        add(Section::Block, "network", "units", Entry::Text(channels(network)?));
    }
    for cost in need(file, "cost")?.entries()? {
        let figure =
            if cost.key() == "total" { "cost".into() } else { format!("cost.{}", cost.key()) };
        add(Section::Design, "design", &figure, number(cost)?);
    }
    for used in need(file, "uses")?.entries()? {
        add(Section::Design, "design", &format!("uses.{}", used.key()), number(used)?);
    }
    add(Section::Design, "design", "asil", Entry::Text(text(file, "asil")?.into()));
    add(Section::Design, "design", "risk_per_h", number(need(file, "risk_per_h")?)?);
    for function in need(file, "functions")?.entries()? {
        add(Section::Function, function.key(), "asil", Entry::Text(text(function, "asil")?.into()));
        for figure in OF_FUNCTION {
            add(Section::Function, function.key(), figure, number(need(function, figure)?)?);
        }
    }
    for route in need(file, "routes")?.entries()? {
        for figure in ["failure_probability", "failure_probability_degraded"] {
            add(Section::Route, route.key(), figure, number(need(route, figure)?)?);
        }
    }
    for target in need(file, "targets")?.items() {
        let (of, figure) = (text(target, "of")?, text(target, "figure")?);
        let verdict = if flag(need(target, "met")?)? { "met" } else { "missed" };
        add(Section::Target, of, &format!("{figure}.limit"), number(need(target, "limit")?)?);
        add(Section::Target, of, figure, Entry::Text(verdict.into()));
    }
    Some(snapshot)
}

fn need<'a>(node: Node<'a>, key: &str) -> Option<Node<'a>> {
    node.peek(key).or_else(|| {
        let remedy = "Save the result again, or name its study with `--study`.";
        node.fail(format!("{} lacks `{key}`", node.title()), remedy)
    })
}

fn text<'a>(node: Node<'a>, key: &str) -> Option<&'a str> {
    let value = need(node, key)?;
    if value.is_null() {
        value.fail(format!("`{key}` is empty"), "Save the result again.")
    } else {
        value.text()
    }
}

fn flag(node: Node) -> Option<bool> {
    node.choice(&[("true", true), ("false", false)])
}

/// An infinite figure is saved as `null`.
fn number(node: Node) -> Option<Entry> {
    Some(Entry::Number(if node.is_null() { f64::INFINITY } else { node.parse(parse::number)? }))
}

/// In an order that does not depend on the study's.
fn units(block: Node) -> Option<String> {
    let mut kinds = block.list(|units| {
        let grade = units.peek("grade").and_then(Node::as_text).map(|grade| format!(" ({grade})"));
        Some((text(units, "part")?, grade.unwrap_or_default(), text(units, "count")?))
    })?;
    kinds.sort();
    let each = kinds.iter().map(|(part, grade, count)| format!("{count} x {part}{grade}"));
    Some(each.collect::<Vec<_>>().join(" + "))
}

fn channels(network: Node) -> Option<String> {
    let cycle = need(network, "cycle_ms")?.parse(parse::number)?;
    Some(format!("{} x {} at {cycle} ms", text(network, "channels")?, text(network, "bus")?))
}
