//! A design and its figures as JSON, and as a row of CSV.

use super::{Cell, Table, row, words};
use crate::evaluate::{Check, Evaluation, Evaluator, Failures, FunctionFigures, assumptions};
use crate::reliability::Measure;
use crate::study::{BlockId, Design, Study, Units};
use serde_json::{Map, Value, json};

pub fn units(study: &Study, units: &[Units]) -> Value {
    let entry = |&Units { variant, count }: &Units| {
        let (part, grade) = (&study.part(variant).name, &study.grade(variant).name);
        json!({"part": part, "grade": grade, "count": count})
    };
    units.iter().map(entry).collect()
}

pub fn design(study: &Study, design: &Design) -> Value {
    let network = study.network.as_ref().map(|network| network.block);
    let blocks =
        study.blocks.iter().zip(&design.blocks).enumerate().filter(|&(id, _)| Some(id) != network);
    let blocks = blocks.map(|(_, (block, units))| (block.name.clone(), self::units(study, units)));
    let mut result = json!({"blocks": blocks.collect::<Map<_, _>>()});
    if let Some((block, cycle)) = network.zip(design.cycle) {
        let Units { variant, count } = design.blocks[block][0];
        let bus = &study.part(variant).name;
        result["network"] =
            json!({"bus": bus, "channels": count, "cycle_ms": cycle.milliseconds()});
    }
    result
}

fn function(figures: &FunctionFigures) -> Value {
    json!({
        "reliability": figures.reliability().value(),
        "unreliability": figures.reliability().complement(),
        "mttf_h": figures.mttf.map(|mttf| mttf.0),
        "pmhf_per_h": figures.pmhf,
        "spfm": figures.faults.spfm().value(),
        "lfm": figures.faults.lfm().value(),
        "risk_per_h": figures.risk,
        "asil": figures.asil,
    })
}

pub fn check(study: &Study, check: &Check) -> Value {
    json!({
        "of": words::subject(study, check.target),
        "figure": words::key(study, check.target),
        "limit": check.limit,
        "attained": check.attained,
        "met": check.met,
    })
}

/// The result of `evaluate`; with no design, the same keys without figures.
pub fn evaluation(evaluator: &Evaluator, evaluation: Option<&Evaluation>) -> Value {
    let study = evaluator.study;
    let Some(evaluation) = evaluation else {
        return json!({
            "meets_targets": false, "asil": null, "risk_per_h": null, "cost": null, "design": null,
            "uses": {}, "functions": {}, "routes": {}, "targets": [], "assumptions": [],
        });
    };
    let Evaluation { cost, uses, functions, network, checks, .. } = evaluation;
    let uses = study.resources.iter().zip(uses).map(|(r, &used)| (r.name.clone(), json!(used)));
    let functions =
        study.functions.iter().zip(functions).map(|(f, own)| (f.name.clone(), function(own)));
    let routes = study.routes.iter().zip(network.iter().flat_map(|network| &network.routes));
    let routes = routes.map(|(route, figures)| {
        let (failure, degraded) = (figures.failure.value(), figures.degraded.value());
        (
            route.name.clone(),
            json!({"failure_probability": failure, "failure_probability_degraded": degraded}),
        )
    });
    let mut result = json!({
        "meets_targets": evaluation.meets_targets(),
        "asil": evaluation.asil(&study.risk_functions()),
        "risk_per_h": evaluation.risk,
        "cost": {"total": cost.total, "base": cost.base, "quality": cost.quality, "redundancy": cost.redundancy},
        "uses": uses.collect::<Map<_, _>>(),
    });
    // Moved in, since the macro would copy them.
    result["design"] = design(study, &evaluation.design);
    result["functions"] = functions.collect();
    result["routes"] = routes.collect();
    result["targets"] = checks.iter().map(|own| check(study, own)).collect();
    result["unstated"] = crate::evaluate::unstated(study, &evaluation.design)
        .iter()
        .map(|own| json!({"of": own.of, "key": own.key.name()}))
        .collect();
    result["assumptions"] = assumptions(evaluator, evaluation).one_by_one().into();
    result
}

