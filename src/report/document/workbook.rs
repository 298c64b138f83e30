//! The report as a workbook. Its cells are the values of the report's JSON, under the same keys.

use super::model::Fronts;
use super::{Report, data};
use crate::report::front::Traced;
use crate::report::{Cell, Render, Table};
use crate::search::Front;
use indexmap::IndexSet;
use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};
use serde_json::{Map, Value, json};
use unicode_width::UnicodeWidthStr;

type Result<T = ()> = std::result::Result<T, XlsxError>;

/// The most UTF-16 units of a cell are 32,767, and a character may take two.
const MOST_CHARACTERS: usize = 16_000;
const WIDEST_COLUMN: usize = 48;
const NUMBER_WIDTH: usize = 11;

pub fn bytes(report: &Report) -> Result<Vec<u8>> {
    let json = data::json(report);
    let mut workbook = Workbook::new();
    // A fixed date, so that the same inputs give the same bytes.
    let properties =
        DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?);
    workbook.set_properties(&properties);
    let mut add = |name: &str, fill: &dyn Fn(&mut Sheet) -> Result| {
        let mut sheet =
            Sheet { cells: workbook.add_worksheet().set_name(name)?, row: 0, widths: Vec::new() };
        fill(&mut sheet)?;
        sheet.finish()
    };
    add("Verdict", &|sheet| verdict(sheet, &json))?;
    add("Bill of materials", &|sheet| {
        sheet.objects("Bill of materials", listed(&json["bill_of_materials"]))?;
        sheet.objects("Blocks", listed(&json["blocks"]))
    })?;
    add("Rates", &|sheet| {
        let parts = listed(&json["parts"]);
        sheet.objects("Parts, for one unit", parts.clone())?;
        sheet.objects("Elements", nested(&parts, &["part", "grade"], "elements"))
    })?;
    add("Metrics", &|sheet| {
        let lists = [("Faults", "faults"), ("Cut sets", "cut_sets"), ("Over time", "over_time")];
        sheet.family("Functions", "function", &json["functions"], &lists)?;
        let sources = json["importance"].as_object().into_iter().flatten();
        let sources = sources.map(|(name, list)| json!({"function": name, "sources": list}));
        sheet.objects(
            "Sources of risk",
            nested(&listed(&sources.collect()), &["function"], "sources"),
        )
    })?;
    add("Routes", &|sheet| {
        sheet.family(
            "Routes",
            "route",
            &json["routes"],
            &[("Zones", "zones"), ("Cycles", "cycles")],
        )
    })?;
    let front = |sheet: &mut Sheet, of: fn(&Fronts) -> &Front| match &report.fronts {
        Ok(fronts) => sheet.table(&Traced { evaluator: report.evaluator, front: of(fronts) }.csv()),
        Err(_) => sheet.line(&[json!("The front is left out"), json["front"]["left_out"].clone()]),
    };
    add("Front", &|sheet| front(sheet, |fronts| &fronts.all))?;
    add("Front meeting targets", &|sheet| front(sheet, Fronts::valid))?;
    if !report.can_buses.is_empty() {
        add("CAN", &|sheet| {
            let buses = listed(&json["can"]);
            sheet.objects("Buses", buses.clone())?;
            sheet.objects("Messages", nested(&buses, &["bus"], "messages"))
        })?;
    }
    add("Study", &|sheet| report.resolved.lines().try_for_each(|line| sheet.line(&[line.into()])))?;
    workbook.save_to_buffer()
}

fn verdict(sheet: &mut Sheet, json: &Value) -> Result {
    let keys = ["name", "verdict", "meets_targets", "status", "lower_bound", "asil", "risk_per_h"];
    sheet.title("Design report")?;
    for key in keys.into_iter().chain(["bywire_version", "inputs_sha256"]) {
        sheet.line(&[key.into(), json[key].clone()])?;
    }
    for (key, cost) in json["cost"].as_object().into_iter().flatten() {
        sheet.line(&[format!("cost.{key}").into(), cost.clone()])?;
    }
    sheet.row += 1;
    match json["conflict"].is_null() {
        true => sheet.objects("Targets", listed(&json["margins"]))?,
        false => sheet.objects("Targets in conflict", conflicting(&json["conflict"]))?,
    }
    for (title, key) in [("Assumptions", "assumptions"), ("Warnings", "warnings")] {
        let sentences = json[key].as_array().map_or(&[][..], Vec::as_slice);
        sentences.first().map(|_| sheet.title(title)).transpose()?;
        sentences.iter().try_for_each(|sentence| sheet.line(std::slice::from_ref(sentence)))?;
        sheet.row += 1;
    }
    Ok(())
}

type Object = Map<String, Value>;

fn listed(list: &Value) -> Vec<Object> {
    list.as_array().into_iter().flatten().filter_map(Value::as_object).cloned().collect()
}

/// Each target of a conflict, with the values of its best designs in place of the designs.
fn conflicting(conflict: &Value) -> Vec<Object> {
    let mut targets = listed(&conflict["targets"]);
    for target in &mut targets {
        for key in ["best_alone", "best_with_others"] {
            let best = target[key].take();
            target[key] = best["value"].clone();
            target.insert(format!("{key}_proved"), best["proved"].clone());
        }
    }
    targets
}

