//! The `failure` of a part or a bus.

use crate::input::plausible;
use crate::input::yaml::Node;
use crate::rates::HANDBOOKS;
use crate::study::Failure;
use crate::units::parse;

pub const MODELS: &[&str] = &["rate", "reliability", "arrhenius", "mil217", "sum", "weibull"];
pub const ARRHENIUS_KEYS: &[&str] = &["rate", "at", "activation_energy"];
pub const WEIBULL_KEYS: &[&str] = &["shape", "scale"];

pub fn read(node: Node) -> Option<Failure> {
    if let Some(text) = node.as_text() {
        let cause = format!("{} does not name its model", node.title());
        return node.fail(cause, format!("For a constant rate, write `{{rate: {text}}}`."));
    }
    let model = node.fields(MODELS)?.one_of(MODELS)?;
    match model.key() {
        "rate" => plausible::failure_rate(model).map(Failure::Rate),
        "reliability" => reliability(model),
        "arrhenius" => arrhenius(model),
        "mil217" => (HANDBOOKS[0].read)(model).map(Failure::Handbook),
        "sum" => model.list(term).map(Failure::Sum),
        _ => weibull(model),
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
    let fields = node.fields(ARRHENIUS_KEYS)?;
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
    let fields = node.fields(WEIBULL_KEYS)?;
    let shape = fields.required("shape", plausible::number(0.1..=50.0));
    let scale = fields.need("scale");
    let scale = scale.and_then(|node| plausible::long_time(node, parse::positive_hours));
    Some(Failure::Weibull { shape: shape?, scale: scale? })
}
