//! An assembly's `items` and `mechanisms`.

use super::{failure, price};
use crate::diagnostic::{Diagnostic, Place, suggest};
use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use crate::study::{
    Asil, Assembly, Claim, Failure, Item, Mechanism, Part, PartId, Rigour, Subject, Variant,
};
use crate::units::decimal::quoted;
use crate::units::{Probability, Rate};
use crate::yaml::{Fields, Node};
use indexmap::IndexSet;
use serde_json::{Value, json};

const MOST_ITEMS: usize = 10_000;
const MOST_MECHANISMS: usize = 100;
const QUANTITY: Form<u32> =
    Form { read: |node| node.whole(1..=1_000_000), write: Value::from, schema: whole };

const ITEM_KEYS: Keys<Item> = keys!(Item {
    parts => one_or_more(name("A part to choose from."));
    grades => one_or_more(name("A grade to choose from. Default: all."));
    quantity: QUANTITY => "How many it has, which are all needed. Default: 1.";
    coverage: NEAR_ONE => "In place of that of its parts without `modes`.";
    latent_coverage: NEAR_ONE => "In place of that of its parts without `modes`.";
} others { name, parts, variants, grades, place });

const MECHANISM_KEYS: Keys<Mechanism> = keys!(Mechanism {
    description: TEXT => "Free text.";
    cost => price::schema("Its price in one unit. Default: 0.");
    development_cost: AMOUNT => "Paid once if a design has it anywhere.";
    asil: RIGOUR => "The level that it was developed to.";
    family: TEXT => "The design that it shares with parts or other mechanisms. Default: its own.";
    reacts_in: SPAN => "The time from a fault to the end of its reaction, once it runs";
    every: DURATION => "The interval, if it is a periodic test";
    failure => link("failure");
    own_latent_coverage: NEAR_ONE => "The share of its own failures that light a warning. Default: 0.";
    covers => named(share("The coverage that it gives an item, or `item.mode`."));
    reveals => named(share("The latent coverage that it gives an item, `item.mode` or another mechanism."));
    requires => named(one_or_more(name("A part that the item must be for it to be fitted.")));
    always: FLAG => "Is it fitted in any case?";
    source: TEXT => "Where its figures come from.";
} others { name, cost, breaks, failure, covers, reveals, requires, place });

/// The keys that an assembly has beside a part's.
pub fn schema() -> Value {
    json!({
        "items": named(object(ITEM_KEYS.schema(), &["parts"])),
        "mechanisms": named(object(MECHANISM_KEYS.schema(), &["failure"])),
    })
}

/// Its items have their parts by name only; see [`link_items`].
pub fn read(fields: Fields) -> Option<Assembly> {
    let list = fields.need("items")?;
    let (items, others) =
        (list.entries()?, fields.get("mechanisms").map_or(Some(Vec::new()), Node::entries)?);
    if !(1..=MOST_ITEMS).contains(&items.len()) || others.len() > MOST_MECHANISMS {
        let cause =
            format!("the assembly has {} items and {} mechanisms", items.len(), others.len());
        return list.fail(
            cause,
            format!("Give from 1 to {MOST_ITEMS} items, and at most {MOST_MECHANISMS} mechanisms."),
        );
    }
    let names = Names {
        items: items.iter().map(|node| node.key()).collect(),
        mechanisms: others.iter().map(|node| node.key()).collect(),
    };
    for node in others.iter().filter(|node| names.items.contains(node.key())) {
        node.error(format!("{} is both an item and a mechanism", node.title()), "Rename one.");
    }
    let items: Vec<Option<Item>> = items.iter().copied().map(item).collect();
    let mechanisms: Vec<Option<Mechanism>> =
        others.iter().map(|&node| mechanism(node, &names, &items)).collect();
    check_reactions(&others);
    Some(Assembly {
        items: items.into_iter().collect::<Option<_>>()?,
        mechanisms: mechanisms.into_iter().collect::<Option<_>>()?,
    })
}

