//! The CSV that python-can writes. It is streamed here, because a log may not fit in memory.

use super::cursor::{self, BAD_DATA, BAD_ID, BAD_LENGTH, BAD_TIME, Payload, SECONDS, is, number};
use super::lines::{Format, Line};
use crate::can::trace::{Frame, Kind};
use crate::study::can::{Format as FrameFormat, Id};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

const TITLES: [&str; 7] =
    ["timestamp", "arbitration_id", "extended", "remote", "error", "dlc", "data"];

pub struct Csv {
    separator: u8,
    /// For each column of the file, its place among the titles.
    columns: Vec<Option<usize>>,
    /// Whether the header has come. Anything may stand above it.
    begun: bool,
}

impl Csv {
    pub fn from_header(line: &[u8]) -> Option<Self> {
        [b',', b';', b'\t', b'|'].into_iter().find_map(|separator| {
            let place = |title: &[u8]| {
                let title: Vec<u8> =
                    title.iter().map(|&c| if c == b' ' { b'_' } else { c }).collect();
                TITLES.iter().position(|known| is(&title, known))
            };
            let columns: Vec<Option<usize>> = cells(line, separator).map(place).collect();
            let complete = (0..TITLES.len()).all(|title| columns.contains(&Some(title)));
            complete.then_some(Self { separator, columns, begun: false })
        })
    }

    fn frame<'a>(&self, line: &[u8], payload: &'a mut Payload) -> Line<'a> {
        let mut found = [None; TITLES.len()];
        for (cell, column) in cells(line, self.separator).zip(&self.columns) {
            column.iter().for_each(|&column| found[column] = Some(cell));
        }
        if found.iter().flatten().all(|cell| cell.is_empty()) {
            return Ok(None);
        }
        let [time, id, extended, remote, error, length, data] =
            found.map(Option::unwrap_or_default);
        let mut frame = Frame { time: Some(seconds(time).ok_or(BAD_TIME)?), ..Frame::default() };
        if flag(error)? {
            return Ok(Some(Frame { kind: Kind::Error, ..frame }));
        }
        let value = id.strip_prefix(b"0x").or(id.strip_prefix(b"0X")).and_then(|id| number(id, 16));
        frame.id = Id::as_marked(value.ok_or(BAD_ID)?, flag(extended)?).ok_or(BAD_ID)?;
        let length = number(length, 10).ok_or(BAD_LENGTH)? as usize;
        if flag(remote)? {
            return Ok(Some(Frame { kind: Kind::Remote, ..frame }));
        }
        let decoded = STANDARD.decode_slice(data, payload).ok();
        frame.data = &payload[..decoded.filter(|&bytes| bytes >= length.min(8)).ok_or(BAD_DATA)?];
        if frame.data.len() > 8 {
            frame.format = FrameFormat::AssumedFd;
        }
        Ok(Some(frame))
    }
}

impl Format for Csv {
    const NAME: &'static str = "python-can CSV";

    fn read<'a>(&mut self, line: &'a [u8], payload: &'a mut Payload) -> Line<'a> {
        if !self.begun {
            self.begun = Self::from_header(line.trim_ascii()).is_some();
            return Ok(None);
        }
        let is_remark = || {
            line.starts_with(b"#") && !line.contains(&self.separator)
                || Self::from_header(line).is_some()
        };
        self.frame(line, payload).or_else(|fault| if is_remark() { Ok(None) } else { Err(fault) })
    }
}

fn cells(line: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> {
    let mut quoted = false;
    let ends = move |&byte: &u8| {
        quoted ^= byte == b'"';
        byte == separator && !quoted
    };
    line.split(ends).map(|cell| match cell.trim_ascii() {
        [b'"', inside @ .., b'"'] => inside,
        cell => cell.strip_suffix(b".0").unwrap_or(cell),
    })
}

/// Python writes a small time with an exponent.
fn seconds(cell: &[u8]) -> Option<u64> {
    cursor::time(cell, SECONDS).or_else(|| {
        let seconds: f64 = str::from_utf8(cell).ok()?.parse().ok()?;
        (0.0..9e9).contains(&seconds).then(|| (seconds * 1e9).round() as u64)
    })
}

fn flag(cell: &[u8]) -> Result<bool, &'static str> {
    match cell {
        b"0" | b"1" => Ok(cell == b"1"),
        _ if is(cell, "true") || is(cell, "false") => Ok(is(cell, "true")),
        _ => Err("a flag is neither 0 nor 1"),
    }
}
