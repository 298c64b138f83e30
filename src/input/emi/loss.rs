//! A zone's `loss`: a probability, or one of the models.

use super::speed::{Speed, driving_time};
use crate::study::route::{Bursts, Loss, Peak, Sweep};
use crate::units::parse;
use crate::units::tolerance::at_most;
use crate::yaml::Node;

const MODELS: &[&str] = &["radio", "radar", "series", "bursts"];

pub(super) fn read(node: Node, speed: Option<&Speed>) -> Option<Loss> {
    if node.is_list() {
        return node.fail("`loss` is a list", "Write `loss: {series: [...]}`.");
    }
    if !node.is_map() {
        return node.parse(parse::share).map(Loss::Constant);
    }
    let model = node.fields(MODELS)?.one_of(MODELS)?;
    match model.key() {
        "radio" => radio(model, speed),
        "radar" => radar(model),
        "series" => model.list(|value| value.parse(parse::share)).map(Loss::Series),
        _ => bursts(model),
    }
}

fn radio(node: Node, speed: Option<&Speed>) -> Option<Loss> {
    let fields = node.fields(&["a", "b", "unit", "peak"])?;
    let (a, b) = (fields.required("a", parse::amount), fields.required("b", parse::positive));
    let unit = fields.get("unit").and_then(|unit| match parse::metres(unit.text()?) {
        Ok(_) => driving_time(unit, speed),
        Err(_) => unit.parse(parse::positive_span),
    });
    let places = [("middle", Peak::Middle), ("start", Peak::Start)];
    let peak = fields.get("peak").and_then(|peak| peak.choice(&places)).unwrap_or(Peak::Middle);
    let (a, b) = (a?, b?);
    if a > b {
        return node.fail("the radio's peak loss a / b is above 1", "Give an `a` of at most `b`.");
    }
    Some(Loss::Radio { a, b, unit, peak })
}

fn radar(node: Node) -> Option<Loss> {
    let fields = node.fields(&["a", "b", "period", "turns"])?;
    let (a, b) = (fields.required("a", parse::share), fields.required("b", parse::share));
    let sweep = fields.one_of(&["period", "turns"]).and_then(|sweep| match sweep.key() {
        "period" => sweep.parse(parse::positive_span).map(Sweep::Period),
        _ => sweep.parse(parse::positive).map(Sweep::Turns),
    });
    let (a, b) = (a?, b?);
    if b > a {
        return node.fail("the radar's least loss a - b is below 0", "Give a `b` of at most `a`.");
    }
    if !at_most(a + b, 1.0) {
        return node.fail("the radar's peak loss a + b is above 1", "Lower `a` or `b`.");
    }
    Some(Loss::Radar { a, b, sweep: sweep? })
}

fn bursts(node: Node) -> Option<Loss> {
    let fields = node.fields(&["mean_burst", "mean_gap", "loss_in_burst", "loss_in_gap"])?;
    let mean_burst = fields.required("mean_burst", parse::positive_span);
    let mean_gap = fields.required("mean_gap", parse::positive_span);
    let loss_in_burst = fields.optional("loss_in_burst", parse::share).unwrap_or(1.0);
    let loss_in_gap = fields.optional("loss_in_gap", parse::share).unwrap_or(0.0);
    let (mean_burst, mean_gap) = (mean_burst?, mean_gap?);
    Some(Loss::Bursts(Bursts { mean_burst, mean_gap, loss_in_burst, loss_in_gap }))
}
