//! The report as JSON: the result of `optimize` or `evaluate`, with all else added to it.

use super::model::{
    CanDetail, Fronts, FunctionDetail, Omission, Origin, Report, RouteDetail, SharedChain,
};
use crate::evaluate::{Cost, Evaluation};
use crate::report::{Render, explain, json};
use crate::results::parts::Rates;
use crate::search::Front;
use crate::study::{BlockId, Route, State, Study};
use serde_json::{Value, json};

pub fn json(report: &Report) -> Value {
    let study = report.study;
    let (status, lower_bound) = match &report.origin {
        Origin::Given(_) => (None, None),
        Origin::Searched(optimum) => {
            (Some(optimum.ending.status()), optimum.ending.lower_bound(study.objective))
        }
    };
    let head = json!({
        "name": study.name,
        "verdict": report.verdict(),
        "status": status,
        "lower_bound": lower_bound,
    });
    let mut result = json::joined(head, json::evaluation(report.evaluator, report.chosen()));
    if let Some(chosen) = report.chosen() {
        add_details(&mut result, report);
        result["uncertainty"] = report
            .uncertainty
            .as_ref()
            .map(|own| explain::json::uncertainty(study, chosen, own))
            .into();
    }
    if let Some(explanation) = &report.explanation {
        result = json::joined(result, explain::json::explanation(study, explanation));
    }
    result["conflict"] = json!(report.conflict);
    let parts = report.rates.iter().map(|(_, rate)| rate.clone());
    let mut result = json::joined(result, json!(Rates::of(&study.mission, parts)));
    result["blocks"] = report.chosen().map_or(json!([]), |chosen| blocks(study, chosen));
    result["bill_of_materials"] = bill_of_materials(report);
    result["chains"] = report.chains.iter().map(|own| chain(study, own)).collect();
    result["can"] = report.can_buses.iter().map(can_bus).collect();
    let fronts = report.fronts.as_ref().map_err(|&omission| omission);
    result["front"] = front(study, fronts.map(|fronts| &fronts.all));
    result["front_meeting_targets"] = front(study, fronts.map(Fronts::valid));
    result["warnings"] = report.all_warnings().collect();
    result["bywire_version"] = env!("CARGO_PKG_VERSION").into();
    result["inputs_sha256"] = report.fingerprint().into();
    result["resolved_study"] = report.resolved.as_str().into();
    result
}

fn add_details(result: &mut Value, report: &Report) {
    let study = report.study;
    let add = |entry: &mut Value, more: Value| *entry = json::joined(entry.take(), more);
    for (own, detail) in study.functions.iter().zip(&report.functions) {
        add(&mut result["functions"][&own.name], function(study, detail));
    }
    for (own, detail) in study.routes.iter().zip(&report.routes) {
        add(&mut result["routes"][&own.name], route(own, detail));
    }
}

fn function(study: &Study, detail: &FunctionDetail) -> Value {
    let faults = detail.faults.iter().map(|&(block, faults)| {
        json!({
            "block": study.blocks[block].name,
            "rate_per_h": faults.whole(),
            "single_point_per_h": faults.single_point,
            "latent_per_h": faults.latent,
        })
    });
    let over_time = detail.over_time.iter().map(|(time, outcome)| {
        json!({"time_h": time.0, "unreliability": outcome.down(), "violated": outcome.violated})
    });
    let more = json!({
        "faults": faults.collect::<Value>(),
        "over_time": over_time.collect::<Value>(),
    });
    json::joined(json::failures(study, &detail.failures), more)
}

