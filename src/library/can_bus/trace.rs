//! Recorded traffic, measured and checked against its database.

use super::bus::bit_rates;
use crate::can::database::Database;
use crate::can::trace::{self, MOST_CHANNELS, MOST_STREAMS, Observer, Watch};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Result, suggest};
use crate::input::can::{find_trigger, log, read_database};
use crate::input::text::place_of;
use crate::library::options::Options;
use crate::library::plain;
use crate::report::can::load_chart;
use crate::results::can::Trace;
use crate::search::Control;
use crate::study::can::Message;
use crate::units::decimal::quoted;
use crate::units::parse;
use std::io::{self, Read};
use std::path::PathBuf;
use std::time::Duration;

/// A recording of traffic, and what to look for in it.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Log {
    /// A candump, Vector ASC or BLF, PEAK TRC or python-can CSV log; `-` is standard input.
    pub file: PathBuf,
    /// The messages that the bus should carry: a DBC file or a table.
    pub database: Option<PathBuf>,
    /// Which column is which, if the messages are a table.
    pub columns: ColumnRoles,
    /// Takes each of them as CAN FD, however the database marks it.
    pub all_fd: bool,
    /// The nominal rate in bit/s, for the load. By default the DBC file's.
    pub bitrate: Option<f64>,
    /// That of the data phase of CAN FD frames.
    pub data_bitrate: Option<f64>,
    /// The one channel to look at.
    pub channel: Option<String>,
    /// The windows of the load over time. By default 100 ms, or longer to keep to 1,000 windows.
    pub window: Option<Duration>,
    /// The share by which a gap may exceed its period, or a rate its nominal one. By default 0.2.
    pub tolerance: Option<f64>,
    /// A delay to measure. It needs a database with signals.
    pub probe: Option<Probe>,
    /// Leaves out broken lines with a warning, rather than stop at the first.
    pub skip_broken: bool,
}

/// Two events, each a change of `[MESSAGE.]SIGNAL`, or `SIGNAL=1`, `SIGNAL>1` or `SIGNAL<1` coming true.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Probe {
    /// The event to time from.
    pub stimulus: String,
    /// The event that answers it.
    pub response: String,
    /// The longest delay allowed between their frames.
    pub max_delay: Option<Duration>,
}

impl Probe {
    /// Measures the delay from `stimulus` to `response`, without a limit.
    pub fn new(stimulus: impl Into<String>, response: impl Into<String>) -> Self {
        Self { stimulus: stimulus.into(), response: response.into(), max_delay: None }
    }

    fn checked(&self, database: Option<&Database>) -> Result<trace::Probe> {
        let remedy = "Name a DBC file that has their signals.";
        let database = database.ok_or_else(|| Error::new("the events have no database", remedy))?;
        Ok(trace::Probe {
            stimulus: find_trigger(database, &self.stimulus)?,
            response: find_trigger(database, &self.response)?,
            limit: self.max_delay.map(|limit| plain::span("max_delay", limit)).transpose()?,
        })
    }
}

impl Trace {
    /// A chart of each channel's load over time, or without a bit rate of its frames a second.
    pub fn svg(&self) -> Result<String> {
        Ok(load_chart(&self.detail)?.svg())
    }
}

/// A source that fails once its reader must stop.
struct Watched(Box<dyn Read>, Control);

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.must_stop() { Err(io::ErrorKind::TimedOut.into()) } else { self.0.read(buffer) }
    }
}

impl Log {
    /// The traffic in `file`, with nothing to check it against.
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    /// Reads the log in constant memory. It is an error if `options` end that early.
    pub fn trace(&self, options: &Options) -> Result<Trace> {
        let control = options.control();
        let loaded = self.columns.all_used_by(|roles| {
            self.database.as_deref().map(|file| read_database(file, roles)).transpose()
        })?;
        let (mut database, warnings) = loaded.map(|loaded| (loaded.value, loaded.warnings)).unzip();
        if let Some(database) = database.as_mut().filter(|_| self.all_fd) {
            database.messages.iter_mut().for_each(Message::send_as_fd);
        }
        let mut observer = Observer::new(self.watch(database.as_ref())?);
        let source = Box::new(Watched(log::open(&self.file)?, control.clone()));
        let log = log::read(source, &self.file, self.skip_broken, |frame| observer.observe(frame))
            .map_err(|error| if control.must_stop() { plain::stopped() } else { error })?;
        let trace = observer.finish();
        self.check_channel(&trace)?;
        let warnings = [warnings.unwrap_or_default(), log.warnings, self.warnings(&trace)].concat();
        Ok(Trace::of(log.format, trace, warnings))
    }

