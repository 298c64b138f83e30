//! The JSON Schemas of the files, with which editors complete and check them.

use super::builtin::Kind;
use super::catalog::part::MOST_UNITS;
use super::yaml::VERSION;
use super::{can, emi};
use crate::rates;
use serde_json::{Value, json};

pub fn study() -> Value {
    let entry =
        json!({"anyOf": [name("A block, or `network`."), link("gate"), list(link("entry"))]});
    let properties = json!({
        "name": name("The study's title."),
        "description": name("Free text."),
        "catalogs": one_or_more(builtin_or_path(Kind::Catalog)),
        "parts": named(part()),
        "buses": named(bus()),
        "mission": mission(),
        "blocks": named(block()),
        "network": network(),
        "routes": named(emi::schema()),
        "functions": named(function()),
        "asil_metrics": one_or_more(json!({"description": "What an ASIL rests on. Default: all three.", "enum": ["pmhf", "spfm", "lfm"]})),
        "limits": named(number("The most that the design may cost, or use of a resource.")),
        "objective": {"description": "What to lower. Default: cost.", "enum": ["cost", "risk"]},
    });
    let definitions = json!({"failure": failure(), "gate": gate(), "entry": entry});
    file("study", top(properties, &["mission", "functions"]), definitions)
}

pub fn catalog() -> Value {
    let properties =
        json!({"description": name("Free text."), "parts": named(part()), "buses": named(bus())});
    file("catalog", top(properties, &[]), json!({"failure": failure()}))
}

pub fn temperature() -> Value {
    let properties = json!({
        "description": name("Free text."),
        "source": name("Where the figures come from."),
        "temperature": {"anyOf": [quantity("One temperature", "85 C"), phases()]},
    });
    file("temperature profile", top(properties, &["temperature"]), json!({}))
}

pub fn route() -> Value {
    file("route", emi::schema(), json!({}))
}

pub fn design() -> Value {
    let units = json!({
        "part": name("One of the block's parts."),
        "grade": {"description": "null for a part that is sold in one grade.", "type": ["string", "number", "null"]},
        "count": units("Default: 1."),
    });
    let network = json!({
        "bus": name("One of the network's buses."),
        "channels": self::units("The number of channels."),
        "cycle_ms": number("One of the network's cycles, in milliseconds."),
    });
    let network = json!({"anyOf": [object(network, &[]), {"type": "null"}]});
    let bare = top(
        json!({"blocks": named(one_or_more(object(units, &["part"]))), "network": network}),
        &[],
    );
    let saved =
        json!({"type": "object", "required": ["design"], "properties": {"design": link("design")}});
    file("design", json!({"anyOf": [link("design"), saved]}), json!({"design": bare}))
}

/// The keys of parts and buses alike.
fn common() -> Value {
    json!({
        "failure": link("failure"),
        "cost": number("The price of one unit or channel."),
        "uses": named(number("What one unit uses of this resource.")),
        "safe_fraction": share("The share of failures with no effect. Default: 0."),
        "coverage": share("The share of failures that its diagnostics detect. Default: 1."),
        "latent_coverage": share("The share of a spare's failures that light a warning. Default: 1."),
        "self_heating": quantity("The junction's rise above ambient", "10 K"),
        "min_cycle": quantity("The shortest control period that it sustains", "2 ms"),
        "error_factor": number("The 95th percentile of its lognormal rate over the median."),
        "description": name("Free text."),
        "source": name("Where the figures come from; shown in reports."),
    })
}

fn part() -> Value {
    let grade = json!({
        "cost": number("The price of one unit."),
        "factor": number("Scales the rate. Defaults: S 0.25, B 1, C 10."),
        "rate": quantity("The grade's own rate, in place of model and factor", "50 FIT"),
    });
    object(merged([common(), json!({"grades": named(object(grade, &["cost"]))})]), &[])
}

