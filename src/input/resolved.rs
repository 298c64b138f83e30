//! A study written out whole, so that it loads anywhere to the same bits.

use super::study::top;
use crate::study::Study;
use serde_json::{Value, json};

/// The study as YAML, with its catalogs, profiles, recordings and overrides written in.
///
/// It names no other file. Keys that have their default value are left out.
pub fn resolved_yaml(study: &Study) -> String {
    yaml(top::write(study))
}

pub fn yaml(value: Value) -> String {
    serde_yaml::to_string(&tidy(value)).expect("every JSON value has a form in YAML")
}

/// The study's parts and buses, as a catalog's file.
pub fn catalog(study: &Study) -> Value {
    let (parts, buses) = (top::write_parts(study, false), top::write_parts(study, true));
    tidy(json!({"version": 1, "description": study.description, "parts": parts, "buses": buses}))
}

/// Drops the keys that hold nothing, and the `.0` of whole numbers.
pub fn tidy(value: Value) -> Value {
    match value {
        Value::Object(entries) => {
            let holds = |(_, value): &(String, Value)| !value.is_null() && *value != json!({});
            Value::Object(
                entries.into_iter().map(|(key, value)| (key, tidy(value))).filter(holds).collect(),
            )
        }
        Value::Array(items) => items.into_iter().map(tidy).collect(),
        Value::Number(number) => match number.as_f64() {
            Some(whole) if whole.fract() == 0.0 && whole.abs() < 1e15 => json!(whole as i64),
            _ => Value::Number(number),
        },
        other => other,
    }
}
