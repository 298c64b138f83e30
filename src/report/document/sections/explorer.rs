//! What the page's script needs to explore the designs of the fronts; `templates/explorer/` reads it.
//!
//! Each distinct text is written once, and each point holds only the pieces in which it differs from
//! the point before.

use crate::emi::rounded;
use crate::report::document::model::Report;
use crate::report::front::{self, chart};
use crate::report::number::{amount, significant};
use crate::report::words::{self, designs, targets};
use crate::results::{Design, Evaluation, Front};
use crate::study::Study;
use crate::units::decimal::listed;
use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};
use std::cmp::Reverse;

/// A design, and why it is shown.
struct Point<'a> {
    evaluation: &'a Evaluation,
    reasons: Vec<String>,
    /// The levels that it is the cheapest of.
    levels: Vec<String>,
}

/// Those of both fronts, the ladder and the alternatives, and the chosen one: each once, cheapest first.
fn points<'a>(report: &'a Report, front: &'a Front) -> Vec<Point<'a>> {
    let mut all = IndexMap::<String, Point>::new();
    let mut add = |evaluation: &'a Evaluation, reason: String, level: Option<String>| {
        let point = all.entry(json!(evaluation.design).to_string()).or_insert(Point {
            evaluation,
            reasons: Vec::new(),
            levels: Vec::new(),
        });
        point.reasons.push(reason);
        point.levels.extend(level);
    };
    if let Some(chosen) = report.chosen() {
        add(chosen, "the chosen design".into(), None);
    }
    for (asil, rung) in front.rungs() {
        let level = words::asil(asil, words::judges_design_faults(report.study));
        add(rung, format!("the cheapest with {level}"), Some(asil.to_string()));
    }
    for other in &report.explanation.alternatives {
        if let Some(best) = &other.best {
            add(best, format!("the best found with {} = {}", other.decision, other.label), None);
        }
    }
    for (name, front) in front::named(front) {
        for point in &front.points {
            add(point, format!("on the front of {name}"), None);
        }
    }
    let mut points = Vec::from_iter(all.into_values());
    points.sort_by(|Point { evaluation: a, .. }, Point { evaluation: b, .. }| {
        a.cost.total.total_cmp(&b.cost.total).then(b.risk_per_h.total_cmp(&a.risk_per_h))
    });
    points
}

/// The decisions that shape a design; with none, the hosts that its tasks run on.
pub fn architecture(study: &Study, design: &Design) -> String {
    let label = |decision: &crate::study::Decision| {
        decision.labels.iter().position(|label| Some(label) == design.choices.get(&decision.name))
    };
    let choices = Vec::from_iter(study.decisions.iter().map(label));
    let shaping = study.decisions.iter().filter(|decision| decision.uses.is_empty());
    let made = Vec::from_iter(shaping.filter_map(|decision| {
        Some(format!("{} = {}", decision.name, design.choices.get(&decision.name)?))
    }));
    let hosts = (0..study.blocks.len())
        .filter(|&block| made.is_empty() && study.tasks_on(block, &choices).next().is_some());
    match &Vec::from_iter(hosts.map(|block| &study.blocks[block].name))[..] {
        [] => words::first_of(&made, ", "),
        hosts => format!("Tasks on {}", words::first_of(hosts, ", ")),
    }
}

/// The members of a design's file, each with its group and name.
fn saved(Design { blocks, choices, network }: &Design) -> Vec<((&'static str, &str), String)> {
    let choices = choices.iter().map(|(name, label)| (("choices", name.as_str()), json!(label)));
    let blocks = blocks.iter().map(|(name, units)| (("blocks", name.as_str()), json!(units)));
    let network = network.iter().map(|network| (("", "network"), json!(network)));
    choices.chain(blocks).chain(network).map(|(key, value)| (key, value.to_string())).collect()
}

pub fn data(report: &Report, front: &Front) -> Value {
    let (study, points) = (report.study, points(report, front));
    let (mut pieces, mut members, mut texts) = (IndexSet::new(), IndexSet::new(), IndexSet::new());
    let (mut architectures, mut indexed) = (IndexMap::<String, usize>::new(), Vec::new());
    for Point { evaluation: Evaluation { design, .. }, .. } in &points {
        let name = architecture(study, design);
        *architectures.entry(name.clone()).or_default() += 1;
        let shown = designs::pieces(study, design)
            .into_iter()
            .map(|(key, text)| (pieces.insert_full(key).0, texts.insert_full(text).0));
        let shown = Vec::from_iter(shown);
        let filed = saved(design)
            .into_iter()
            .map(|(key, text)| (members.insert_full(key).0, texts.insert_full(text).0));
        indexed.push((name, shown, Vec::from_iter(filed)));
    }
    // The commonest get the colours.
    architectures.sort_by_key(|_, &count| Reverse(count));

    let chosen = report.chosen().and_then(|chosen| {
        points.iter().position(|point| point.evaluation.design == chosen.design)
    });
    let (mut packed, mut missed_targets, mut before) =
        (Vec::new(), IndexSet::new(), vec![None; pieces.len() + members.len()]);
    for (at, (Point { evaluation, reasons, levels }, (name, shown, filed))) in
        points.iter().zip(indexed).enumerate()
    {
        let mut now = vec![None; before.len()];
        for (slot, text) in shown
            .into_iter()
            .chain(filed.into_iter().map(|(member, text)| (pieces.len() + member, text)))
        {
            now[slot] = Some(text);
        }
        let set = Vec::from_iter(
            now.iter().copied().enumerate().filter(|&(slot, text)| before[slot] != text),
        );
        before = now;
        let is_chosen = (chosen == Some(at)).then(|| "chosen".to_owned());
        let cheapest = levels
            .last()
            .map(|level| format!("cheapest {level}"))
            .or((at == 0).then(|| "cheapest".into()));
        let (cost, risk) = (evaluation.cost.total, evaluation.risk_per_h);
        packed.push(json!({
            // Later digits depend on the C library, and no chart shows them.
            "cost": rounded(cost, 12),
            "risk": rounded(risk, 7),
            "shown": [amount(cost), significant(risk, 4)],
            "asil": evaluation.asil,
            "level": words::asil(evaluation.asil, words::judges_design_faults(study)),
            "missed": Vec::from_iter(evaluation.missed().map(|check| missed_targets.insert_full(targets::name(check)).0)),
            "misses": texts.insert_full(targets::missed(&evaluation.targets)).0,
            "marks": texts.insert_full(format!("This is {}.", listed(reasons))).0,
            "tag": Vec::from_iter(is_chosen.iter().chain(levels).map(String::as_str)).join(", "),
            "tags": Vec::from_iter(is_chosen.into_iter().chain(cheapest)),
            "architecture": architectures.get_index_of(&name),
            "set": set,
        }));
    }
    json!({
        "pieces": pieces,
        "saved": members,
        "texts": texts,
        "targets": missed_targets,
        "architectures": Vec::from_iter(architectures.keys()),
        "limits": chart::limits(study),
        "chosen": chosen,
        "points": packed,
    })
}
