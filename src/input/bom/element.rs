//! A line under its rule, written as a study would have it.

use super::class::Class;
use super::lines::Line;
use super::rules::Rule;
use super::value;
use crate::diagnostic::Diagnostic;
use crate::units::parse::{self, Parsed};
use crate::units::write;
use serde_json::{Map, Value, json};

type Keys = Map<String, Value>;

/// An element of the rule's handbook, or without one a term of a sum.
pub fn written(line: &Line, class: Class, rule: &Rule) -> Parsed<Value> {
    let mut keys = Keys::from_iter([
        ("name".into(), json!(line.label)),
        ("count".into(), json!(line.quantity)),
    ]);
    keys.extend(rule.keys.clone());
    if keys.contains_key("voltage") {
        default(
            &mut keys,
            "rated_voltage",
            value::volts(&line.words).map(|volts| write::quantity(volts, "V")),
        );
    }
    match rule.handbook {
        None => given(&mut keys),
        Some("mil217") => mil217(&mut keys, line, class, rule.place.is_none())?,
        Some("iec62380") => {}
        Some(_) => default(&mut keys, "class", known(class.iec61709)),
    }
    Ok(keys.into())
}

fn known(name: &str) -> Option<&str> {
    Some(name).filter(|name| !name.is_empty())
}

fn default(keys: &mut Keys, key: &str, value: Option<impl Into<Value>>) {
    if let Some(value) = value.filter(|_| !keys.contains_key(key)) {
        keys.insert(key.into(), value.into());
    }
}

fn given(keys: &mut Keys) {
    let law = ["rate", "at", "activation_energy"];
    if law[1..].iter().any(|key| keys.contains_key(*key)) {
        let law: Keys = law.iter().filter_map(|key| keys.remove_entry(*key)).collect();
        keys.insert("arrhenius".into(), law.into());
    }
}

/// `is_broad` says that the rule is for every class, so that not each of its keys has a use.
fn mil217(keys: &mut Keys, line: &Line, class: Class, is_broad: bool) -> Parsed<()> {
    let [usual, style] = class.mil217;
    default(keys, "type", known(usual));
    let Some(kind) = keys.get("type").and_then(Value::as_str).map(str::to_lowercase) else {
        let cause = format!("this `{}` needs a `type`", class.name);
        return Err(Diagnostic::new(cause, "Give it in `more`, as in `type: logic, gates: 500`."));
    };
    default(keys, "style", known(style).filter(|_| kind == usual));
    let in_unit = |value: Option<f64>, unit| value.map(|value| write::quantity(value, unit));
    match &*kind {
        "resistor" => {
            let rated = value::watts(&line.words, line.footprint.as_deref().unwrap_or_default());
            default(keys, "rated_power", in_unit(rated, "W"));
            let rated =
                keys.get("rated_power").and_then(Value::as_str).map(parse::watts).transpose()?;
            if let Some(stress) =
                keys.get("stress").and_then(Value::as_f64).filter(|_| !keys.contains_key("power"))
            {
                keys.remove("stress");
                // Without a rating, the handbook's own error is to name that, and not the power.
                default(keys, "power", in_unit(Some(rated.unwrap_or_default() * stress), "W"));
            }
        }
        "capacitor" => default(keys, "capacitance", in_unit(value::microfarads(&line.words), "uF")),
        "crystal" => default(keys, "frequency", in_unit(value::megahertz(&line.words), "MHz")),
        _ => {}
    }
    let is_unstressed = ["zener", "suppressor", "varistor"].contains(&style);
    if is_broad
        && (is_unstressed || !["capacitor", "diode", "transistor", "relay"].contains(&&*kind))
    {
        keys.remove("stress");
    }
    let has_quality = !["fuse", "connection", "motor"].contains(&&*kind);
    match keys.get("quality").and_then(Value::as_str).map(String::from) {
        Some(level) if level.eq_ignore_ascii_case("grade") || (is_broad && !has_quality) => {
            drop(keys.remove("quality"))
        }
        Some(number) if parse::positive(&number).is_ok() => {
            keys.remove("quality");
            keys.insert("pi_q".into(), number.into());
        }
        None if has_quality && !keys.contains_key("pi_q") => {
            let remedy = "Give `commercial`, a level of the handbook, a piQ, or `grade` for the part's grade.";
            return Err(Diagnostic::new("the rule has no `quality`", remedy));
        }
        _ => {}
    }
    Ok(())
}
