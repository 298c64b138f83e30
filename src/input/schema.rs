//! The JSON Schemas of the files, with which editors complete and check them.

use super::catalog::{self, failure};
use super::forms::{link, list, merged, name, object};
use super::study::{gates, top};
use super::{emi, temperature};
use serde_json::{Value, json};

pub fn study() -> Value {
    let entry = json!({"anyOf": [name("A block, a gate, or `network`."), link("gate"), list(link("entry"))]});
    let gate = object(gates::KEYS.schema(), &[]);
    let definitions = json!({"failure": failure::schema(), "gate": gate, "entry": entry});
    file("study", top(top::KEYS.schema(), &["mission", "functions"]), definitions)
}

pub fn catalog() -> Value {
    file("catalog", top(catalog::KEYS.schema(), &[]), json!({"failure": failure::schema()}))
}

pub fn temperature() -> Value {
    file("temperature profile", top(temperature::KEYS.schema(), &["temperature"]), json!({}))
}

pub fn route() -> Value {
    file("route", emi::schema(), json!({}))
}

pub fn design() -> Value {
    let saved =
        json!({"type": "object", "required": ["design"], "properties": {"design": link("design")}});
    let bare = top(super::design::schema(), &[]);
    file("design", json!({"anyOf": [link("design"), saved]}), json!({"design": bare}))
}

fn file(kind: &str, schema: Value, definitions: Value) -> Value {
    let head = json!({"$schema": "http://json-schema.org/draft-07/schema#", "title": format!("A bywire {kind}")});
    merged([head, schema, json!({"definitions": definitions})])
}

fn top(properties: Value, required: &[&str]) -> Value {
    let free = json!({"patternProperties": {"^x-": {}, "^\\$schema$": {}}});
    merged([object(properties, required), free])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys(schema: &Value, found: &mut Vec<String>) {
        found.extend(
            schema["properties"].as_object().into_iter().flat_map(|map| map.keys().cloned()),
        );
        let below = schema.as_object().into_iter().flat_map(|map| map.values());
        below.chain(schema.as_array().into_iter().flatten()).for_each(|value| keys(value, found));
    }

    #[test]
    fn the_manual_has_every_key() {
        let pages = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap();
        let manual: String =
            pages.flat_map(|page| std::fs::read_to_string(page.unwrap().path())).collect();
        let mut found = Vec::new();
        [study(), catalog(), temperature(), design()]
            .iter()
            .for_each(|schema| keys(schema, &mut found));
        assert!(found.len() > 150);
        found.retain(|key| {
            !manual.contains(&format!("`{key}`")) && !manual.contains(&format!("{key}: "))
        });
        assert_eq!(found, [""; 0]);
    }
}
