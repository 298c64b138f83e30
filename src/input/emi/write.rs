//! Routes as a study takes them, with nothing left to look up.

use crate::emi::fit::ArrheniusFit;
use crate::study::route::{Loss, Peak, Route, Sweep, Zone};
use crate::units::{Span, write};
use serde_json::{Value, json};

/// A route with its zones in place, as times.
pub fn route(route: &Route) -> Value {
    without_nulls(json!({
        "source": route.source,
        "target": route.target.map(|target| target.value()),
        "every": route.every.map(write::hours),
        "zones": route.zones.iter().map(zone).collect::<Value>(),
    }))
}

pub fn zone(zone: &Zone) -> Value {
    without_nulls(json!({
        "name": zone.name,
        "duration": time(zone.duration),
        "loss": loss(&zone.loss),
        "error_rate": zone.error_rate.map(write::rate),
    }))
}

pub fn loss(loss: &Loss) -> Value {
    match loss {
        Loss::Constant(loss) => json!(loss),
        Loss::Radio { a, b, unit, peak } => {
            let peak = if *peak == Peak::Start { "start" } else { "middle" };
            json!({"radio": without_nulls(json!({"a": a, "b": b, "unit": unit.map(time), "peak": peak}))})
        }
        Loss::Radar { a, b, sweep: Sweep::Period(period) } => {
            json!({"radar": {"a": a, "b": b, "period": time(*period)}})
        }
        Loss::Radar { a, b, sweep: Sweep::Turns(turns) } => {
            json!({"radar": {"a": a, "b": b, "turns": turns}})
        }
        Loss::Series(values) => json!({"series": values}),
        Loss::Bursts(bursts) => json!({"bursts": {
            "mean_burst": time(bursts.mean_burst),
            "mean_gap": time(bursts.mean_gap),
            "loss_in_burst": bursts.loss_in_burst,
            "loss_in_gap": bursts.loss_in_gap,
        }}),
    }
}

/// A part's `failure`.
pub fn arrhenius(law: &ArrheniusFit) -> Value {
    json!({"failure": {"arrhenius": {
        "rate": write::quantity(law.rate_in_fit, "FIT"),
        "at": write::temperature(law.at),
        "activation_energy": write::quantity(law.activation_energy, "eV"),
    }}})
}

fn time(span: Span) -> String {
    span.to_string()
}

/// A mapping without the keys that have no value.
pub fn without_nulls(mut mapping: Value) -> Value {
    if let Some(entries) = mapping.as_object_mut() {
        entries.retain(|_, value| !value.is_null());
    }
    mapping
}
