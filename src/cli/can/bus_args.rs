//! The flags that describe a bus, its messages and its errors.

use crate::can::Conditions;
use crate::can::database::Database;
use crate::cli::messages;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::can::{about, caveats, read_database, values};
use crate::study::can::{BitRates, BurstSizes, ErrorModel, Format, Message};
use crate::units::parse::{self, Parsed};
use crate::units::{Probability, Rate, Span};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct RateArgs {
    /// The nominal bit rate, as 500kbit/s [default: the DBC file's Baudrate]
    #[arg(long, value_name = "B", value_parser = values::bitrate)]
    bitrate: Option<f64>,
    /// The bit rate of the data phase of CAN FD frames [default: the nominal one]
    #[arg(long, value_name = "B", value_parser = values::data_bitrate)]
    data_bitrate: Option<f64>,
}

impl RateArgs {
    /// The rates given, else those of the file.
    pub fn or(&self, file: Option<BitRates>) -> Result<Option<BitRates>> {
        let data = self.data_bitrate.or(file.and_then(|rates| rates.data));
        let nominal = self.bitrate.or(file.map(|rates| rates.nominal));
        Ok(nominal.map(|nominal| values::rates(nominal, data)).transpose()?)
    }
}

#[derive(clap::Args)]
pub struct BusArgs {
    /// A DBC file, or a table with name, id, length and period_ms, and optionally deadline_ms,
    /// jitter_ms, offset_ms, sender, extended, fd and brs
    #[arg(value_name = "FILE")]
    file: PathBuf,
    #[command(flatten)]
    rates: RateArgs,
    /// Send every message as a CAN FD frame
    #[arg(long)]
    all_fd: bool,
    /// The least gap of the messages that have no period
    #[arg(long, value_name = "T", value_parser = parse::positive_span)]
    default_period: Option<Span>,
    /// Send event messages as often as the DBC file's GenMsgDelayTime allows
    #[arg(long)]
    least_gaps: bool,
    /// The rate of disturbances, as 30/s
    #[arg(long, value_name = "RATE", value_parser = parse::rate, help_heading = "Errors")]
    error_rate: Option<Rate>,
    /// The share of the disturbances that are bursts rather than single errors [default: 0]
    #[arg(long, value_name = "SHARE", value_parser = parse::probability, help_heading = "Errors")]
    burst_share: Option<Probability>,
    /// A burst holds 2/P - 1 errors on average [default: 0.04]
    #[arg(long, value_name = "P", value_parser = values::burst_law, help_heading = "Errors")]
    burst_p: Option<BurstSizes>,
    /// Measured sizes of bursts and how often each was seen, as 2:40,3:9,8:1
    #[arg(long, value_name = "LIST", value_parser = histogram, help_heading = "Errors")]
    #[arg(conflicts_with = "burst_p")]
    burst_sizes: Option<BurstSizes>,
    /// The bit times that signalling one error takes [default: 31]
    #[arg(long, value_name = "N", value_parser = values::recovery_bits, help_heading = "Errors")]
    recovery_bits: Option<u32>,
}

/// A bus as the flags and the file describe it.
pub struct Bus {
    pub messages: Vec<Message>,
    pub conditions: Conditions,
    pub files: Vec<PathBuf>,
}

impl BusArgs {
    /// Reads the file and shows the warnings. `period_remedy` is for messages with no period, and
    /// `other_errors` says whether the command has errors besides those of `--error-rate`.
    pub fn read(&self, period_remedy: &str, other_errors: bool) -> Result<Bus> {
        let loaded = read_database(&self.file)?;
        let rates = self.rates.or(loaded.value.rates)?.ok_or_else(|| {
            Error::new("the bit rate is not known", "Give it, as in --bitrate 500kbit/s.")
        })?;
        let mut warnings = loaded.warnings;
        warnings.extend(self.event_warning(&loaded.value));
        warnings.extend(self.idle_flags(&loaded.value, other_errors));
        let messages = self.messages(loaded.value);
        warnings.extend(caveats(&messages, period_remedy));
        let switched =
            |m: &&Message| matches!(m.format, Format::Fd { switched: true } | Format::AssumedFd);
        let slowed = messages.iter().filter(switched).filter(|_| rates.data.is_none());
        let something = "CAN FD frames, whose data phase is taken at the nominal bit rate";
        warnings.extend(about(slowed, something, "Give --data-bitrate."));
        messages::warnings(&warnings);
        let undisturbed = Conditions::undisturbed(rates, self.error_model());
        let conditions = Conditions { error_rate: self.error_rate, ..undisturbed };
        Ok(Bus { messages, conditions, files: loaded.files })
    }

    fn messages(&self, Database { mut messages, details, .. }: Database) -> Vec<Message> {
        for (message, details) in messages.iter_mut().zip(details) {
            if let Some(gap) = details.least_gap.filter(|_| self.least_gaps) {
                message.deadline = message.due();
                message.period = Some(message.period.map_or(gap, |period| period.min(gap)));
                message.period_assumed = true;
            }
            self.default_period.inspect(|&gap| message.assume_period(gap));
            if self.all_fd {
                message.send_as_fd();
            }
        }
        messages
    }

    /// A cycle time understates a message that events send too.
    fn event_warning(&self, database: &Database) -> Option<Diagnostic> {
        let understated = database.messages.iter().zip(&database.details).filter(|(m, details)| {
            let allowed_for = self.least_gaps && details.least_gap.is_some();
            m.period.is_some() && details.on_events && !allowed_for
        });
        let remedy = match self.least_gaps {
            true => "Set `GenMsgDelayTime` in the file.",
            false => "Pass --least-gaps to allow for them.",
        };
        let something = "events between the cyclic frames, which are not counted";
        about(understated.map(|(message, _)| message), something, remedy)
    }

    fn idle_flags(&self, database: &Database, other_errors: bool) -> Vec<Diagnostic> {
        let sizes = self.burst_p.is_some() || self.burst_sizes.is_some();
        let no_rate = self.error_rate.is_none();
        let all_classic = database.messages.iter().all(|m| m.format == Format::Classic);
        let flags = [
            (sizes && self.burst_share.is_none(), "the size of bursts", "--burst-share"),
            (self.burst_share.is_some() && no_rate, "--burst-share", "--error-rate"),
            (
                self.recovery_bits.is_some() && no_rate && !other_errors,
                "--recovery-bits",
                "--error-rate",
            ),
            (
                self.rates.data_bitrate.is_some() && all_classic && !self.all_fd,
                "--data-bitrate",
                "--all-fd",
            ),
        ];
        let idle = flags.into_iter().filter(|&(idle, ..)| idle);
        let warning = |(_, flag, needed)| {
            Diagnostic::new(
                format!("{flag} has no effect here"),
                format!("Add {needed}, or leave it out."),
            )
        };
        idle.map(warning).collect()
    }

    fn error_model(&self) -> ErrorModel {
        let usual = ErrorModel::default();
        let sizes = self.burst_p.clone().or(self.burst_sizes.clone());
        ErrorModel {
            recovery_bits: self.recovery_bits.unwrap_or(usual.recovery_bits),
            burst_share: self.burst_share.unwrap_or(usual.burst_share),
            burst_sizes: sizes.unwrap_or(usual.burst_sizes),
        }
    }
}

fn histogram(text: &str) -> Parsed<BurstSizes> {
    let count = |entry: &str| {
        let (size, count) = entry.split_once(':').unwrap_or((entry, "1"));
        values::burst_count(size, count)
    };
    values::burst_histogram(text.split(',').map(count).collect::<Parsed<_>>()?)
}
