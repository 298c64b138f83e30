//! A bus, its messages and its errors.

use crate::can::Conditions;
use crate::can::database::Database;
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::can::{about, caveats, read_database, values};
use crate::library::plain;
use crate::study::can::{BitRates, BurstSizes, ErrorModel, Format, Message};
use crate::units::{Span, parse};
use std::path::PathBuf;
use std::time::Duration;

/// A message set on a bus, and what disturbs it.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Bus {
    /// A DBC file, or a table of messages.
    pub file: PathBuf,
    /// Which column is which, if the messages are a table.
    pub columns: ColumnRoles,
    /// The nominal rate, in bit/s. By default the DBC file's.
    pub bitrate: Option<f64>,
    /// That of the data phase of CAN FD frames. By default the DBC file's, else the nominal one.
    pub data_bitrate: Option<f64>,
    /// Sends every message as a CAN FD frame.
    pub all_fd: bool,
    /// The least gap of the messages that have no period.
    pub default_period: Option<Duration>,
    /// Gives the messages that have no period the least gaps that the file has for them.
    pub least_gaps: bool,
    /// The rate of random disturbances.
    pub error_rate_per_s: Option<f64>,
    /// The share of them that are bursts rather than single errors. By default none are.
    pub burst_share: Option<f64>,
    /// A burst holds 2/p − 1 errors on average. By default p is 0.04.
    pub burst_p: Option<f64>,
    /// In place of `burst_p`: measured sizes of bursts, and how often each was seen.
    pub burst_sizes: Vec<(u32, f64)>,
    /// The bit times that signalling one error takes. By default 31.
    pub recovery_bits: Option<u32>,
}

/// A bus whose file is read and whose settings are applied.
pub(super) struct Loaded {
    pub messages: Vec<Message>,
    pub conditions: Conditions,
    pub warnings: Vec<Diagnostic>,
}

/// The rates given, else those of the file.
pub(super) fn bit_rates(
    nominal: Option<f64>,
    data: Option<f64>,
    file: Option<BitRates>,
) -> Result<Option<BitRates>> {
    let nominal = plain::optional("bitrate", nominal, "bit/s", values::bitrate)?;
    let data = plain::optional("data_bitrate", data, "bit/s", values::data_bitrate)?;
    let data = data.or(file.and_then(|rates| rates.data));
    let nominal = nominal.or(file.map(|rates| rates.nominal));
    Ok(nominal.map(|nominal| values::rates(nominal, data)).transpose()?)
}

impl Bus {
    /// The messages in `file`, with no errors.
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    /// `period_remedy` is for messages with no period, and `other_errors` says whether the use case
    /// has errors besides the random ones.
    pub(super) fn load(&self, period_remedy: &str, other_errors: bool) -> Result<Loaded> {
        let default_period =
            self.default_period.map(|gap| plain::positive_span("default_period", gap));
        let error_rate =
            plain::optional("error_rate_per_s", self.error_rate_per_s, "/s", parse::rate)?;
        let loaded = self.columns.all_used_by(|roles| read_database(&self.file, roles))?;
        let rates =
            bit_rates(self.bitrate, self.data_bitrate, loaded.value.rates)?.ok_or_else(|| {
                Error::new("the bit rate is not known", "Give it, as in --bitrate 500kbit/s.")
            })?;
        let mut warnings = loaded.warnings;
        warnings.extend(self.idle_flags(&loaded.value, other_errors));
        let mut messages = self.messages(loaded.value, default_period.transpose()?);
        warnings.extend(caveats(&messages, period_remedy));
        messages.iter_mut().for_each(Message::send_on_events);
        let switched =
            |m: &&Message| matches!(m.format, Format::Fd { switched: true } | Format::AssumedFd);
        let slowed = messages.iter().filter(switched).filter(|_| rates.data.is_none());
        let something = "CAN FD frames, whose data phase is taken at the nominal bit rate";
        warnings.extend(about(slowed, something, "Give --data-bitrate."));
        let conditions =
            Conditions { error_rate, ..Conditions::undisturbed(rates, self.error_model()?) };
        Ok(Loaded { messages, conditions, warnings })
    }

    fn messages(
        &self,
        Database { mut messages, details, .. }: Database,
        default_period: Option<Span>,
    ) -> Vec<Message> {
        for (message, details) in messages.iter_mut().zip(details) {
            if let Some(gap) = details.least_gap.filter(|_| self.least_gaps) {
                message.assume_period(gap);
            }
            default_period.inspect(|&gap| message.assume_period(gap));
            if self.all_fd {
                message.send_as_fd();
            }
        }
        messages
    }

    fn idle_flags(&self, database: &Database, other_errors: bool) -> Vec<Diagnostic> {
        let no_rate = self.error_rate_per_s.is_none();
        let all_classic = database.messages.iter().all(|m| m.format == Format::Classic);
        let flags = [
            (self.burst_share.is_some() && no_rate, "--burst-share", "--error-rate"),
            (
                self.recovery_bits.is_some() && no_rate && !other_errors,
                "--recovery-bits",
                "--error-rate",
            ),
            (
                self.data_bitrate.is_some() && all_classic && !self.all_fd,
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

    fn error_model(&self) -> Result<ErrorModel> {
        let usual = ErrorModel::default();
        let bits = self.recovery_bits.map(f64::from);
        let bits = plain::optional("recovery_bits", bits, "", values::recovery_bits)?;
        let share = plain::optional("burst_share", self.burst_share, "", parse::probability)?;
        let sizes = self.sizes()?;
        if sizes.is_some() && share.is_none() {
            let cause = "the size of bursts is given, and not how many there are";
            return Err(Error::new(cause, "Add --burst-share, or leave it out."));
        }
        Ok(ErrorModel {
            recovery_bits: bits.unwrap_or(usual.recovery_bits),
            burst_share: share.unwrap_or(usual.burst_share),
            burst_sizes: sizes.unwrap_or(usual.burst_sizes),
        })
    }

    fn sizes(&self) -> Result<Option<BurstSizes>> {
        if self.burst_sizes.is_empty() {
            return plain::optional("burst_p", self.burst_p, "", values::burst_law);
        }
        if self.burst_p.is_some() {
            return Err(Error::new("both `burst_p` and `burst_sizes` are given", "Keep one."));
        }
        for &(size, count) in &self.burst_sizes {
            plain::whole("burst_sizes", size.into(), 1..=values::MOST_BURST_SIZE.into())?;
            plain::number("burst_sizes", count, parse::amount)?;
        }
        Ok(Some(values::burst_histogram(self.burst_sizes.clone())?))
    }
}
