//! One route at one cycle, zone by zone.

use super::{
    describe_link, describe_loss, redundancy_json, short_time, tabulate, target, weightiest,
};
use crate::emi::{Link, Timing, any_of, zone_failure};
use crate::report::number::figure;
use crate::report::{Page, Render, Table, Tone, row};
use crate::study::Route;
use crate::units::{Probability, Span};
use serde_json::{Value, json};

/// The result of `bywire emi route`.
pub struct RouteResult<'a> {
    route: &'a Route,
    link: Link,
    timing: Timing,
    zones: Vec<Probability>,
    /// With one channel and one replica.
    degraded: Vec<Probability>,
}

impl<'a> RouteResult<'a> {
    pub fn new(route: &'a Route, link: Link, timing: Timing) -> Self {
        let on =
            |link| route.zones.iter().map(|zone| zone_failure(zone, &link)).collect::<Vec<_>>();
        let zones = on(link);
        let degraded = if link.degraded() == link { zones.clone() } else { on(link.degraded()) };
        Self { route, link, timing, zones, degraded }
    }

    pub fn meets(&self) -> bool {
        self.route.allows(self.trip()) && self.timing.fits(self.link.cycle)
    }

    fn trip(&self) -> Probability {
        any_of(self.zones.iter().copied())
    }

    fn degraded_trip(&self) -> f64 {
        any_of(self.degraded.iter().copied()).value()
    }

    fn headline(&self) -> (String, Tone) {
        let figures = format!("a trip fails with probability {}", figure(self.trip().value()));
        match target(self.route).map(figure) {
            Some(target) if !self.route.allows(self.trip()) => {
                (format!("Target missed: {figures}, above {target}"), Tone::Bad)
            }
            _ if !self.meets() => (format!("The cycle does not fit; {figures}"), Tone::Bad),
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

    fn zone_objects(&self) -> Vec<Value> {
        let object = |(at, zone): (usize, &crate::study::route::Zone)| {
            json!({
                "zone": at + 1,
                "name": zone.name,
                "duration_s": zone.duration.seconds(),
                "peak_loss": zone.loss.peak(),
                "cycles": zone.cycles(self.link.cycle),
                "tolerated_losses": self.link.tolerated_losses,
                "failure_probability": self.zones[at].value(),
                "failure_probability_degraded": self.degraded[at].value(),
            })
        };
        self.route.zones.iter().enumerate().map(object).collect()
    }
}

impl Render for RouteResult<'_> {
    fn page(&self, page: &mut Page) {
        let (headline, tone) = self.headline();
        page.headline(&headline, tone);
        page.paragraph(&describe_link(&self.link));
        page.note(&self.delay());
        let redundant = self.link.degraded() != self.link;
        let columns = if redundant { 6 } else { 5 };
        let header = ["zone", "time", "loss", "cycles n", "failure", "degraded"];
        let mut table = Table::new(header.into_iter().take(columns)).align_right([1, 3, 4, 5]);
        let shown = weightiest(&self.zones.iter().map(|zone| zone.value()).collect::<Vec<_>>());
        for &at in &shown {
            let zone = &self.route.zones[at];
            let name = zone.name.clone().unwrap_or_else(|| (at + 1).to_string());
            let (time, cycles) = (short_time(zone.duration), zone.cycles(self.link.cycle));
            let [failure, degraded] = [&self.zones, &self.degraded].map(|z| figure(z[at].value()));
            let cells = row![name, time, describe_loss(&zone.loss), cycles, failure, degraded];
            table.push(cells[..columns].into());
        }
        let [failure, degraded] = [self.trip().value(), self.degraded_trip()].map(figure);
        table.push(row!["trip", "", "", "", failure, degraded][..columns].into());
        page.table(&table);
        if shown.len() < self.zones.len() {
            let (shown, all) = (shown.len(), self.zones.len());
            page.paragraph(&format!(
                "These are the worst {shown} of {all} zones; CSV and JSON have all."
            ));
        }
        if redundant {
            page.paragraph("Degraded: with one channel and one producer left.");
        }
    }

    fn json(&self) -> Value {
        json!({
            "route": self.route.name,
            "meets_targets": self.meets(),
            "target": target(self.route),
            "failure_probability": self.trip().value(),
            "failure_probability_degraded": self.degraded_trip(),
            "cycle_ms": self.link.cycle.milliseconds(),
            "tolerated_losses": self.link.tolerated_losses,
            "delay_ms": self.timing.delay(self.link.cycle).map(Span::milliseconds),
            "fits": self.timing.fits(self.link.cycle),
            "link": redundancy_json(&self.link),
            "zones": self.zone_objects(),
        })
    }

    fn csv(&self) -> Table {
        let mut rows = self.zone_objects();
        rows.push(json!({
            "zone": "trip",
            "tolerated_losses": self.link.tolerated_losses,
            "failure_probability": self.trip().value(),
            "failure_probability_degraded": self.degraded_trip(),
        }));
        let zone = ["zone", "name", "duration_s", "peak_loss", "cycles", "tolerated_losses"];
        tabulate(
            &[&zone[..], &["failure_probability", "failure_probability_degraded"]].concat(),
            &rows,
        )
    }
}
