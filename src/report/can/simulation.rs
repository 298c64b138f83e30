//! The result of `bywire can simulate`.

use super::words::{EARLIER_BURSTS, bitrates, disturbances, milliseconds};
use crate::can::simulation::{Estimate, Simulation};
use crate::report::number::{amount, figure, percent, significant};
use crate::report::records::tabulate;
use crate::report::words::counted;
use crate::report::{Page, Render, Table, Tone, row};
use crate::results;

impl Render for results::can::Simulation {
    fn page(&self, page: &mut Page) {
        match self.misses {
            0 => page.headline("No deadline was missed.", Tone::Good),
            misses => page.headline(format!("{} missed.", counted(misses, "deadline")), Tone::Bad),
        }
        page.note(summary(&self.detail));
        page.table(&response_table(&self.detail));
        page.note(
            "Response times are in ms, with 95 % confidence intervals. The bound is the worst case \
             without errors.",
        );
        if self.misses > 0 || self.conditions.error_rate_per_s.is_some() {
            page.heading("Missed deadlines");
            page.table(&miss_table(&self.detail));
            if self.conditions.burst_share > 0.0 {
                page.note(EARLIER_BURSTS);
            }
        }
    }

    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn csv(&self) -> Table {
        tabulate(&self.messages)
    }
}

fn summary(simulation: &Simulation) -> String {
    let Simulation { plan, conditions, .. } = simulation;
    let errors = disturbances(conditions).map(|disturbances| {
        format!(" There were {}, from {disturbances}.", counted(simulation.errors, "error"))
    });
    format!(
        "{} in {} ({}, seed {}) loaded the bus to {} at {}.{}",
        counted(simulation.frames, "frame"),
        plan.duration,
        counted(plan.runs, "run"),
        plan.seed,
        percent(simulation.load),
        bitrates(conditions.rates),
        errors.unwrap_or_default(),
    )
}

fn response_table(simulation: &Simulation) -> Table {
    let percentile = format!("p{}", amount(simulation.plan.percentile * 100.0));
    let titles = ["message", "sent", "mean", &percentile, "max", "bound"];
    let mut table = Table::new(titles).align_right(1..=5);
    let time = |estimate: Option<Estimate>| match estimate {
        Some(Estimate { value, interval: Some([_, high]) }) => {
            format!("{value:.3} ±{:.3}", high - value)
        }
        other => milliseconds(other.map(|estimate| estimate.value)),
    };
    for (figures, seen) in &simulation.messages {
        let (mean, percentile) = (time(seen.mean_ms), time(seen.percentile_ms));
        let (max, bound) = (milliseconds(seen.max_ms), milliseconds(figures.response_ms));
        table.push(row![&figures.message.name, seen.sent, mean, percentile, max, bound]);
    }
    table
}

fn miss_table(simulation: &Simulation) -> Table {
    let titles = ["message", "missed", "rate", "95 % interval", "analysis"];
    let mut table = Table::new(titles).align_right(1..=4);
    for (figures, seen) in &simulation.messages {
        let Some(rate) = figures.message.due().and(seen.miss_rate) else { continue };
        let interval = rate.interval.map(|ends| ends.map(|end| significant(end, 2)).join(" to "));
        let analysis = match (figures.risk, figures.schedulable) {
            (Some(risk), _) => figure(risk.deadline_failure.value()),
            (None, Some(true)) => "never".into(),
            (None, Some(false)) => "possible".into(),
            (None, None) => "-".into(),
        };
        table.push(row![
            &figures.message.name,
            seen.misses,
            figure(rate.value),
            interval,
            analysis
        ]);
    }
    table
}