/// The objects under `key` of each parent, after the parent's own `names`.
fn nested(parents: &[Object], names: &[&str], key: &str) -> Vec<Object> {
    let of_parent = |parent: &Object| {
        let names: Object = names.iter().map(|&name| (name.into(), parent[name].clone())).collect();
        let named = move |child| names.clone().into_iter().chain(child).collect();
        listed(&parent[key]).into_iter().map(named)
    };
    parents.iter().flat_map(of_parent).collect()
}

/// A list or a mapping as the text of one cell.
fn flattened(value: &Value) -> String {
    let joined = |parts: Vec<String>, by| parts.join(by);
    match value {
        Value::String(text) => text.clone(),
        Value::Array(list) => joined(list.iter().map(flattened).collect(), ", "),
        Value::Object(map) => joined(
            map.iter().map(|(key, value)| format!("{key}={}", flattened(value))).collect(),
            " ",
        ),
        other => other.to_string(),
    }
}

/// A sheet that is filled from the top down.
struct Sheet<'a> {
    cells: &'a mut Worksheet,
    row: u32,
    widths: Vec<usize>,
}

impl Sheet<'_> {
    /// A table of named objects, then one for each of the `lists` that they hold.
    fn family(&mut self, title: &str, noun: &str, named: &Value, lists: &[(&str, &str)]) -> Result {
        let object = |(name, own): (&String, &Value)| {
            crate::report::json::joined(json!({noun: name}), own.clone())
        };
        let parents = listed(&named.as_object().into_iter().flatten().map(object).collect());
        self.objects(title, parents.clone())?;
        lists
            .iter()
            .try_for_each(|(title, key)| self.objects(title, nested(&parents, &[noun], key)))
    }

    /// A row for each object. Of its lists and mappings only `blocks` and `factors` get a column.
    fn objects(&mut self, title: &str, objects: Vec<Object>) -> Result {
        self.title(title)?;
        let is_plain = |key: &&String| {
            let mut values = objects.iter().filter_map(|object| object.get(*key));
            ["blocks", "factors"].contains(&key.as_str())
                || !values.any(|v| v.is_array() || v.is_object())
        };
        let keys: IndexSet<&String> = objects.iter().flat_map(Map::keys).collect();
        let keys: Vec<&String> = keys.into_iter().filter(is_plain).collect();
        match objects.is_empty() {
            true => self.line(&["none".into()])?,
            false => self.header(&keys)?,
        }
        for object in &objects {
            self.line(
                &keys
                    .iter()
                    .map(|&key| object.get(key).cloned().unwrap_or_default())
                    .collect::<Vec<_>>(),
            )?;
        }
        self.row += 1;
        Ok(())
    }

    fn table(&mut self, table: &Table) -> Result {
        self.header(&table.header.iter().collect::<Vec<_>>())?;
        self.cells.set_freeze_panes(self.row, 1)?;
        let value = |cell: &Cell| match cell {
            Cell::Empty => Value::Null,
            Cell::Text(text) => text.as_str().into(),
            Cell::Number(number) => (*number).into(),
        };
        table.rows.iter().try_for_each(|row| self.line(&row.iter().map(value).collect::<Vec<_>>()))
    }

    fn title(&mut self, title: &str) -> Result {
        let format = Format::new().set_bold().set_font_size(13);
        self.cells.write_string_with_format(self.row, 0, title, &format)?;
        self.row += 1;
        Ok(())
    }

    fn header(&mut self, names: &[&String]) -> Result {
        let format = Format::new().set_bold().set_border_bottom(FormatBorder::Thin);
        let format = format.set_background_color(0xEAF3F9).set_align(FormatAlign::Left);
        for (column, name) in names.iter().enumerate() {
            let column = self.column(column, name.width());
            self.cells.write_string_with_format(self.row, column, name.as_str(), &format)?;
        }
        self.row += 1;
        Ok(())
    }

    /// Text is written as text, so that none of it can become a formula.
    fn line(&mut self, values: &[Value]) -> Result {
        for (at, value) in values.iter().enumerate().filter(|(_, value)| !value.is_null()) {
            let (row, column) = (self.row, self.column(at, NUMBER_WIDTH));
            match (value.as_f64(), value.as_bool()) {
                (Some(number), _) if number != 0.0 && number.abs() < 1e-3 => {
                    let format = Format::new().set_num_format("0.000E+00");
                    self.cells.write_number_with_format(row, column, number, &format)?
                }
                (Some(number), _) => self.cells.write_number(row, column, number)?,
                (_, Some(flag)) => self.cells.write_boolean(row, column, flag)?,
                _ => {
                    let text: String = flattened(value).chars().take(MOST_CHARACTERS).collect();
                    // The last cell of a row may run on into the empty ones beside it.
                    self.column(at, if at + 1 < values.len() { text.width() } else { 0 });
                    self.cells.write_string(row, column, text)?
                }
            };
        }
        self.row += 1;
        Ok(())
    }

    /// The index of a column, which is widened to hold `width` characters.
    fn column(&mut self, column: usize, width: usize) -> u16 {
        self.widths.resize(self.widths.len().max(column + 1), 0);
        self.widths[column] = self.widths[column].max(width.min(WIDEST_COLUMN));
        u16::try_from(column).unwrap_or(u16::MAX)
    }

    fn finish(self) -> Result {
        for (column, width) in (0..).zip(self.widths) {
            self.cells.set_column_width(column, width as f64 + 2.0)?;
        }
        Ok(())
    }
}
