//! The fronts of cost against risk.

use super::explorer;
use super::phrases::{note_left_out, titled};
use crate::evaluate::{AsilLimits, Evaluation};
use crate::report::document::model::{Omission, Report};
use crate::report::document::outline::{Explorer, Figure, Item, Listing, Section};
use crate::report::front::{Fronts, rows, size};
use crate::report::plot::{Axis, Chart, Colour, Mark, Series, Target};
use crate::results::LeftOut;
use crate::search::Front;
use crate::study::Asil;

/// About this many rows of a front are printed.
const PRINTED_POINTS: usize = 14;
/// The most dots of one front. More would only cover each other.
const MOST_DOTS: usize = 300;

pub fn section(report: &Report) -> Section {
    let mut section = Section::new("front", "Cost against risk");
    let fronts = match &report.fronts {
        Ok(fronts) => fronts,
        Err(omission) => {
            section.caution(left_out(*omission));
            return section;
        }
    };
    if fronts.left_out().contains(&LeftOut::Front) {
        section.caution("The search ended early, so the front is incomplete: points are missing.");
    }
    note_left_out(&mut section, report, &[LeftOut::CheapestByAsil]);
    if let Some(cheapest) = fronts.all.points.first() {
        let steps = rows::steps(
            report.study,
            cheapest,
            &fronts.ladder,
            report.chosen().map(|own| ("chosen", own)),
        );
        section.listing(Listing::new("What each ASIL costs", titled(steps)).noting(rows::LADDER));
        section.paragraph(format!(
            "A point of a front is the design with the least risk for its cost. Of all designs that \
             keep to the study's limits and whose cycle fits, {}. {}",
            size(&fronts.all),
            fronts.of_targets().unwrap_or_default()
        ));
        section.items.push(Item::Front(explored(report, fronts)));
    } else if fronts.all.stop.is_none() {
        section
            .paragraph("The front is empty: no design keeps to the limits with a cycle that fits.");
    }
    section
}

fn left_out(omission: Omission) -> String {
    let reason = match omission {
        Omission::Declined => "`--front never` was given",
        Omission::Greedy => "`--method greedy` cannot trace one",
        Omission::LargeStudy => {
            "the study is so large that it could take very long. `--front always` traces it"
        }
    };
    format!("The front is left out: {reason}.")
}

fn explored(report: &Report, fronts: &Fronts) -> Explorer {
    let limit = |(asil, name)| Some((name, AsilLimits::of(asil, report.study.asil_metrics)?.pmhf));
    let levels = [(Asil::D, "ASIL D"), (Asil::C, "ASIL B and C"), (Asil::A, "ASIL A")];
    let (limits, named) = (Vec::from_iter(levels.into_iter().filter_map(limit)), fronts.named());
    let mut caption = "Cost against risk, with the PMHF that each ASIL must stay below. A design \
                       below a limit can still miss SPFM, LFM or another target."
        .to_string();
    if named.iter().flat_map(|own| &own.1.points).chain(report.chosen()).any(|own| own.risk == 0.0)
    {
        caption += " A risk of zero has no place on the axis.";
    }
    Explorer {
        figure: Figure::new("front", caption, chart(report, fronts, &limits).svg()),
        listings: named.iter().map(|(name, front)| listing(report, name, front)).collect(),
        data: explorer::data(report, fronts, &limits),
    }
}

fn place(point: &Evaluation) -> (f64, f64) {
    (point.cost.total, point.risk)
}

fn chart(report: &Report, fronts: &Fronts, limits: &[(&str, f64)]) -> Chart {
    let title = format!("{}: cost against risk", report.study.name);
    let mut chart = Chart::new(title, Axis::linear("cost"), Axis::log("risk (per hour)"));
    for (name, front) in fronts.named().into_iter().rev() {
        let is_valid = front.points.iter().all(Evaluation::meets_targets);
        let colour = if is_valid { Colour::Blue } else { Colour::Grey };
        let points = || front.points.iter().map(place);
        let dots = points().step_by(front.points.len().div_ceil(MOST_DOTS));
        chart.series.push(Series::new("", Mark::Steps, colour, points()));
        chart.series.push(Series::new(name, Mark::SmallDots, colour, dots));
    }
    let rungs = fronts.ladder.designs().map(|own| place(own.1));
    chart.series.push(Series::new("cheapest of an ASIL", Mark::Dots, Colour::Red, rungs));
    chart.series.push(Series::new("chosen", Mark::Ring, Colour::Black, report.chosen().map(place)));
    chart.targets.extend(limits.iter().map(|&(name, limit)| Target::Y(name.into(), limit)));
    chart
}

fn listing(report: &Report, name: &str, front: &Front) -> Listing {
    let table = rows::thinned(report.study, front, PRINTED_POINTS, report.chosen());
    let (shown, all) = (table.rows.len(), front.points.len());
    let mut note = "Beyond the knee, more cost buys little.".to_string();
    if shown < all {
        note += &format!(
            " These are {shown} of {all} points; the page's explorer, JSON and xlsx hold all."
        );
    }
    Listing::new(format!("The front of {name}"), titled(table)).noting(note)
}
