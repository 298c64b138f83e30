//! The fronts of cost against risk.

use super::explorer;
use super::phrases::note_left_out;
use crate::report::document::model::{Omission, Report};
use crate::report::front::{self, chart, rows};
use crate::report::{Explorer, Item, Page};
use crate::results::LeftOut;

/// About this many rows of a front are printed.
const PRINTED_POINTS: usize = 14;

pub fn add(page: &mut Page, report: &Report) {
    let (study, chosen) = (report.study, report.chosen());
    let all = match &report.front {
        Ok(front) => front,
        Err(omission) => return page.caution(left_out(*omission)),
    };
    if all.left_out.contains(&LeftOut::Front) {
        page.caution("The search ended early, so the front is incomplete: points are missing.");
    }
    note_left_out(page, report, &[LeftOut::CheapestByAsil]);
    if all.points.is_empty() {
        return page.notes(all.complete.then(|| {
            "The front is empty: no design keeps to the limits with a cycle that fits.".into()
        }));
    }
    let marked = chosen.map(|design| ("chosen", design));
    page.listing(rows::ladder(study, all, marked));
    page.paragraph(format!(
        "A point of a front is the design with the least risk for its cost. Of all designs that keep to the study's limits \
         and whose cycle fits, {}. {}",
        front::size(all),
        front::of_targets(all).unwrap_or_default()
    ));
    page.items.push(Item::Front(Explorer {
        figure: chart::figure(study, all, marked),
        listings: front::named(all)
            .into_iter()
            .map(|(name, front)| rows::thinned(study, name, front, PRINTED_POINTS, chosen))
            .collect(),
        data: explorer::data(report, all),
    }));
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
