//! A part's `modes` and `transient`, written out or from a sheet.

use crate::diagnostic::Diagnostic;
use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use crate::input::sheet::{self, Analysis, check_shares};
use crate::input::typical;
use crate::study::{Effect, Mode, Transient, Treatment};
use crate::units::decimal::quoted;
use crate::units::{Probability, Rate};
use crate::yaml::{Fields, Node};
use serde_json::{Value, json};

const MOST_MODES: usize = 100_000;

const TREATMENT_KEYS: Keys<Treatment> = keys!(Treatment {
    effect: EFFECT => "What it does to a function.";
    coverage: NEAR_ONE => "The share that is noticed, or harmless to other units. Default: 0.";
    latent_coverage: NEAR_ONE => "The share that lights a warning. Default: 0.";
} others {});

const TRANSIENT_KEYS: Keys<Transient> = keys!(Transient {
    rate: RATE => "Their rate, which no grade or temperature scales";
    safe_fraction: PROBABILITY => "The share with no effect. Default: 0.";
    coverage: NEAR_ONE => "The share that is corrected or recovered in time; with a safe state, detected. Default: 0.";
} others {});

const EFFECT: Form<Effect> = Form {
    read: |node| node.choice(&Effect::NAMED),
    write: |effect| effect.name().into(),
    schema: |about| json!({"description": about, "enum": Effect::NAMED.map(|(name, _)| name)}),
};

const NO_TRANSIENT: Transient =
    Transient { rate: Rate(0.0), safe_fraction: Probability::ZERO, coverage: Probability::ZERO };

pub const TRANSIENT: Form<Transient> = Form {
    read: |node| {
        let fields = node.fields(TRANSIENT_KEYS.names)?;
        fields.need("rate").map(|_| TRANSIENT_KEYS.read(fields, NO_TRANSIENT))
    },
    write: |own| {
        merged([
            json!({"rate": (RATE.write)(own.rate)}),
            TRANSIENT_KEYS.write(&own, &NO_TRANSIENT, Value::Null),
        ])
    },
    schema: |about| {
        merged([object(TRANSIENT_KEYS.schema(), &["rate"]), json!({"description": about})])
    },
};

pub fn schema() -> Value {
    let own = json!({
        "share": share("Its share of the part's rate."),
        "for": named(object(TREATMENT_KEYS.schema(), &[])),
    });
    named(object(merged([own, TREATMENT_KEYS.schema()]), &["effect"]))
}

pub fn shares_schema() -> Value {
    json!({"description": "The class of FMD-91 that gives the modes and their shares.", "enum": Vec::from_iter(typical::mode_shares().into_keys())})
}

/// Those under `modes` and `mode_shares`. A class's mode that is not listed violates, uncovered.
pub fn read(part: Fields) -> Option<Vec<Mode>> {
    let nodes = part.get("modes").map_or(Some(Vec::new()), Node::entries)?;
    let Some(class) = part.get("mode_shares") else {
        let Some(list) = part.get("modes") else { return Some(Vec::new()) };
        if nodes.len() > MOST_MODES {
            return list.fail(format!("there are over {MOST_MODES} modes"), "Merge some.");
        }
        let modes: Vec<Option<Mode>> = nodes.into_iter().map(|node| mode(node, None)).collect();
        let modes: Vec<Mode> = modes.into_iter().collect::<Option<_>>()?;
        let sum = check_shares(part.node.key(), modes.iter().map(|own| own.share));
        return list.accept(sum.map_err(Into::into)).map(|()| modes);
    };
    let (classes, name) = (typical::mode_shares(), class.text()?);
    let shares =
        classes.get(name).or_else(|| class.unknown("class", name, classes.keys().copied()))?;
    for node in nodes.iter().filter(|node| shares.iter().all(|(own, _)| *own != node.key())) {
        let remedy = node.suggest(node.key(), shares.iter().map(|&(own, _)| own));
        node.error(format!("{} has no mode {}", quoted(name), node.title()), remedy);
    }
    let of_class =
        |&(name, percent): &(&str, f64)| match nodes.iter().find(|node| node.key() == name) {
            Some(&node) => mode(node, Some(percent / 100.0)),
            None => {
                let (usual, place) = (Treatment::uncovered(Effect::Violates), class.place());
                Some(Mode {
                    name: name.into(),
                    share: percent / 100.0,
                    usual,
                    exceptions: Vec::new(),
                    place,
                })
            }
        };
    shares.iter().map(of_class).collect()
}

fn mode(node: Node, of_class: Option<f64>) -> Option<Mode> {
    let own_keys: &[&str] = if of_class.is_some() { &["for"] } else { &["share", "for"] };
    let fields = node.fields(&[own_keys, TREATMENT_KEYS.names].concat())?;
    let share = of_class.or_else(|| (SHARE.read)(fields.need("share")?));
    fields.need("effect");
    let usual = TREATMENT_KEYS.read(fields, Treatment::uncovered(Effect::Violates));
    let exception = |node: Node| {
        Some((node.key().into(), TREATMENT_KEYS.read(node.fields(TREATMENT_KEYS.names)?, usual)))
    };
    let exceptions = fields.get("for").map_or(Some(Vec::new()), Node::entries)?;
    let exceptions = exceptions
        .into_iter()
        .filter(|node| !node.is_null())
        .map(exception)
        .collect::<Option<_>>()?;
    Some(Mode { name: node.key().into(), share: share?, usual, exceptions, place: node.place() })
}

pub fn write(modes: &[Mode]) -> Value {
    let mode = |own: &Mode| {
        let treatment = |one: &Treatment, usual: &Treatment| {
            merged([
                json!({"effect": one.effect.name()}),
                TREATMENT_KEYS.write(one, usual, Value::Null),
            ])
        };
        let exceptions =
            own.exceptions.iter().map(|(name, one)| (name, treatment(one, &own.usual)));
        let usual = treatment(&own.usual, &Treatment::uncovered(own.usual.effect));
        merged([json!({"share": own.share}), usual, json!({"for": mapping(exceptions)})])
    };
    mapping(modes.iter().map(|own| (&own.name, mode(own))))
}

/// The value of `fmeda`: one sheet, or one for each function. A function without one gets the worst case.
pub fn from_sheets(node: Node) -> Option<Analysis> {
    let load = |node: Node| {
        node.absorb(sheet::load(&node.path()?, &node.roles())).map(|own| own.analysis())
    };
    if !node.is_map() {
        return load(node);
    }
    let nodes = node.entries()?;
    let sheets: Vec<Option<Analysis>> = nodes.iter().copied().map(load).collect();
    let sheets =
        nodes.iter().map(|own| own.key()).zip(sheets.into_iter().collect::<Option<Vec<_>>>()?);
    let empty = || Diagnostic::new("`fmeda` names no sheet", "Give one for each function.");
    node.accept(
        Analysis::by_function(sheets).and_then(|own| own.ok_or_else(empty)).map_err(Into::into),
    )
}
