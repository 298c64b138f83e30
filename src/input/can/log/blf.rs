//! Vector's binary logging format: a stream of objects, cut into containers that are packed with
//! zlib. All numbers are little-endian.

use super::asc::{FD_FLAG, REMOTE_FLAG, SWITCH_FLAG};
use super::cursor::Payload;
use super::stream::take;
use crate::can::trace::{Frame, Kind};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::text::{cannot_read, place_of};
use crate::study::can::{Format, Id};
use flate2::read::ZlibDecoder;
use std::io::{self, BufReader, Read, Write};
use std::path::Path;

pub const SIGNATURE: &[u8] = b"LOGG";
const OBJECT: &[u8] = b"LOBJ";
/// The signature, the header's size and version, and the object's size and type.
const BASE_HEADER: usize = 16;
/// Writers make containers of some hundred kilobytes.
const LARGEST: usize = 1 << 26;
const CONTAINER: u64 = 10;

enum Failure {
    Io(io::Error),
    Damaged,
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// Gives each frame to `observe`, and returns any warning.
pub fn read(
    source: Box<dyn Read>,
    path: &Path,
    mut observe: impl FnMut(&Frame),
) -> Result<Vec<Diagnostic>> {
    let mut file = File { source: BufReader::new(source), position: 0, pending: Vec::new() };
    let at = |cause: String, remedy| Diagnostic::new(cause, remedy).at(&place_of(path));
    match file.read(&mut observe) {
        Ok(true) => Ok(Vec::new()),
        Ok(false) => {
            let cause = "the log is cut off in its last record, which is left out";
            Ok(vec![at(cause.into(), "Check that the recording is complete.")])
        }
        Err(Failure::Io(error)) => Err(cannot_read(path, &error).into()),
        Err(Failure::Damaged) => {
            let cause = format!("the record at byte {} is damaged", file.position);
            Err(at(cause, "Copy or export the log again.").into())
        }
    }
}

struct File {
    source: BufReader<Box<dyn Read>>,
    /// Where the current record starts.
    position: usize,
    /// Unpacked bytes that make no whole object yet.
    pending: Vec<u8>,
}

impl File {
    /// Whether the file was whole.
    fn read(&mut self, observe: &mut impl FnMut(&Frame)) -> Result<bool, Failure> {
        let start = take(&mut self.source, 8)?;
        let header = field(&start, 4, 4).and_then(checked_size).ok_or(Failure::Damaged)?;
        self.position = 8 + take(&mut self.source, header as u64 - 8)?.len();
        loop {
            let mut record = take(&mut self.source, BASE_HEADER as u64)?;
            // Writers differ in how they pad a record.
            let padding = record.iter().take_while(|&&byte| byte == 0).count();
            record.drain(..padding);
            record.extend(take(&mut self.source, padding as u64)?);
            self.position += padding;
            if record.len() < BASE_HEADER {
                let rest = record.iter().chain(&self.pending).all(|&byte| byte == 0);
                return Ok(rest && self.position >= header);
            }
            let size = object_size(&record)?;
            record.extend(take(&mut self.source, (size - BASE_HEADER) as u64)?);
            if field(&record, 12, 4) == Some(CONTAINER) {
                self.unpack(&record, record.len() == size)?;
                self.read_pending(observe)?;
            } else if record.len() == size {
                read_object(&record, observe)?;
            }
            if record.len() < size {
                return Ok(false);
            }
            self.position += size;
        }
    }

    fn unpack(&mut self, container: &[u8], is_whole: bool) -> Result<(), Failure> {
        let content = container.get(2 * BASE_HEADER..).unwrap_or_default();
        if field(container, BASE_HEADER, 2) == Some(0) {
            self.pending.extend(content);
            return Ok(());
        }
        match ZlibDecoder::new(content).take(LARGEST as u64).read_to_end(&mut self.pending) {
            Ok(bytes) if bytes < LARGEST => Ok(()),
            _ if is_whole => Err(Failure::Damaged),
            _ => Ok(()),
        }
    }

