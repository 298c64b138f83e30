//! Feeds a text log line by line to the reader of its format.

use super::cursor::Payload;
use crate::can::trace::Frame;
use crate::diagnostic::{Diagnostic, Result};
use crate::input::text::{cannot_read, place_of};
use crate::units::decimal::quoted;
use std::io::{ErrorKind, Read};
use std::path::Path;

/// No line is longer.
const BUFFER: usize = 1 << 18;

/// What reading a log found out besides its frames.
#[derive(Debug)]
pub struct Log {
    pub format: &'static str,
    pub warnings: Vec<Diagnostic>,
}

/// A line's frame if it holds one, or what is wrong with it.
pub type Line<'a> = Result<Option<Frame<'a>>, &'static str>;

pub trait Format {
    const NAME: &'static str;
    /// Whether a line that is cut short can look whole.
    const HIDES_CUTS: bool = false;

    /// `line` is not empty, and has no blanks at its end.
    fn read<'a>(&mut self, line: &'a [u8], payload: &'a mut Payload) -> Line<'a>;

    /// What the user should know of how the log is read.
    fn caveat(&self) -> Option<Diagnostic> {
        None
    }
}

pub struct Lines<'p> {
    pub source: Box<dyn Read>,
    pub path: &'p Path,
    pub skip_broken: bool,
}

impl Lines<'_> {
    pub fn read<F: Format>(
        mut self,
        mut format: F,
        mut observe: impl FnMut(&Frame),
    ) -> Result<Log> {
        let file = place_of(self.path);
        let (mut payload, caveat) = ([0; 64], format.caveat());
        let mut take = |line: &[u8]| match line.trim_ascii_end() {
            [] => Ok(()),
            line => {
                format.read(line, &mut payload).map(|frame| frame.iter().for_each(&mut observe))
            }
        };
        let mut skipped: Option<(Diagnostic, u64)> = None;
        let (number, last, cut) = self.split(|number, line, skip_broken| {
            let Err(fault) = take(line) else { return Ok(()) };
            let broken = || {
                let cause = format!("{fault} in {}", quoted(String::from_utf8_lossy(line).trim()));
                Diagnostic::new(cause, "Correct the line, or pass --skip-broken.")
                    .at(&file.line(number))
            };
            if !skip_broken {
                return Err(broken().into());
            }
            skipped.get_or_insert_with(|| (broken(), 0)).1 += 1;
            Ok(())
        })?;
        let mut warnings = Vec::from_iter(skipped.map(|(first, count)| Diagnostic {
            remedy: format!(
                "Broken lines are left out, {count} in all: correct them to count them."
            ),
            ..first
        }));
        let last = last.strip_suffix(b"\x1a").unwrap_or(&last);
        let ending = if cut || take(last).is_err() {
            Some("the log is cut off in this line, which is left out")
        } else {
            let doubtful = F::HIDES_CUTS && !last.trim_ascii().is_empty();
            doubtful.then_some("the last line has no line end, so it may be cut off")
        };
        let warning = |cause| Diagnostic::new(cause, "Check that the recording is complete.");
        warnings.extend(ending.map(|cause| warning(cause).at(&file.line(number))));
        warnings.extend(caveat.map(|caveat| caveat.at(&file)));
        Ok(Log { format: F::NAME, warnings })
    }

    /// Gives `each` every line that ends, with its number. Returns the number and the bytes of the
    /// rest, and whether a packed file was cut off.
    fn split(
        &mut self,
        mut each: impl FnMut(usize, &[u8], bool) -> Result<()>,
    ) -> Result<(usize, Vec<u8>, bool)> {
        let mut buffer = vec![0; BUFFER];
        let (mut filled, mut number, mut after_return) = (0, 1, false);
        loop {
            let fresh = match self.source.read(&mut buffer[filled..]) {
                Ok(0) => return Ok((number, buffer[..filled].into(), false)),
                Ok(fresh) => fresh,
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                    return Ok((number, Vec::new(), true));
                }
                Err(error) => return Err(cannot_read(self.path, &error).into()),
            };
            filled += fresh;
            let mut start = 0;
            for end in memchr::memchr2_iter(b'\n', b'\r', &buffer[..filled]) {
                if !(after_return && end == start && buffer[end] == b'\n') {
                    each(number, &buffer[start..end], self.skip_broken)?;
                    number += 1;
                }
                (start, after_return) = (end + 1, buffer[end] == b'\r');
            }
            buffer.copy_within(start..filled, 0);
            filled -= start;
            if filled == BUFFER {
                let cause = format!("the line is longer than {BUFFER} bytes");
                let too_long = Diagnostic::new(cause, "Remove it from the log.");
                return Err(too_long.at(&place_of(self.path).line(number)).into());
            }
        }
    }
}
