//! What each entry of a handbook's list has, whatever its model.

use super::picks::MOST_PIECES;
use crate::diagnostic::{Diagnostic, Mend, Place};
use crate::study::handbook::{Conditions, ElementRate, Review};
use crate::units::{Celsius, Rate, parse};
use crate::yaml::Fields;
use serde_json::{Map, Value, json};

pub const KEYS: &[&str] = &["name", "count", "rise", "source"];
/// No junction of silicon works above it.
const HOTTEST: f64 = 200.0;

#[derive(Debug, Clone)]
pub struct Listed {
    name: Option<String>,
    count: u32,
    /// How much warmer it runs than its part, in kelvin.
    rise: Option<f64>,
    source: Option<String>,
    place: Place,
}

impl Listed {
    pub fn read(fields: Fields) -> Self {
        Self {
            name: fields.string("name"),
            count: fields.get("count").and_then(|count| count.whole(1..=MOST_PIECES)).unwrap_or(1),
            rise: fields.optional("rise", parse::kelvins),
            source: fields.string("source"),
            place: fields.node.place(),
        }
    }

    /// The conditions with its own rise added.
    pub fn within<'a>(&self, part: Conditions<'a>) -> Conditions<'a> {
        Conditions { self_heating: part.self_heating + self.rise.unwrap_or(0.0), ..part }
    }

    /// The line of a rate in FIT that is the product of `factors`.
    pub fn product(
        &self,
        kind: &'static str,
        (handbook, legend): (&'static str, &'static str),
        factors: Vec<(&'static str, f64)>,
    ) -> ElementRate {
        let fit: f64 = factors.iter().map(|factor| factor.1).product();
        let symbols = Vec::from_iter(factors.iter().map(|factor| factor.0));
        ElementRate {
            name: self.name.clone().unwrap_or_else(|| kind.into()),
            kind,
            count: self.count,
            handbook,
            legend: Some(legend),
            section: None,
            formula: format!("{}/1000", symbols.join("*")),
            factors,
            inputs: Vec::new(),
            confirmation: None,
            rate: Rate(f64::from(self.count) * fit / 1e9),
            source: self.source.clone(),
        }
    }

    /// `cause` continues a sentence that begins with its name, or else with `kind`.
    pub fn doubt(&self, kind: &str, cause: &str, remedy: &str) -> Diagnostic {
        let name = self.name.as_deref().unwrap_or(kind);
        Diagnostic::new(format!("`{name}` {cause}"), remedy).at(&self.place)
    }

    /// The refusal of a key that it lacks, with the `keys` that an earlier release took.
    pub fn omission(&self, kind: &str, cause: &str, remedy: &str, keys: Value) -> Diagnostic {
        self.doubt(kind, cause, remedy).mended_by([Mend::add(&self.place, keys)])
    }

    /// The refusal of a junction whose heat neither it nor its part states.
    pub fn omitted_rise(&self, kind: &str, review: &Review) -> Option<Diagnostic> {
        let unheated = review.unheated.clone().filter(|_| self.rise.is_none())?;
        let remedy = "Add how much warmer than the air its junction runs, as in `rise: 20 K`; or \
                      give the whole part its `self_heating`.";
        Some(self.doubt(kind, "has no `rise`", remedy).mended_by([unheated]))
    }

    pub fn doubt_of_heat(&self, kind: &str, part: Conditions) -> Option<Diagnostic> {
        let Celsius(hottest) =
            self.within(part).phases().map(|(_, at)| at).find(|at| at.0 > HOTTEST)?;
        let cause = format!("runs at {hottest:.0} C, far above what its formula was made for");
        Some(self.doubt(kind, &cause, "Check the temperatures and the self-heating."))
    }
}

/// The JSON Schema of a list whose entries have these keys of single values, and the `others`.
pub fn schema(description: &str, keys: &[&str], others: Value, required: &[&str]) -> Value {
    let single = |key: &&str| (key.to_string(), json!({"type": ["string", "number"]}));
    let mut properties: Map<_, _> = KEYS.iter().chain(keys).map(single).collect();
    properties.extend(others.as_object().cloned().unwrap_or_default());
    let entry = json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false});
    json!({"description": description, "anyOf": [{"type": "array", "minItems": 1, "items": entry}, entry]})
}
