//! The report as a workbook. Its cells are the fields of the report's data, under their JSON keys.

use super::data::Data;
use super::fmeda_sheet;
use super::model::Report;
use super::sheet::{Object, Result, Sheet, object};
use crate::report::topics::allocation;
use crate::report::{StudyResult, front, words};
use crate::results::{BestValue, ConflictingTarget, Front};
use serde::Serialize;
use serde_json::{Value, json};

pub fn bytes(report: &Report) -> Result<Vec<u8>> {
    let (data, mut workbook) = (&Data::of(report), Sheet::workbook()?);
    let mut add =
        |name: &str, fill: &dyn Fn(&mut Sheet) -> Result| Sheet::add(&mut workbook, name, fill);
    add("Verdict", &|sheet| verdict(sheet, data))?;
    add("Bill of materials", &|sheet| {
        sheet.objects("Bill of materials", data.bill_of_materials.iter().map(object))?;
        sheet.objects("Blocks", data.blocks.iter().map(object))
    })?;
    add("Rates", &|sheet| {
        let parts = || data.rates.parts.iter();
        sheet.objects("Parts, for one unit", parts().map(object))?;
        let elements = parts().flat_map(|part_rate| {
            after(json!({"part": part_rate.part, "grade": part_rate.grade}), &part_rate.elements)
        });
        sheet.objects("Elements", elements)
    })?;
    add("Metrics", &|sheet| metrics(sheet, data))?;
    add("Routes", &|sheet| {
        let routes = || {
            data.chosen
                .iter()
                .flat_map(|evaluated| &evaluated.routes)
                .map(|(name, trip)| (json!({"route": name}), trip))
        };
        sheet.objects("Routes", routes().flat_map(|(name, trip)| after(name, [trip])))?;
        sheet.objects("Zones", routes().flat_map(|(name, trip)| after(name, &trip.zones)))?;
        sheet.objects("Cycles", routes().flat_map(|(name, trip)| after(name, &trip.cycles)))
    })?;
    if let Some(chosen) = report.chosen().filter(|chosen| !chosen.allocations.is_empty()) {
        let elements = || {
            chosen.allocations.iter().flat_map(|(name, allocation)| {
                after(json!({"function": name}), &allocation.elements)
            })
        };
        add("Allocation", &|sheet| sheet.objects("Levels against design faults", elements()))?;
        add("Independence", &|sheet| {
            sheet.table(&allocation::independence(chosen, ""))?;
            allocation::lacking_sets(chosen)
                .map_or(Ok(()), |sentence| sheet.line(&[sentence.into()]))
        })?;
    }
    let front = |sheet: &mut Sheet, of: fn(&Front) -> &Front| match &report.front {
        Ok(front) => sheet.table(&of(front).csv(report.study)),
        Err(_) => sheet.line(&["The front is left out".into(), data.front.left_out.into()]),
    };
    add("Front", &|sheet| front(sheet, |all| all))?;
    add("Front meeting targets", &|sheet| front(sheet, Front::valid))?;
    if let Ok(front) = &report.front {
        add("Cheapest by ASIL", &|sheet| sheet.table(&front::ladder_table(report.study, front)))?;
    }
    if !data.can.is_empty() {
        add("CAN", &|sheet| {
            sheet.objects("Buses", data.can.iter().map(object))?;
            let messages = data
                .can
                .iter()
                .flat_map(|can| after(json!({"bus": can.bus}), &can.analysis.messages));
            sheet.objects("Messages", messages)
        })?;
    }
    add("Study", &|sheet| report.resolved.lines().try_for_each(|line| sheet.line(&[line.into()])))?;
    if let Some(chosen) = &report.judged {
        fmeda_sheet::add_all(&mut workbook, &report.evaluator, chosen)?;
    }
    workbook.save_to_buffer()
}