/// The search would favour a mechanism whose time nobody has stated.
fn check_reactions(mechanisms: &[Node]) {
    let has = |node: &Node, key: &str| node.peek(key).is_some_and(|value| !value.is_null());
    let covering = || mechanisms.iter().filter(|node| has(node, "covers"));
    let Some(timed) = covering().find(|node| has(node, "reacts_in") || has(node, "every")) else {
        return;
    };
    for node in covering().filter(|node| !has(node, "reacts_in")) {
        let reason = if node.key() == timed.key() {
            "it covers only now and then".into()
        } else {
            format!("{} states its time", timed.title())
        };
        node.error(
            format!("{} has no `reacts_in`, though {reason}", node.title()),
            "Add the time from a fault to its reaction, as in `reacts_in: 5 ms`.",
        );
    }
}

struct Names<'a> {
    items: IndexSet<&'a str>,
    mechanisms: IndexSet<&'a str>,
}

fn bare_item(name: &str, place: Place) -> Item {
    let (parts, variants, grades, coverage, latent_coverage) = Default::default();
    Item {
        name: name.into(),
        parts,
        variants,
        grades,
        quantity: 1,
        coverage,
        latent_coverage,
        place,
    }
}

fn bare_mechanism(name: &str) -> Mechanism {
    let (description, cost, covers, reveals, requires, always, source) = Default::default();
    let (breaks, development_cost, asil, family, reacts_in, every, place) = Default::default();
    let (failure, own_latent_coverage) = (Failure::Rate(Rate(0.0)), Probability::ZERO);
    Mechanism {
        name: name.into(),
        description,
        cost,
        failure,
        own_latent_coverage,
        covers,
        reveals,
        requires,
        always,
        source,
        breaks,
        development_cost,
        asil,
        family,
        reacts_in,
        every,
        place,
    }
}

fn item(node: Node) -> Option<Item> {
    let fields = node.fields(ITEM_KEYS.names)?;
    let parts = fields
        .need("parts")
        .and_then(|list| list.list(|node| Some((node.text()?.into(), node.place()))));
    let grades = fields
        .get("grades")
        .map_or(Some(Vec::new()), |list| list.list(|node| node.text().map(Into::into)));
    let read = ITEM_KEYS.read(fields, bare_item(node.key(), node.place()));
    Some(Item { parts: parts?, grades: grades?, ..read })
}

fn mechanism(node: Node, names: &Names, items: &[Option<Item>]) -> Option<Mechanism> {
    let fields = node.fields(MECHANISM_KEYS.names)?;
    let failure = match fields.get("failure") {
        Some(node) => failure::read(node),
        None => node.fail(
            format!("{} needs `failure`", node.title()),
            "State its own rate; for software, `{rate: 0 FIT}`.",
        ),
    };
    if let Some(Failure::Weibull { .. }) = failure {
        node.error(format!("{} wears out", node.title()), "Give a mechanism a constant rate.");
    }
    let entries = |key| fields.get(key).and_then(Node::entries).unwrap_or_default().into_iter();
    let claims = |key| {
        entries(key)
            .map(|stated| claim(stated, names, (key == "reveals").then_some(node.key())))
            .collect::<Vec<_>>()
    };
    let [covers, reveals] =
        ["covers", "reveals"].map(|key| claims(key).into_iter().collect::<Option<Vec<_>>>());
    let requires =
        entries("requires").map(|node| requirement(node, names, items)).collect::<Vec<_>>();
    let read = MECHANISM_KEYS.read(fields, bare_mechanism(node.key()));
    let (covers, reveals) = (covers?, reveals?);
    if covers.is_empty() && reveals.is_empty() {
        let cause = format!("{} neither covers nor reveals anything", node.title());
        node.warn(cause, "Give it `covers` or `reveals`, or remove it.");
    }
    if !covers.is_empty() && read.asil == Some(Rigour::Level(Asil::QM)) {
        let cause = format!("{} is QM, and so may not cover anything", node.title());
        return fields.get("asil")?.fail(cause, "Develop it to a level, or remove its `covers`.");
    }
    let (cost, breaks) = fields.get("cost").map_or(Some(Default::default()), price::read)?;
    Some(Mechanism {
        cost,
        breaks,
        place: node.place(),
        failure: failure?,
        covers,
        reveals,
        requires: requires.into_iter().collect::<Option<_>>()?,
        ..read
    })
}

