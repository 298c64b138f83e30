//! The report as a workbook. Its cells are the fields of the report's data, under their JSON keys.

use super::data::Data;
use super::fmeda_sheet;
use super::model::Report;
use super::sheet::{Object, Result, Sheet};
use crate::report::front::Fronts;
use crate::report::{front, words};
use crate::results::order::in_order;
use crate::results::{self, BestValue, ConflictingTarget};
use crate::search::Front;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook};
use serde::Serialize;
use serde_json::{Value, json};

pub fn bytes(report: &Report) -> Result<Vec<u8>> {
    let data = &Data::of(report);
    let mut workbook = Workbook::new();
    // A fixed date, so that the same inputs give the same bytes.
    let properties =
        DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?);
    workbook.set_properties(&properties);
    let mut add = |name: &str, fill: &dyn Fn(&mut Sheet) -> Result| {
        let mut sheet = Sheet::new(workbook.add_worksheet().set_name(name)?);
        fill(&mut sheet)?;
        sheet.finish()
    };
    add("Verdict", &|sheet| verdict(sheet, data))?;
    add("Bill of materials", &|sheet| {
        sheet.objects("Bill of materials", data.bill_of_materials.iter().map(object))?;
        sheet.objects("Blocks", data.blocks.iter().map(object))
    })?;
    add("Rates", &|sheet| {
        let parts = || data.rates.parts.iter();
        sheet.objects("Parts, for one unit", parts().map(object))?;
        let elements = parts()
            .flat_map(|own| after(json!({"part": own.part, "grade": own.grade}), &own.elements));
        sheet.objects("Elements", elements)
    })?;
    add("Metrics", &|sheet| metrics(sheet, data))?;
    add("Routes", &|sheet| {
        let routes = || {
            data.chosen
                .iter()
                .flat_map(|own| in_order(&own.routes))
                .map(|(name, own)| (json!({"route": name}), own))
        };
        sheet.objects("Routes", routes().flat_map(|(name, own)| after(name, [own])))?;
        sheet.objects("Zones", routes().flat_map(|(name, own)| after(name, &own.zones)))?;
        sheet.objects("Cycles", routes().flat_map(|(name, own)| after(name, &own.cycles)))
    })?;
    let front = |sheet: &mut Sheet, of: fn(&Fronts) -> &Front| match &report.fronts {
        Ok(fronts) => sheet.table(&front::table(
            report.study,
            &results::Front::of(report.evaluator(), of(fronts), &fronts.ladder),
        )),
        Err(_) => sheet.line(&["The front is left out".into(), data.front.left_out.into()]),
    };
    add("Front", &|sheet| front(sheet, |fronts| &fronts.all))?;
    add("Front meeting targets", &|sheet| front(sheet, Fronts::valid))?;
    if let Ok(fronts) = &report.fronts {
        add("Cheapest by ASIL", &|sheet| {
            sheet.table(&front::ladder_table(report.evaluator(), &fronts.ladder))
        })?;
    }
    if !data.can.is_empty() {
        add("CAN", &|sheet| {
            sheet.objects("Buses", data.can.iter().map(object))?;
            let messages = data
                .can
                .iter()
                .flat_map(|own| after(json!({"bus": own.bus}), &own.analysis.messages));
            sheet.objects("Messages", messages)
        })?;
    }
    add("Study", &|sheet| report.resolved.lines().try_for_each(|line| sheet.line(&[line.into()])))?;
    if let Some(chosen) = report.chosen() {
        fmeda_sheet::add_all(&mut workbook, report.evaluator(), chosen)?;
    }
    workbook.save_to_buffer()
}

fn verdict(sheet: &mut Sheet, data: &Data) -> Result {
    let chosen = data.chosen.as_ref();
    let mut lines = object(&data.head);
    lines.extend(object(json!({
        "meets_targets": chosen.is_some_and(|own| own.meets_targets),
        "proof": data.proof.map(|proof| proof.method),
        "asil": chosen.map(|own| own.asil),
        "risk_per_h": chosen.map(|own| own.risk_per_h),
    })));
    lines.extend(object(&data.stamp));
    let costs = chosen.into_iter().flat_map(|own| object(own.cost));
    lines.extend(costs.map(|(key, cost)| (format!("cost.{key}"), cost)));
    sheet.title("Design report")?;
    lines.into_iter().try_for_each(|(key, value)| sheet.line(&[key.into(), value]))?;
    sheet.skip_row();
    match data.conflict {
        None => sheet
            .objects("Targets", data.reasons.iter().flat_map(|own| &own.margins).map(object))?,
        Some(conflict) => {
            for own in [conflict].into_iter().chain(&conflict.others) {
                sheet.objects("Targets in conflict", own.targets.iter().map(conflicting))?
            }
        }
    }
    let left_out = Vec::from_iter(words::left_out(&data.left_out));
    let assumptions = chosen.map_or(&[][..], |own| &own.assumptions);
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
            .flat_map(|own| in_order(&own.functions))
            .map(|(name, own)| (named(name), own))
    };
    sheet.objects("Functions", functions().flat_map(|(name, own)| after(name, [own])))?;
    sheet.objects("Faults", functions().flat_map(|(name, own)| after(name, &own.faults)))?;
    let sets =
        functions().flat_map(|(name, own)| after(name, own.assessed.cut_sets.iter().flatten()));
    sheet.objects("Cut sets", sets)?;
    let pairs = functions().flat_map(|(name, own)| after(name, &own.dual_point_cut_sets));
    sheet.objects("Dual-point cut sets", pairs)?;
    sheet.objects("Over time", functions().flat_map(|(name, own)| after(name, &own.over_time)))?;
    let sources = data.reasons.iter().flat_map(|own| &own.importance).flatten();
    sheet.objects("Sources of risk", sources.flat_map(|(name, own)| after(named(name), own)))
}

/// A target of a conflict, with the values of its best designs in place of the designs.
fn conflicting(own: &ConflictingTarget) -> Object {
    let mut cells = object(own);
    for (key, best) in
        [("best_alone", &own.best_alone), ("best_with_others", &own.best_with_others)]
    {
        let best: Option<&BestValue> = best.as_ref();
        cells.insert(key.into(), json!(best.map(|best| best.value)));
        cells.insert(format!("{key}_proved"), best.map(|best| best.proved).into());
    }
    cells
}

fn object(record: impl Serialize) -> Object {
    let Ok(Value::Object(fields)) = serde_json::to_value(record) else {
        unreachable!("a record is a struct")
    };
    fields
}

/// A row for each of `records`, after the cells of `names`.
fn after<T: Serialize>(
    names: Value,
    records: impl IntoIterator<Item = T>,
) -> impl Iterator<Item = Object> {
    let names = object(names);
    records.into_iter().map(move |record| names.clone().into_iter().chain(object(record)).collect())
}