fn verdict(sheet: &mut Sheet, data: &Data) -> Result {
    let chosen = data.chosen.as_ref();
    let mut lines = object(&data.head);
    lines.extend(object(json!({
        "meets_targets": chosen.is_some_and(|evaluated| evaluated.meets_targets),
        "proof": data.proof.map(|proof| proof.method),
        "asil": chosen.map(|evaluated| evaluated.asil),
        "risk_per_h": chosen.map(|evaluated| evaluated.risk_per_h),
        "failures_per_car": chosen.map(|evaluated| evaluated.failures_per_car),
    })));
    lines.extend(object(&data.stamp));
    let costs = chosen.into_iter().flat_map(|evaluated| object(evaluated.cost));
    lines.extend(costs.map(|(key, cost)| (format!("cost.{key}"), cost)));
    sheet.title("Design report")?;
    lines.into_iter().try_for_each(|(key, value)| sheet.line(&[key.into(), value]))?;
    sheet.skip_row();
    match data.conflict {
        None => {
            let margins = chosen
                .into_iter()
                .flat_map(|chosen| &chosen.targets)
                .zip(data.reasons.iter().flat_map(|reasons| &reasons.margins));
            sheet.objects(
                "Targets",
                margins.map(|(check, margin)| {
                    object(check).into_iter().chain(object(margin)).collect()
                }),
            )?
        }
        Some(conflict) => {
            for conflict in [conflict].into_iter().chain(&conflict.others) {
                sheet.objects("Targets in conflict", conflict.targets.iter().map(conflicting))?
            }
        }
    }
    sheet.records("Inputs", data.inputs)?;
    let left_out = Vec::from_iter(words::left_out(&data.left_out));
    let assumptions = chosen.map_or(&[][..], |evaluated| &evaluated.assumptions);
    for (title, sentences) in
        [("Assumptions", assumptions), ("Warnings", &data.warnings), ("Left out", &left_out)]
    {
        sentences.first().map(|_| sheet.title(title)).transpose()?;
        sentences.iter().try_for_each(|sentence| sheet.line(&[sentence.as_str().into()]))?;
        sheet.skip_row();
    }
    Ok(())
}

fn metrics(sheet: &mut Sheet, data: &Data) -> Result {
    let named = |name: &String| json!({"function": name});
    let functions = || {
        data.chosen
            .iter()
            .flat_map(|evaluated| &evaluated.functions)
            .map(|(name, function)| (named(name), function))
    };
    sheet.objects("Functions", functions().flat_map(|(name, function)| after(name, [function])))?;
    sheet.objects(
        "Faults",
        functions().flat_map(|(name, function)| after(name, &function.faults)),
    )?;
    for (mission, figures) in data.chosen.iter().flat_map(|chosen| &chosen.missions) {
        let rows =
            figures.functions.iter().flat_map(|(name, function)| after(named(name), [function]));
        sheet.objects(&format!("Functions in mission {mission}"), rows)?;
    }
    let states = data.chosen.iter().flat_map(|chosen| &chosen.degraded_states);
    sheet
        .objects("Degraded states", states.flat_map(|(name, states)| after(named(name), states)))?;
    let sets = functions()
        .flat_map(|(name, function)| after(name, function.assessed.cut_sets.iter().flatten()));
    sheet.objects("Cut sets", sets)?;
    let pairs = functions().flat_map(|(name, function)| after(name, &function.dual_point_cut_sets));
    sheet.objects("Dual-point cut sets", pairs)?;
    sheet.objects(
        "Over time",
        functions().flat_map(|(name, function)| after(name, &function.over_time)),
    )?;
    let sources = data.reasons.iter().flat_map(|reasons| &reasons.importance).flatten();
    sheet.objects(
        "Sources of risk",
        sources.flat_map(|(name, contributions)| after(named(name), contributions)),
    )
}

/// A target of a conflict, with the values of its best designs in place of the designs.
fn conflicting(conflicting_target: &ConflictingTarget) -> Object {
    let mut cells = object(conflicting_target);
    for (key, best) in [
        ("best_alone", &conflicting_target.best_alone),
        ("best_with_others", &conflicting_target.best_with_others),
    ] {
        let best: Option<&BestValue> = best.as_ref();
        cells.insert(key.into(), json!(best.map(|best| best.value)));
        cells.insert(format!("{key}_proved"), best.map(|best| best.proved).into());
    }
    cells
}

/// A row for each of `records`, after the cells of `names`.
fn after<T: Serialize>(
    names: Value,
    records: impl IntoIterator<Item = T>,
) -> impl Iterator<Item = Object> {
    let names = object(names);
    records.into_iter().map(move |record| names.clone().into_iter().chain(object(record)).collect())
}
