//! What the page's script needs to show the design of each point of the fronts.
//!
//! Each distinct design of a block is written once, and each point holds only the blocks in which
//! it differs from the point before. Every sentence is made here, so the script rounds nothing.

use crate::evaluate::Evaluation;
use crate::report::document::model::Report;
use crate::report::number::{amount, figure, significant};
use crate::report::{explain, words};
use crate::search::Front;
use crate::study::Study;
use crate::units::decimal::listed;
use indexmap::IndexSet;
use serde_json::{Value, json};

/// `places` has each point's place in the chart, front after front.
pub fn data(report: &Report, fronts: &[(&str, &Front)], places: &[Option<(i32, i32)>]) -> Value {
    let study = report.study;
    let mut options = IndexSet::new();
    let mut options_of = |point: &Evaluation| -> Vec<usize> {
        let described = |block| words::block_in_full(study, &point.design, block);
        (0..study.blocks.len()).map(|block| options.insert_full(described(block)).0).collect()
    };
    let chosen = report.chosen().map(|chosen| (chosen, options_of(chosen)));
    let (mut points, mut before) = (Vec::new(), Vec::new());
    for (point, place) in fronts.iter().flat_map(|(_, front)| &front.points).zip(places) {
        let own = options_of(point);
        let compared = chosen
            .as_ref()
            .map(|(chosen, its)| difference(point, chosen, changes(its, &own).len()));
        points.push(json!({
            "at": place,
            "figures": figures(study, point),
            "difference": compared,
            "changes": changes(&before, &own),
        }));
        before = own;
    }
    let dearest_within = |chosen: &Evaluation| {
        fronts[0].1.points.iter().rposition(|point| point.cost.total <= chosen.cost.total)
    };
    let sizes =
        fronts.iter().map(|(name, front)| json!({"name": name, "size": front.points.len()}));
    json!({
        "blocks": study.blocks.iter().map(|block| &block.name).collect::<Vec<_>>(),
        "options": options,
        "chosen": chosen.as_ref().map(|(_, options)| options),
        "start": report.chosen().and_then(dearest_within).unwrap_or(0),
        "fronts": sizes.collect::<Value>(),
        "points": points,
    })
}

/// The blocks and their options that differ from those `before`.
fn changes(before: &[usize], options: &[usize]) -> Vec<(usize, usize)> {
    options
        .iter()
        .copied()
        .enumerate()
        .filter(|(block, own)| before.get(*block) != Some(own))
        .collect()
}

fn figures(study: &Study, point: &Evaluation) -> String {
    let (cost, risk) = (amount(point.cost.total), significant(point.risk, 4));
    let missed = point.checks.iter().filter(|check| !check.met);
    let missed: Vec<String> =
        missed.map(|check| explain::words::target(study, check.target)).collect();
    let targets = match &missed.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => "Meets every target".into(),
        few @ ([_] | [_, _]) => format!("Misses {}", listed(few)),
        many => format!("Misses {} targets", many.len()),
    };
    let asil = super::phrases::level(point.asil(&study.risk_functions()));
    format!("Cost {cost}, risk {risk} /h, {asil}. {targets}.")
}

fn difference(point: &Evaluation, chosen: &Evaluation, changed: usize) -> String {
    if changed == 0 {
        return "This is the chosen design.".into();
    }
    let cost = match crate::emi::rounded(point.cost.total - chosen.cost.total, 8) {
        0.0 => "the same".into(),
        extra => format!("{} {}", amount(extra.abs()), if extra < 0.0 { "less" } else { "more" }),
    };
    let risk = match chosen.risk > 0.0 {
        true => format!(", with {} times the risk", figure(point.risk / chosen.risk)),
        false => String::new(),
    };
    format!(
        "Differs from the chosen design in {}: costs {cost}{risk}.",
        words::counted(changed, "block")
    )
}
