//! The `failure` of a part or a bus.

use crate::input::{bom, plausible};
use crate::rates::{HANDBOOKS, MOST_PIECES};
use crate::study::{Failure, Hour, Stated};
use crate::units::{Rate, parse, write};
use crate::yaml::Node;

use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use serde_json::{Value, json};

/// Each handbook is one more.
const MODELS: Keys<Failure> = keys!(Failure {
    rate => quantity("A constant rate", "50 FIT");
    mtbf => quantity("The mean time between failures, at a constant rate", "2.5e6 h");
    reliability => share("The probability of surviving the mission's lifetime.");
    arrhenius => object(ARRHENIUS_KEYS.schema(), ARRHENIUS_KEYS.names);
    sum => list(link("failure"));
    bom => bom::schema();
    weibull => object(WEIBULL_KEYS.schema(), WEIBULL_KEYS.names);
});
/// They may stand beside a rate that is given.
const STATED_KEYS: Keys<Stated> = keys!(Stated {
    name: TEXT => "What the rate is of.";
    count: PIECES => "How many pieces have this rate. Default: 1.";
    per: HOUR => "The hour that the rate counts. Default: operating_hour.";
    source: TEXT => "Where it comes from.";
} others { model });
const PIECES: Form<u32> =
    Form { read: |node| node.whole(1..=MOST_PIECES), write: Value::from, schema: whole };
const ARRHENIUS_KEYS: Keys<Failure> = keys!(Failure {
    rate => quantity("The rate at `at`", "20 FIT");
    at => quantity("A junction temperature", "55 C");
    activation_energy => quantity("The activation energy", "0.7 eV");
});
const WEIBULL_KEYS: Keys<Failure> = keys!(Failure {
    shape => number("Above 1 for wear-out.");
    scale => quantity("The characteristic life", "9e5 h");
});

pub fn schema() -> Value {
    let handbooks = mapping(HANDBOOKS.iter().map(|handbook| (handbook.key, (handbook.schema)())));
    let models = merged([MODELS.schema(), handbooks]);
    let one = models.as_object().into_iter().flatten().map(|(key, _)| json!({"required": [key]}));
    let one = json!({"oneOf": one.collect::<Value>()});
    merged([object(merged([models, STATED_KEYS.schema()]), &[]), one])
}

pub fn read(node: Node) -> Option<Failure> {
    if let Some(text) = node.as_text() {
        let cause = format!("{} does not name its model", node.title());
        return node.fail(cause, format!("For a constant rate, write `{{rate: {text}}}`."));
    }
    let keys = Vec::from_iter(
        MODELS.names.iter().copied().chain(HANDBOOKS.iter().map(|handbook| handbook.key)),
    );
    let fields = node.fields(&[&keys, STATED_KEYS.names].concat())?;
    let model = of_key(fields.one_of(&keys)?)?;
    match STATED_KEYS.names.iter().find_map(|key| fields.get(key)) {
        None => Some(model),
        Some(_) if matches!(model, Failure::Rate(_) | Failure::Arrhenius { .. }) => {
            Some(Failure::Stated(STATED_KEYS.read(fields, plainly(model)).into()))
        }
        Some(key) => key.fail(
            format!("{} can stand only beside `rate`, `mtbf` or `arrhenius`", key.title()),
            "Remove it, or put it with one of those.",
        ),
    }
}

fn plainly(model: Failure) -> Stated {
    Stated { name: None, count: 1, per: Hour::Operating, source: None, model }
}

fn of_key(model: Node) -> Option<Failure> {
    match model.key() {
        "rate" => plausible::failure_rate(model).map(Failure::Rate),
        "mtbf" => plausible::measure(model, plausible::mtbf)
            .map(|time| Failure::Rate(Rate(time.0.recip()))),
        "reliability" => reliability(model),
        "arrhenius" => arrhenius(model),
        "sum" => model.list(term).map(Failure::Sum),
        "bom" => bom::read_board(model, read)?.failure(read),
        "weibull" => weibull(model),
        key => (HANDBOOKS.iter().find(|handbook| handbook.key == key)?.read)(model)
            .map(Failure::Handbook),
    }
}

pub fn write(model: &Failure) -> Value {
    match model {
        Failure::Rate(rate) => json!({"rate": write::rate(*rate)}),
        Failure::Reliability(reliability) => {
            json!({"reliability": (PROBABILITY.write)(*reliability)})
        }
        Failure::Arrhenius { rate, at, activation_energy } => json!({"arrhenius": {
            "rate": write::rate(*rate),
            "at": write::temperature(*at),
            "activation_energy": write::quantity(*activation_energy, "eV"),
        }}),
        Failure::Handbook(part) => mapping([part.written()]),
        Failure::Stated(stated) => {
            let usual = plainly(Failure::Rate(Rate(0.0)));
            merged([STATED_KEYS.write(stated, &usual, Value::Null), write(&stated.model)])
        }
        Failure::Sum(terms) => json!({"sum": terms.iter().map(write).collect::<Value>()}),
        Failure::Weibull { shape, scale } => {
            json!({"weibull": {"shape": shape, "scale": write::hours(*scale)}})
        }
    }
}

fn reliability(node: Node) -> Option<Failure> {
    let reliability = plausible::near_one(node)?;
    if reliability.value() == 0.0 {
        return node.fail("a reliability of 0 is an infinite rate", "Give a value above 0.");
    }
    Some(Failure::Reliability(reliability))
}

fn arrhenius(node: Node) -> Option<Failure> {
    let fields = node.fields(ARRHENIUS_KEYS.names)?;
    let rate = fields.need("rate").and_then(plausible::failure_rate);
    let at = fields.need("at").and_then(plausible::ambient);
    let energy = fields.required("activation_energy", plausible::activation_energy);
    Some(Failure::Arrhenius { rate: rate?, at: at?, activation_energy: energy? })
}

fn term(node: Node) -> Option<Failure> {
    match read(node)? {
        Failure::Weibull { .. } => node.fail(
            "`sum` adds constant rates, and `weibull` is not one",
            "Make the wearing item a part in a block of its own.",
        ),
        constant => Some(constant),
    }
}

fn weibull(node: Node) -> Option<Failure> {
    let fields = node.fields(WEIBULL_KEYS.names)?;
    let shape = fields.required("shape", plausible::number(0.1..=50.0));
    let scale = fields.need("scale");
    let scale = scale.and_then(|node| plausible::measure(node, parse::positive_hours));
    Some(Failure::Weibull { shape: shape?, scale: scale? })
}
