//! One part or bus, in the form that studies and catalogs share.

use super::{Entry, failure};
use crate::input::yaml::{Fields, Node};
use crate::input::{can, plausible};
use crate::study::{Bus, Count, Failure, Grade, Part, Protocol, Schedule};
use crate::units::{Probability, parse};

/// The most units in a block, and channels in a bus.
pub const MOST_UNITS: u32 = 64;

/// Those of parts and buses alike.
pub const COMMON_KEYS: &[&str] = &[
    "failure",
    "cost",
    "uses",
    "safe_fraction",
    "coverage",
    "latent_coverage",
    "self_heating",
    "min_cycle",
    "error_factor",
    "description",
    "source",
];
pub const BUS_KEYS: &[&str] = &[
    "protocol",
    "channels",
    "slot",
    "idle",
    "max_cycle",
    "max_slots",
    "susceptibility",
    "diversity",
];
pub const GRADE_KEYS: &[&str] = &["cost", "factor", "rate"];

/// The factor of a grade that does not give one: the handbook's π_Q.
pub fn default_factor(grade: &str) -> Option<f64> {
    match grade {
        "S" => Some(0.25),
        "B" => Some(1.0),
        "C" => Some(10.0),
        _ => None,
    }
}

pub fn part(node: Node) -> Option<Entry> {
    let fields = node.fields(&[COMMON_KEYS, &["grades"]].concat())?;
    let grades = fields.one_of(&["cost", "grades"]).and_then(|prices| match prices.key() {
        "cost" => only_grade(prices),
        _ => grades(prices),
    });
    entry(fields, grades)
}

pub fn bus(node: Node) -> Option<Entry> {
    let named = node.peek("protocol").filter(|protocol| !protocol.is_null());
    let is_can =
        named.map_or(Some(false), |name| name.choice(&[("tdma", false), ("can", true)]))?;
    let own_keys = if is_can { can::BUS_KEYS } else { &[] };
    let fields = node.fields(&[COMMON_KEYS, BUS_KEYS, own_keys].concat())?;
    let entry = entry(fields, fields.need("cost").and_then(only_grade));
    let protocol = match is_can {
        true => can_protocol(fields),
        false => schedule(fields).map(Protocol::Tdma),
    };
    let channels = fields.get("channels").map_or(Some(Count::exactly(1)), |node| count(node, 1));
    let susceptibility = fields.optional("susceptibility", plausible::amount).unwrap_or(1.0);
    let diversity = fields.optional("diversity", parse::share).unwrap_or(0.0);
    let mut entry = entry?;
    entry.part.bus =
        Some(Bus { protocol: protocol?, channels: channels?, susceptibility, diversity });
    Some(entry)
}

fn schedule(fields: Fields) -> Option<Schedule> {
    Some(Schedule {
        idle: fields.optional("idle", parse::span).unwrap_or_default(),
        max_cycle: fields.optional("max_cycle", parse::positive_span),
        max_slots: fields.get("max_slots").and_then(|most| most.whole(1..=u32::MAX)),
        slot: fields.required("slot", parse::span)?,
    })
}

fn can_protocol(fields: Fields) -> Option<Protocol> {
    for idle in ["slot", "idle", "max_cycle", "max_slots"].iter().filter_map(|key| fields.get(key))
    {
        plausible::no_effect(idle, fields.node.key(), "is a CAN bus", "Make it `protocol: tdma`");
    }
    can::read_bus(fields).map(Protocol::Can)
}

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

fn entry(fields: Fields, grades: Option<Vec<Grade>>) -> Option<Entry> {
    let name = fields.node.key();
    let failure = model(fields, grades.as_deref());
    let uses = fields.get("uses").map_or(Some(Vec::new()), uses);
    let safe_fraction = fields.optional("safe_fraction", parse::probability);
    let details = Part {
        description: fields.string("description"),
        safe_fraction: safe_fraction.unwrap_or(Probability::ZERO),
        coverage: fields.get("coverage").and_then(plausible::near_one),
        latent_coverage: fields.get("latent_coverage").and_then(plausible::near_one),
        self_heating: fields.optional("self_heating", plausible::self_heating).unwrap_or(0.0),
        min_cycle: fields.optional("min_cycle", parse::span),
        error_factor: fields.optional("error_factor", plausible::error_factor),
        source: fields.string("source"),
        ..super::bare_part(name, fields.node.place())
    };
    let part = Part { failure: failure?, grades: grades?, ..details };
    if part.self_heating > 0.0 && !part.depends_on_temperature() {
        let (because, or_else) = ("has a fixed rate", "Use `arrhenius` or `mil217`");
        plausible::no_effect(fields.get("self_heating")?, name, because, or_else);
    }
    Some(Entry { part, uses: uses? })
}

/// A part whose grades all have rates of their own needs no model.
fn model(fields: Fields, grades: Option<&[Grade]>) -> Option<Failure> {
    let all_rated = grades.is_some_and(|grades| grades.iter().all(|grade| grade.rate.is_some()));
    match fields.get("failure") {
        Some(node) if all_rated => {
            let because = "has a `rate` in every grade";
            plausible::no_effect(node, fields.node.key(), because, "Remove those");
            failure::read(node)
        }
        None if all_rated || grades.is_none() => grades?[0].rate.map(Failure::Rate),
        _ => failure::read(fields.need("failure")?),
    }
}

fn only_grade(cost: Node) -> Option<Vec<Grade>> {
    Some(vec![Grade { name: None, cost: cost.parse(plausible::amount)?, factor: 1.0, rate: None }])
}

fn grades(node: Node) -> Option<Vec<Grade>> {
    let grades: Vec<Option<Grade>> = node.entries()?.into_iter().map(grade).collect();
    if grades.is_empty() || grades.len() > super::MOST_GRADES {
        let cause = format!("the part has {} grades", grades.len());
        return node.fail(cause, format!("Give from 1 to {}.", super::MOST_GRADES));
    }
    grades.into_iter().collect()
}

fn grade(node: Node) -> Option<Grade> {
    let (name, fields) = (node.key(), node.fields(GRADE_KEYS)?);
    let cost = fields.required("cost", plausible::amount);
    let (factor, rate) = match default_factor(name) {
        default if !fields.has("factor") && !fields.has("rate") => {
            let remedy = "Add the factor that scales its rate; only S, B and C have a default.";
            (
                default.or_else(|| {
                    node.fail(format!("grade {} needs a `factor`", node.title()), remedy)
                })?,
                None,
            )
        }
        _ => match fields.one_of(&["factor", "rate"])? {
            own if own.key() == "rate" => (1.0, Some(plausible::failure_rate(own)?)),
            factor => (factor.parse(plausible::number(0.0..=plausible::MOST_FACTOR))?, None),
        },
    };
    Some(Grade { name: Some(name.into()), cost: cost?, factor, rate })
}

fn uses(node: Node) -> Option<Vec<(String, f64)>> {
    let resource = |node: Node| match node.key() {
        "cost" => node.fail("`cost` is not a resource", "Give it beside `uses`, not inside."),
        name => Some((name.to_owned(), node.parse(plausible::amount)?)),
    };
    let read: Vec<_> = node.entries()?.into_iter().map(resource).collect();
    read.into_iter().collect()
}
