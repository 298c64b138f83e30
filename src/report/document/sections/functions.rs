//! Each function's unreliability over time, its ISO 26262 metrics and its cut sets.

use super::phrases::{MOST_DRAWN, in_fit, note_left_out, titled};
use super::{goals, links};
use crate::evaluate::{Evaluation, Failures, FunctionFigures};
use crate::explain::{Contribution, Source};
use crate::reliability::Outcome;
use crate::reliability::metrics::Faults;
use crate::report::document::model::{DualPoint, FunctionDetail, Report};
use crate::report::document::outline::{Figure, Listing, Section};
use crate::report::number::{self, figure};
use crate::report::plot::{Axis, Chart, Colour, Mark, Series, Target};
use crate::report::{Table, faults, row, words};
use crate::results::{self, FaultClasses, LeftOut};
use crate::study::{Function, Study};

const SHOWN_CUT_SETS: usize = 10;
/// A block's PMHF is a difference, and below this share of the function's it is mostly rounding.
const NEGLIGIBLE: f64 = 1e-9;

pub fn section(report: &Report, chosen: &Evaluation) -> Section {
    let study = report.study;
    let mut section = Section::new("functions", "Reliability and ISO 26262 metrics");
    section.paragraph(
        "A function is up, lost (down, and known to be) or violated (down unnoticed). Its safety \
         goal fails when it is down, or with a safe state only when it is violated. With V the \
         probability of that within the operating time T, PMHF = −ln(1 − V) / T. Summed over its \
         blocks' units, SPFM = 1 − λ_SR / λ and LFM = 1 − λ_L / (λ − λ_SR), where λ is the whole \
         failure rate, λ_SR that of single-point and residual faults, and λ_L that of latent faults.",
    );
    section.listing(goals::goals(study));
    section.listing(overview(study, chosen));
    section.listing(goals::mechanisms(report, chosen));
    if note_left_out(&mut section, report, &[LeftOut::Functions]) {
        return section;
    }
    let functions = || study.functions.iter().zip(&report.details.functions).enumerate();
    section.figures(functions().take(MOST_DRAWN).map(|(at, (function, detail))| {
        let caption =
            format!("The unreliability of function {} over the operating time.", function.name);
        Figure::new(format!("time-{}", at + 1), caption, over_time(function, detail).svg())
    }));
    if study.functions.len() > MOST_DRAWN {
        section.paragraph(format!(
            "The first {MOST_DRAWN} functions are drawn; JSON has the curves of all."
        ));
    }
    let named = results::Evaluation::of(report.evaluator(), chosen);
    for (at, (function, detail)) in functions() {
        section.anchored_heading(format!("Function {}", function.name), links::function(at));
        function.goal.iter().for_each(|goal| section.paragraph(format!("Safety goal: {goal}")));
        if !function.is_rated {
            section.paragraph(
                "The study leaves a coverage or a common cause of this function unstated. So it is a \
                 block diagram with ideal switching, and has no ASIL, PMHF, SPFM or LFM.",
            );
            ways_to_fail(&mut section, study, function, &detail.failures);
            continue;
        }
        let sources = report
            .explained
            .explanation
            .as_ref()
            .and_then(|own| Some(&own.contributions.as_ref()?[at][..]));
        let blocks = || detail.faults.iter().map(|own| own.0);
        section.listing(
            contributions(study, function, &chosen.functions[at], detail, sources)
                .linking(0, blocks().map(|own| Some(links::block(own))))
                .linking(1, blocks().map(|own| links::rate_of(report, own)))
                .linking(4, blocks().map(|own| links::chain_of(report, own, Some(at)))),
        );
        let own = &named.functions[&function.name];
        let blocks = detail
            .failures
            .classes
            .iter()
            .map(|&(block, own)| (study.blocks[block].name.as_str(), FaultClasses::of(own)));
        let table =
            titled(faults::classes("block", blocks.chain([("Function", own.fault_classes)])));
        let caption = format!("The fault classes of function {}, in FIT", function.name);
        section.listing(Listing::new(caption, table).with_total().noting(faults::causes(own)));
        ways_to_fail(&mut section, study, function, &detail.failures);
        section.listing(dual_points(study, function, &detail.dual_points));
    }
    section
}

