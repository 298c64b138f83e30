//! Vector's ASC format.

use super::cursor::{self, BAD_ID, BAD_LENGTH, BAD_TIME, Cursor, Payload, SECONDS, is, number};
use super::lines::{Format, Line};
use crate::can::trace::{Frame, Kind};
use crate::study::can::{Format as FrameFormat, Id};

/// The first words of the lines that hold no event.
const HEADINGS: [&str; 7] = ["date", "base", "internal", "no", "begin", "end", "start"];
/// Times count from here, because those before a trigger are negative.
const ORIGIN: u64 = 1 << 60;
const BAD_FRAME: &str = "the frame is incomplete or not readable";

/// The flags that end a `CANFD` line, and that BLF shares.
pub const REMOTE_FLAG: u32 = 0x10;
pub const FD_FLAG: u32 = 0x1000;
pub const SWITCH_FLAG: u32 = 0x2000;

pub struct Asc {
    base: u8,
    /// Whether each time counts from the event before.
    relative: bool,
    previous: u64,
}

impl Default for Asc {
    fn default() -> Self {
        Self { base: 16, relative: false, previous: ORIGIN }
    }
}

pub fn recognizes(line: &[u8]) -> bool {
    let mut cursor = Cursor(line);
    let (first, second) = (cursor.word(), cursor.word());
    is(first, "base") && (is(second, "hex") || is(second, "dec"))
        || is(second, "triggerblock")
        || matches!(Asc::default().read(line, &mut [0; 64]), Ok(Some(_)))
}

impl Format for Asc {
    const NAME: &'static str = "Vector ASC";

    fn read<'a>(&mut self, line: &'a [u8], payload: &'a mut Payload) -> Line<'a> {
        let mut cursor = Cursor(line);
        let first = cursor.word();
        let Some(time) = self.time(first) else { return self.heading(first, cursor) };
        self.previous = time;
        let frame = Frame { time: Some(time), channel: cursor.word(), ..Frame::default() };
        match frame.channel {
            [] => Err(BAD_FRAME),
            channel if number(channel, 10).is_some() => self.classic(frame, cursor, payload),
            channel if is(channel, "CANFD") => {
                self.fd(Frame { channel: cursor.word(), ..frame }, cursor, payload)
            }
            // Other buses, variables, status and statistics.
            _ => Ok(None),
        }
    }
}

impl Asc {
    fn time(&self, word: &[u8]) -> Option<u64> {
        let from = if self.relative { self.previous } else { ORIGIN };
        match word.strip_prefix(b"-") {
            Some(word) => from.checked_sub(cursor::time(word, SECONDS)?),
            None => Some(from + cursor::time(word, SECONDS)?).filter(|&time| time < 1 << 63),
        }
    }

    fn heading(&mut self, first: &[u8], mut cursor: Cursor) -> Line<'static> {
        if is(first, "base") {
            let [base, _, times] = [cursor.word(), cursor.word(), cursor.word()];
            (self.base, self.relative) =
                (if is(base, "dec") { 10 } else { 16 }, is(times, "relative"));
        }
        let known = first.starts_with(b"//") || HEADINGS.iter().any(|word| is(first, word));
        if known { Ok(None) } else { Err(BAD_TIME) }
    }

    /// `id Rx d dlc bytes`, `id Rx r` or `ErrorFrame`.
    fn classic<'a>(
        &self,
        mut frame: Frame<'a>,
        mut cursor: Cursor,
        payload: &'a mut Payload,
    ) -> Line<'a> {
        let (name, direction, kind) = (cursor.word(), cursor.word(), cursor.word());
        let id = id(name, self.base);
        if is(name, "ErrorFrame") {
            return Ok(Some(Frame { kind: Kind::Error, ..frame }));
        }
        if !is_direction(direction) {
            // A request to send is no frame yet.
            let other_event = is(direction, "TxRq") || id.is_none() && !name.is_empty();
            return if other_event { Ok(None) } else { Err(BAD_FRAME) };
        }
        if is(kind, "d") {
            let length = match number(cursor.word(), self.base).ok_or(BAD_LENGTH)? as usize {
                code @ ..16 => code.min(8),
                // Some writers put a CAN FD frame on such a line, with its length for the DLC.
                length => {
                    frame.format = FrameFormat::AssumedFd;
                    length
                }
            };
            frame.data = cursor.spaced_bytes(length, self.base, payload)?;
        } else if is(kind, "r") {
            frame.kind = Kind::Remote;
        } else {
            return Err(BAD_FRAME);
        }
        // A name such as `EEC1` reads as a hexadecimal number too.
        let numeric = id.filter(|_| name[0].is_ascii_digit());
        frame.id = numeric.or_else(|| trailing_id(cursor)).or(id).ok_or(BAD_ID)?;
        Ok(Some(frame))
    }

    /// `Rx id [name] brs esi dlc length bytes duration bits flags`, or `Rx ErrorFrame`. Some
    /// writers put the identifier first, and a `d` before the DLC.
    fn fd<'a>(
        &self,
        mut frame: Frame<'a>,
        mut cursor: Cursor,
        payload: &'a mut Payload,
    ) -> Line<'a> {
        let name = match [cursor.word(), cursor.word()] {
            [direction, name] | [name, direction] if is_direction(direction) => name,
            [[], _] => return Err(BAD_FRAME),
            _ => return Ok(None),
        };
        if is(name, "ErrorFrame") {
            return Ok(Some(Frame { kind: Kind::Error, ..frame }));
        }
        frame.id = id(name, self.base).ok_or(BAD_ID)?;
        if !matches!(cursor.peek(), b"0" | b"1") {
            cursor.word();
        }
        let [switch, _, mut code] = [cursor.word(), cursor.word(), cursor.word()];
        // A `d` that is the DLC itself is followed by its length, 32.
        if is(code, "d") && cursor.peek() != b"32" {
            code = cursor.word();
        }
        let length = number(cursor.word(), 10).ok_or(BAD_LENGTH)? as usize;
        frame.data = cursor.spaced_bytes(length, self.base, payload)?;
        let flags = number([cursor.word(), cursor.word(), cursor.word()][2], 16).unwrap_or(FD_FLAG);
        if flags & REMOTE_FLAG != 0 || length == 0 && code != b"0" {
            frame.kind = Kind::Remote;
        } else if flags & FD_FLAG != 0 || switch == b"1" || length > 8 {
            frame.format = FrameFormat::Fd { switched: switch == b"1" };
        }
        Ok(Some(frame))
    }
}

fn is_direction(word: &[u8]) -> bool {
    is(word, "Rx") || is(word, "Tx")
}

fn id(word: &[u8], base: u8) -> Option<Id> {
    match word {
        [digits @ .., b'x' | b'X'] => Id::as_marked(number(digits, base)?, true),
        digits => Id::as_marked(number(digits, base)?, false),
    }
}

/// Where a name stands for the identifier, `ID = 341` ends the line.
fn trailing_id(cursor: Cursor) -> Option<Id> {
    let at = memchr::memrchr(b'=', cursor.0)?;
    let is_id = cursor.0[..at].trim_ascii_end().ends_with(b"ID");
    id(Cursor(&cursor.0[at + 1..]).word(), 10).filter(|_| is_id)
}
