//! A study written out whole, so that it loads anywhere to the same bits.

use super::study::top;
use super::text::{NO_BREAK_SPACE, is_direction_mark};
use crate::study::Study;
use serde_json::{Value, json};

/// The study as YAML, with its catalogs, profiles, recordings and overrides written in.
///
/// It names no other file. Keys that have their default value are left out.
pub fn resolved_yaml(study: &Study) -> String {
    yaml(top::write(study))
}

/// The same as a tree.
pub fn value(study: &Study) -> Value {
    tidy(top::write(study))
}

pub fn yaml(value: Value) -> String {
    let text = serde_yaml::to_string(&marked(tidy(value)));
    text.expect("every JSON value has a form in YAML").replace(MARK_ESCAPED, "\\u")
}

/// A text as it may stand anywhere in YAML on one line: bare if it is a plain name, else quoted.
pub fn scalar(text: &str) -> String {
    const WORDS: [&str; 9] = ["true", "false", "null", "yes", "no", "on", "off", "y", "n"];
    let is_name = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
    if is_name && !WORDS.contains(&text.to_ascii_lowercase().as_str()) {
        return text.into();
    }
    let spelled = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control()
            || is_direction_mark(c)
            || [NO_BREAK_SPACE, '\u{2028}', '\u{2029}'].contains(&c) =>
        {
            format!("\\u{:04X}", u32::from(c))
        }
        _ => c.into(),
    };
    format!("\"{}\"", String::from_iter(text.chars().map(spelled)))
}

/// A control character, which makes the writer quote its text and spell it as [`MARK_ESCAPED`].
const MARK: char = '\u{1}';
const MARK_ESCAPED: &str = "\\x01";

/// The writer would leave some characters bare that do not read back, or that upset a terminal. Each
/// becomes [`MARK`] and its four digits, and from that a `\u` escape.
fn marked(value: Value) -> Value {
    let mark = |text: String| {
        let is_risky = |c: char| {
            [MARK, NO_BREAK_SPACE, '\u{85}'].contains(&c)
                || is_direction_mark(c)
                || (c == '\\' && text.contains(MARK_ESCAPED))
        };
        if !text.contains(is_risky) {
            return text;
        }
        let spelled =
            |c| if is_risky(c) { format!("{MARK}{:04X}", u32::from(c)) } else { c.into() };
        text.chars().map(spelled).collect()
    };
    match value {
        Value::String(text) => mark(text).into(),
        Value::Array(items) => items.into_iter().map(marked).collect(),
        Value::Object(entries) => {
            entries.into_iter().map(|(key, value)| (mark(key), marked(value))).collect()
        }
        Value::Null | Value::Bool(_) | Value::Number(_) => value,
    }
}

/// The study's parts and buses, as a catalog's file.
pub fn catalog(study: &Study) -> Value {
    let (parts, buses) = (top::write_parts(study, false), top::write_parts(study, true));
    tidy(
        json!({"version": crate::yaml::VERSION, "description": study.description, "parts": parts, "buses": buses}),
    )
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
