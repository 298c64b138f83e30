//! A file's text, whatever encoding it was saved in.

use crate::diagnostic::{Diagnostic, Place, Result};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

/// The unit of size limits.
pub const MEGABYTE: u64 = 1_000_000;

/// The path that stands for it.
pub const STANDARD_INPUT: &str = "-";

/// Text pasted from a web page has these where it shows spaces.
pub const NO_BREAK_SPACE: char = '\u{a0}';

/// How messages name the file at `path`.
pub fn place_of(path: &Path) -> Place {
    Place::file(label(path))
}

pub fn label(path: &Path) -> String {
    if path == Path::new(STANDARD_INPUT) {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

/// The text of a file of at most `limit` bytes; see [`decode`].
pub fn read(path: &Path, limit: u64) -> Result<String> {
    decode(read_bytes(path, limit)?, &place_of(path))
}

/// The content of a file or a pipe of at most `limit` bytes.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let too_large = || {
        let cause = format!("the file is larger than the limit of {} MB", limit / MEGABYTE);
        Diagnostic::new(cause, "Check that it is the right file, or shorten it.")
            .at(&place_of(path))
    };
    let (file, size): (Box<dyn Read>, u64) = if path == Path::new(STANDARD_INPUT) {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path).map_err(|error| cannot_read(path, &error))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        (Box::new(file), size)
    };
    if size > limit {
        return Err(too_large().into());
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes).map_err(|error| cannot_read(path, &error))?;
    if bytes.len() as u64 > limit { Err(too_large().into()) } else { Ok(bytes) }
}

/// Why `path` could not be opened or read.
pub fn cannot_read(path: &Path, error: &io::Error) -> Diagnostic {
    let diagnostic = match error.kind() {
        ErrorKind::NotFound => Diagnostic::new("there is no such file", "Check the path."),
        ErrorKind::IsADirectory => Diagnostic::new("this is a folder", "Name a file."),
        kind => Diagnostic::new(
            format!("cannot read it: {kind}"),
            "Check the path and its permissions.",
        ),
    };
    diagnostic.at(&place_of(path))
}

/// Reads text in any encoding, and drops a byte-order mark. Lines end in LF or CRLF afterwards, and
/// no-break spaces are plain ones.
pub fn decode(bytes: Vec<u8>, place: &Place) -> Result<String> {
    let refuse = |cause: &str| Diagnostic::new(cause, "Save it as text in UTF-8.").at(place);
    let mut text = String::from_utf8(bytes).unwrap_or_else(|other| in_utf8(other.as_bytes()));
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    // Old programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(refuse("this is not a text file").into());
    }
    if text.contains(NO_BREAK_SPACE) {
        text = text.replace(NO_BREAK_SPACE, " ");
    }
    let only_returns = memchr::memchr(b'\n', text.trim_end().as_bytes()).is_none();
    Ok(if only_returns { text.replace('\r', "\n") } else { text })
}

/// Text in the encoding that its byte-order mark names, or else in the likeliest one.
fn in_utf8(bytes: &[u8]) -> String {
    const MOST_EXAMINED: usize = 1 << 20;
    let examined = encoding_rs::Encoding::ascii_valid_up_to(bytes).saturating_add(MOST_EXAMINED);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..examined.min(bytes.len())], examined >= bytes.len());
    // A few signs such as `µ` fit other code pages too, so a Western one is expected.
    detector.guess(Some(b"de"), Utf8Detection::Deny).decode(bytes).0.into_owned()
}

/// These would show the figures after a name in reverse order, or break its line.
pub fn is_direction_mark(character: char) -> bool {
    matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
