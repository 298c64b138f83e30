//! A design's figures under uncertain rates.

use crate::evaluate::Figure;
use crate::report::words::{counted, targets};
use crate::report::{Listing, Page, Table, number, row};
use crate::results::{Evaluation, Percentiles, Uncertainty};

/// `functions` are the names of those that there is room for.
pub fn add(page: &mut Page, evaluation: &Evaluation, drawn: &Uncertainty, functions: &[&String]) {
    page.heading("Uncertain rates");
    page.paragraph(format!(
        "With the rates of {} drawn from their error factors, every target holds in {} of {} (seed {}).",
        counted(drawn.error_factors.len(), "part"),
        number::metric(drawn.probability_all_met),
        counted(drawn.samples, "sample"),
        drawn.seed
    ));
    page.listing(odds(evaluation, drawn).first(page.room(20, usize::MAX)));
    page.listing(spreads(drawn, functions));
}

/// Least often first.
fn odds(evaluation: &Evaluation, drawn: &Uncertainty) -> Listing {
    let mut all = Vec::from_iter(evaluation.targets.iter().zip(&drawn.targets));
    all.retain(|(check, _)| check.judged().target.figure().is_some());
    all.sort_by(|(_, a), (_, b)| a.probability.total_cmp(&b.probability));
    let mut table = Table::new(["target", "holds in"]).align_right([1]);
    for (check, odds) in all {
        table.push(row![targets::name(check), number::metric(odds.probability)]);
    }
    Listing::new("How often each target holds", table).without_heading()
}

fn spreads(drawn: &Uncertainty, functions: &[&String]) -> Listing {
    let mut table = Table::new(["function", "figure", "5 %", "median", "95 %"]).align_right(2..5);
    for &name in functions {
        let spread = &drawn.functions[name];
        // It is shown as a reliability.
        let turned = Percentiles {
            p5: spread.unreliability.p95,
            p95: spread.unreliability.p5,
            ..spread.unreliability
        };
        let mut figures = vec![
            (Figure::Pmhf, spread.pmhf_per_h),
            (Figure::Spfm, spread.spfm),
            (Figure::Lfm, spread.lfm),
            (Figure::Risk, spread.risk_per_h),
            (Figure::Unreliability, turned),
        ];
        figures.extend(spread.mttf_h.map(|mttf| (Figure::Mttf, mttf)));
        for (figure, Percentiles { p5, p50, p95 }) in
            figures.into_iter().filter(|(_, drawn)| !drawn.p50.is_nan())
        {
            let [low, median, high] = [p5, p50, p95].map(|value| targets::measured(figure, value));
            table.push(row![name, targets::figure_name(figure), low, median, high]);
        }
    }
    Listing::new("The percentiles of each figure", table).without_heading().grouped()
}
