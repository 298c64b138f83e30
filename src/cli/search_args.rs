//! The flags of every command that searches, Ctrl-C, and progress on a terminal.

use crate::diagnostic::Diagnostic;
use crate::files::drafts;
use crate::library::{Cancel, Options};
use crate::report::number;
use crate::search::{Method, Progress};
use crate::study::{Objective, Study};
use crate::units::parse;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock, Mutex};
use std::time::{Duration, Instant};

const HEADING: &str = "The search";
/// A search that ends sooner shows no progress.
const QUIET: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// When the command began, since `--time-limit` holds for all of it.
pub static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);

/// Raised by the first Ctrl-C. The second ends the process.
static INTERRUPTED: LazyLock<Cancel> = LazyLock::new(|| {
    let cancel = Cancel::default();
    let handled = cancel.clone();
    drafts::OUTLIVES_INTERRUPT.store(true, std::sync::atomic::Ordering::Relaxed);
    // Without a handler Ctrl-C ends the process, as it does anywhere else.
    let _ = ctrlc::set_handler(move || {
        if handled.is_raised() {
            let _held = drafts::discard();
            std::process::exit(130);
        }
        handled.raise();
    });
    cancel
});

#[derive(Debug, Clone, Copy, Default, clap::Args)]
pub struct SearchArgs {
    /// How to search
    #[arg(long, value_enum, ignore_case = true, default_value_t, help_heading = HEADING)]
    pub method: Method,

    /// Stop after this long, such as 30s or 5min, with the best so far. Ctrl-C does the same
    #[arg(long, value_name = "TIME", value_parser = time_limit, help_heading = HEADING)]
    pub time_limit: Option<Duration>,
}

/// A time, or a bare number of seconds as solvers take it.
fn time_limit(text: &str) -> Result<Duration, Diagnostic> {
    let with_unit = if parse::number(text).is_ok() { &format!("{text} s") } else { text };
    Ok(Duration::from_nanos(parse::span(with_unit)?.0))
}

impl SearchArgs {
    /// Runs `search` within what is left of the time limit, and shows how it goes if it takes a while.
    pub fn run<T>(self, objective: Objective, search: impl FnOnce(Options) -> T) -> T {
        let mut options = Options::default().method(self.method).cancelled_by(&INTERRUPTED);
        if let Some(limit) = self.time_limit {
            options = options.time_limit(limit.saturating_sub(STARTED.elapsed()));
        }
        if !std::io::stderr().is_terminal() {
            return search(options);
        }
        let watch = Watch::new(objective);
        let options = watch.watching(options);
        let (running, ended) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            scope.spawn(move || show(&watch, &ended));
            let result = search(options);
            drop(running);
            result
        })
    }
}

/// How a search goes, in words. Its clones watch the same search.
#[derive(Debug, Clone)]
pub struct Watch {
    objective: Objective,
    state: Arc<Mutex<State>>,
}

impl Watch {
    fn new(objective: Objective) -> Self {
        Self { objective, state: Arc::default() }
    }

    /// For a search of this study.
    pub fn of(study: &Study) -> Self {
        Self::new(study.objective)
    }

    /// The same options, which tell this of their progress.
    pub fn watching(&self, options: Options) -> Options {
        let state = self.state.clone();
        options.on_progress(move |progress| {
            if let Ok(mut state) = state.lock() {
                state.note(progress);
            }
        })
    }

    /// Such as `best 126.6, bound 120`.
    pub fn message(&self) -> String {
        self.state.lock().map(|state| state.message(self.objective)).unwrap_or_default()
    }
}

#[derive(Debug, Default)]
struct State {
    found: Option<f64>,
    bound: Option<f64>,
    settled: Option<usize>,
}

impl State {
    fn note(&mut self, progress: Progress) {
        match progress {
            Progress::Found(value) => self.found = Some(value),
            Progress::Bound(value) => self.bound = Some(value).filter(|bound| *bound > 0.0),
            Progress::Settled(count) => self.settled = Some(count),
        }
    }

    fn message(&self, objective: Objective) -> String {
        if let Some(settled) = self.settled {
            return format!("{settled} designs so far");
        }
        let named = |name: &str, value: Option<f64>| {
            Some(format!("{name} {}", number::objective(objective, value?)))
        };
        let found = named("best", self.found).unwrap_or_else(|| "no design yet".into());
        named("bound", self.bound).map_or(found.clone(), |bound| format!("{found}, {bound}"))
    }
}

/// Draws a spinner until the other end of `ended` is dropped.
fn show(watch: &Watch, ended: &mpsc::Receiver<()>) {
    let started = Instant::now();
    if ended.recv_timeout(QUIET) != Err(RecvTimeoutError::Timeout) {
        return;
    }
    let template =
        ProgressStyle::with_template("{spinner} searching {elapsed}: {msg} (Ctrl-C stops)");
    let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr())
        .with_style(template.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        .with_elapsed(started.elapsed());
    while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        bar.set_message(watch.message());
        bar.tick();
    }
    bar.finish_and_clear();
}
