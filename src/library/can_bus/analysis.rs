//! The worst case of each message.

use super::bus::Bus;
use crate::can::{self, Bound, BoundedErrors, Conditions, NodeFigures};
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::can::about;
use crate::library::plain;
use crate::results::can::Analysis;
use crate::units::decimal::quoted;
use crate::units::parse;
use std::collections::HashMap;
use std::time::Duration;

/// The errors that only an analysis allows for. The default has none.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Errors {
    /// Every response time allows for this many at once. With a `gap`, it is one by default.
    pub bounded: Option<u64>,
    /// It allows for one more after each such time.
    pub gap: Option<Duration>,
    /// The bit error rate, for each sender's time to bus-off.
    pub ber: Option<f64>,
}

impl Bus {
    /// Bounds each message's response time, and gives its risk under errors.
    pub fn analyze(&self, errors: &Errors) -> Result<Analysis> {
        let gap = errors.gap.map(|gap| plain::positive_span("gap", gap)).transpose()?;
        let burst = match errors.bounded {
            Some(count) => plain::whole("bounded", count, 1..=1_000_000)?,
            None => gap.is_some().into(),
        };
        let remedy = "Nothing below one has a bound: give a least gap with --default-period.";
        let bus = self.load(remedy, burst > 0)?;
        let conditions = Conditions {
            bounded_errors: BoundedErrors { burst, gap },
            bit_error_rate: plain::optional("ber", errors.ber, "", parse::probability)?,
            ..bus.conditions
        };
        let analysis = can::analyze(&bus.messages, &conditions);
        Error::unless_empty(lookalikes(&analysis.nodes))?;
        let warnings = [bus.warnings, warnings(&analysis)].concat();
        Ok(Analysis { warnings, ..Analysis::of(&analysis) })
    }
}

fn warnings(analysis: &can::Analysis) -> Vec<Diagnostic> {
    let loose = analysis.messages.iter().filter(|figures| figures.bound == Bound::Loose);
    let loose = about(
        loose.map(|figures| &figures.message),
        "a busy period too long to go through, so the response time is safe but not tight",
        "Lower the load, which is very near 100 %.",
    );
    let messages = analysis.messages.iter().map(|figures| &figures.message);
    let wanted = analysis.conditions.bit_error_rate.is_some();
    let unowned = about(
        messages.filter(|message| wanted && message.sender.is_none()),
        "no sender, and so no part in any time to bus-off",
        "Name each message's sender.",
    );
    let saturated = analysis.nodes.iter().filter(|node| node.saturated).map(|node| {
        let cause = format!(
            "{} would need more than the whole bus to repeat its frames, so its share is capped",
            quoted(&node.name)
        );
        Diagnostic::new(cause, "Check --ber and the bit rate.")
    });
    loose.into_iter().chain(unowned).chain(saturated).collect()
}

/// A sender under two spellings would seem to last longer than it does.
fn lookalikes(nodes: &[NodeFigures]) -> Vec<Diagnostic> {
    let mut spellings = HashMap::new();
    let lookalike = |NodeFigures { name, .. }: &NodeFigures| {
        let letters: String = name.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
        let other = spellings.insert(letters, quoted(name))?;
        let cause = format!("{other} and {} may be one sender or two", quoted(name));
        Some(Diagnostic::new(
            cause,
            "Spell them alike if they are one, and rename one if they are two.",
        ))
    };
    nodes.iter().filter_map(lookalike).collect()
}
