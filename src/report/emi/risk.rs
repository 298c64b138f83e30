//! The risk an hour of a mix of routes.

use super::{describe_link, redundancy_json, tabulate, target};
use crate::emi::{Link, route_failure};
use crate::evaluate::network::route_risk;
use crate::evaluate::{attained_sil, sil_limit};
use crate::report::number::{figure, hours, per_hour};
use crate::report::{Page, Render, Table, Tone, row};
use crate::study::Route;
use crate::units::tolerance::at_most;
use crate::units::{Probability, Rate};
use serde_json::{Value, json};

/// The result of `bywire emi risk`.
pub struct RiskResult<'a> {
    /// Each route, with the failure probability of a trip.
    trips: Vec<(&'a Route, Probability)>,
    link: Link,
    sil_target: Option<u8>,
    risk_target: Option<Rate>,
}

impl<'a> RiskResult<'a> {
    pub fn new(routes: &'a [Route], link: Link, sil: Option<u8>, risk: Option<Rate>) -> Self {
        let trips = routes.iter().map(|route| (route, route_failure(route, &link))).collect();
        Self { trips, link, sil_target: sil, risk_target: risk }
    }

    pub fn meets(&self) -> bool {
        self.verdicts().iter().all(|(_, met)| *met)
    }

    fn risk(&self) -> f64 {
        self.trips.iter().map(|&(route, failure)| route_risk(route, failure)).sum()
    }

    /// The highest SIL whose band the risk is in or below.
    fn sil(&self) -> Option<u8> {
        attained_sil(self.risk())
    }

    /// Each target, and whether it is met.
    fn verdicts(&self) -> Vec<(String, bool)> {
        let sil = self.sil_target.map(|sil| (format!("SIL {sil}"), self.sil() >= Some(sil)));
        let risk = self.risk_target.map(|Rate(most)| (per_hour(most), at_most(self.risk(), most)));
        let trips = self.trips.iter().filter_map(|&(route, failure)| {
            Some((
                format!("{} a trip on {}", figure(target(route)?), route.name),
                route.allows(failure),
            ))
        });
        sil.into_iter().chain(risk).chain(trips).collect()
    }

    fn objects(&self) -> Vec<Value> {
        let object = |&(route, failure): &(&Route, Probability)| {
            json!({
                "route": route.name,
                "every_h": route.every.map(|every| every.0),
                "failure_probability": failure.value(),
                "risk_per_h": route_risk(route, failure),
                "meets_targets": route.allows(failure),
            })
        };
        self.trips.iter().map(object).collect()
    }
}

impl Render for RiskResult<'_> {
    fn page(&self, page: &mut Page) {
        let band = match self.sil() {
            Some(sil) => format!("within SIL {sil} (below {})", per_hour(sil_limit(sil))),
            None => format!("too high for SIL 1 (below {})", per_hour(sil_limit(1))),
        };
        let (verdicts, total) = (self.verdicts(), self.risk());
        let tone = if verdicts.is_empty() {
            Tone::Plain
        } else if self.meets() {
            Tone::Good
        } else {
            Tone::Bad
        };
        page.headline(&format!("The risk from EMI is {}, {band}", per_hour(total)), tone);
        page.paragraph(&describe_link(&self.link));
        let mut table =
            Table::new(["route", "every", "failure a trip", "risk", "share"]).align_right(1..5);
        for &(route, failure) in &self.trips {
            let (every, risk) =
                (route.every.map(|every| hours(every.0)), route_risk(route, failure));
            let share = total.is_normal().then(|| format!("{:.1} %", 100.0 * risk / total));
            table.push(row![&route.name, every, figure(failure.value()), per_hour(risk), share]);
        }
        page.table(&table);
        if !verdicts.is_empty() {
            page.bullets(verdicts.iter().map(|(target, met)| {
                format!("The target of {target} is {}.", if *met { "met" } else { "missed" })
            }));
        }
        page.paragraph(
            "This is interference alone. A function's SIL also counts its hardware's failures.",
        );
    }

    fn json(&self) -> Value {
        json!({
            "meets_targets": self.meets(),
            "risk_per_h": self.risk(),
            "sil": self.sil(),
            "cycle_ms": self.link.cycle.milliseconds(),
            "tolerated_losses": self.link.tolerated_losses,
            "link": redundancy_json(&self.link),
            "routes": self.objects(),
        })
    }

    fn csv(&self) -> Table {
        let mut rows = self.objects();
        rows.push(json!({"route": "all", "risk_per_h": self.risk(), "sil": self.sil(), "meets_targets": self.meets()}));
        tabulate(
            &["route", "every_h", "failure_probability", "risk_per_h", "sil", "meets_targets"],
            &rows,
        )
    }
}
