//! How far each figure of a route or a link may go before the target is missed.

use super::{describe_link, describe_redundancy, redundancy_json, tabulate, target};
use crate::emi::{Link, limits, rounded, route_failure};
use crate::report::number::{figure, significant};
use crate::report::{Page, Render, Table, Tone, row};
use crate::study::Route;
use crate::units::{Probability, Span};
use serde_json::{Value, json};

/// The result of `bywire emi limits`.
pub struct LimitsResult<'a> {
    route: &'a Route,
    link: Link,
    least_tolerated_losses: Option<u64>,
    /// `None` if the tolerance is the unknown.
    given: Option<Given>,
}

/// The figures that need the link's tolerance.
struct Given {
    failure: Probability,
    largest_loss: Option<f64>,
    /// The link's channels, but at least the two that diversity needs.
    channels: u32,
    least_diversity: Option<f64>,
}

impl<'a> LimitsResult<'a> {
    pub fn new(route: &'a Route, link: Link, has_tolerance: bool) -> Self {
        let channels = link.channels.max(2);
        let given = has_tolerance.then(|| Given {
            failure: route_failure(route, &link),
            largest_loss: limits::largest_loss(route, &link),
            channels,
            least_diversity: limits::least_diversity(route, &Link { channels, ..link }),
        });
        let least_tolerated_losses = limits::least_tolerated_losses(route, &link);
        Self { route, link, least_tolerated_losses, given }
    }

    pub fn meets(&self) -> bool {
        let given = self.given.as_ref().map(|given| self.route.allows(given.failure));
        given.unwrap_or(self.least_tolerated_losses.is_some())
    }

    fn least_outage(&self) -> Option<Span> {
        self.least_tolerated_losses.map(|losses| self.link.cycle.times(losses))
    }

    fn figures(&self) -> Value {
        let given = self.given.as_ref();
        json!({
            "route": self.route.name,
            "meets_targets": self.meets(),
            "target": target(self.route),
            "cycle_ms": self.link.cycle.milliseconds(),
            "tolerated_losses": given.map(|_| self.link.tolerated_losses),
            "failure_probability": given.map(|given| given.failure.value()),
            "peak_loss": self.route.peak_loss(),
            "largest_loss": given.and_then(|given| given.largest_loss),
            "least_tolerated_losses": self.least_tolerated_losses,
            "least_tolerated_outage_ms": self.least_outage().map(Span::milliseconds),
            "least_diversity": given.and_then(|given| given.least_diversity),
            "least_diversity_channels": given.map(|given| given.channels),
        })
    }
}

/// Three digits, never above `value`: a limit is rounded to its safe side.
fn rounded_down(value: f64) -> f64 {
    let nearest = rounded(value, 3);
    if nearest <= value {
        nearest
    } else {
        rounded(nearest - 10f64.powf(value.log10().floor() - 2.0), 3)
    }
}

/// Rounded up, in three digits of its distance from 1.
fn safe_diversity(diversity: f64) -> String {
    significant(1.0 - rounded_down(1.0 - diversity), 15)
}

impl Render for LimitsResult<'_> {
    fn page(&self, page: &mut Page) {
        let target = figure(target(self.route).unwrap_or(1.0));
        let needed = |bound: &str, value: Option<String>| {
            value.map_or("no value is enough".into(), |value| format!("{bound} {value}"))
        };
        let outage = self.least_outage().zip(self.least_tolerated_losses);
        let outage = needed("at least", outage.map(|(outage, k)| format!("{outage} (k = {k})")));
        let Some(given) = &self.given else {
            page.headline(
                &format!("The outage to tolerate for a target of {target}: {outage}"),
                Tone::Plain,
            );
            page.paragraph(&format!(
                "A cycle of {}. {}",
                self.link.cycle,
                describe_redundancy(&self.link)
            ));
            return page
                .note("With --tolerated-outage, the limits of loss and diversity follow too.");
        };
        let (verdict, tone) =
            if self.meets() { ("met", Tone::Good) } else { ("missed", Tone::Bad) };
        let failure = figure(given.failure.value());
        page.headline(
            &format!("Target of {target} {verdict}: a trip fails with probability {failure}"),
            tone,
        );
        page.paragraph(&describe_link(&self.link));
        let mut table = Table::new(["changed alone", "now", "to meet the target"]);
        let loss = needed("at most", given.largest_loss.map(|loss| figure(rounded_down(loss))));
        table.push(row!["highest loss probability", figure(self.route.peak_loss()), loss]);
        table.push(row!["tolerated outage", format!("k = {}", self.link.tolerated_losses), outage]);
        let now = if self.link.channels > 1 {
            self.link.diversity.to_string()
        } else {
            "1 channel".into()
        };
        let diversity = needed("at least", given.least_diversity.map(safe_diversity));
        table.push(row![format!("diversity of {} channels", given.channels), now, diversity]);
        page.table(&table);
    }

    fn json(&self) -> Value {
        let mut figures = self.figures();
        figures["link"] = redundancy_json(&self.link);
        figures
    }

    fn csv(&self) -> Table {
        let figures = [self.figures()];
        let keys = figures[0].as_object().into_iter().flat_map(|object| object.keys());
        tabulate(&keys.map(String::as_str).collect::<Vec<_>>(), &figures)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_are_rounded_to_their_safe_side() {
        assert_eq!(
            [0.012399, 0.09999, 0.25, 1.0, 0.0].map(rounded_down),
            [0.0123, 0.0999, 0.25, 1.0, 0.0]
        );
        assert_eq!(
            [0.4121, 0.99991231, 0.0, 1.0].map(safe_diversity),
            ["0.413", "0.9999124", "0", "1"]
        );
    }
}
