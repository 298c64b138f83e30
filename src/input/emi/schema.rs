//! The JSON Schema of a route.

use crate::input::forms::{object, share};
use serde_json::{Value, json};

/// One of a study's `routes`, which is also the form of a route's own file.
pub fn schema() -> Value {
    let properties = json!({
        "version": crate::input::forms::version(),
        "description": text("Free text."),
        "source": text("Where the figures come from."),
        "profile": text("A built-in route or a file. The other keys replace its own."),
        "speed": text("Needed where there are lengths, such as `90 km/h`."),
        "target": {
            "description": "The highest failure probability for one trip.",
            "type": ["number", "string", "null"], "minimum": 0, "maximum": 1,
        },
        "every": {
            "description": "Operating time between trips, such as `100 h`.",
            "type": ["string", "null"],
        },
        "zones": {"anyOf": [{"type": "array", "items": zone()}, zone()]},
        "recording": recording(),
    });
    let in_place = one_of(object(properties, &[]), &["zones", "recording", "profile"]);
    json!({"anyOf": [text("A built-in route, or the path of a route's file."), in_place]})
}

fn zone() -> Value {
    let properties = json!({
        "name": {"type": ["string", "number"]},
        "duration": text("The time that it takes to cross, such as `2 s`."),
        "length": text("Such as `1250 m`."),
        "speed": text("Replaces the route's speed in this zone."),
        "loss": loss(),
        "error_rate": error_rate(),
    });
    one_of(object(properties, &["loss"]), &["duration", "length"])
}

fn loss() -> Value {
    let radio = json!({
        "a": {"type": "number", "minimum": 0},
        "b": {"type": "number", "exclusiveMinimum": 0},
        "unit": text("The time or length in which d counts; the cycle if absent."),
        "peak": {"enum": ["middle", "start"]},
    });
    let radar = json!({
        "a": share("The mean loss."),
        "b": share("The swing about the mean."),
        "period": text("The time of one turn."),
        "turns": {"type": "number", "exclusiveMinimum": 0},
    });
    let bursts = json!({
        "mean_burst": text("The mean length of a burst, such as `20 ms`."),
        "mean_gap": text("The mean time from one burst's end to the next one's start."),
        "loss_in_burst": share("1 if absent."),
        "loss_in_gap": share("0 if absent."),
    });
    let models = json!({
        "radio": object(radio, &["a", "b"]),
        "radar": one_of(object(radar, &["a", "b"]), &["period", "turns"]),
        "series": {"type": "array", "minItems": 1, "items": share("For one of equal spans.")},
        "bursts": object(bursts, &["mean_burst", "mean_gap"]),
    });
    let model = one_of(object(models, &[]), &["radio", "radar", "series", "bursts"]);
    json!({"anyOf": [share("The chance that one channel loses a frame."), model]})
}

fn recording() -> Value {
    let point = json!({"field": text("Such as `150 V/m`."), "loss": share("At that field.")});
    let points =
        json!({"type": "array", "minItems": 1, "items": object(point, &["field", "loss"])});
    let properties = json!({
        "file": text("A table of field strength against time or distance."),
        "threshold": text("Zones are where the field exceeds this; 100 V/m if absent."),
        "loss": share("The loss in every zone."),
        "curve": {"anyOf": [text("A table of loss against field strength."), points]},
        "join": text("Zones this close become one; the tolerated outage and a cycle if absent."),
        "columns": crate::input::columns::schema(),
        "error_rate": error_rate(),
    });
    one_of(object(properties, &["file"]), &["loss", "curve"])
}

fn error_rate() -> Value {
    text("The errors on a CAN bus, such as `30 /s`.")
}

fn text(description: &str) -> Value {
    json!({"type": "string", "description": description})
}

fn one_of(mut object: Value, keys: &[&str]) -> Value {
    object["oneOf"] = keys.iter().map(|key| json!({"required": [key]})).collect();
    object
}
