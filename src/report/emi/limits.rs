//! How far each figure of a route or a link may go before the target is missed.

use super::{describe_link, describe_redundancy, redundancy_json, tabulate, target};
use crate::emi::{Link, limits, rounded, route_failure};
use crate::report::number::{figure, significant};
use crate::report::{Page, Render, Table, Tone, row};
use crate::study::Route;
use crate::units::{Probability, Span};
use serde_json::{Value, json};

/// Which limits are wanted. A figure that the user has left out is the only one that has an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Question {
    All,
    Loss,
    Tolerance,
}

/// The result of `bywire emi limits`. An answer is `None` if it was not asked for, or there is none.
pub struct LimitsResult<'a> {
    route: &'a Route,
    link: Link,
    question: Question,
    failure: Option<Probability>,
    largest_loss: Option<f64>,
    least_tolerated_losses: Option<u64>,
    /// The link's channels, but at least the two that diversity needs.
    channels: u32,
    least_diversity: Option<f64>,
}

impl<'a> LimitsResult<'a> {
    /// The least tolerance is the caller's to find, because a recording's zones change with it.
    pub fn new(
        route: &'a Route,
        link: Link,
        question: Question,
        least_tolerated_losses: Option<u64>,
    ) -> Self {
        let (all, channels) = (question == Question::All, link.channels.max(2));
        let diversity = || limits::least_diversity(route, &Link { channels, ..link });
        let loss = || limits::largest_loss(route, &link);
        Self {
            route,
            link,
            question,
            failure: all.then(|| route_failure(route, &link)),
            largest_loss: (question != Question::Tolerance).then(loss).flatten(),
            least_tolerated_losses,
            channels,
            least_diversity: all.then(diversity).flatten(),
        }
    }

    /// Whether the figures as given meet the target; if one is left out, whether any value does.
    pub fn meets(&self) -> bool {
        let answered = self.largest_loss.is_some() || self.least_tolerated_losses.is_some();
        self.failure.map_or(answered, |failure| self.route.allows(failure))
    }

    fn least_outage(&self) -> Option<Span> {
        self.least_tolerated_losses.map(|losses| self.link.cycle.times(losses))
    }

    fn figures(&self) -> Value {
        json!({
            "route": self.route.name,
            "meets_targets": self.meets(),
            "target": target(self.route),
            "cycle_ms": self.link.cycle.milliseconds(),
            "tolerated_losses": (self.question != Question::Tolerance).then_some(self.link.tolerated_losses),
            "peak_loss": (self.question != Question::Loss).then(|| self.route.peak_loss()),
            "failure_probability": self.failure.map(Probability::value),
            "largest_loss": self.largest_loss,
            "least_tolerated_losses": self.least_tolerated_losses,
            "least_tolerated_outage_ms": self.least_outage().map(Span::milliseconds),
            "least_diversity": self.least_diversity,
            "least_diversity_channels": self.least_diversity.map(|_| self.channels),
        })
    }

    /// Each figure's name, its present value and its limit.
    fn answers(&self) -> [[String; 3]; 3] {
        let limit = |bound: &str, value: Option<String>| {
            value.map_or("no value is enough".into(), |value| format!("{bound} {value}"))
        };
        let Link { channels, diversity, tolerated_losses, .. } = self.link;
        let loss = limit("at most", self.largest_loss.map(|loss| figure(rounded_down(loss))));
        let outage = self.least_outage().zip(self.least_tolerated_losses);
        let outage = limit("at least", outage.map(|(outage, k)| format!("{outage} (k = {k})")));
        let present = if channels > 1 { diversity.to_string() } else { "1 channel".into() };
        let diversity = limit("at least", self.least_diversity.map(safe_diversity));
        [
            ["highest loss probability".into(), figure(self.route.peak_loss()), loss],
            ["tolerated outage".into(), format!("k = {tolerated_losses}"), outage],
            [format!("diversity of {} channels", self.channels), present, diversity],
        ]
    }
}

/// Three digits, never above `value`: a limit is rounded to its safe side.
fn rounded_down(value: f64) -> f64 {
    let (nearest, last_digit) = (rounded(value, 3), 10f64.powf(value.log10().floor() - 2.0));
    if nearest <= value { nearest } else { rounded(nearest - last_digit, 3) }
}

/// Rounded up, in three digits of its distance from 1.
fn safe_diversity(diversity: f64) -> String {
    significant(1.0 - rounded_down(1.0 - diversity), 15)
}

impl Render for LimitsResult<'_> {
    fn page(&self, page: &mut Page) {
        let (target, answers) = (figure(target(self.route).unwrap_or(1.0)), self.answers());
        let (verdict, tone) =
            if self.meets() { ("met", Tone::Good) } else { ("missed", Tone::Bad) };
        let headline = match self.failure.map(|failure| figure(failure.value())) {
            Some(failure) => {
                format!("Target of {target} {verdict}: a trip fails with probability {failure}")
            }
            None => {
                let [name, _, limit] = &answers[usize::from(self.question == Question::Tolerance)];
                format!("The {name} for a target of {target}: {limit}")
            }
        };
        page.headline(&headline, tone);
        page.paragraph(&match self.question {
            Question::Tolerance => {
                format!("A cycle of {}. {}", self.link.cycle, describe_redundancy(&self.link))
            }
            _ => describe_link(&self.link),
        });
        if self.question == Question::All {
            let mut table = Table::new(["changed alone", "now", "to meet the target"]);
            for [name, present, limit] in answers {
                table.push(row![name, present, limit]);
            }
            page.table(&table);
        }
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
