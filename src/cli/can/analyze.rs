//! `bywire can analyze`

use super::bus_args::BusArgs;
use crate::can::{self, Analysis, Bound, BoundedErrors, Conditions, NodeFigures};
use crate::cli::Verdict;
use crate::cli::messages;
use crate::cli::output::FormatArg;
use crate::diagnostic::{Diagnostic, Result};
use crate::input::can::about;
use crate::units::decimal::quoted;
use crate::units::{Probability, Span, parse};
use std::collections::HashMap;

const EXAMPLES: &str = "\
Examples:
  bywire can analyze chassis.dbc --bitrate 500kbit/s --default-period 100ms
  bywire can analyze chassis.dbc --bitrate 500kbit/s --all-fd --data-bitrate 2Mbit/s
  bywire can analyze messages.csv --bitrate 250kbit/s --error-rate 30/s --burst-share 0.1
  bywire can analyze messages.csv --bitrate 250kbit/s --ber 1e-3";

/// Bound each message's response time, and give its risk under errors
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, visible_alias = "analyse")]
pub struct AnalyzeCommand {
    #[command(flatten)]
    bus: BusArgs,
    /// Allow for this many errors at once in every response time
    #[arg(long, value_name = "N", help_heading = "Errors")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    bounded_errors: Option<u64>,
    /// Allow for one more error after each such time [implies --bounded-errors 1]
    #[arg(long, value_name = "T", value_parser = parse::positive_span, help_heading = "Errors")]
    error_gap: Option<Span>,
    /// The bit error rate, for each sender's time to bus-off
    #[arg(long, value_name = "P", value_parser = parse::probability, help_heading = "Errors")]
    ber: Option<Probability>,
    #[command(flatten)]
    format: FormatArg,
}

impl AnalyzeCommand {
    pub fn run(self) -> Result<Verdict> {
        let burst = self.bounded_errors.unwrap_or(self.error_gap.is_some().into());
        let remedy = "Nothing below one has a bound: give a least gap with --default-period.";
        let bus = self.bus.read(remedy, burst > 0)?;
        let conditions = Conditions {
            bounded_errors: BoundedErrors { burst, gap: self.error_gap },
            bit_error_rate: self.ber,
            ..bus.conditions
        };
        let analysis = can::analyze(&bus.messages, &conditions);
        messages::warnings(&warnings(&analysis));
        self.format.print(&analysis)?;
        Ok(analysis.passes().into())
    }
}

fn warnings(analysis: &Analysis) -> Vec<Diagnostic> {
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
    loose.into_iter().chain(unowned).chain(saturated).chain(lookalikes(&analysis.nodes)).collect()
}

/// A sender under two spellings would seem to last longer than it does.
fn lookalikes(nodes: &[NodeFigures]) -> Vec<Diagnostic> {
    let mut spellings = HashMap::new();
    let lookalike = |NodeFigures { name, .. }: &NodeFigures| {
        let letters: String = name.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
        let other = spellings.insert(letters, quoted(name))?;
        let cause = format!("{other} and {} count as two senders", quoted(name));
        Some(Diagnostic::new(cause, "If they are one, spell them alike."))
    };
    nodes.iter().filter_map(lookalike).collect()
}
