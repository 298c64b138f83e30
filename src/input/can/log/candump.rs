//! The two formats of candump: `(1.5) can0 321#0A0B` in a file, `can0 321 [2] 0A 0B` on screen.

use super::cursor::{self, BAD_DATA, BAD_ID, BAD_LENGTH, BAD_TIME, Cursor, SECONDS};
use super::lines::{Format, Line, Payload};
use crate::can::trace::{Frame, Kind};
use crate::study::can::{Format as FrameFormat, Id};

/// The bit of an identifier that marks an error report.
const ERROR_REPORT: u64 = 0x2000_0000;

pub struct Candump;

pub fn recognizes(line: &[u8]) -> bool {
    matches!(line, [b'(', b'0'..=b'9', ..])
        || matches!(Candump.read(line, &mut [0; 64]), Ok(Some(_)))
}

impl Format for Candump {
    const NAME: &'static str = "candump";
    const HIDES_CUTS: bool = true;

    #[inline]
    fn read<'a>(&mut self, line: &'a [u8], payload: &'a mut Payload) -> Line<'a> {
        let mut cursor = Cursor(line);
        cursor.skip_blanks();
        let timed = cursor.eat(b'(');
        let read = frame(cursor, timed, payload);
        // Remarks, and the explanations that `candump -e` indents below an error report.
        let is_remark = || {
            let starts = [&b"#"[..], b"//", b"DROPCOUNT"];
            !timed && (line.starts_with(b"\t") || starts.iter().any(|s| cursor.0.starts_with(s)))
        };
        if !timed && cursor.0.starts_with(b"#") || read.is_err() && is_remark() {
            return Ok(None);
        }
        read.map(Some)
    }
}

#[inline]
fn frame<'a>(
    mut cursor: Cursor<'a>,
    timed: bool,
    payload: &'a mut Payload,
) -> Result<Frame<'a>, &'static str> {
    let time = if timed { Some(time(&mut cursor).ok_or(BAD_TIME)?) } else { None };
    let channel = cursor.word();
    cursor.skip_blanks();
    // `candump -x` adds the direction, then `B` or `-` for the rate switch, then the error state.
    let mut switched = true;
    if let [b'R' | b'T', b'X', ..] = cursor.0 {
        switched = [cursor.word(), cursor.word(), cursor.word()][1] == b"B";
        cursor.skip_blanks();
    }
    let (number, digits) = cursor.digits(16, 8);
    let id = Id::new((number & !ERROR_REPORT) as u32, digits > 3).filter(|_| digits > 0);
    let mut frame = Frame { time, channel, id: id.ok_or(BAD_ID)?, ..Frame::default() };
    if cursor.eat(b'#') {
        read_packed(cursor, &mut frame, payload)?;
    } else {
        read_spaced(cursor, &mut frame, switched, payload)?;
    }
    if number & ERROR_REPORT != 0 {
        frame.kind = Kind::Error;
    }
    Ok(frame)
}

/// Seconds or a date with a time of day, and the closing bracket.
#[inline]
fn time(cursor: &mut Cursor) -> Option<u64> {
    let mut time = cursor.time(SECONDS)?;
    if cursor.eat(b'-') {
        time = dated(time / 1_000_000_000, cursor)?;
    }
    cursor.eat(b')').then_some(time)
}

/// The rest of `2025-03-03 09:00:00.5`, counted from a day in 1967.
fn dated(year: u64, cursor: &mut Cursor) -> Option<u64> {
    let mut field = |end| Some(cursor.digits(10, 2).0).filter(|_| cursor.eat(end));
    let (month, day, hour, minute) = (field(b'-')?, field(b' ')?, field(b':')?, field(b':')?);
    let year = Some(year).filter(|year| (1969..2200).contains(year))?;
    // With March as the first month, the leap day comes last.
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    let days = 365 * (year - 1968) + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5;
    let seconds = cursor.time(SECONDS).filter(|&seconds| seconds < 100_000_000_000)?;
    Some((((days + day) * 24 + hour) * 60 + minute) * 60_000_000_000 + seconds)
}

#[inline]
fn read_packed<'a>(
    mut cursor: Cursor,
    frame: &mut Frame<'a>,
    payload: &'a mut Payload,
) -> Result<(), &'static str> {
    if cursor.eat(b'#') {
        let (flags, 1) = cursor.digits(16, 1) else { return Err(BAD_DATA) };
        frame.format = FrameFormat::Fd { switched: flags & 1 == 1 };
    }
    if cursor.eat(b'R') || cursor.eat(b'r') {
        frame.kind = Kind::Remote;
        cursor.digits(16, 1);
    } else {
        frame.data = cursor.packed_bytes(payload);
    }
    if cursor.eat(b'_') {
        cursor.digits(16, 1);
    }
    match cursor.0 {
        _ if frame.data.len() > 8 && frame.format == FrameFormat::Classic => Err(BAD_LENGTH),
        [] => Ok(()),
        [b' ' | b'\t', rest @ ..] if matches!(rest.trim_ascii(), b"R" | b"T" | b"r" | b"t") => {
            Ok(())
        }
        _ => Err(BAD_DATA),
    }
}

fn read_spaced<'a>(
    mut cursor: Cursor,
    frame: &mut Frame<'a>,
    switched: bool,
    payload: &'a mut Payload,
) -> Result<(), &'static str> {
    let length = match cursor.word() {
        [b'[', digits @ .., b']'] => {
            if digits.len() > 1 {
                frame.format = FrameFormat::Fd { switched };
            }
            cursor::number(digits, 10)
        }
        [b'{', code @ .., b'}'] => cursor::number(code, 16).map(|code| code.min(8)),
        [] => None,
        _ => return Err(BAD_ID),
    };
    let length = length.ok_or(BAD_LENGTH)? as usize;
    if cursor.peek() == b"remote" {
        frame.kind = Kind::Remote;
    } else {
        frame.data = cursor.spaced_bytes(length, 16, payload)?;
    }
    Ok(())
}
