//! How far each figure of a route or a link may go before the target is missed.

use super::words::{describe_link, describe_redundancy, target};
use crate::emi::{Link, rounded};
use crate::report::number::{figure, significant};
use crate::report::records;
use crate::report::{Page, Render, Table, Tone, row};
use crate::results::emi as results;
use crate::study::Route;

/// Which limits are wanted. A figure that the user has left out is the only one that has an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Question {
    All,
    Loss,
    Tolerance,
}

/// The result of `bywire emi limits`.
pub struct LimitsResult {
    pub result: results::Limits,
    pub route: Route,
    pub link: Link,
    pub question: Question,
}

impl LimitsResult {
    /// Each figure's name, its present value and its limit.
    fn answers(&self) -> [[String; 3]; 3] {
        let limit = |bound: &str, value: Option<String>| {
            value.map_or("no value is enough".into(), |value| format!("{bound} {value}"))
        };
        let Link { channels, diversity, tolerated_losses, .. } = self.link;
        let loss =
            limit("at most", self.result.largest_loss.map(|loss| figure(rounded_down(loss))));
        let outage = self.result.least_tolerated_losses.map(|k| (self.link.cycle.times(k), k));
        let outage = limit("at least", outage.map(|(outage, k)| format!("{outage} (k = {k})")));
        let present = if channels > 1 { diversity.to_string() } else { "1 channel".into() };
        let diversity = limit("at least", self.result.least_diversity.map(safe_diversity));
        [
            ["highest loss probability".into(), figure(self.route.peak_loss()), loss],
            ["tolerated outage".into(), format!("k = {tolerated_losses}"), outage],
            [format!("diversity of {} channels", channels.max(2)), present, diversity],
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

impl Render for LimitsResult {
    fn page(&self, page: &mut Page) {
        let (target, answers) = (figure(target(&self.route).unwrap_or(1.0)), self.answers());
        let (verdict, tone) =
            if self.result.meets_targets { ("met", Tone::Good) } else { ("missed", Tone::Bad) };
        let headline = match self.result.failure_probability.map(figure) {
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

    fn json(&self) -> impl serde::Serialize {
        &self.result
    }

    fn csv(&self) -> Table {
        records::single(&self.result)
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