    fn read_pending(&mut self, observe: &mut impl FnMut(&Frame)) -> Result<(), Failure> {
        let mut rest = &self.pending[..];
        while rest.len() >= BASE_HEADER {
            // Padding need not be zeros.
            if let Some(padding @ 1..) = (0..8).find(|&at| rest[at..].starts_with(OBJECT)) {
                rest = &rest[padding..];
                continue;
            }
            let Some((object, after)) = rest.split_at_checked(object_size(rest)?) else { break };
            read_object(object, observe)?;
            rest = after;
        }
        self.pending.drain(..self.pending.len() - rest.len());
        Ok(())
    }
}

#[inline]
fn field(bytes: &[u8], at: usize, width: usize) -> Option<u64> {
    Some(bytes.get(at..at + width)?.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte)))
}

fn checked_size(size: u64) -> Option<usize> {
    Some(size as usize).filter(|size| (BASE_HEADER..LARGEST).contains(size))
}

fn object_size(object: &[u8]) -> Result<usize, Failure> {
    let size = field(object, 8, 4).and_then(checked_size);
    size.filter(|_| object.starts_with(OBJECT)).ok_or(Failure::Damaged)
}

/// The types of object that concern a CAN bus.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Classic,
    Fd,
    Fd64,
    Error,
    Error64,
}

fn read_object(object: &[u8], observe: &mut impl FnMut(&Frame)) -> Result<(), Failure> {
    let layout = match field(object, 12, 4) {
        Some(1 | 86) => Layout::Classic,
        Some(100) => Layout::Fd,
        Some(101) => Layout::Fd64,
        Some(2 | 73) => Layout::Error,
        Some(104) => Layout::Error64,
        _ => return Ok(()),
    };
    if !is_request(object, layout) {
        observe(&frame(object, layout, &mut [0; 5], &mut [0; 64]).ok_or(Failure::Damaged)?);
    }
    Ok(())
}

/// Whether its direction is neither Rx nor Tx but TxRq: the frame is logged again once it is sent.
fn is_request(object: &[u8], layout: Layout) -> bool {
    let at = match layout {
        Layout::Classic | Layout::Fd => 2,
        Layout::Fd64 => 34,
        Layout::Error | Layout::Error64 => return false,
    };
    let direction = field(object, 4, 2).and_then(|body| field(object, body as usize + at, 1));
    direction.is_some_and(|direction| direction & 0x0F == 2)
}

fn frame<'a>(
    object: &[u8],
    layout: Layout,
    channel: &'a mut [u8; 5],
    payload: &'a mut Payload,
) -> Option<Frame<'a>> {
    let unit = if field(object, 16, 4)? == 1 { 10_000 } else { 1 };
    let time = field(object, 24, 8)?.checked_mul(unit).filter(|&time| time < 1 << 63)?;
    let body = object.get(field(object, 4, 2)? as usize..)?;
    let number = |at, width| field(body, at, width).map(|number| number as u32);
    let mut unwritten = &mut channel[..];
    let width = if matches!(layout, Layout::Fd64 | Layout::Error64) { 1 } else { 2 };
    write!(unwritten, "{}", number(0, width)?).ok()?;
    let digits = 5 - unwritten.len();
    let frame = Frame { time: Some(time), channel: &channel[..digits], ..Frame::default() };
    let remote = |flags: u32| if flags & 0x80 == 0 { 0 } else { REMOTE_FLAG };
    let (flags, length, start) = match layout {
        Layout::Error | Layout::Error64 => return Some(Frame { kind: Kind::Error, ..frame }),
        Layout::Classic => (remote(number(2, 1)?), number(3, 1)?.min(8), 8),
        Layout::Fd => (remote(number(2, 1)?) | (number(13, 1)? * FD_FLAG), number(14, 1)?, 20),
        Layout::Fd64 => (number(12, 4)?, number(2, 1)?, 40),
    };
    let id = Id::as_marked(number(4, 4)? & Id::MOST_EXTENDED, number(4, 4)? >> 31 == 1)?;
    if flags & REMOTE_FLAG != 0 {
        return Some(Frame { id, kind: Kind::Remote, ..frame });
    }
    // A writer may leave out final zeros.
    let (data, stored) = (&mut payload[..length.min(64) as usize], body.get(start..)?);
    data.iter_mut().zip(stored).for_each(|(byte, stored)| *byte = *stored);
    let fd = Format::Fd { switched: flags & SWITCH_FLAG != 0 };
    let format = if flags & FD_FLAG == 0 { Format::Classic } else { fd };
    Some(Frame { id, format, data, ..frame })
}
