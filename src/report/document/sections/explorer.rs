//! What the page's script needs to explore the designs of the fronts; `templates/explorer/` reads it.
//!
//! Each distinct text is written once, and each point holds only the pieces in which it differs from
//! the point before.

use super::phrases::level;
use crate::evaluate::Evaluation;
use crate::report::document::model::Report;
use crate::report::front::Fronts;
use crate::report::number::{amount, significant};
use crate::report::{explain, words};
use crate::results::Design;
use crate::results::order::in_order;
use crate::study::{self, Study};
use crate::units::decimal::listed;
use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};
use std::cmp::Reverse;

/// A design, and why it is shown.
struct Point<'a> {
    own: &'a Evaluation,
    marks: Vec<String>,
    /// What the chart calls it.
    tags: Vec<String>,
}

/// Those of both fronts, the ladder and the alternatives, and the chosen one: each once, cheapest first.
fn points<'a>(report: &'a Report, fronts: &'a Fronts) -> Vec<Point<'a>> {
    let mut all = IndexMap::<&study::Design, Point>::new();
    let mut add = |own: &'a Evaluation, mark: String, tag: Option<String>| {
        let point =
            all.entry(&own.design).or_insert(Point { own, marks: Vec::new(), tags: Vec::new() });
        point.marks.push(mark);
        point.tags.extend(tag);
    };
    report
        .chosen()
        .into_iter()
        .for_each(|own| add(own, "the chosen design".into(), Some("chosen".into())));
    for (asil, own) in fronts.ladder.designs() {
        add(own, format!("the cheapest of ASIL {asil}"), Some(asil.to_string()));
    }
    for other in report.explained.explanation.iter().flat_map(|own| &own.alternatives.each) {
        let decision = &report.study.decisions[other.decision];
        let mark =
            format!("the best found with {} = {}", decision.name, decision.labels[other.label]);
        other.optimum.ending.best().into_iter().for_each(|own| add(own, mark.clone(), None));
    }
    for (name, front) in fronts.named() {
        front.points.iter().for_each(|own| add(own, format!("on the front of {name}"), None));
    }
    let mut points = Vec::from_iter(all.into_values());
    points.sort_by(|a, b| {
        a.own.cost.total.total_cmp(&b.own.cost.total).then(b.own.risk.total_cmp(&a.own.risk))
    });
    points
}

/// The decisions that shape a design; with none, the hosts that its tasks run on.
pub fn architecture(study: &Study, design: &study::Design) -> String {
    let shapes = study.decisions.iter().zip(&design.choices).filter(|own| own.0.uses.is_empty());
    let made =
        shapes.filter_map(|(own, &label)| Some(format!("{} = {}", own.name, own.labels[label?])));
    let hosts =
        design.present().filter(|own| study.tasks_on(own.0, &design.choices).next().is_some());
    match (Vec::from_iter(made), Vec::from_iter(hosts.map(|own| &study.blocks[own.0].name))) {
        (made, hosts) if made.is_empty() && !hosts.is_empty() => {
            format!("Tasks on {}", words::first_of(&hosts, ", "))
        }
        (made, _) => words::first_of(&made, ", "),
    }
}

/// The members of a design's file, each with its group and name.
fn saved(study: &Study, design: &study::Design) -> Vec<((&'static str, String), String)> {
    let Design { blocks, choices, network } = Design::of(study, design);
    let choices = choices.iter().map(|(name, label)| (("choices", name.clone()), json!(label)));
    let blocks =
        in_order(&blocks).into_iter().map(|(name, units)| (("blocks", name.clone()), json!(units)));
    let network = network.map(|own| (("", "network".into()), json!(own)));
    choices.chain(blocks).chain(network).map(|(key, value)| (key, value.to_string())).collect()
}

pub fn data(report: &Report, fronts: &Fronts, limits: &[(&str, f64)]) -> Value {
    let (study, points) = (report.study, points(report, fronts));
    let (mut pieces, mut members, mut texts) = (IndexSet::new(), IndexSet::new(), IndexSet::new());
    let mut architectures = IndexMap::<String, usize>::new();
    let name = |point: &Point| architecture(study, &point.own.design);
    let mut values = Vec::new();
    for point in &points {
        *architectures.entry(name(point)).or_default() += 1;
        let shown = words::pieces(study, &point.own.design)
            .map(|(key, text)| (pieces.insert_full(key).0, texts.insert_full(text).0));
        let shown = Vec::from_iter(shown);
        let filed = saved(study, &point.own.design).into_iter();
        let filed =
            filed.map(|(key, text)| (members.insert_full(key).0, texts.insert_full(text).0));
        values.push((shown, Vec::from_iter(filed)));
    }
    // The commonest get the colours.
    architectures.sort_by_key(|_, &count| Reverse(count));
    let (rated, mut targets) = (study.risk_functions(), IndexSet::new());
    let mut before = vec![None; pieces.len() + members.len()];
    let packed = points.iter().zip(values).map(|(point, (shown, filed))| {
        let (own, mut now) = (point.own, vec![None; before.len()]);
        let filed = filed.into_iter().map(|(at, text)| (pieces.len() + at, text));
        shown.into_iter().chain(filed).for_each(|(at, text)| now[at] = Some(text));
        let set = Vec::from_iter(
            now.iter().copied().enumerate().filter(|&(at, text)| before[at] != text),
        );
        before = now;
        let missed = own.checks.iter().filter(|check| !check.met);
        let missed =
            missed.map(|check| targets.insert_full(explain::words::target(study, check.target)).0);
        json!({
            // Later digits depend on the C library, and no chart shows them.
            "cost": crate::emi::rounded(own.cost.total, 12),
            "risk": crate::emi::rounded(own.risk, 7),
            "shown": [amount(own.cost.total), significant(own.risk, 4)],
            "asil": own.asil(&rated),
            "level": level(own.asil(&rated)),
            "missed": Vec::from_iter(missed),
            "misses": texts.insert_full(words::missed(study, &own.checks)).0,
            "marks": texts.insert_full(format!("This is {}.", listed(&point.marks))).0,
            "tag": point.tags.join(", "),
            "architecture": architectures.get_index_of(&name(point)),
            "set": set,
        })
    });
    let packed = Vec::from_iter(packed);
    json!({
        "pieces": pieces,
        "saved": members,
        "texts": texts,
        "targets": targets,
        "architectures": Vec::from_iter(architectures.keys()),
        "limits": limits,
        "chosen": report.chosen().and_then(|own| points.iter().position(|point| point.own.design == own.design)),
        "points": packed,
    })
}