fn route(route: &Route, detail: &RouteDetail) -> Value {
    let zones =
        route.zones.iter().zip(&detail.zones).zip(1u32..).map(|((zone, failure), number)| {
            json!({
                "zone": number,
            "name": zone.name,
                "duration_s": zone.duration.seconds(),
                "highest_loss": zone.loss.peak(),
                "failure_probability": failure.value(),
            })
        });
    let cycles = detail.sweep.iter().flat_map(|sweep| &sweep.points).map(|point| {
        json!({
            "cycle_ms": point.link.cycle.milliseconds(),
            "tolerated_losses": point.link.tolerated_losses,
            "failure_probability": point.failure.value(),
            "fits": point.fits,
            "meets_targets": point.meets,
        })
    });
    let map = detail.map.as_ref().map(|map| {
        let columns = map.failures.iter().map(|column| column.iter().map(|p| p.value()).collect());
        json!({
            "cycles_ms": map.links.iter().map(|link| link.cycle.milliseconds()).collect::<Value>(),
            "losses": map.losses,
            "failure_probabilities": columns.collect::<Vec<Value>>(),
        })
    });
    json!({
        "target": route.target.map(|target| target.value()),
        "every_h": route.every.map(|every| every.0),
        "zones": zones.collect::<Value>(),
        "cycles": cycles.collect::<Value>(),
        "map": map,
    })
}

fn blocks(study: &Study, chosen: &Evaluation) -> Value {
    let block = |id: BlockId| {
        let cost = Cost::of_block(study, id, &chosen.design.blocks[id]);
        json!({
            "block": study.blocks[id].name,
            "units": crate::report::words::block_design(study, &chosen.design, id),
            "need": study.blocks[id].need,
            "cost": cost.total,
            "base": cost.base,
            "quality": cost.quality,
            "redundancy": cost.redundancy,
            "lost": chosen.blocks[id].outcome.lost,
            "violated": chosen.blocks[id].outcome.violated,
        })
    };
    (0..study.blocks.len()).map(block).collect()
}

fn names(study: &Study, blocks: &[BlockId]) -> Value {
    blocks.iter().map(|&block| study.blocks[block].name.as_str()).collect()
}

fn bill_of_materials(report: &Report) -> Value {
    let lines = report.purchases.iter().map(|line| {
        json!({
            "part": line.item,
            "grade": line.grade,
            "quantity": line.quantity,
            "price": line.price,
            "cost": line.cost(),
            "blocks": names(report.study, &line.blocks),
        })
    });
    lines.collect()
}

fn chain(study: &Study, chain: &SharedChain) -> Value {
    let states = chain.states.iter().map(|(name, state)| {
        let condition = match state {
            State::Up => "up",
            State::Lost => "lost",
            State::Violated => "violated",
        };
        json!({"name": name, "condition": condition})
    });
    let transitions = chain.transitions.iter();
    let transitions = transitions.map(|t| json!({"from": t.0, "to": t.1, "rate_per_h": t.2}));
    json!({
        "blocks": names(study, &chain.blocks),
        "states": states.collect::<Value>(),
        "initial": chain.initial,
        "transitions": transitions.collect::<Value>(),
    })
}

fn can_bus(detail: &CanDetail) -> Value {
    let control = &detail.analysis.messages[detail.control].message.name;
    let fault = detail.bus.control_loop().and_then(|control| control.fault.as_ref());
    let head = json!({"bus": detail.name, "chosen": detail.is_chosen, "control_frame": control, "fault": fault});
    json::joined(head, detail.analysis.json())
}

fn front(study: &Study, front: Result<&Front, Omission>) -> Value {
    let rated = study.risk_functions();
    let front = match front {
        Ok(front) => front,
        Err(omission) => {
            let reason = match omission {
                Omission::Declined => "declined",
                Omission::LargeStudy => "large study",
                Omission::Greedy => "greedy",
            };
            return json!({"complete": false, "left_out": reason, "points": []});
        }
    };
    let marks = front.marks(study);
    let point = |(at, point): (usize, &Evaluation)| {
        let Cost { total, base, quality, redundancy } = point.cost;
        let mut result = json!({
            "meets_targets": point.meets_targets(),
            "asil": point.asil(&rated),
            "risk_per_h": point.risk,
            "cost": {"total": total, "base": base, "quality": quality, "redundancy": redundancy},
            "marks": marks.of(at),
        });
        result["design"] = json::design(study, &point.design);
        result
    };
    let mut result = json!({"complete": front.is_complete, "left_out": null});
    result["points"] = front.points.iter().enumerate().map(point).collect();
    result
}
