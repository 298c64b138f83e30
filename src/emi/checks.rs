//! What makes a route too large to evaluate on some links, or its figures misleading.

use super::{Link, MOST_TOLERATED};
use crate::diagnostic::Diagnostic;
use crate::study::route::{Loss, Route, Zone};

/// The most cycles, over all zones and links, that are stepped through one by one.
const MOST_STEPS: u64 = 20_000_000_000;
/// A recording can have thousands of zones with the same fault.
const MOST_ALIKE: usize = 3;

/// The cycles that evaluating `route` on each of `links` may step through.
fn steps(route: &Route, links: &[Link]) -> u64 {
    /// What a constant zone of any length costs, in cycles of a varying one.
    const CONSTANT: u64 = 20;
    let of_zone = |zone: &Zone| match zone.loss {
        Loss::Constant(_) => CONSTANT * links.len() as u64,
        _ => links.iter().map(|link| zone.cycles(link.cycle)).fold(0, u64::saturating_add),
    };
    route.zones.iter().map(of_zone).fold(0, u64::saturating_add)
}

/// Why `route` cannot be evaluated `repeats` times on each of `links`, if it cannot.
pub fn refusal(route: &Route, links: &[Link], repeats: u64) -> Option<Diagnostic> {
    let fails_late = |link: &&Link| {
        let can_fail = |zone: &Zone| link.tolerated_losses < zone.cycles(link.cycle);
        link.tolerated_losses > MOST_TOLERATED && route.zones.iter().any(can_fail)
    };
    let (cause, remedy) = if let Some(link) = links.iter().find(fails_late) {
        let cause = format!("over {MOST_TOLERATED} lost cycles of {} are tolerated", link.cycle);
        (cause, "Check the units of the cycle and of the tolerated outage.")
    } else if steps(route, links).saturating_mul(repeats) > MOST_STEPS {
        let cause = format!("route `{}` has over {MOST_STEPS} cycles to evaluate", route.name);
        (cause, "Shorten its zones, or try fewer or longer cycles.")
    } else {
        return None;
    };
    Some(Diagnostic::new(cause, remedy).at(&route.place))
}

/// Where a zone is likely not what was meant, on at least one of `links`.
pub fn warnings(route: &Route, links: &[Link]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for check in [cannot_fail, radar_too_fast, radio_without_unit] {
        let zones = route.zones.iter().enumerate();
        let mut found = zones.filter_map(|(at, zone)| Some((at + 1, zone, check(zone, links)?)));
        let first: Vec<_> = found.by_ref().take(MOST_ALIKE).collect();
        let more = found.count();
        for (shown, (number, zone, (fault, remedy))) in first.into_iter().enumerate() {
            let others = match shown + 1 == MOST_ALIKE && more > 0 {
                true => format!(" (and so for {more} more)"),
                false => String::new(),
            };
            let cause = format!("zone {number} of route `{}` {fault}{others}", route.name);
            warnings.push(Diagnostic::new(cause, remedy).at(&zone.place));
        }
    }
    warnings
}

type Finding = Option<(String, &'static str)>;

fn cannot_fail(zone: &Zone, links: &[Link]) -> Finding {
    let link = links.iter().find(|link| zone.cycles(link.cycle) <= link.tolerated_losses)?;
    let (cycles, cycle, tolerated) = (zone.cycles(link.cycle), link.cycle, link.tolerated_losses);
    let fault =
        format!("cannot fail: it spans {cycles} cycles of {cycle}, and {tolerated} may be lost");
    Some((fault, "Check its duration and the tolerated outage."))
}

fn radar_too_fast(zone: &Zone, links: &[Link]) -> Finding {
    let Loss::Radar { sweep, .. } = zone.loss else { return None };
    let link = links.iter().find(|link| sweep.outruns(link.cycle, zone.cycles(link.cycle)))?;
    let fault = format!(
        "has a radar that turns in under 4 cycles of {}, so each cycle gets its peak, a + b",
        link.cycle
    );
    Some((fault, "Check its `period` or `turns`, or state a + b as a constant loss."))
}

fn radio_without_unit(zone: &Zone, links: &[Link]) -> Finding {
    (links.len() > 1 && matches!(zone.loss, Loss::Radio { unit: None, .. })).then(|| {
        let fault = "has a radio with no `unit`, so its footprint shrinks with the cycle";
        (fault.into(), "Give `unit`, the time or length in which its distance counts.")
    })
}
