//! `bywire can trace`

use super::bus_args::RateArgs;
use crate::can::database::Database;
use crate::can::trace::{MOST_CHANNELS, MOST_STREAMS, Observer, Probe, Trace, Watch};
use crate::cli::Verdict;
use crate::cli::files;
use crate::cli::messages;
use crate::cli::output::FormatArg;
use crate::diagnostic::{Diagnostic, Result, suggest};
use crate::input::can::{find_trigger, log, read_database};
use crate::input::text::place_of;
use crate::report::can::Recording;
use crate::units::decimal::quoted;
use crate::units::{Span, parse};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire can trace drive.log --bitrate 500kbit/s
  bywire can trace drive.blf --dbc chassis.dbc --channel 2 --plot load.svg
  bywire can trace drive.asc --dbc chassis.dbc --stimulus 'PedalForce>20' --response BrakeLight=1";

/// Measure recorded traffic, and check it against its database
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct TraceCommand {
    /// A candump, Vector ASC or BLF, PEAK TRC or python-can CSV log, gzipped or not; - reads
    /// standard input
    #[arg(value_name = "LOG")]
    log: PathBuf,
    /// The messages that the bus should carry: a DBC file or a table
    #[arg(long, value_name = "FILE")]
    dbc: Option<PathBuf>,
    #[command(flatten)]
    rates: RateArgs,
    /// Look at this channel only, as can0 or 2
    #[arg(long, value_name = "NAME")]
    channel: Option<String>,
    /// The windows of the load over time [default: 100ms, or longer to keep to 1,000 windows]
    #[arg(long, value_name = "T", value_parser = parse::positive_span)]
    window: Option<Span>,
    /// Draw the load over time
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// A frame is late once its period is exceeded by this share
    #[arg(long, value_name = "SHARE", default_value = "20%", value_parser = parse::share)]
    #[arg(requires = "dbc")]
    tolerance: f64,
    /// Time the delay from this event: a change of [MESSAGE.]SIGNAL, or SIGNAL=1, >1 or <1 coming
    /// true
    #[arg(long, value_name = "EVENT", requires_all = ["dbc", "response"])]
    stimulus: Option<String>,
    /// The event that answers the stimulus
    #[arg(long, value_name = "EVENT", requires = "stimulus")]
    response: Option<String>,
    /// Leave out broken lines with a warning, rather than stop at the first
    #[arg(long)]
    skip_broken: bool,
    #[command(flatten)]
    format: FormatArg,
}

impl TraceCommand {
    pub fn run(self) -> Result<Verdict> {
        let loaded = self.dbc.as_deref().map(read_database).transpose()?;
        let database = loaded.as_ref().map(|loaded| &loaded.value);
        loaded.iter().for_each(|loaded| messages::warnings(&loaded.warnings));
        let mut observer = Observer::new(Watch {
            channel: self.channel.as_deref(),
            rates: self.rates.or(database.and_then(|database| database.rates))?,
            window: self.window,
            database,
            lateness: self.tolerance,
            probe: self.probe(database)?,
        });
        let log = log::read(&self.log, self.skip_broken, |frame| observer.observe(frame))?;
        let trace = observer.finish();
        self.check_channel(&trace)?;
        messages::warnings(&[log.warnings, self.warnings(&trace)].concat());
        let recording = Recording { format: log.format, trace };
        if let Some(path) = &self.plot {
            files::check_extension(path, &["svg"])?;
            let inputs: Vec<&PathBuf> = self.dbc.iter().chain([&self.log]).collect();
            files::write_file(path, recording.chart()?.svg().as_bytes(), &inputs)?;
            messages::status(&format!("Wrote {}.", path.display()));
        }
        self.format.print(&recording)?;
        Ok(recording.trace.findings.as_ref().is_none_or(Vec::is_empty).into())
    }

    fn probe(&self, database: Option<&Database>) -> Result<Option<Probe>> {
        let (Some(database), Some(stimulus), Some(response)) =
            (database, &self.stimulus, &self.response)
        else {
            return Ok(None);
        };
        let [stimulus, response] = [stimulus, response].map(|text| find_trigger(database, text));
        Ok(Some(Probe { stimulus: stimulus?, response: response? }))
    }

    fn check_channel(&self, trace: &Trace) -> Result<()> {
        let absent = trace.channels.is_empty() && !trace.other_channels.is_empty();
        let Some(channel) = self.channel.as_deref().filter(|_| absent) else { return Ok(()) };
        let remedy = match &trace.other_channels[..] {
            [only] if only.is_empty() => "It names none: leave out --channel.".into(),
            others => suggest(channel, others.iter().map(String::as_str)),
        };
        let absent = Diagnostic::new(format!("the log has no channel {}", quoted(channel)), remedy);
        Err(absent.at(&place_of(&self.log)).into())
    }

    fn warnings(&self, trace: &Trace) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        let mut warn = |applies: bool, cause: &str, remedy: &str| {
            warnings
                .extend(applies.then(|| Diagnostic::new(cause, remedy).at(&place_of(&self.log))));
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
        let widened = self.window.is_some_and(|window| window != trace.window);
        warn(widened, &cause, "Give a longer --window, or split the log.");
        let cause =
            format!("all {} channels are checked against one database", trace.channels.len());
        warn(self.dbc.is_some() && trace.channels.len() > 1, &cause, "Pick one with --channel.");
        let switched = trace.channels.iter().flat_map(|c| &c.windows).any(|w| w.has_data_phase());
        let cause = "the load takes the data phase of CAN FD frames at the nominal bit rate";
        warn(
            switched && trace.rates.is_some_and(|r| r.data.is_none()),
            cause,
            "Give --data-bitrate.",
        );
        warnings
    }
}