/// `revealer` is the mechanism's own name, where its target may be another mechanism.
fn claim(node: Node, names: &Names, revealer: Option<&str>) -> Option<Claim> {
    let (name, figure) = (node.key(), (NEAR_ONE.read)(node));
    let of_item = |(at, _): (usize, &str)| {
        Some(Subject::Mode(names.items.get_index_of(&name[..at])?, name[at + 1..].into()))
    };
    let target = names.items.get_index_of(name).map(Subject::Item);
    let target = match (target, names.mechanisms.get_index_of(name), revealer) {
        (Some(item), ..) => Some(item),
        (None, Some(_), None) => node.fail(
            format!("{} is a mechanism, which cannot be covered", node.title()),
            "List it under `reveals`.",
        ),
        (None, Some(_), Some(text)) if text == name => {
            node.fail(format!("{} reveals itself", node.title()), "Give it `own_latent_coverage`.")
        }
        (None, Some(other), Some(_)) => Some(Subject::Mechanism(other)),
        (None, None, _) => name.rmatch_indices('.').find_map(of_item).or_else(|| {
            let known =
                names.items.iter().chain(names.mechanisms.iter().filter(|_| revealer.is_some()));
            let typed = name.split('.').next().unwrap_or(name);
            let noun = if revealer.is_some() { "item or mechanism" } else { "item" };
            node.fail(
                format!("unknown {noun} {}", quoted(typed)),
                node.suggest(typed, known.copied()),
            )
        }),
    };
    Some(Claim { target: target?, figure: figure?, place: node.place() })
}

fn requirement(node: Node, names: &Names, items: &[Option<Item>]) -> Option<(usize, Vec<String>)> {
    let Some(at) = names.items.get_index_of(node.key()) else {
        return node.fail(
            format!("unknown item {}", node.title()),
            node.suggest(node.key(), names.items.iter().copied()),
        );
    };
    let offered = items[at].as_ref()?.parts.iter().map(|(name, _)| name.as_str());
    let parts = node.list(|entry| match entry.text()? {
        name if offered.clone().any(|part| part == name) => Some(name.into()),
        name => entry.refuse(
            format!("{} is no part of the item {}", quoted(name), node.title()),
            entry.suggest(name, offered.clone()),
        ),
    })?;
    Some((at, parts))
}

