//! PEAK's TRC format, versions 1.0 to 2.1.

use super::cursor::{
    self, BAD_ID, BAD_LENGTH, BAD_TIME, Cursor, MILLISECONDS, Payload, is, number,
};
use super::lines::{Format, Line};
use crate::can::frame::FD_LENGTHS;
use crate::can::trace::{Frame, Kind};
use crate::study::can::{Format as FrameFormat, Id};

pub struct Trc {
    /// A letter for each column, as in `$COLUMNS`: number, offset, type, bus, identifier,
    /// direction, reserved, `l` length or `L` length code, and data.
    columns: Vec<u8>,
}

impl Default for Trc {
    /// Version 1.0, which does not name itself.
    fn default() -> Self {
        Self { columns: b"NOILD".into() }
    }
}

pub fn recognizes(line: &[u8]) -> bool {
    let numbered = Cursor(line).word().strip_suffix(b")").and_then(|word| number(word, 10));
    line.starts_with(b";$FILEVERSION") || line.starts_with(b";###") || numbered.is_some()
}

impl Format for Trc {
    const NAME: &'static str = "PEAK TRC";

    fn read<'a>(&mut self, line: &'a [u8], payload: &'a mut Payload) -> Line<'a> {
        if let Some(comment) = line.trim_ascii_start().strip_prefix(b";") {
            return self.configure(comment).map(|()| None);
        }
        let (mut cursor, mut frame) = (Cursor(line), Frame { channel: b"1", ..Frame::default() });
        let mut length = 0;
        for &column in self.columns.iter().take_while(|&&column| column != b'D') {
            let word = cursor.word();
            match column {
                b'O' => frame.time = Some(cursor::time(word, MILLISECONDS).ok_or(BAD_TIME)?),
                b'B' => frame.channel = word,
                b'T' => match word {
                    b"DT" | b"Rx" | b"Tx" => {}
                    b"FD" | b"FE" => frame.format = FrameFormat::Fd { switched: false },
                    b"FB" | b"BI" => frame.format = FrameFormat::Fd { switched: true },
                    b"RR" => frame.kind = Kind::Remote,
                    b"ER" | b"Error" => frame.kind = Kind::Error,
                    b"ST" | b"EC" | b"EV" | b"Warng" => return Ok(None),
                    _ => return Err("the type of the row is unknown"),
                },
                b'I' if frame.kind == Kind::Error => return Ok(Some(frame)),
                b'I' if word == b"FFFFFFFF" => return Ok(None),
                b'I' => {
                    let id = number(word, 16).and_then(|value| Id::new(value, word.len() > 4));
                    frame.id = id.ok_or(BAD_ID)?;
                }
                b'l' | b'L' => length = bytes(word, column, frame.format).ok_or(BAD_LENGTH)?,
                _ => {}
            }
        }
        match cursor.peek() {
            word if is(word, "RTR") => frame.kind = Kind::Remote,
            word if is(word, "ERROR") => frame.kind = Kind::Error,
            _ if frame.kind == Kind::Data => {
                frame.data = cursor.spaced_bytes(length, 16, payload)?
            }
            _ => {}
        }
        Ok(Some(frame))
    }
}

impl Trc {
    fn configure(&mut self, comment: &[u8]) -> Result<(), &'static str> {
        if let Some(version) = comment.strip_prefix(b"$FILEVERSION=") {
            self.columns = match version.trim_ascii() {
                b"1.0" => "NOILD",
                b"1.1" => "NOTILD",
                b"1.2" => "NOBTILD",
                b"1.3" => "NOBTIRLD",
                b"2.0" => "NOTIdlD",
                [b'2' | b'3', ..] => "NOTBIdRLD",
                _ => return Err("the version is unknown"),
            }
            .into();
        } else if let Some(columns) = comment.strip_prefix(b"$COLUMNS=") {
            if !(columns.contains(&b'I') && columns.iter().any(|c| matches!(c, b'l' | b'L'))) {
                return Err("the identifier or the length is missing");
            }
            self.columns = columns.iter().copied().filter(u8::is_ascii_alphabetic).collect();
        }
        Ok(())
    }
}

fn bytes(word: &[u8], column: u8, format: FrameFormat) -> Option<usize> {
    let number = number(word, 10)? as usize;
    match (format, column) {
        (FrameFormat::Classic, _) => Some(number.min(8)),
        (_, b'L') => FD_LENGTHS.get(number).map(|&length| length.into()),
        _ => Some(number),
    }
}