/// `first`, then the keys of `rest`.
pub fn joined(mut first: Value, rest: Value) -> Value {
    if let (Some(first), Value::Object(rest)) = (first.as_object_mut(), rest) {
        first.extend(rest);
    }
    first
}

/// The keys that `evaluate` adds to a function.
pub fn failures(study: &Study, failures: &Failures) -> Value {
    let block = |&(block, need): &(BlockId, Measure)| {
        let state = if need == Measure::Violated { "violated" } else { "down" };
        json!({"block": study.blocks[block].name, "state": state})
    };
    let single_points = failures.single_points.iter().map(
        |point| json!({"block": study.blocks[point.block].name, "unprotected": point.unprotected}),
    );
    let sets = failures.cut_sets.as_ref();
    let listed = sets.map(|sets| {
        let each = sets.likeliest.iter().map(|set| {
            json!({"blocks": set.blocks.iter().map(block).collect::<Value>(), "probability": set.probability})
        });
        each.collect::<Value>()
    });
    json!({
        "critical_blocks": failures.critical_blocks.iter().map(block).collect::<Value>(),
        "single_points_of_failure": single_points.collect::<Value>(),
        "cut_set_count": sets.map(|sets| sets.count),
        "cut_sets": listed,
    })
}

/// A table with a row for each design, after some `leading` columns of the caller's.
pub fn designs<'a>(
    study: &Study,
    leading: &[&str],
    rows: impl IntoIterator<Item = (Vec<Cell>, Option<&'a Evaluation>)>,
) -> Table {
    const FIGURES: [&str; 7] =
        ["meets_targets", "asil", "risk_per_h", "cost", "base", "quality", "redundancy"];
    const OF_FUNCTION: [&str; 8] = [
        "reliability",
        "unreliability",
        "mttf_h",
        "pmhf_per_h",
        "spfm",
        "lfm",
        "risk_per_h",
        "asil",
    ];
    const OF_ROUTE: [&str; 2] = ["failure_probability", "failure_probability_degraded"];
    let mut table = Table::new(leading.iter().chain(&FIGURES).copied());
    table.header.extend(study.resources.iter().map(|resource| format!("uses.{}", resource.name)));
    table.header.extend(study.blocks.iter().map(|block| format!("design.{}", block.name)));
    table.header.extend(study.network.as_ref().map(|_| "cycle_ms".into()));
    table.header.extend(
        study.functions.iter().flat_map(|f| OF_FUNCTION.map(|key| format!("{}.{key}", f.name))),
    );
    table
        .header
        .extend(study.routes.iter().flat_map(|r| OF_ROUTE.map(|key| format!("{}.{key}", r.name))));
    for (mut cells, evaluation) in rows {
        cells.extend(evaluation.into_iter().flat_map(|evaluation| figures(study, evaluation)));
        cells.resize(table.header.len(), Cell::Empty);
        table.push(cells);
    }
    table
}

fn figures(study: &Study, evaluation: &Evaluation) -> Vec<Cell> {
    let Evaluation { design, cost, risk, .. } = evaluation;
    let asil = evaluation.asil(&study.risk_functions()).to_string();
    let mut cells = row![
        evaluation.meets_targets(),
        asil,
        *risk,
        cost.total,
        cost.base,
        cost.quality,
        cost.redundancy
    ];
    cells.extend(evaluation.uses.iter().map(|&used| Cell::from(used)));
    cells.extend(design.blocks.iter().map(|units| Cell::from(words::units(study, units))));
    cells.extend(design.cycle.map(|cycle| Cell::from(cycle.milliseconds())));
    for own in &evaluation.functions {
        let (reliability, mttf) = (own.reliability(), own.mttf.map(|mttf| mttf.0));
        cells.extend(row![reliability.value(), reliability.complement(), mttf, own.pmhf]);
        cells.extend(row![
            own.faults.spfm().value(),
            own.faults.lfm().value(),
            own.risk,
            own.asil.to_string()
        ]);
    }
    let routes = evaluation.network.iter().flat_map(|network| &network.routes);
    cells.extend(routes.flat_map(|route| row![route.failure.value(), route.degraded.value()]));
    cells
}
