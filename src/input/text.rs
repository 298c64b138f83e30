//! A file's text, whatever encoding it was saved in.

use crate::diagnostic::{Diagnostic, Place, Result};
use crate::units::decimal::quoted;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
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

/// Reads UTF-8, UTF-16 or, failing those, Windows-1252, and drops a byte-order mark. Lines end in
/// LF or CRLF afterwards, and no-break spaces are plain ones.
pub fn decode(bytes: Vec<u8>, place: &Place) -> Result<String> {
    let refuse = |cause: &str| Diagnostic::new(cause, "Save it as text in UTF-8.").at(place);
    let declared = Encoding::for_bom(&bytes).or_else(|| Some((unmarked_utf16(&bytes)?, 0)));
    let mut text = match declared {
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or_else(|| refuse(&format!("the file is not valid {}", encoding.name())))?
            .trim_start_matches('\u{feff}')
            .to_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|not_utf8| {
            WINDOWS_1252.decode_without_bom_handling(not_utf8.as_bytes()).0.into_owned()
        }),
    };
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

/// A warning if [`decode`] would take `bytes` for Windows-1252, and they do not read as such.
pub fn code_page_doubt(bytes: &[u8], place: &Place) -> Option<Diagnostic> {
    const USUAL: &str = "àâäáãåæçéèêëîïíìñôöóòõøœùûüúÿß°µ€£¥§±×·²³¼½¾–—‘’“”„«»…®©™‰º•\u{a0}";
    let is_marked = Encoding::for_bom(bytes).is_some() || unmarked_utf16(bytes).is_some();
    if is_marked || std::str::from_utf8(bytes).is_ok() {
        return None;
    }
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let is_odd = |word: &str| {
        let letters: Vec<char> = word.to_lowercase().chars().collect();
        letters.iter().any(|&c| !c.is_ascii() && !USUAL.contains(c))
            || letters.windows(3).any(|run| run.iter().all(|c| !c.is_ascii()))
            || letters.windows(2).any(|pair| "³¥£¾".contains(pair[0]) && pair[1].is_alphabetic())
    };
    text.lines().enumerate().filter(|(_, line)| !line.is_ascii()).find_map(|(at, line)| {
        let word = quoted(line.split([',', ';', '\t', ' ']).find(|word| is_odd(word))?);
        let cause = format!("the file is not UTF-8, and read as Windows-1252 it has {word}");
        Some(
            Diagnostic::new(cause, "If that is garbled, save it as UTF-8.").at(&place.line(at + 1)),
        )
    })
}

/// Latin text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(256)];
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd > start.len() / 4 => Some(UTF_16LE),
        (even, 0) if even > start.len() / 4 => Some(UTF_16BE),
        _ => None,
    }
}

/// These would show the figures after a name in reverse order, or break its line.
pub fn is_direction_mark(character: char) -> bool {
    matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