fn bus() -> Value {
    let own = json!({
        "protocol": {"description": "Default: tdma.", "enum": ["tdma", "can"]},
        "channels": count("The number of channels. Default: 1."),
        "slot": quantity("The length of one TDMA slot", "0.25 ms"),
        "idle": quantity("The time in each cycle that no slot can use", "0.2 ms"),
        "max_cycle": quantity("The longest cycle that the protocol allows", "16 ms"),
        "max_slots": whole("The most slots that the protocol allows in a cycle."),
        "susceptibility": number("Scales a zone's loss probability. Default: 1."),
        "diversity": share("How independently the channels are disturbed. Default: 0."),
    });
    object(merged([common(), own, can::bus_schema()]), &[])
}

fn failure() -> Value {
    let arrhenius = json!({
        "rate": quantity("The rate at `at`", "20 FIT"),
        "at": quantity("A junction temperature", "55 C"),
        "activation_energy": quantity("The activation energy", "0.7 eV"),
    });
    let weibull = json!({"shape": number("Above 1 for wear-out."), "scale": quantity("The characteristic life", "9e5 h")});
    let models = json!({
        "rate": quantity("A constant rate", "50 FIT"),
        "reliability": share("The probability of surviving the mission's lifetime."),
        "arrhenius": object(arrhenius, &["rate", "at", "activation_energy"]),
        "mil217": (rates::HANDBOOKS[0].schema)(),
        "sum": list(link("failure")),
        "weibull": object(weibull, &["shape", "scale"]),
    });
    merged([object(models, &[]), json!({"minProperties": 1, "maxProperties": 1})])
}

fn mission() -> Value {
    let titled =
        object(json!({"name": name("The profile's name."), "phases": phases()}), &["phases"]);
    let properties = json!({
        "lifetime": quantity("The operating time", "8000 h"),
        "temperature": {
            "description": "One temperature, shares, a built-in profile or a path. Default: 25 C.",
            "anyOf": [builtin_or_path(Kind::Temperature), phases(), titled],
        },
        "environment": {"description": "That of MIL-HDBK-217F. Default: GM.", "enum": rates::environments().collect::<Value>()},
        "rate_margin": number("Multiplies every failure rate. Default: 1."),
    });
    object(properties, &["lifetime"])
}

fn phases() -> Value {
    let phase = json!({"share": share("The share of the lifetime."), "at": quantity("The ambient temperature", "85 C")});
    list(object(phase, &["share", "at"]))
}

/// The keys of blocks and the network alike.
fn fault_handling() -> Value {
    json!({
        "coverage": share("The share of failures that are detected. Default: the part's, else 1."),
        "latent_coverage": share("The share of a spare's failures that light a warning. Default: the part's, else 1."),
        "common_cause": share("The share of failures that strike all units at once. Default: 0."),
        "repair": quantity("The mean operating time from a warning to the repair", "20 h"),
    })
}

fn block() -> Value {
    let own = json!({
        "parts": one_or_more(name("A part to choose from.")),
        "grades": one_or_more(name("A grade to choose from. Default: all.")),
        "count": count("The number of units. Default: `need`."),
        "need": units("How many must work. Default: 1."),
        "mix": flag("May units differ in part and grade?"),
        "voted": flag("Does a vote mask failures while three units work?"),
        "dormancy": share("Spares fail at this share of the rate: 1 hot (default), 0 cold."),
        "overhead": number("The cost of the block itself."),
        "spare_cost": number("Added for each unit beyond `need`."),
        "chain": chain(),
        "same_as": name("The block whose design this one shares. It stands alone."),
    });
    object(merged([own, fault_handling()]), &[])
}

fn chain() -> Value {
    let transition = json!({
        "from": name("A state that is up."),
        "to": name("Another state."),
        "times": number("The rate, as a multiple of the part's dangerous rate."),
        "rate": quantity("A fixed rate", "0.05 /h"),
        "after": quantity("A fixed mean time", "20 h"),
    });
    let properties = json!({
        "states": named(json!({"enum": ["up", "lost", "violated"]})),
        "initial": name("Default: the first state."),
        "transitions": list(object(transition, &["from", "to"])),
    });
    object(properties, &["states", "transitions"])
}

