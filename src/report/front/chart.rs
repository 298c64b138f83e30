//! Cost against risk, drawn.

use super::named;
use crate::evaluate::AsilLimits;
use crate::report::Figure;
use crate::report::plot::{Axis, Chart, Colour, Mark, Series, Target};
use crate::results::{Evaluation, Front};
use crate::study::{Asil, Study};

/// The most dots of one front. More would only cover each other.
const MOST_DOTS: usize = 300;

/// The PMHF that each ASIL must stay below. There are none where the risk is more than the PMHF, since a
/// design with that ASIL could then lie above its line.
pub fn limits(study: &Study) -> Vec<(&'static str, f64)> {
    let has_asil =
        study.risk_functions().iter().all(|&function| study.functions[function].is_rated);
    if !has_asil || study.routes.iter().any(|route| route.every.is_some()) {
        return Vec::new();
    }
    let levels = [
        (Asil::D, "PMHF of ASIL D"),
        (Asil::C, "PMHF of ASIL B and C"),
        (Asil::A, "PMHF of ASIL A"),
    ];
    levels
        .into_iter()
        .filter_map(|(asil, name)| Some((name, AsilLimits::of(asil, study.asil_metrics)?.pmhf)))
        .collect()
}

/// `marked` is a design to single out, with what it is.
pub fn figure(study: &Study, front: &Front, marked: Option<(&str, &Evaluation)>) -> Figure {
    let place = |point: &Evaluation| (point.cost.total, point.risk_per_h);
    let mut chart = Chart::new(
        format!("{}: cost against risk", study.name),
        Axis::linear("cost"),
        Axis::log("risk (per hour)"),
    );
    for (name, front) in named(front).into_iter().rev() {
        let colour = if front.points.iter().all(|point| point.meets_targets) {
            Colour::Blue
        } else {
            Colour::Grey
        };
        let points = || front.points.iter().map(place);
        chart.series.push(Series::new("", Mark::Steps, colour, points()));
        chart.series.push(Series::new(
            name,
            Mark::SmallDots,
            colour,
            points().step_by(front.points.len().div_ceil(MOST_DOTS)),
        ));
    }
    chart.series.push(Series::new(
        "cheapest of an ASIL",
        Mark::Dots,
        Colour::Red,
        front.rungs().map(|(_, design)| place(design)),
    ));
    chart.series.extend(
        marked.map(|(name, design)| Series::new(name, Mark::Ring, Colour::Black, [place(design)])),
    );
    chart
        .targets
        .extend(limits(study).into_iter().map(|(name, limit)| Target::Y(name.into(), limit)));

    let mut caption = "Cost against risk.".to_owned();
    if !chart.targets.is_empty() {
        caption += " The risk here is the PMHF. A design below an ASIL's limit can still miss another of its targets.";
    } else if study.routes.iter().any(|route| route.every.is_some()) {
        caption += " The risk includes interference on the routes, which no ASIL counts.";
    }
    if chart.series.iter().flat_map(|series| &series.points).any(|&(_, risk)| risk == 0.0) {
        caption += " A risk of zero has no place on the axis.";
    }
    Figure::new("front", caption, chart.svg())
}
