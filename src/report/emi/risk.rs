//! The risk an hour of a mix of routes.

use super::words::describe_link;
use crate::emi::Link;
use crate::evaluate::sil_limit;
use crate::report::number::{figure, hours, per_hour};
use crate::report::records::tabulate;
use crate::report::{Page, Render, Table, Tone, row};
use crate::results::emi as results;

/// The result of `bywire emi risk`.
pub struct RiskResult {
    pub result: results::Risk,
    pub link: Link,
    /// Each target in words, and whether it is met.
    pub verdicts: Vec<(String, bool)>,
}

impl Render for RiskResult {
    fn page(&self, page: &mut Page) {
        let band = match self.result.sil {
            Some(sil) => format!("within SIL {sil} (below {})", per_hour(sil_limit(sil))),
            None => format!("too high for SIL 1 (below {})", per_hour(sil_limit(1))),
        };
        let (verdicts, total) = (&self.verdicts, self.result.risk_per_h);
        let tone = if verdicts.is_empty() {
            Tone::Plain
        } else if self.result.meets_targets {
            Tone::Good
        } else {
            Tone::Bad
        };
        page.headline(format!("The risk from EMI is {}, {band}", per_hour(total)), tone);
        page.paragraph(describe_link(&self.link));
        let mut table =
            Table::new(["route", "every", "failure a trip", "risk", "share"]).align_right(1..5);
        for route in &self.result.routes {
            let (every, risk) = (route.every_h.map(hours), route.risk_per_h);
            let share = total.is_normal().then(|| format!("{:.1} %", 100.0 * risk / total));
            table.push(row![
                &route.route,
                every,
                figure(route.failure_probability),
                per_hour(risk),
                share
            ]);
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

    fn json(&self) -> impl serde::Serialize {
        &self.result
    }

    fn csv(&self) -> Table {
        let results::Risk { routes, risk_per_h, sil, meets_targets, .. } = &self.result;
        let mut table = tabulate(routes);
        table.header.insert(4, "sil".into());
        table.rows.iter_mut().for_each(|row| row.insert(4, None::<f64>.into()));
        table.push(row!["all", None::<f64>, None::<f64>, *risk_per_h, *sil, *meets_targets]);
        table
    }
}
