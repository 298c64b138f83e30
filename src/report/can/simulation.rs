//! The result of `bywire can simulate`.

use super::{
    EARLIER_BURSTS, bitrates, conditions_json, counted, disturbances, milliseconds, table_of,
};
use crate::can::MessageFigures;
use crate::can::simulation::{Estimate, Observed, Simulation};
use crate::report::number::{amount, figure, percent, significant};
use crate::report::{Page, Render, Table, Tone, row};
use crate::units::Span;
use serde_json::{Value, json};

impl Render for Simulation {
    fn page(&self, page: &mut Page) {
        match self.misses() {
            0 => page.headline("No deadline was missed.", Tone::Good),
            misses => page.headline(&format!("{} missed.", counted(misses, "deadline")), Tone::Bad),
        }
        page.note(&summary(self));
        page.table(&response_table(self));
        page.note(
            "Response times are in ms, with 95 % confidence intervals. The bound is the worst case \
             without errors.",
        );
        if self.misses() > 0 || self.conditions.error_rate.is_some() {
            page.heading("Missed deadlines");
            page.table(&miss_table(self));
            if self.conditions.errors.burst_share.value() > 0.0 {
                page.note(EARLIER_BURSTS);
            }
        }
    }

    fn json(&self) -> Value {
        json!({
            "duration_s": self.plan.duration.seconds(),
            "runs": self.plan.runs,
            "seed": self.plan.seed,
            "percentile": self.plan.percentile,
            "frames": self.frames,
            "error_frames": self.errors,
            "load": self.load,
            "misses": self.misses(),
            "conditions": conditions_json(&self.conditions),
            "messages": self.messages.iter().map(message_object).collect::<Vec<_>>(),
        })
    }

    fn csv(&self) -> Table {
        table_of(&self.messages.iter().map(message_object).collect::<Vec<_>>())
    }
}

fn message_object((figures, seen): &(MessageFigures, Observed)) -> Value {
    let value = |estimate: Option<Estimate>| estimate.map(|estimate| estimate.value);
    let end = |estimate: Option<Estimate>, end: usize| Some(estimate?.interval?[end]);
    json!({
        "name": figures.message.name,
        "id": figures.message.id.value,
        "extended": figures.message.id.extended,
        "deadline_ms": figures.message.due().map(Span::milliseconds),
        "sent": seen.sent,
        "mean_ms": value(seen.mean_ms),
        "mean_low_ms": end(seen.mean_ms, 0),
        "mean_high_ms": end(seen.mean_ms, 1),
        "percentile_ms": value(seen.percentile_ms),
        "percentile_low_ms": end(seen.percentile_ms, 0),
        "percentile_high_ms": end(seen.percentile_ms, 1),
        "max_ms": seen.max_ms,
        "bound_ms": figures.response_ms,
        "misses": seen.misses,
        "miss_rate": value(miss_rate(figures, seen)),
        "miss_rate_low": end(miss_rate(figures, seen), 0),
        "miss_rate_high": end(miss_rate(figures, seen), 1),
        "deadline_failure_probability": figures.risk.map(|risk| risk.deadline_failure.value()),
    })
}

fn miss_rate(figures: &MessageFigures, seen: &Observed) -> Option<Estimate> {
    figures.message.due().and(seen.miss_rate)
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
        let Some(rate) = miss_rate(figures, seen) else { continue };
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
