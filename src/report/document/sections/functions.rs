//! Each function's unreliability over time, its ISO 26262 metrics and its cut sets.

use super::phrases::{MOST_DRAWN, note_left_out};
use super::{goals, links, modes};
use crate::reliability::Outcome;
use crate::reliability::metrics::Faults;
use crate::report::document::model::{DualPoint, FunctionDetail, Report};
use crate::report::number::{self, figure, in_fit};
use crate::report::plot::{Axis, Chart, Colour, Mark, Series, Target};
use crate::report::topics::{faults, figures};
use crate::report::{Figure, Listing, Page, Table, row, words};
use crate::results::{LeftOut, Source};
use crate::study::Function;
use rustc_hash::FxHashMap;

const SHOWN_PAIRS: usize = 10;
/// A block's PMHF is a difference, and below this share of the function's it is mostly rounding.
const NEGLIGIBLE: f64 = 1e-9;

pub fn add(page: &mut Page, report: &Report) {
    let (study, Some(chosen), Some(judged)) = (report.study, report.chosen(), &report.judged)
    else {
        return;
    };
    page.paragraph(
        "A function is up, lost (down, and known to be) or violated (down unnoticed). Its safety goal fails when it is \
         down, or with a safe state only when it is violated. With V the probability of that within the operating time T, \
         PMHF = −ln(1 − V) / T. Summed over its blocks' units, SPFM = 1 − λ_SR / λ and LFM = 1 − λ_L / (λ − λ_SR), where λ \
         is the whole failure rate, λ_SR that of single-point and residual faults, and λ_L that of latent faults.",
    );
    page.listing(goals::goals(study));
    page.listing(
        figures::functions(page, study, chosen)
            .linking(0, (0..study.functions.len()).map(|at| Some(links::function(at)))),
    );
    figures::missions(page, study, chosen);
    page.listing(goals::mechanisms(report, judged));
    if note_left_out(page, report, &[LeftOut::Functions]) {
        return;
    }
    let functions = || study.functions.iter().zip(&report.details.functions).enumerate();
    page.figures(functions().take(MOST_DRAWN).map(|(at, (function, detail))| {
        let caption =
            format!("The unreliability of function {} over the operating time.", function.name);
        Figure::new(format!("time-{}", at + 1), caption, over_time(function, detail).svg())
    }));
    if study.functions.len() > MOST_DRAWN {
        page.paragraph(format!(
            "The first {MOST_DRAWN} functions are drawn; the JSON has the curves of all."
        ));
    }
    for (at, (function, detail)) in functions() {
        page.anchored_heading(format!("Function {}", function.name), links::function(at));
        page.notes(function.goal.iter().map(|goal| format!("Safety goal: {goal}")));
        if function.is_rated {
            page.listing(contributions(report, at, judged.functions[at].pmhf, detail));
            page.listing(modes::listing(report, at, &detail.modes));
            page.listing(modes::needing_an_argument(report, at, &detail.modes));
        } else {
            page.paragraph(
                "The study leaves a coverage or a common cause of this function unstated. So it is a block diagram with \
                 ideal switching, and has no ASIL, PMHF, SPFM or LFM.",
            );
        }
        faults::add_ways_to_fail(
            page,
            study,
            &function.name,
            &FunctionDetail::assessed(Some(detail), study, chosen.functions[at]),
        );
        if function.is_rated {
            page.listing(dual_points(report, at, &detail.dual_points));
        }
    }
}

fn over_time(function: &Function, detail: &FunctionDetail) -> Chart {
    let curve = |of: fn(Outcome) -> f64| detail.over_time.iter().map(move |&(t, at)| (t.0, of(at)));
    let title = format!("{}: unreliability over time", function.name);
    let mut chart = Chart::new(title, Axis::linear("operating time (h)"), Axis::log("probability"));
    chart.series = vec![
        Series::new("down", Mark::Line, Colour::Blue, curve(Outcome::down)),
        Series::new("of which unnoticed", Mark::Dashes, Colour::Black, curve(|at| at.violated)),
    ];
    let allowed = function.targets.reliability.map(|reliability| reliability.complement());
    chart.targets.extend(allowed.map(|most| Target::Y(format!("target {}", figure(most)), most)));
    chart
}

