//! The two formats of candump: `(1.5) can0 321#0A0B` in a file, `can0 321 [2] 0A 0B` on screen.

use super::cursor::{self, BAD_DATA, BAD_ID, BAD_LENGTH, BAD_TIME, Cursor, Payload, SECONDS};
use super::lines::{Format, Line};
use crate::can::trace::{Frame, Kind};
use crate::diagnostic::Diagnostic;
use crate::study::can::{Format as FrameFormat, Id};

/// The bit of an identifier that marks an error report.
const ERROR_REPORT: u64 = 0x2000_0000;

#[derive(Default)]
pub struct Candump {
    /// The time so far, if each line gives that since the line before, as under `candump -td`.
    elapsed: Option<u64>,
}

impl Candump {
    /// The reader for a log that begins with `start`.
    pub fn of(start: &[u8]) -> Self {
        Self { elapsed: has_delta_times(start).then_some(0) }
    }
}

/// `-td` and `-tz` both begin at `(000.`, and nothing marks which is which. But times from an origin
/// rise, even where they are coarse or a little out of order, while gaps keep to the same range.
fn has_delta_times(start: &[u8]) -> bool {
    let lines = start.split(|&byte| byte == b'\n' || byte == b'\r');
    let mut stamps = lines.filter_map(|line| line.trim_ascii().strip_prefix(b"(")).peekable();
    let short = stamps.peek().is_some_and(|stamp| stamp.starts_with(b"000."));
    let times: Vec<u64> = stamps.filter_map(|stamp| time(&mut Cursor(stamp))).collect();
    if times.len() < 4 || !(short || times[0] == 0) {
        return false;
    }
    let (earlier, later) = times.split_at(times.len() / 2);
    let highest = earlier.iter().copied().max().unwrap_or(0);
    let no_higher = later.iter().filter(|&&time| time <= highest).count();
    let no_rises = times.windows(2).filter(|pair| pair[1] <= pair[0]).count();
    highest > 0 && 2 * no_higher > later.len() && 10 * no_rises >= times.len()
}

/// `DROPCOUNT: dropped 10 CAN frames on 'can0' socket (total drops 10)`
fn dropped(mut cursor: Cursor<'_>) -> Option<Frame<'_>> {
    let [_, _, count, _, _, _, channel] = std::array::from_fn(|_| cursor.word());
    let channel = channel.strip_prefix(b"'")?.strip_suffix(b"'")?;
    Some(Frame { channel, kind: Kind::Dropped(cursor::number(count, 10)?), ..Frame::default() })
}

pub fn recognizes(line: &[u8]) -> bool {
    matches!(line, [b'(', b'0'..=b'9', ..])
        || matches!(Candump::default().read(line, &mut [0; 64]), Ok(Some(_)))
}

impl Format for Candump {
    const NAME: &'static str = "candump";
    const HIDES_CUTS: bool = true;

    #[inline]
    fn read<'a>(&mut self, line: &'a [u8], payload: &'a mut Payload) -> Line<'a> {
        let mut cursor = Cursor(line);
        cursor.skip_blanks();
        let timed = cursor.eat(b'(');
        if !timed && cursor.0.starts_with(b"DROPCOUNT") {
            return dropped(cursor).map(Some).ok_or("the count of dropped frames is not readable");
        }
        let mut read = frame(cursor, timed, payload);
        if let (Some(elapsed), Ok(Frame { time: Some(time), .. })) = (&mut self.elapsed, &mut read)
        {
            *elapsed = Some(*elapsed + *time).filter(|&sum| sum < 1 << 63).ok_or(BAD_TIME)?;
            *time = *elapsed;
        }
        // Remarks, and the explanations that `candump -e` indents below an error report.
        let is_remark = || {
            let starts = [&b"#"[..], b"//"];
            !timed && (line.starts_with(b"\t") || starts.iter().any(|s| cursor.0.starts_with(s)))
        };
        if !timed && cursor.0.starts_with(b"#") || read.is_err() && is_remark() {
            return Ok(None);
        }
        read.map(Some)
    }

    fn caveat(&self) -> Option<Diagnostic> {
        let cause =
            "the times do not rise, so they are added up as the gaps that `candump -td` writes";
        self.elapsed.map(|_| Diagnostic::new(cause, "To leave no doubt, record with `candump -L`."))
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
