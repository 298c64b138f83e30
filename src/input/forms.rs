//! The forms that values have in files: how each is read, written, and described to editors.

use super::builtin::Kind;
use super::plausible;
use crate::study::{Asil, Count, Hour, Rigour};
use crate::units::{Hours, Probability, Rate, Span, parse, write};
use crate::yaml::Node;
use serde_json::{Map, Value, json};

/// The most units in a block, and channels in a bus.
pub const MOST_UNITS: u32 = 64;

/// What is written reads back to the same bits.
pub struct Form<V> {
    pub read: fn(Node) -> Option<V>,
    pub write: fn(V) -> Value,
    /// From a description.
    pub schema: fn(&str) -> Value,
}

pub const TEXT: Form<String> = Form {
    read: |node| Some(node).filter(|node| !node.is_blank())?.text().map(Into::into),
    write: Value::from,
    schema: name,
};
pub const FLAG: Form<bool> =
    Form { read: |node| node.parse(parse::flag), write: Value::from, schema: flag };
pub const AMOUNT: Form<f64> =
    Form { read: |node| node.parse(plausible::amount), write: Value::from, schema: number };
pub const SHARE: Form<f64> =
    Form { read: |node| node.parse(parse::share), write: Value::from, schema: share };
pub const PROBABILITY: Form<Probability> =
    Form { read: |node| node.parse(parse::probability), write: probability, schema: share };
/// A coverage or a reliability.
pub const NEAR_ONE: Form<Probability> = Form { read: plausible::near_one, ..PROBABILITY };
pub const RATE: Form<Rate> = Form {
    read: plausible::failure_rate,
    write: |rate| write::rate(rate).into(),
    schema: |about| quantity(about, "5 FIT"),
};
pub const DURATION: Form<Hours> = Form {
    read: |node| plausible::measure(node, plausible::duration),
    write: |time| write::hours(time).into(),
    schema: |about| quantity(about, "20 h"),
};
pub const MEAN_TIME: Form<Hours> = Form {
    read: |node| plausible::measure(node, parse::positive_hours),
    schema: |about| quantity(about, "1e6 h"),
    ..DURATION
};
pub const SPAN: Form<Span> = Form {
    read: |node| node.parse(parse::span),
    write: |span| span.to_string().into(),
    schema: |about| quantity(about, "2 ms"),
};
pub const POSITIVE_SPAN: Form<Span> =
    Form { read: |node| node.parse(parse::positive_span), ..SPAN };
pub const ASIL: Form<Asil> = Form {
    read: |node| node.parse(plausible::asil),
    write: |asil| asil.to_string().into(),
    schema: |about| json!({"description": about, "anyOf": [{"enum": ["D", "C", "B", "A", "QM"]}, {"type": "string"}]}),
};
pub const RIGOUR: Form<Rigour> = Form {
    read: |node| match node.text()? {
        text if text.eq_ignore_ascii_case("none") => Some(Rigour::Flawless),
        _ => node.parse(plausible::developed_to).map(Rigour::Level),
    },
    write: |rigour| {
        if let Rigour::Level(asil) = rigour { asil.to_string() } else { "none".into() }.into()
    },
    schema: |about| json!({"description": about, "anyOf": [{"enum": ["D", "C", "B", "A", "QM", "none"]}, {"type": "string"}]}),
};

pub const HOUR: Form<Hour> = Form {
    read: |node| node.parse(plausible::hour),
    write: |hour| if hour == Hour::Calendar { "calendar_hour" } else { "operating_hour" }.into(),
    schema: |about| json!({"description": about, "enum": ["operating_hour", "calendar_hour"]}),
};
pub const COUNT: Form<Count> = Form {
    read: |node| count(node, 1),
    write: |Count { min, max }| {
        if min == max { json!(min) } else { json!({"min": min, "max": max}) }
    },
    schema: |about| {
        let range =
            object(json!({"min": units("The fewest."), "max": units("The most.")}), &["max"]);
        json!({"description": about, "anyOf": [units(about), range]})
    },
};

/// One number, or `{min, max}` with `least` as the default `min`.
pub fn count(node: Node, least: u32) -> Option<Count> {
    if !node.is_map() {
        return node.whole(1..=MOST_UNITS).map(Count::exactly);
    }
    let fields = node.fields(&["min", "max"])?;
    let min = fields.get("min").map(|min| min.whole(1..=MOST_UNITS));
    let max = fields.need("max")?.whole(1..=MOST_UNITS)?;
    let min = min.unwrap_or(Some(least.min(max)))?;
    if min > max {
        return node.fail(format!("in {}, `min` is above `max`", node.title()), "Swap them.");
    }
    Some(Count { min, max })
}

/// A number where that has all its digits, else text.
fn probability(probability: Probability) -> Value {
    let text = write::probability(probability);
    let is_exact = |number: &f64| parse::probability(&number.to_string()) == Ok(probability);
    text.parse().ok().filter(is_exact).map_or(json!(text), |number| json!(number))
}

/// A mapping from the user's own names.
pub fn mapping(entries: impl IntoIterator<Item = (impl ToString, Value)>) -> Value {
    entries.into_iter().map(|(name, value)| (name.to_string(), value)).collect::<Map<_, _>>().into()
}

pub fn object(properties: Value, required: &[&str]) -> Value {
    json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

pub fn merged(objects: impl IntoIterator<Item = Value>) -> Value {
    let entries = |value| if let Value::Object(entries) = value { Some(entries) } else { None };
    Value::Object(objects.into_iter().filter_map(entries).flatten().collect())
}

/// A mapping whose keys are the user's own names.
pub fn named(value: Value) -> Value {
    json!({"type": "object", "additionalProperties": value})
}

pub fn list(item: Value) -> Value {
    json!({"type": "array", "minItems": 1, "items": item})
}

pub fn one_or_more(item: Value) -> Value {
    json!({"anyOf": [list(item.clone()), item]})
}

pub fn link(definition: &str) -> Value {
    json!({"$ref": format!("#/definitions/{definition}")})
}

pub fn builtin_or_path(kind: Kind) -> Value {
    let names: Vec<&str> = kind.all().map(|file| file.name).collect();
    json!({"anyOf": [{"enum": names}, {"type": "string"}]})
}

/// A name such as `1234` or `no` is text to bywire, but not to an editor.
pub fn name(description: &str) -> Value {
    json!({"description": description, "type": ["string", "number", "boolean"]})
}

pub fn quantity(description: &str, example: &str) -> Value {
    json!({"description": format!("{description}, such as `{example}`."), "type": "string", "pattern": "[0-9].*[^0-9.]"})
}

pub fn number(description: &str) -> Value {
    json!({"description": description, "type": ["number", "string"], "minimum": 0})
}

pub fn share(description: &str) -> Value {
    merged([number(description), json!({"maximum": 1})])
}

pub fn whole(description: &str) -> Value {
    json!({"description": description, "type": "integer", "minimum": 0})
}

pub fn units(description: &str) -> Value {
    merged([whole(description), json!({"minimum": 1, "maximum": MOST_UNITS})])
}

pub fn flag(description: &str) -> Value {
    json!({"description": format!("{description} Default: false."), "enum": [true, false, "yes", "no", "on", "off"]})
}

pub fn version() -> Value {
    json!({"description": "The version of the format.", "enum": Vec::from_iter(1..=crate::yaml::VERSION)})
}
