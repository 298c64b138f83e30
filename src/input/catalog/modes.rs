//! A part's `modes` and `transient`, written out or from a sheet.

use crate::diagnostic::Diagnostic;
use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use crate::input::sheet::{self, Analysis, check_shares};
use crate::input::typical;
use crate::study::{Effect, Failure, Mode, Part, Transient, Treatment};
use crate::units::decimal::quoted;
use crate::units::{Probability, Rate};
use crate::yaml::{Fields, Node};
use indexmap::IndexMap;
use serde_json::{Value, json};
use std::collections::BTreeSet;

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
    write: |transient| {
        merged([
            json!({"rate": (RATE.write)(transient.rate)}),
            TRANSIENT_KEYS.write(&transient, &NO_TRANSIENT, Value::Null),
        ])
    },
    schema: |about| {
        merged([object(TRANSIENT_KEYS.schema(), &["rate"]), json!({"description": about})])
    },
};

pub fn schema() -> Value {
    let value = json!({
        "share": share("Its share of the part's rate."),
        "of": whole("The term of the part's `sum`, from 1, that it is a mode of. Its share is then of that term's rate."),
        "mechanism": name("The part's own mechanism that gives it its `coverage`."),
        "latent_mechanism": name("That which gives it its `latent_coverage`."),
        "for": named(object(TREATMENT_KEYS.schema(), &[])),
    });
    named(object(merged([value, TREATMENT_KEYS.schema()]), &["effect"]))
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
        let mut by_term = IndexMap::<Option<usize>, Vec<f64>>::from_iter(
            modes.is_empty().then_some((None, Vec::new())),
        );
        for mode in &modes {
            by_term.entry(mode.term).or_default().push(mode.share);
        }
        let sums = by_term
            .into_values()
            .try_for_each(|shares| check_shares(part.node.key(), shares.into_iter()));
        return list.accept(sums.map_err(Into::into)).map(|()| modes);
    };
    let (classes, name) = (typical::mode_shares(), class.text()?);
    let shares =
        classes.get(name).or_else(|| class.unknown("class", name, classes.keys().copied()))?;
    for node in nodes.iter().filter(|node| shares.iter().all(|(text, _)| *text != node.key())) {
        let remedy = node.suggest(node.key(), shares.iter().map(|&(text, _)| text));
        node.error(format!("{} has no mode {}", quoted(name), node.title()), remedy);
    }
    let of_class =
        |&(name, percent): &(&str, f64)| match nodes.iter().find(|node| node.key() == name) {
            Some(&node) => mode(node, Some(percent / 100.0)),
            None => Some(Mode::new(
                name.into(),
                percent / 100.0,
                Treatment::uncovered(Effect::Violates),
                class.place(),
            )),
        };
    shares.iter().map(of_class).collect()
}

fn mode(node: Node, of_class: Option<f64>) -> Option<Mode> {
    let own_keys: &[&str] = if of_class.is_some() { &[] } else { &["share", "of"] };
    let fields = node.fields(
        &[own_keys, &["for", "mechanism", "latent_mechanism"], TREATMENT_KEYS.names].concat(),
    )?;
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
    let term =
        fields.get("of").and_then(|term| term.whole(1..=u32::MAX)).map(|term| term as usize - 1);
    let [mechanism, latent_mechanism] =
        ["mechanism", "latent_mechanism"].map(|key| fields.string(key));
    Some(Mode {
        term,
        mechanism,
        latent_mechanism,
        exceptions,
        ..Mode::new(node.key().into(), share?, usual, node.place())
    })
}

/// Refuses modes with `of` that would leave a term's rate out, or that name none.
pub fn check_terms(node: Node, part: &Part) -> Option<()> {
    let named = BTreeSet::from_iter(part.modes.iter().map(|mode| mode.term));
    let terms = if let Failure::Sum(terms) = &part.failure { terms.len() } else { 0 };
    if named.iter().all(Option::is_none) || named.into_iter().eq((0..terms).map(Some)) {
        return Some(());
    }
    let cause =
        format!("the modes of {} do not match the {terms} terms of its `sum`", node.title());
    node.fail(cause, "Give every mode an `of` and every term a mode, or remove `of`.")
}

pub fn write(modes: &[Mode]) -> Value {
    let mode = |mode: &Mode| {
        let treatment = |one: &Treatment, usual: &Treatment| {
            merged([
                json!({"effect": one.effect.name()}),
                TREATMENT_KEYS.write(one, usual, Value::Null),
            ])
        };
        let exceptions =
            mode.exceptions.iter().map(|(name, one)| (name, treatment(one, &mode.usual)));
        let usual = treatment(&mode.usual, &Treatment::uncovered(mode.usual.effect));
        let named = json!({"mechanism": mode.mechanism, "latent_mechanism": mode.latent_mechanism, "for": mapping(exceptions)});
        merged([json!({"of": mode.term.map(|term| term + 1), "share": mode.share}), usual, named])
    };
    mapping(modes.iter().map(|stated| (&stated.name, mode(stated))))
}

/// The value of `fmeda`: one sheet, or one for each function. A function without one gets the worst case.
pub fn from_sheets(node: Node) -> Option<Analysis> {
    let load = |node: Node| {
        let sheet = node.absorb(sheet::load(&node.path()?, &node.roles()))?;
        if sheet.is_of_whole_design {
            let cause =
                "this is the sheet of a whole design, which has no spares, repair or common causes";
            return node.refuse(cause, "Put the design's blocks into this study instead.");
        }
        Some(sheet.analysis())
    };
    if !node.is_map() {
        return load(node);
    }
    let nodes = node.entries()?;
    let sheets: Vec<Option<Analysis>> = nodes.iter().copied().map(load).collect();
    let sheets =
        nodes.iter().map(|node| node.key()).zip(sheets.into_iter().collect::<Option<Vec<_>>>()?);
    let empty = || Diagnostic::new("`fmeda` names no sheet", "Give one for each function.");
    node.accept(
        Analysis::by_function(sheets)
            .and_then(|analysis| analysis.ok_or_else(empty))
            .map_err(Into::into),
    )
}
