//! Files that are still being written, which a signal must not leave behind.

use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::NamedTempFile;

/// Some may have been saved or removed since.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
/// Whether the process is the command. Any other program keeps its signals to itself.
pub static OWNS_SIGNALS: AtomicBool = AtomicBool::new(false);
/// Whether Ctrl-C only asks the work to stop.
pub static OUTLIVES_INTERRUPT: AtomicBool = AtomicBool::new(false);

/// Makes a draft with `create`, and remembers it.
pub fn track(create: impl FnOnce() -> io::Result<NamedTempFile>) -> io::Result<NamedTempFile> {
    let mut drafts = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
    if drafts.is_empty() && OWNS_SIGNALS.load(Ordering::Relaxed) {
        watch_signals();
    }
    create().inspect(|draft| drafts.push(draft.path().into()))
}

/// Removes them all. No other can be made while the guard lives.
pub fn discard() -> MutexGuard<'static, Vec<PathBuf>> {
    let drafts = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
    drafts.iter().for_each(|draft| drop(std::fs::remove_file(draft)));
    drafts
}

#[cfg(unix)]
fn watch_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGTERM]) else {
        return;
    };
    std::thread::spawn(move || {
        let is_fatal =
            |&signal: &i32| signal != SIGINT || !OUTLIVES_INTERRUPT.load(Ordering::Relaxed);
        if let Some(signal) = signals.forever().find(is_fatal) {
            let _held = discard();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

#[cfg(not(unix))]
fn watch_signals() {
    // Where a search has set its own handler, that one stays.
    if !OUTLIVES_INTERRUPT.load(Ordering::Relaxed) {
        let _ = ctrlc::set_handler(|| {
            let _held = discard();
            std::process::exit(130)
        });
    }
}
