//! Each target beside what a design attains.

use super::steps;
use crate::evaluate::Target;
use crate::report::words::targets;
use crate::report::{Listing, Page, Table, row};
use crate::results::{Check, Evaluation, Margin};
use crate::study::{Objective, Study};

/// With `margins`, one for each check, it says how near each is to its limit, and whether it binds.
pub fn listing(page: &Page, checks: &[&Check], margins: Option<&[&Margin]>) -> Listing {
    let has_missions = checks.iter().any(|check| check.mission.is_some());
    let mut header = vec!["target of", "figure", "required", "attained"];
    header.extend(margins.map(|_| "margin"));
    let figures = 2..header.len();
    header.extend(has_missions.then_some("worst in"));
    header.push(if page.is_document() { "verdict" } else { "" });
    let last = header.len() - 1;
    let mut table = Table::new(header).align_right(figures);
    for (at, &check) in checks.iter().enumerate() {
        let required = targets::required(check);
        let required = if page.is_document() { targets::typeset(&required) } else { required };
        let mut cells = row![&check.of, targets::figure(check), required, targets::attained(check)];
        cells.extend(margins.map(|_| targets::margin(check).into()));
        cells.extend(has_missions.then(|| check.mission.as_ref().into()));
        let binds = check.met && margins.is_some_and(|margins| margins[at].binds == Some(true));
        cells.push(if binds { "binds" } else { targets::verdict(check.met) }.into());
        table.push(cells);
    }
    let listing = Listing::new("The targets", table).without_heading().grouped();
    listing.with_verdicts(last, checks.iter().map(|check| Some(check.met)))
}

/// A cycle that fits goes without saying.
pub fn add(page: &mut Page, checks: &[Check]) {
    let telling = Vec::from_iter(
        checks.iter().filter(|check| !check.met || check.judged().target != Target::Timing),
    );
    page.listing(listing(page, &telling, None));
}

/// The targets with their margins, and the steps that they stop. `link` gives where each is worked out.
pub fn add_margins(
    page: &mut Page,
    study: &Study,
    evaluation: &Evaluation,
    margins: &[Margin],
    link: impl Fn(&Check) -> Option<String>,
) {
    if margins.is_empty() {
        return page.paragraph("The study sets no target.");
    }
    let most = page.room(20, usize::MAX);
    let mut rows = Vec::from_iter(evaluation.targets.iter().zip(margins));
    if rows.len() > most {
        rows.sort_by(|(_, a), (_, b)| a.margin.total_cmp(&b.margin));
    }
    let (checks, margins): (Vec<&Check>, Vec<&Margin>) = rows.iter().copied().unzip();
    let step = match study.objective {
        Objective::Cost => "saving",
        Objective::Risk => "cut in risk",
    };
    let caption = if rows.len() > most { "Margins, smallest first" } else { "Margins" };
    let listing = Listing { caption: caption.into(), has_heading: true, ..listing(page, &checks, Some(&margins)) }
        .with_meter(4, rows.iter().map(|(check, margin)| targets::is_graded(check).then_some(margin.margin)))
        .linking(0, checks.iter().map(|check| link(check)))
        .first(most)
        .noting(format!(
            "A margin is the unused share of what the target allows. A target binds if it stops a one-step \
             {step} that breaks as few targets as any."
        ))
        .with_legend("SPFM, LFM and reliability are measured by their distance from 1. 1 FIT is one failure in 1e9 hours.");
    page.listing(listing);
    page.bullets(rows.iter().take(most).filter_map(|(check, margin)| {
        Some(format!(
            "{} stops {}.",
            targets::name(check),
            steps::stopped(study, evaluation, check, margin.stops.as_ref()?)?
        ))
    }));
}
