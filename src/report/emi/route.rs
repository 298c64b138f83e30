//! One route at one cycle, zone by zone.

use super::words::{describe_link, describe_loss, short_time, target, weightiest};
use crate::emi::{Link, Timing};
use crate::report::number::figure;
use crate::report::records::tabulate;
use crate::report::{Page, Render, Table, Tone, row};
use crate::results::emi as results;
use crate::study::Route;

/// The result of `bywire emi route`.
pub struct RouteResult {
    pub result: results::Trip,
    pub route: Route,
    pub link: Link,
    pub timing: Timing,
    /// Whether the route's own target is met, whatever the delay.
    pub is_within_target: bool,
}

impl RouteResult {
    fn headline(&self) -> (String, Tone) {
        let figures =
            format!("a trip fails with probability {}", figure(self.result.failure_probability));
        match target(&self.route).map(figure) {
            Some(target) if !self.is_within_target => {
                (format!("Target missed: {figures}, above {target}"), Tone::Bad)
            }
            _ if !self.result.meets_targets => {
                (format!("The cycle does not fit; {figures}"), Tone::Bad)
            }
            Some(target) => (format!("Target met: {figures}, within {target}"), Tone::Good),
            None => (format!("No target given; {figures}"), Tone::Plain),
        }
    }

    fn delay(&self) -> String {
        match (self.timing.delay(self.link.cycle), self.timing.max_delay) {
            (None, _) => "The lead exceeds the cycle and the sampling time together.".into(),
            (Some(delay), None) => format!("The worst-case pure delay is {delay}."),
            (Some(delay), Some(most)) => {
                let side = if delay <= most { "within" } else { "above" };
                format!("The worst-case pure delay is {delay}, {side} the {most} allowed.")
            }
        }
    }
}

impl Render for RouteResult {
    fn page(&self, page: &mut Page) {
        let (headline, tone) = self.headline();
        page.headline(&headline, tone);
        page.paragraph(describe_link(&self.link));
        page.note(self.delay());
        let redundant = self.link.degraded() != self.link;
        let columns = if redundant { 6 } else { 5 };
        let header = ["zone", "time", "loss", "cycles n", "failure", "degraded"];
        let mut table = Table::new(header.into_iter().take(columns)).align_right([1, 3, 4, 5]);
        let shown = weightiest(
            &self.result.zones.iter().map(|zone| zone.failure_probability).collect::<Vec<_>>(),
        );
        for &at in &shown {
            let (zone, trip_zone) = (&self.route.zones[at], &self.result.zones[at]);
            let name = zone.name.clone().unwrap_or_else(|| (at + 1).to_string());
            let (time, cycles) = (short_time(zone.duration), zone.cycles(self.link.cycle));
            let [failure, degraded] =
                [trip_zone.failure_probability, trip_zone.failure_probability_degraded].map(figure);
            let cells = row![name, time, describe_loss(&zone.loss), cycles, failure, degraded];
            table.push(cells[..columns].into());
        }
        let [failure, degraded] =
            [self.result.failure_probability, self.result.failure_probability_degraded].map(figure);
        table.push(row!["trip", "", "", "", failure, degraded][..columns].into());
        page.table(&table);
        if shown.len() < self.route.zones.len() {
            let (shown, all) = (shown.len(), self.route.zones.len());
            page.paragraph(format!(
                "These are the worst {shown} of {all} zones; CSV and JSON have all."
            ));
        }
        if redundant {
            page.paragraph("Degraded: with one channel and one producer left.");
        }
    }

    fn json(&self) -> impl serde::Serialize {
        &self.result
    }

    fn csv(&self) -> Table {
        let trip = &self.result;
        let mut table = tabulate(&trip.zones);
        let none = None::<f64>;
        table.push(row![
            "trip",
            none,
            none,
            none,
            none,
            trip.tolerated_losses,
            trip.failure_probability,
            trip.failure_probability_degraded
        ]);
        table
    }
}
