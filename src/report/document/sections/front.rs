//! The fronts of cost against risk.

use super::explorer;
use crate::evaluate::AsilLimits;
use crate::evaluate::Evaluation;
use crate::report::document::model::{Fronts, Omission, Report};
use crate::report::document::outline::{Explorer, Figure, Item, Listing, Section, verdict};
use crate::report::number::{amount, significant};
use crate::report::plot::{Axis, Chart, Colour, Mark, Series, Target};
use crate::report::{Table, row, words};
use crate::search::Front;
use crate::study::Asil;

/// About this many rows of a front are printed.
const PRINTED_POINTS: usize = 16;
/// The most changed blocks that a row names.
const NAMED_CHANGES: usize = 2;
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
    if !fronts.are_complete() {
        section.caution("The search ended early, so the front is incomplete: points are missing.");
    }
    if !fronts.all.points.is_empty() {
        section.paragraph(introduction(fronts));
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

fn introduction(fronts: &Fronts) -> String {
    let size = |front: &Front| {
        let points = words::counted(front.points.len(), "point");
        match front.stop.is_none() {
            true => format!("the exact front has {points}"),
            false => format!("the search found {points} before it ended"),
        }
    };
    let targets = match &fronts.meeting {
        None => "Each of them meets every target.".into(),
        Some(none) if none.points.is_empty() && none.stop.is_none() => {
            "No design meets the targets.".into()
        }
        Some(meeting) => format!("Of the designs that meet every target, {}.", size(meeting)),
    };
    format!(
        "A point of a front is the design with the least risk for its cost. Of all designs that \
         keep to the study's limits and whose cycle fits, {}. {targets}",
        size(&fronts.all)
    )
}

fn explored(report: &Report, fronts: &Fronts) -> Explorer {
    let meeting = fronts.meeting.iter().filter(|front| !front.points.is_empty());
    let named: Vec<(&str, &Front)> = meeting
        .map(|front| ("designs that meet every target", front))
        .chain([("all designs", &fronts.all)])
        .collect();
    let points: Vec<_> = named.iter().flat_map(|(_, front)| &front.points).map(place).collect();
    let (svg, places) = chart(report, &named).svg_with_places(&points);
    let mut caption = "Cost against risk, with the PMHF that each ASIL must stay below. A design \
                       below a limit can still miss SPFM, LFM or another target."
        .to_string();
    if points.iter().copied().chain(report.chosen().map(place)).any(|point| point.1 == 0.0) {
        caption += " A risk of zero has no place on the axis.";
    }
    Explorer {
        figure: Figure::new("front", caption, svg),
        listings: named.iter().map(|(name, front)| listing(report, name, front)).collect(),
        data: explorer::data(report, &named, &places),
    }
}

fn place(point: &Evaluation) -> (f64, f64) {
    (point.cost.total, point.risk)
}

fn chart(report: &Report, fronts: &[(&str, &Front)]) -> Chart {
    let title = format!("{}: cost against risk", report.study.name);
    let mut chart = Chart::new(title, Axis::linear("cost"), Axis::log("risk (per hour)"));
    for &(name, front) in fronts.iter().rev() {
        let is_valid = front.points.iter().all(Evaluation::meets_targets);
        let colour = if is_valid { Colour::Blue } else { Colour::Grey };
        let points = || front.points.iter().map(place);
        let dots = points().step_by(front.points.len().div_ceil(MOST_DOTS));
        chart.series.push(Series::new("", Mark::Steps, colour, points()));
        chart.series.push(Series::new(name, Mark::SmallDots, colour, dots));
    }
    chart.series.push(Series::new("chosen", Mark::Ring, Colour::Black, report.chosen().map(place)));
    for (asil, name) in [(Asil::D, "ASIL D"), (Asil::C, "ASIL B and C"), (Asil::A, "ASIL A")] {
        let limit = AsilLimits::of(asil, report.study.asil_metrics).map(|needs| needs.pmhf);
        chart.targets.extend(limit.map(|limit| Target::Y(name.into(), limit)));
    }
    chart
}

fn listing(report: &Report, name: &str, front: &Front) -> Listing {
    let (study, points) = (report.study, &front.points);
    let (rated, marks) = (study.risk_functions(), front.marks(study));
    let header =
        ["Point", "Cost", "Risk (/h)", "ASIL", "Targets", "Mark", "Change from the point before"];
    let (mut table, mut minor) = (Table::new(header).align_right(0..3), Vec::new());
    let stride = points.len().div_ceil(PRINTED_POINTS);
    for (at, point) in points.iter().enumerate() {
        let change = at.checked_sub(1).map(|before| {
            match words::changes(study, &points[before].design, &point.design) {
                many if many.len() > NAMED_CHANGES => words::counted(many.len(), "block"),
                few => few.join("; "),
            }
        });
        let asil = point.asil(&rated);
        let mark = [
            (report.chosen().is_some_and(|chosen| chosen.design == point.design), "chosen".into()),
            (marks.cheapest.contains(&(asil, at)), format!("first {asil}")),
            (marks.knee == Some(at), "knee".into()),
        ];
        let mark: Vec<String> = mark.into_iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
        minor.push(mark.is_empty() && at % stride != 0 && at + 1 != points.len());
        let (cost, risk) = (amount(point.cost.total), significant(point.risk, 4));
        let targets = verdict(point.meets_targets());
        table.push(row![at + 1, cost, risk, asil.to_string(), targets, mark.join(", "), change]);
    }
    let shown = minor.iter().filter(|&&minor| !minor).count();
    let mut note =
        "Marks: the first point of each ASIL, and the knee, beyond which more cost buys little."
            .to_string();
    if shown < points.len() {
        note += &format!(
            " Paper and Markdown show {shown} of the {} rows; the HTML page, JSON and xlsx hold all.",
            points.len()
        );
    }
    Listing { minor, ..Listing::new(format!("The front of {name}"), table).noting(note) }
}
