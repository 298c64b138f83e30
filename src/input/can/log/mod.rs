//! Recorded traffic, streamed: candump, Vector ASC and BLF, PEAK TRC and python-can's CSV.

mod asc;
mod blf;
mod candump;
mod csv;
mod cursor;
mod lines;
mod stream;
#[cfg(test)]
mod tests;
mod trc;

use crate::can::trace::Frame;
use crate::diagnostic::{Diagnostic, Result};
use crate::input::text::{cannot_read, place_of};
use lines::{Lines, Log};
use std::io::Read;
use std::path::Path;

/// The bytes at `path`, where `-` is standard input.
pub fn open(path: &Path) -> Result<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(std::io::stdin()));
    }
    Ok(Box::new(std::fs::File::open(path).map_err(|error| cannot_read(path, &error))?))
}

/// Gives each frame of a log to `observe`. `path` names it in messages.
pub fn read(
    source: Box<dyn Read>,
    path: &Path,
    skip_broken: bool,
    observe: impl FnMut(&Frame),
) -> Result<Log> {
    let (start, source) = stream::unpacked(source).map_err(|error| cannot_read(path, &error))?;
    if start.starts_with(blf::SIGNATURE) {
        return Ok(Log { format: "Vector BLF", warnings: blf::read(source, path, observe)? });
    }
    let lines = Lines { source, path, skip_broken };
    // The first line that only one format has decides.
    for line in start.split(|&byte| byte == b'\n' || byte == b'\r').map(<[u8]>::trim_ascii) {
        if trc::recognizes(line) {
            return lines.read(trc::Trc::default(), observe);
        } else if candump::recognizes(line) {
            return lines.read(candump::Candump::of(&start), observe);
        } else if asc::recognizes(line) {
            return lines.read(asc::Asc::default(), observe);
        } else if let Some(csv) = csv::Csv::from_header(line) {
            return lines.read(csv, observe);
        }
    }
    let cause =
        if start.trim_ascii().is_empty() { "the log is empty" } else { "this is no CAN log" };
    let remedy = "Name a candump, Vector ASC or BLF, PEAK TRC or python-can CSV log.";
    Err(Diagnostic::new(cause, remedy).at(&place_of(path)).into())
}