/// Gives each item its variants, from the parts that its names stand for. Returns what is wrong.
pub fn link_items<'p>(
    owner: &Part,
    assembly: &mut Assembly,
    parts: &[Vec<PartId>],
    part: impl Fn(PartId) -> &'p Part,
) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    for (item, ids) in assembly.items.iter_mut().zip(parts) {
        for (&id, (name, place)) in ids.iter().zip(&item.parts) {
            let fault = match part(id) {
                part if part.assembly.is_some() => {
                    ("an assembly, and an item cannot be one", "List its items here instead.")
                }
                Part { failure: Failure::Weibull { .. }, .. } => (
                    "a part that wears out, and an item cannot be one",
                    "Give it a block of its own.",
                ),
                _ => continue,
            };
            faults.push(
                Diagnostic::new(format!("{} is {}", quoted(name), fault.0), fault.1).at(place),
            );
        }
        let of =
            |&id: &PartId| (0..part(id).grades.len()).map(move |grade| Variant::new(id, grade));
        item.variants = ids.iter().collect::<IndexSet<_>>().into_iter().flat_map(of).collect();
        faults.extend(item_fault(item, &part));
    }
    for claim in assembly
        .mechanisms
        .iter()
        .flat_map(|mechanism| mechanism.covers.iter().chain(&mechanism.reveals))
    {
        let Subject::Mode(item, mode) = &claim.target else { continue };
        let modes: IndexSet<&str> = parts[*item]
            .iter()
            .flat_map(|&id| &part(id).modes)
            .map(|mode| mode.name.as_str())
            .collect();
        if !modes.contains(mode.as_str()) {
            let name = quoted(&assembly.items[*item].name);
            let remedy = if modes.is_empty() {
                format!("Its parts have no `modes`: write {name} alone.")
            } else {
                suggest(mode, modes)
            };
            faults.push(
                Diagnostic::new(
                    format!("no part of the item {name} has the mode {}", quoted(mode)),
                    remedy,
                )
                .at(&claim.place),
            );
        }
    }
    if !assembly.is_countable() {
        let cause = format!("{} can be built in over 3e38 ways", quoted(&owner.name));
        faults.push(Diagnostic::new(cause, "Give fewer of its items a choice.").at(&owner.place));
    }
    faults
}

fn item_fault<'p>(item: &Item, part: impl Fn(PartId) -> &'p Part) -> Option<Diagnostic> {
    let offered: IndexSet<&str> = item
        .variants
        .iter()
        .filter_map(|variant| part(variant.part).grades[variant.grade].name.as_deref())
        .collect();
    let is_unknown = |name: &&String| {
        !offered.contains(name.as_str()) && !["S", "B", "C"].contains(&name.as_str())
    };
    let is_stated = item.coverage.or(item.latent_coverage).is_some();
    let fault = match item.grades.iter().find(is_unknown) {
        Some(name) => {
            Diagnostic::new(format!("unknown grade {}", quoted(name)), suggest(name, offered))
        }
        None if is_stated
            && item.variants.iter().any(|variant| !part(variant.part).takes_coverages()) =>
        {
            let cause = format!(
                "the coverages of the item {} cannot be used with a part that has `modes`",
                quoted(&item.name)
            );
            Diagnostic::new(cause, "Give them in the modes, or by a mechanism.")
        }
        None => return None,
    };
    Some(fault.at(&item.place))
}

pub fn write(assembly: &Assembly) -> Value {
    let item = |item: &Item| {
        let parts: Value = item.parts.iter().map(|(name, _)| name.as_str()).collect();
        let by_hand =
            json!({"parts": parts, "grades": Some(&item.grades).filter(|all| !all.is_empty())});
        ITEM_KEYS.write(item, &bare_item("", Place::default()), by_hand)
    };
    let claims = |all: &[Claim]| {
        mapping(
            all.iter()
                .map(|claim| (assembly.name_of(&claim.target), (NEAR_ONE.write)(claim.figure))),
        )
    };
    let mechanism = |mechanism: &Mechanism| {
        let requires = mechanism
            .requires
            .iter()
            .map(|(item, parts)| (&assembly.items[*item].name, json!(parts)));
        let by_hand = json!({
            "cost": (mechanism.cost > 0.0 || !mechanism.breaks.is_empty()).then(|| price::write(mechanism.cost, &mechanism.breaks)),
            "failure": failure::write(&mechanism.failure),
            "covers": claims(&mechanism.covers),
            "reveals": claims(&mechanism.reveals),
            "requires": mapping(requires),
        });
        MECHANISM_KEYS.write(mechanism, &bare_mechanism(""), by_hand)
    };
    json!({
        "items": mapping(assembly.items.iter().map(|stated| (&stated.name, item(stated)))),
        "mechanisms": mapping(assembly.mechanisms.iter().map(|stated| (&stated.name, mechanism(stated)))),
    })
}