fn network() -> Value {
    let time = || quantity("A cycle", "5 ms");
    let range = object(
        json!({"from": time(), "to": time(), "step": quantity("The step", "0.25 ms")}),
        &["from", "to", "step"],
    );
    let own = json!({
        "buses": one_or_more(name("A bus to choose from.")),
        "cycle": {"description": "The cycles to choose from.", "anyOf": [range, time(), list(time())]},
        "producer": one_or_more(name("A block that sends replicas of the control frame.")),
        "producer_loss": share("The probability that a replica is not sent. Default: 0."),
        "producer_diversity": share("How independently replicas fail. Default: 0."),
        "other_slots": whole("The slots of other frames. Default: 0."),
        "tolerated_outage": quantity("How long the loop can do without a frame", "40 ms"),
        "tolerated_losses": whole("The lost cycles in a row that it survives; only with one cycle."),
        "sampling": quantity("The sensor's sampling period", "2 ms"),
        "lead": quantity("What is taken off the pure delay", "1.75 ms"),
        "max_delay": quantity("The longest pure delay", "18 ms"),
    });
    object(merged([own, fault_handling(), can::network_schema()]), &["buses"])
}

fn function() -> Value {
    let targets = json!({
        "asil": {"description": "The least ASIL.", "anyOf": [{"enum": ["D", "C", "B", "A", "QM"]}, {"type": "string"}]},
        "reliability": share("The least probability of working at the end of the lifetime."),
        "mttf": quantity("The least mean time to failure", "1e6 h"),
        "pmhf": quantity("The highest PMHF", "5 FIT"),
        "risk": quantity("The highest PMHF and EMI risk together", "1e-8 /h"),
        "sil": {"description": "The least SIL.", "anyOf": [{"enum": [1, 2, 3, 4]}, {"type": "string"}]},
    });
    let properties = json!({"needs": link("entry"), "safe_state": flag("Is a detected loss safe?"), "targets": object(targets, &[])});
    object(properties, &["needs"])
}

fn gate() -> Value {
    let properties = json!({
        "all": list(link("entry")),
        "any": list(link("entry")),
        "at_least": whole("How many entries of `of` must be up."),
        "of": list(link("entry")),
        "independent": flag("Do its entries share no cause of failure?"),
        "masks": flag("Is it up whenever enough entries are, even if another is violated?"),
    });
    object(properties, &[])
}

fn file(kind: &str, schema: Value, definitions: Value) -> Value {
    let head = json!({"$schema": "http://json-schema.org/draft-07/schema#", "title": format!("A bywire {kind}")});
    merged([head, schema, json!({"definitions": definitions})])
}

fn top(properties: Value, required: &[&str]) -> Value {
    let version = json!({"version": {"description": "The version of the format.", "enum": Vec::from_iter(1..=VERSION)}});
    let free = json!({"patternProperties": {"^x-": {}, "^\\$schema$": {}}});
    merged([object(merged([version, properties]), required), free])
}

