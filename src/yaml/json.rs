//! A quick way through plain JSON, in which programs write the largest studies.
//!
//! It gives up at anything else, mistakes included, and leaves that to the YAML parser.

use super::builder::Builder;
use super::tree::{Extent, Value};
use std::borrow::Cow;

/// Whether all of `text` was JSON, and is now in `builder`.
pub fn feed(text: &str, builder: &mut Builder) -> bool {
    let mut reader = Reader { text, at: 0, line: 1, counted: (0, 1), builder };
    reader.peek() == Some(b'{') && reader.value().is_some() && reader.peek().is_none()
}

struct Reader<'a, 'b> {
    text: &'a str,
    at: usize,
    line: usize,
    /// A byte of this line, no later than `at`, and its column.
    counted: (usize, usize),
    builder: &'a mut Builder<'b>,
}

impl<'a> Reader<'a, '_> {
    /// The next byte that is not white space.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\t' | b'\r' => {}
                b'\n' => (self.line, self.counted) = (self.line + 1, (self.at + 1, 1)),
                byte => return Some(byte),
            }
            self.at += 1;
        }
    }

    fn skip(&mut self, byte: u8) -> Option<()> {
        (self.peek()? == byte).then(|| self.at += 1)
    }

    /// From `start` up to `at`. Each character is counted once, however long the line.
    fn extent(&mut self, start: usize) -> Extent {
        let (byte, column) = self.counted;
        self.counted = (start, column + self.text[byte..start].chars().count());
        Extent::new(self.line, self.counted.1, start, self.at)
    }

    /// The builder's limit on nesting bounds the recursion.
    fn value(&mut self) -> Option<()> {
        let (first, start) = (self.peek()?, self.at);
        let value = match first {
            b'{' => return self.collection(true),
            b'[' => return self.collection(false),
            b'"' => Value::Text(self.string()?.trim().into()),
            _ => match self.word()? {
                "null" => Value::Null,
                word => Value::Text(word.into()),
            },
        };
        let extent = self.extent(start);
        self.builder.scalar(extent, value, 0).ok()
    }

    fn collection(&mut self, is_map: bool) -> Option<()> {
        let end = if is_map { b'}' } else { b']' };
        self.at += 1;
        let bracket = self.extent(self.at - 1);
        self.builder.start(bracket, 0, is_map).ok()?;
        while self.skip(end).is_none() {
            if is_map {
                (self.peek()? == b'"').then(|| self.value())??;
                self.skip(b':')?;
            }
            self.value()?;
            if self.peek()? != end {
                self.skip(b',')?;
            }
        }
        self.builder.end().ok()
    }

    fn string(&mut self) -> Option<Cow<'a, str>> {
        let rest = &self.text[self.at..];
        let end =
            1 + rest.bytes().skip(1).position(|byte| matches!(byte, b'"' | b'\\' | ..b' '))?;
        if rest.as_bytes()[end] == b'"' {
            self.at += end + 1;
            return Some(rest[1..end].into());
        }
        let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
        let unescaped = strings.next()?.ok()?;
        self.at += strings.byte_offset();
        Some(unescaped.into())
    }

    /// A number, `true`, `false` or `null`.
    fn word(&mut self) -> Option<&'a str> {
        let rest = &self.text[self.at..];
        let end = rest
            .bytes()
            .position(|byte| !byte.is_ascii_alphanumeric() && !b"+-.".contains(&byte))?;
        self.at += end;
        Some(&rest[..end]).filter(|word| word.ends_with(char::is_alphanumeric))
    }
}
