//! Why a design is not cheaper, and where its risk comes from.

use super::{degraded, endurance, steps, uncertainty};
use crate::emi::rounded;
use crate::report::words::{counted, designs};
use crate::report::{Listing, Page, Table, number, row};
use crate::results::{Contribution, Evaluation, Explanation, Step, Upgrade, Worth};
use crate::study::{Objective, Study};
use indexmap::IndexMap;
use std::cmp::Reverse;

/// Like blocks have figures that differ only in later digits, which depend on the C library. Ranks go by
/// the first seven, and then by name.
fn rank(figure: f64) -> u64 {
    rounded(figure, 7).to_bits()
}

/// All of an explanation but its margins and its alternatives.
pub fn add(page: &mut Page, study: &Study, base: &Evaluation, explanation: &Explanation) {
    let Some(reasons) = &explanation.reasons else { return };
    if let Some(savings) = &reasons.savings {
        add_savings(page, study, base, savings);
    }
    page.listing(mechanisms(study, base, &reasons.mechanisms).first(page.room(20, usize::MAX)).noting(
        "A mechanism buys the rise in the design's risk that taking it out would bring. The last column has \
         the targets that would then break.",
    ));
    let functions = riskiest_functions(base, page.room(5, usize::MAX));
    if let Some(importance) = &reasons.importance {
        for &name in &functions {
            page.listing(sources(page, study, base, name, &importance[name]));
        }
        page.paragraph(
            "A share is the part of the risk that would go if the block never failed; blocks that back each other up \
             overlap. Birnbaum is how much likelier the function is to fail with the block down than up. The upgrade \
             is the change to that block alone that takes the most risk off for its cost.",
        );
        let (shown, all) = (functions.len(), base.functions.len());
        page.notes((shown < all).then(|| format!("These are the {shown} of {all} functions with the most risk; the JSON lists them all.")));
    }
    endurance::add(page, study, base, reasons);
    degraded::add(page, study, base, reasons.longest_repair_h.as_ref());
    if let Some(drawn) = &explanation.uncertainty {
        uncertainty::add(page, base, drawn, &functions);
    }
}

/// All in their order, if there is room for them.
fn riskiest_functions(base: &Evaluation, most: usize) -> Vec<&String> {
    let mut names = Vec::from_iter(base.functions.keys());
    if names.len() > most {
        names.sort_by_key(|&name| Reverse(rank(base.functions[name].risk_per_h)));
        names.truncate(most);
    }
    names
}

fn add_savings(page: &mut Page, study: &Study, base: &Evaluation, savings: &[Step]) {
    let mut savings = Vec::from_iter(savings);
    savings.sort_by_cached_key(|step| {
        let overshoot = step.breaks.first().map_or(0.0, |worst| worst.utilization);
        (
            rank(overshoot),
            Reverse(rank(-step.extra_cost)),
            &step.blocks,
            steps::units(study, base, step),
        )
    });
    page.heading("Why not cheaper");
    page.paragraph(savings_verdict(study, &savings));
    let mut table = Table::new(["block", "with", "saves", "breaks"]).align_right([2]);
    for step in &savings {
        table.push(row![
            step.blocks.join(", "),
            steps::units(study, base, step),
            number::amount(-step.extra_cost),
            steps::consequence(study, step)
        ]);
    }
    page.listing(
        Listing::new("Each one-step saving, nearest miss first", table)
            .without_heading()
            .first(page.room(12, 30)),
    );
    let mut barred = IndexMap::<String, Vec<String>>::new();
    for step in savings {
        if let Some(shortfall) = &step.shortfall {
            let saving = steps::with_blocks(step, &steps::units(study, base, step));
            barred.entry(shortfall.to_string()).or_default().push(saving);
        }
    }
    let sentences = barred.iter().map(|(shortfall, savings)| {
        format!("{} may not be used: {shortfall}.", savings.join(", or "))
    });
    page.bullets(sentences.take(page.room(4, 12)));
}

fn savings_verdict(study: &Study, savings: &[&Step]) -> String {
    let harmless = Vec::from_iter(savings.iter().filter(|step| step.breaks.is_empty()));
    let all = counted(savings.len(), "one-step saving");
    let Some(first) = harmless.first() else {
        return match savings.len() {
            0 => "No single step makes the design cheaper.".into(),
            1 => "The only one-step saving breaks a target.".into(),
            _ => format!("Each of the {all} breaks a target."),
        };
    };
    let (count, verb) = (harmless.len(), if harmless.len() == 1 { "breaks" } else { "break" });
    match (first.meets_targets, study.objective) {
        (false, _) => format!("Of {all}, {count} {verb} no target that is met now."),
        (true, Objective::Cost) => format!("It can be cheaper: of {all}, {count} {verb} nothing."),
        (true, Objective::Risk) => {
            format!("The study asks for the least risk. Of {all}, {count} {verb} no target.")
        }
    }
}

fn mechanisms(study: &Study, base: &Evaluation, mechanisms: &[Worth]) -> Listing {
    let mut table =
        Table::new(["block", "mechanism", "costs", "buys", "without it"]).align_right([2, 3]);
    for Worth { mechanism, without } in mechanisms {
        let (cost, buys) = (
            number::amount(0.0 - without.extra_cost),
            number::fit(without.risk_per_h - base.risk_per_h),
        );
        table.push(row![
            without.blocks.join(", "),
            mechanism,
            cost,
            buys,
            steps::consequence(study, without)
        ]);
    }
    Listing::new("What each mechanism buys", table)
}

fn sources(
    page: &Page,
    study: &Study,
    base: &Evaluation,
    function: &str,
    sources: &[Contribution],
) -> Listing {
    let mut sources = Vec::from_iter(sources);
    sources.sort_by_cached_key(|source| (Reverse(rank(source.share)), source.source.to_string()));
    let mut table = Table::new(["source", "share", "Birnbaum", "best upgrade"]).align_right([1, 2]);
    for source in &sources {
        let upgrade = source.upgrade.as_ref().map(|upgrade| steps::upgrade(study, base, upgrade));
        table.push(row![
            source.source.to_string(),
            number::percent(source.share),
            source.birnbaum.map(number::figure),
            upgrade
        ]);
    }
    let merit = |upgrade: &&Upgrade| {
        (upgrade.step.breaks.is_empty(), rank(upgrade.gain_per_cost), rank(upgrade.gain_per_h))
    };
    let best_buy =
        match sources.iter().rev().filter_map(|source| source.upgrade.as_ref()).max_by_key(merit) {
            Some(best) => format!(
                "Best buy: {}.",
                steps::with_blocks(&best.step, &steps::upgrade(study, base, best))
            ),
            None => "No change to one block was found that lowers this risk.".into(),
        };
    let caption = format!(
        "The risk of {function}: {}",
        number::per_hour(base.functions[function].risk_per_h)
    );
    Listing::new(caption, table).first(page.room(10, 12)).noting(best_buy)
}

/// The designs after the best.
pub fn next_best(study: &Study, best: &Evaluation, others: &[Evaluation]) -> Listing {
    let mut table =
        Table::new(["rank", "cost", "risk", "differs from the best in"]).align_right(0..3);
    for (rank, next) in (2usize..).zip(others) {
        let changes = designs::changes(study, &best.design, &next.design).join("; ");
        table.push(row![
            rank,
            number::amount(next.cost.total),
            number::per_hour(next.risk_per_h),
            changes
        ]);
    }
    Listing::new("Next best", table)
}