fn object(properties: Value, required: &[&str]) -> Value {
    json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

fn merged(objects: impl IntoIterator<Item = Value>) -> Value {
    let entries = |value| if let Value::Object(entries) = value { Some(entries) } else { None };
    Value::Object(objects.into_iter().filter_map(entries).flatten().collect())
}

/// A mapping whose keys are the user's own names.
fn named(value: Value) -> Value {
    json!({"type": "object", "additionalProperties": value})
}

fn list(item: Value) -> Value {
    json!({"type": "array", "minItems": 1, "items": item})
}

fn one_or_more(item: Value) -> Value {
    json!({"anyOf": [list(item.clone()), item]})
}

fn link(definition: &str) -> Value {
    json!({"$ref": format!("#/definitions/{definition}")})
}

fn builtin_or_path(kind: Kind) -> Value {
    let names: Vec<&str> = kind.all().map(|file| file.name).collect();
    json!({"anyOf": [{"enum": names}, {"type": "string"}]})
}

/// A name such as `1234` or `no` is text to bywire, but not to an editor.
fn name(description: &str) -> Value {
    json!({"description": description, "type": ["string", "number", "boolean"]})
}

fn quantity(description: &str, example: &str) -> Value {
    json!({"description": format!("{description}, such as `{example}`."), "type": "string", "pattern": "[0-9].*[^0-9.]"})
}

fn number(description: &str) -> Value {
    json!({"description": description, "type": ["number", "string"], "minimum": 0})
}

fn share(description: &str) -> Value {
    merged([number(description), json!({"maximum": 1})])
}

fn whole(description: &str) -> Value {
    json!({"description": description, "type": "integer", "minimum": 0})
}

fn units(description: &str) -> Value {
    merged([whole(description), json!({"minimum": 1, "maximum": MOST_UNITS})])
}

fn count(description: &str) -> Value {
    let range = object(json!({"min": units("The fewest."), "max": units("The most.")}), &["max"]);
    json!({"description": description, "anyOf": [units(description), range]})
}

fn flag(description: &str) -> Value {
    json!({"description": format!("{description} Default: false."), "enum": [true, false, "yes", "no", "on", "off"]})
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::catalog::{self, failure, part};
    use crate::input::study::{self, block, function, mission, network, own_chain};
    use crate::input::{design, temperature};
    use std::collections::BTreeSet;

    #[test]
    fn the_schema_and_the_manual_have_every_key_that_is_read() {
        let manual =
            [include_str!("../../docs/study.md"), include_str!("../../docs/files.md")].concat();
        let (s, design) = (super::study(), super::design()["definitions"]["design"].clone());
        let each =
            |value: &Value, key: &str| value["properties"][key]["additionalProperties"].clone();
        let chain = &each(&s, "blocks")["properties"]["chain"];
        let models = &s["definitions"]["failure"];
        let cases: [(&Value, &[&[&str]]); 20] = [
            (&s, &[study::KEYS]),
            (&each(&s, "parts"), &[part::COMMON_KEYS, &["grades"]]),
            (&each(&each(&s, "parts"), "grades"), &[part::GRADE_KEYS]),
            (&each(&s, "buses"), &[part::COMMON_KEYS, part::BUS_KEYS, can::BUS_KEYS]),
            (models, &[failure::MODELS]),
            (&models["properties"]["arrhenius"], &[failure::ARRHENIUS_KEYS]),
            (&models["properties"]["weibull"], &[failure::WEIBULL_KEYS]),
            (&s["properties"]["mission"], &[mission::KEYS]),
            (&each(&s, "blocks"), &[block::KEYS]),
            (chain, &[own_chain::KEYS]),
            (&chain["properties"]["transitions"]["items"], &[own_chain::TRANSITION_KEYS]),
            (&s["properties"]["network"], &[network::KEYS, can::NETWORK_KEYS]),
            (&each(&s, "functions"), &[function::KEYS]),
            (&each(&s, "functions")["properties"]["targets"], &[function::TARGET_KEYS]),
            (&s["definitions"]["gate"], &[function::GATE_KEYS]),
            (&super::catalog(), &[catalog::KEYS]),
            (&super::temperature(), &[temperature::FILE_KEYS]),
            (&design, &[design::KEYS]),
            (&each(&design, "blocks")["anyOf"][1], &[design::UNIT_KEYS]),
            (&design["properties"]["network"]["anyOf"][0], &[design::NETWORK_KEYS]),
        ];
        for (schema, keys) in cases {
            let described = schema["properties"].as_object().unwrap().keys().map(String::as_str);
            assert_eq!(described.collect::<BTreeSet<_>>(), keys.concat().into_iter().collect());
            for key in keys.concat() {
                assert!(manual.contains(&format!("`{key}`")), "the manual lacks `{key}`");
            }
        }
    }
}
