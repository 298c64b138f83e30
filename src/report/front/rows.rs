//! The rows of a front, and of the ladder of ASILs.

use crate::report::words::{self, designs, targets};
use crate::report::{Cell, Listing, Table, number, row};
use crate::results::{Evaluation, Front};
use crate::study::{Asil, Study};
use std::collections::BTreeSet;

/// How a design differs from another.
fn change(study: &Study, before: Option<&Evaluation>, point: &Evaluation) -> Option<String> {
    Some(match &designs::changes(study, &before?.design, &point.design)[..] {
        [] => "none".into(),
        changes => words::first_of(changes, "; "),
    })
}

fn misses(point: &Evaluation) -> String {
    if point.meets_targets { "nothing".into() } else { targets::missed(&point.targets) }
}

/// About `most` points spread from the first to the last, with the knee and `chosen` among them.
pub fn thinned(
    study: &Study,
    name: &str,
    front: &Front,
    most: usize,
    chosen: Option<&Evaluation>,
) -> Listing {
    let points = &front.points;
    let knee =
        points.iter().position(|point| point.marks.iter().flatten().any(|mark| mark == "knee"));
    let chosen =
        chosen.and_then(|chosen| points.iter().position(|point| point.design == chosen.design));
    let spread =
        (0..most).filter_map(|step| Some((step * points.len().checked_sub(1)?).div_ceil(most - 1)));

    let mut header = vec!["point", "cost", "risk /h"];
    header.extend(front.with.as_deref());
    let figures = 1..header.len();
    header.extend([words::asil_title(study), "misses", "change from the row above"]);
    let (mut table, mut above) = (Table::new(header).align_right(figures), None);
    for at in BTreeSet::from_iter(spread.chain(knee).chain(chosen)) {
        let point = &points[at];
        let mark = |marked, word| if marked == Some(at) { word } else { "" };
        let number = format!("{}{}{}", at + 1, mark(knee, " knee"), mark(chosen, " chosen"));
        let mut cells =
            row![number, number::amount(point.cost.total), number::figure(point.risk_per_h)];
        cells.extend(
            front.with.as_ref().map(|resource| Cell::from(number::amount(point.uses[resource]))),
        );
        cells.extend(row![
            point.asil.to_string(),
            misses(point),
            change(study, above.replace(point), point)
        ]);
        table.push(cells);
    }
    let (shown, all) = (table.rows.len(), points.len());
    let flag = if front.meeting_targets { "--meeting-targets " } else { "" };
    let rest = (shown < all).then(|| format!("Thinned to {shown} of {all} points. `pareto {flag}--format json` or `csv` holds every one."));
    let listing = Listing::new(format!("The front of {name}"), table).with_notes(rest);
    if knee.is_some() {
        listing.with_legend("Beyond the knee, more cost buys little.")
    } else {
        listing
    }
}

/// The cheapest design of all and that of each ASIL, each beside the level below it. `marked` comes last.
pub fn ladder(study: &Study, front: &Front, marked: Option<(&str, &Evaluation)>) -> Listing {
    let mut table =
        Table::new(["design", "cost", "step", "risk /h", "misses", "change from the level below"])
            .align_right(1..4);
    let priced = |name: String, below: Option<&Evaluation>, design: &Evaluation| {
        let step = below.map(|below| number::signed(design.extra_cost(below)));
        row![
            name,
            number::amount(design.cost.total),
            step,
            number::figure(design.risk_per_h),
            misses(design),
            change(study, below, design)
        ]
    };
    let mut below = front.points.first();
    table.rows.extend(below.map(|cheapest| priced("cheapest".into(), None, cheapest)));
    for asil in &Asil::ALL[1..] {
        let name = format!("ASIL {asil}");
        table.push(match front.cheapest_by_asil.get(asil) {
            Some(Some(design)) => priced(name, below.replace(design), design),
            Some(None) => row![name, "", "", "", "", "no design has it"],
            None => row![name, "", "", "", "", "the search ended early"],
        });
    }
    let mut note = "Each is the cheapest design with at least that ASIL in every function that counts for the risk, proved by \
        a search of its own. An ASIL rests on more than the risk shows, so it need not lie on a front."
        .to_owned();
    if let Some((name, design)) = marked {
        let (level, rung) = match front.rungs().filter(|&(asil, _)| asil <= design.asil).last() {
            Some((asil, rung)) => (format!("ASIL {asil}"), Some(rung)),
            None => ("the cheapest".into(), front.points.first()),
        };
        table.push(priced(name.into(), rung, design));
        note += &format!(" The last row counts from {level}.");
    }
    let caption = if words::judges_design_faults(study) {
        "What each ASIL costs"
    } else {
        "What the hardware metrics of each ASIL cost"
    };
    Listing::new(caption, table).noting(note)
}
