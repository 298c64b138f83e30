//! The list of elements under `mil217:`.

mod board;
mod chip;
mod kind;
#[cfg(test)]
mod tests;

use super::element::{Element, Model};
use crate::rates::picks::{MOST_PIECES, in_units, pick, unused};
use crate::units::parse;
use crate::yaml::{Fields, Node};
use kind::Type;
use serde_json::{Map, Value, json};

const SUPPLIER: Type = Type { name: "supplier", keys: &[], quality: &[], read: supplier };
const COMMON: &[&str] =
    &["name", "count", "rise", "pi_q", "rate", "at", "activation_energy", "source"];

fn types() -> impl Iterator<Item = &'static Type> {
    chip::TYPES.iter().chain(board::TYPES).chain([&SUPPLIER])
}

fn keys(kind: &Type) -> impl Iterator<Item = &'static str> {
    let quality = (!kind.quality.is_empty()).then_some("quality");
    kind.keys.iter().copied().flatten().copied().chain(quality).chain(COMMON.iter().copied())
}

pub fn read(node: Node) -> Option<Vec<Element>> {
    node.list(element)
}

/// The list as [`read`] takes it.
pub fn write(elements: &[Element]) -> Value {
    let written = elements.iter().map(|element| {
        let keys = element.keys.iter().map(|(key, text)| {
            let is_text = matches!(*key, "name" | "source");
            let number = text.parse().ok().filter(|_| !is_text).map(Value::Number);
            (key.to_string(), number.unwrap_or_else(|| json!(text)))
        });
        Value::Object([("type".into(), json!(element.kind))].into_iter().chain(keys).collect())
    });
    written.collect()
}

/// The JSON Schema of the list.
pub fn schema() -> Value {
    let forms = types().map(|kind| {
        let mut properties = Map::from_iter([("type".into(), json!({"const": kind.name}))]);
        properties.extend(keys(kind).map(|key| (key.into(), json!({"type": ["string", "number"]}))));
        json!({"type": "object", "required": ["type"], "properties": properties, "additionalProperties": false})
    });
    json!({
        "description": "The elements of a MIL-HDBK-217F part stress model.",
        "type": "array",
        "minItems": 1,
        "items": {"anyOf": forms.collect::<Value>()},
    })
}

fn element(node: Node) -> Option<Element> {
    node.entries()?;
    let Some(type_node) = node.peek("type") else {
        return node.fail("an element needs a `type`", "Add one, such as `type: microprocessor`.");
    };
    let kind = type_node.choice(&types().map(|kind| (kind.name, kind)).collect::<Vec<_>>())?;
    let fields = node.fields(&keys(kind).chain(["type"]).collect::<Vec<_>>())?;
    let model = if fields.has("rate") { supplier(fields) } else { handbook(kind, fields) };
    let written = |key| Some((key, fields.get(key)?.text()?.to_owned()));
    Some(Element {
        kind: kind.name,
        name: fields.string("name"),
        count: fields.get("count").and_then(|count| count.whole(1..=MOST_PIECES)).unwrap_or(1),
        pi_q: quality(kind, fields),
        rise: rise(kind, fields),
        source: fields.string("source"),
        keys: keys(kind).filter_map(written).collect(),
        place: node.place(),
        model: model?,
    })
}

fn handbook(kind: &Type, fields: Fields) -> Option<Model> {
    for key in ["at", "activation_energy"] {
        unused(fields, key, "without a supplier's `rate`");
    }
    (kind.read)(fields)
}

/// A supplier's rate takes the place of the handbook's model, whose keys may stay as a description.
fn supplier(fields: Fields) -> Option<Model> {
    let rate = fields.required("rate", parse::rate);
    if !fields.has("source") {
        let remedy = "Add `source`, naming the data sheet or the report that it comes from.";
        fields.node.error("a supplier's `rate` needs its source", remedy);
    }
    let arrhenius = if fields.has("at") || fields.has("activation_energy") {
        let at = fields.required("at", parse::temperature);
        Some(at.zip(fields.required("activation_energy", parse::electronvolts))?)
    } else {
        None
    };
    Some(Model::Supplier { rate: rate?, arrhenius })
}

fn quality(kind: &Type, fields: Fields) -> Option<f64> {
    if kind.quality.is_empty() && !fields.has("rate") {
        unused(fields, "pi_q", "where the handbook has no quality factor");
    }
    if !fields.has("quality") || kind.quality.is_empty() {
        return fields.optional("pi_q", parse::positive);
    }
    fields.one_of(&["quality", "pi_q"])?;
    pick(fields, "quality", kind.quality)
}

/// `rise`, plus `power` times `thermal_resistance`.
fn rise(kind: &Type, fields: Fields) -> f64 {
    let given = fields.optional("rise", parse::kelvins).unwrap_or(0.0);
    if !fields.has("thermal_resistance") {
        if let Some(power) = fields.get("power").filter(|_| kind.name != "resistor") {
            let cause = "`power` gives no rise without `thermal_resistance`";
            power.reject(
                cause,
                "Add that, as in `thermal_resistance: 30 K/W`; or give `rise` instead.",
            );
        }
        return given;
    }
    let resistance = fields.optional("thermal_resistance", in_units(&[("K/W", 1.0), ("C/W", 1.0)]));
    given + resistance.zip(fields.required("power", parse::watts)).map_or(0.0, |(r, p)| r * p)
}
