//! The mission that a part's fixed rates were worked out for. No other may use them.

use super::load::mission_of;
use super::mission;
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Result};
use crate::input::forms::{Form, object};
use crate::input::temperature;
use crate::study::{Mission, RatedFor, Study};
use crate::units::decimal::quoted;
use crate::yaml::{Document, Node};
use serde_json::{Value, json};
use std::path::Path;

const KEYS: [&str; 4] = ["lifetime", "temperature", "environment", "calendar"];

pub const RATED_FOR: Form<RatedFor> = Form {
    read,
    write: Value::Object,
    schema: |about| {
        let all = mission::KEYS.schema();
        let mut schema = object(KEYS.iter().map(|&key| (key, all[key].clone())).collect(), &[]);
        schema["description"] = about.into();
        schema
    },
};

fn read(node: Node) -> Option<RatedFor> {
    let fields = node.fields(&KEYS)?;
    let mission = node.accept(mission_of(node.json(), &ColumnRoles::default()))?.value;
    Some(of(&mission, |key| fields.has(key)))
}

/// From YAML on one line, as a sheet has it.
pub fn parse(text: &str) -> Result<RatedFor> {
    Ok(Document::parse(text, "", Path::new(""))?.read(read)?.value)
}

/// The keys of `mission` that are `wanted`.
pub fn of(mission: &Mission, wanted: impl Fn(&str) -> bool) -> RatedFor {
    let mut written = mission::write(mission);
    written["temperature"] = temperature::write_phases(&mission.temperature);
    written["environment"] = json!(mission.environment.code());
    KEYS.into_iter()
        .filter(|key| wanted(key))
        .map(|key| (key.into(), written[key].take()))
        .collect()
}

/// One for each part that some mission of the study would use beyond its rates.
pub fn refusals(study: &Study) -> Vec<Diagnostic> {
    let mut refusals = Vec::new();
    for part in
        study.parts.iter().filter(|part| !part.rated_for.is_empty() && !study.blocks.is_empty())
    {
        let differs = |(key, value): &(&String, &Value)| {
            study.all_missions().any(|mission| of(mission, |_| true)[*key] != **value)
        };
        if let Some((key, value)) = part.rated_for.iter().find(differs) {
            let cause = format!(
                "the rates of {} were worked out for another `{key}`: {}",
                quoted(&part.name),
                in_short(value)
            );
            let remedy = "Name its BOM beside its sheet, as in `failure: {bom: {file: board.csv, rules: rules.csv}}`, so that \
                          its rates follow the mission.";
            refusals.push(Diagnostic::new(cause, remedy).at(&part.place));
        }
    }
    refusals
}

fn in_short(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(phases) if phases.len() == 1 => in_short(&phases[0]["at"]),
        Value::Array(phases) => format!("a profile of {} temperatures", phases.len()),
        other => other.to_string().replace('"', ""),
    }
}
