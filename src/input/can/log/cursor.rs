//! Reads the words and numbers of a log's line without copying them.

/// Room for the data of one frame.
pub type Payload = [u8; 64];

pub const BAD_TIME: &str = "the time is not readable";
pub const BAD_ID: &str = "the identifier is not readable";
pub const BAD_LENGTH: &str = "the length is missing or impossible";
pub const BAD_DATA: &str = "the data bytes are incomplete or not readable";

/// The decimal places from a second, and from a millisecond, to a nanosecond.
pub const SECONDS: usize = 9;
pub const MILLISECONDS: usize = 6;

/// Each byte's value as a hexadecimal digit, or 255.
const DIGITS: [u8; 256] = {
    let (mut digits, mut digit) = ([u8::MAX; 256], 0);
    while digit < 16 {
        digits[b"0123456789abcdef"[digit] as usize] = digit as u8;
        digits[b"0123456789ABCDEF"[digit] as usize] = digit as u8;
        digit += 1;
    }
    digits
};
const POWERS: [u64; 10] =
    [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000];

/// What is left of a line.
#[derive(Debug, Clone, Copy)]
pub struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    #[inline]
    pub fn skip_blanks(&mut self) {
        while let [b' ' | b'\t', rest @ ..] = self.0 {
            self.0 = rest;
        }
    }

    /// Takes `byte` if it comes next.
    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let next = self.0.first() == Some(&byte);
        self.0 = &self.0[usize::from(next)..];
        next
    }

    /// The next run of characters that are not blank; empty at the end of the line.
    #[inline]
    pub fn word(&mut self) -> &'a [u8] {
        self.skip_blanks();
        let end = self.0.iter().position(|&byte| byte <= b' ' && matches!(byte, b' ' | b'\t'));
        let (word, rest) = self.0.split_at(end.unwrap_or(self.0.len()));
        self.0 = rest;
        word
    }

    pub fn peek(mut self) -> &'a [u8] {
        self.word()
    }

    /// The value of up to `most` digits, and how many there were.
    #[inline]
    pub fn digits(&mut self, base: u8, most: usize) -> (u64, usize) {
        let (mut value, mut count) = (0, 0);
        for &byte in &self.0[..most.min(self.0.len())] {
            let digit = DIGITS[usize::from(byte)];
            if digit >= base {
                break;
            }
            value = value * u64::from(base) + u64::from(digit);
            count += 1;
        }
        self.0 = &self.0[count..];
        (value, count)
    }

    /// A decimal number times 10^`places`, below 2⁶³.
    #[inline]
    pub fn time(&mut self, places: usize) -> Option<u64> {
        let (whole, count) = self.digits(10, 18);
        let mut fraction = 0;
        if self.eat(b'.') || self.eat(b',') {
            let (digits, count) = self.digits(10, places);
            fraction = digits * POWERS[places - count];
            self.digits(10, 18);
        }
        let time = whole.checked_mul(POWERS[places])?.checked_add(fraction)?;
        (count > 0 && time < 1 << 63).then_some(time)
    }

    /// Pairs of hexadecimal digits, with or without dots between them.
    #[inline]
    pub fn packed_bytes<'p>(&mut self, payload: &'p mut Payload) -> &'p [u8] {
        let mut length = 0;
        while length < payload.len()
            && let [high, low, rest @ ..] = self.0
        {
            let (high, low) = (DIGITS[usize::from(*high)], DIGITS[usize::from(*low)]);
            if high | low < 16 {
                payload[length] = high << 4 | low;
                (self.0, length) = (rest, length + 1);
            } else if !self.eat(b'.') {
                break;
            }
        }
        &payload[..length]
    }

    /// `length` bytes, each a word of its own.
    #[inline]
    pub fn spaced_bytes<'p>(
        &mut self,
        length: usize,
        base: u8,
        payload: &'p mut Payload,
    ) -> Result<&'p [u8], &'static str> {
        let data = payload.get_mut(..length).ok_or(BAD_LENGTH)?;
        for byte in data.iter_mut() {
            self.skip_blanks();
            let (value, count) = self.digits(base, 3);
            let whole = count > 0 && matches!(self.0, [] | [b' ' | b'\t', ..]);
            *byte = u8::try_from(value).ok().filter(|_| whole).ok_or(BAD_DATA)?;
        }
        Ok(data)
    }
}

/// A word that is a number and nothing else.
#[inline]
pub fn number(word: &[u8], base: u8) -> Option<u32> {
    let mut cursor = Cursor(word);
    let (value, count) = cursor.digits(base, 12);
    u32::try_from(value).ok().filter(|_| count > 0 && cursor.0.is_empty())
}

/// A word that is a time and nothing else; see [`Cursor::time`].
#[inline]
pub fn time(word: &[u8], places: usize) -> Option<u64> {
    let mut cursor = Cursor(word);
    cursor.time(places).filter(|_| cursor.0.is_empty())
}

/// Whether a word is `expected`, in any letter case.
#[inline]
pub fn is(word: &[u8], expected: &str) -> bool {
    word.eq_ignore_ascii_case(expected.as_bytes())
}