fn overview(study: &Study, chosen: &Evaluation) -> Listing {
    let header = [
        "Function",
        "Safe state",
        "ASIL",
        "PMHF (FIT)",
        "SPFM",
        "LFM",
        "Risk (/h)",
        "Reliability",
        "MTTF",
    ];
    let mut table = Table::new(header).align_right(3..9);
    for (function, own) in study.functions.iter().zip(&chosen.functions) {
        table.push(row![
            &function.name,
            if function.safe_state { "yes" } else { "no" },
            own.asil.to_string(),
            function.is_rated.then(|| in_fit(own.pmhf)),
            function.is_rated.then(|| number::coverage(own.faults.spfm())),
            function.is_rated.then(|| number::coverage(own.faults.lfm())),
            number::significant(own.risk, 4),
            number::reliability(own.reliability()),
            own.mttf.map(|mttf| number::hours(mttf.0))
        ]);
    }
    Listing::new("What each function attains", table).linking(0, (0..study.functions.len()).map(|own| Some(links::function(own)))).noting(
        "The risk is the PMHF plus what the routes that have `every` add. The design's risk is the \
         highest among the functions with a target on it, or among all if none has one.",
    )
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

fn contributions(
    study: &Study,
    function: &Function,
    own: &FunctionFigures,
    detail: &FunctionDetail,
    sources: Option<&[Contribution]>,
) -> Listing {
    let header = ["Block", "λ (FIT)", "λ_SR (FIT)", "λ_L (FIT)", "PMHF (FIT)", "Share"];
    let mut table = Table::new(header).align_right(1..6);
    let mut pmhfs = vec![None; study.blocks.len()];
    for source in sources.unwrap_or_default() {
        if let Source::Block(block) = source.source {
            pmhfs[block] = Some(source.risk);
        }
    }
    let rates = |faults: Faults| [faults.whole(), faults.single_point, faults.latent].map(in_fit);
    let share = |block: usize| Some(pmhfs[block]? / own.pmhf).filter(|share| share.is_finite());
    for &(block, faults) in &detail.faults {
        let [whole, single, latent] = rates(faults);
        let (pmhf, share) = match share(block) {
            Some(..NEGLIGIBLE) => ("negligible".into(), None),
            share => (pmhfs[block].map_or("left out".into(), in_fit), share.map(number::percent)),
        };
        table.push(row![&study.blocks[block].name, whole, single, latent, pmhf, share]);
    }
    let [whole, single, latent] = rates(own.faults);
    table.push(row!["Function", whole, single, latent, in_fit(own.pmhf), ""]);
    let shares = detail.faults.iter().map(|&(block, _)| share(block));
    let caption = format!("What each block adds to the metrics of function {}", function.name);
    Listing::new(caption, table).with_total().with_meter(5, shares).noting(
        "A block's PMHF is what the function's would fall by if the block never failed. Blocks in \
         series add up; blocks that back each other up overlap.",
    )
}

fn ways_to_fail(section: &mut Section, study: &Study, function: &Function, failures: &Failures) {
    let names = |unprotected: bool| {
        let points = failures.single_points.iter().filter(|point| point.unprotected == unprotected);
        let names: Vec<&str> =
            points.map(|point| study.blocks[point.block].name.as_str()).collect();
        if names.is_empty() { "none".into() } else { names.join(", ") }
    };
    section.bullets([
        format!("Blocks with no protection at all (single points of failure): {}.", names(true)),
        format!(
            "Other blocks in which one uncovered failure or common cause is enough: {}.",
            names(false)
        ),
    ]);
    let Some(sets) = &failures.cut_sets else {
        return section
            .paragraph("The gates share too many blocks for their cut sets to be listed.");
    };
    let mut table = Table::new(["Minimal cut set", "Probability"]).align_right([1]);
    for set in sets.likeliest.iter().take(SHOWN_CUT_SETS) {
        table.push(row![words::cut_set(study, set), figure(set.probability)]);
    }
    let caption = match sets.count > table.rows.len() as f64 {
        true => format!(
            "The {} likeliest of the {}",
            table.rows.len(),
            number::significant(sets.count, 6)
        ),
        false => "All".into(),
    };
    section.listing(Listing::new(
        format!("{caption} minimal cut sets of function {}", function.name),
        table,
    ));
}

fn dual_points(study: &Study, function: &Function, all: &[DualPoint]) -> Listing {
    let mut table = Table::new(["First fault", "Second fault", "Probability"]).align_right([2]);
    for &DualPoint { faults: [first, second], probability } in all.iter().take(SHOWN_CUT_SETS) {
        let other = if first.0 == second.0 {
            "another in the same block".into()
        } else {
            words::failure(study, second)
        };
        table.push(row![words::failure(study, first), other, figure(probability)]);
    }
    let blocks = |at: usize| all.iter().map(move |own| Some(links::block(own.faults[at].0)));
    let rest = if all.len() > SHOWN_CUT_SETS {
        format!(" (the likeliest {SHOWN_CUT_SETS}; JSON lists {})", all.len())
    } else {
        String::new()
    };
    Listing::new(format!("The dual-point cut sets of function {}{rest}", function.name), table)
        .linking(0, blocks(0))
        .linking(1, blocks(1))
        .noting("In either order, within the operating time. A pair within one block stands for every way in which two or more of its faults violate the goal.")
}