fn contributions(report: &Report, function: usize, pmhf: f64, detail: &FunctionDetail) -> Listing {
    let (study, name) = (report.study, &report.study.functions[function].name);
    let importance =
        report.explanation.reasons.as_ref().and_then(|reasons| reasons.importance.as_ref());
    let sources = || importance.into_iter().flat_map(|all| &all[name]);
    let of_block = FxHashMap::from_iter(sources().filter_map(|source| match &source.source {
        Source::Block(block) => Some((block, source.risk_per_h)),
        Source::Cause(_) | Source::Route(_) => None,
    }));
    let mut rows = Vec::new();
    for &(block, faults) in &detail.faults {
        rows.push((
            study.blocks[block].name.clone(),
            Some(faults),
            of_block.get(&study.blocks[block].name).copied(),
        ));
    }
    let causes = sources().filter(|source| matches!(source.source, Source::Cause(_)));
    let mut causes = Vec::from_iter(
        causes.map(|cause| (cause.source.to_string(), None, Some(cause.risk_per_h))),
    );
    causes.sort_by(|(a, ..), (b, ..)| a.cmp(b));
    rows.extend(causes);

    let rates = |faults: Faults| [faults.whole(), faults.single_point, faults.latent].map(in_fit);
    let share = |risk: Option<f64>| Some(risk? / pmhf).filter(|share| share.is_finite());
    let mut table =
        Table::new(["block", "λ (FIT)", "λ_SR (FIT)", "λ_L (FIT)", "PMHF (FIT)", "share"])
            .align_right(1..6);
    for (name, faults, risk) in &rows {
        let [whole, single, latent] = faults.map(rates).unwrap_or_default();
        table.push(match share(*risk) {
            Some(..NEGLIGIBLE) => row![name, whole, single, latent, "negligible", ""],
            share => row![
                name,
                whole,
                single,
                latent,
                risk.map_or("left out".into(), in_fit),
                share.map(number::percent)
            ],
        });
    }
    let [whole, single, latent] =
        rates(detail.faults.iter().fold(Faults::default(), |sum, &(_, faults)| sum + faults));
    table.push(row!["Function", whole, single, latent, in_fit(pmhf), ""]);
    let blocks = || detail.faults.iter().map(|&(block, _)| block);
    Listing::new(format!("What each block adds to the metrics of function {name}"), table)
        .with_total()
        .with_meter(5, rows.iter().map(|&(_, _, risk)| share(risk)))
        .linking(0, blocks().map(|block| links::block(report, block, Some(function))))
        .linking(1, blocks().map(|block| links::rate_of(report, block)))
        .linking(2, blocks().map(|block| Some(links::modes(function, block))))
        .linking(4, blocks().map(|block| links::chain_of(report, block, Some(function))))
        .noting(
            "A block's PMHF is what the function's would fall by if the block never failed. Blocks in series add up; blocks \
             that back each other up overlap.",
        )
}

fn dual_points(report: &Report, function: usize, all: &[DualPoint]) -> Listing {
    let mut table = Table::new(["first fault", "second fault", "probability"]).align_right([2]);
    for pair in all {
        let [first, second] = pair.failures(report.study);
        let other = if first.block == second.block {
            "another in the same block".into()
        } else {
            words::failure(&second)
        };
        table.push(row![words::failure(&first), other, figure(pair.probability)]);
    }
    let blocks = |side: usize| {
        all.iter()
            .take(SHOWN_PAIRS)
            .map(move |pair| links::block(report, pair.faults[side].0, Some(function)))
    };
    Listing::new(format!("The dual-point cut sets of function {}", report.study.functions[function].name), table)
        .linking(0, blocks(0))
        .linking(1, blocks(1))
        .first(SHOWN_PAIRS)
        .noting(
            "In either order, within the operating time. A pair within one block stands for every way in which two or more \
             of its faults violate the goal.",
        )
}