    fn watch<'a>(&'a self, database: Option<&'a Database>) -> Result<Watch<'a>> {
        Ok(Watch {
            channel: self.channel.as_deref(),
            rates: bit_rates(self.bitrate, self.data_bitrate, database.and_then(|db| db.rates))?,
            window: self.window.map(|window| plain::positive_span("window", window)).transpose()?,
            database,
            tolerance: plain::number("tolerance", self.tolerance.unwrap_or(0.2), parse::share)?,
            probe: self.probe.as_ref().map(|probe| probe.checked(database)).transpose()?,
        })
    }

    fn check_channel(&self, trace: &trace::Trace) -> Result<()> {
        let absent = trace.channels.is_empty() && !trace.other_channels.is_empty();
        let Some(channel) = self.channel.as_deref().filter(|_| absent) else { return Ok(()) };
        let remedy = match &trace.other_channels[..] {
            [only] if only.is_empty() => "It names none: leave out --channel.".into(),
            others => suggest(channel, others.iter().map(String::as_str)),
        };
        let absent = Diagnostic::new(format!("the log has no channel {}", quoted(channel)), remedy);
        Err(absent.at(&place_of(&self.file)).into())
    }

    fn warnings(&self, trace: &trace::Trace) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        let mut warn = |applies: bool, cause: &str, remedy: &str| {
            warnings
                .extend(applies.then(|| Diagnostic::new(cause, remedy).at(&place_of(&self.file))));
        };
        let is_empty = trace.channels.is_empty();
        warn(is_empty, "the log holds no frame", "Check that it is the right one.");
        let cause = "the log has no times, so only counts and contents are given";
        warn(!is_empty && trace.duration.is_none(), cause, "Record it with `candump -L`.");
        let cause =
            format!("time runs backward {} times; those gaps are left out", trace.steps_back);
        warn(trace.steps_back > 0, &cause, "Record absolute times, and keep recordings apart.");
        let cause = format!(
            "{} frames lie beyond {MOST_STREAMS} identifiers or {MOST_CHANNELS} channels, and count \
             in the totals only",
            trace.untracked_frames
        );
        warn(trace.untracked_frames > 0, &cause, "Pick one --channel, or split the log.");
        let cause = format!("the log is too long for its windows, so they last {}", trace.window);
        let widened = self.window.is_some_and(|window| window.as_nanos() != trace.window.0.into());
        warn(widened, &cause, "Give a longer --window, or split the log.");
        let cause =
            format!("all {} channels are checked against one database", trace.channels.len());
        warn(
            self.database.is_some() && trace.channels.len() > 1,
            &cause,
            "Pick one with --channel.",
        );
        let switched = trace.channels.iter().flat_map(|c| &c.windows).any(|w| w.has_data_phase());
        let cause = "the load takes the data phase of CAN FD frames at the nominal bit rate";
        warn(
            switched && trace.rates.is_some_and(|r| r.data.is_none()),
            cause,
            "Give --data-bitrate.",
        );
        let cause = format!(
            "the logger dropped {} frames, so counts and loads are too low, and gaps too long",
            trace.dropped_frames
        );
        let remedy = "Record again with a larger buffer (`candump -r`): a gap that they explain is no finding.";
        warn(trace.dropped_frames > 0, &cause, remedy);
        if let Some(delays) = &trace.delays
            && let (Some(bound), Some(limit)) = (delays.bound_ms, delays.probe.limit)
        {
            let cause = format!(
                "the delay on the bus is within {limit}, but from the stimulus itself it can be {bound:.3} ms"
            );
            let hidden = delays.over_limit == 0 && bound > limit.milliseconds();
            warn(hidden, &cause, "If the limit counts from there, send the stimulus more often.");
        }
        warnings
    }
}
