//! A quick way through plain JSON, in which programs write the largest studies.
//!
//! It gives up at anything else, mistakes included, and leaves that to the YAML parser.

use super::tree::{Builder, Value};
use std::borrow::Cow;

/// Whether all of `text` was JSON, and is now in `builder`.
pub fn feed(text: &str, builder: &mut Builder) -> bool {
    let mut reader = Reader { text, at: 0, line: 1, builder };
    reader.peek() == Some(b'{') && reader.value().is_some() && reader.peek().is_none()
}

struct Reader<'a, 'b> {
    text: &'a str,
    at: usize,
    line: usize,
    builder: &'a mut Builder<'b>,
}

impl<'a> Reader<'a, '_> {
    /// The next byte that is not white space.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\t' | b'\r' => {}
                b'\n' => self.line += 1,
                byte => return Some(byte),
            }
            self.at += 1;
        }
    }

    fn skip(&mut self, byte: u8) -> Option<()> {
        (self.peek()? == byte).then(|| self.at += 1)
    }

    /// The builder's limit on nesting bounds the recursion.
    fn value(&mut self) -> Option<()> {
        let text = match self.peek()? {
            b'{' => return self.collection(true),
            b'[' => return self.collection(false),
            b'"' => self.string()?,
            _ => match self.word()? {
                "null" => return self.builder.scalar(self.line, Value::Null, 0).ok(),
                word => word.into(),
            },
        };
        self.builder.scalar(self.line, Value::Text(text.trim().into()), 0).ok()
    }

    fn collection(&mut self, is_map: bool) -> Option<()> {
        let end = if is_map { b'}' } else { b']' };
        self.builder.start(self.line, 0, is_map).ok()?;
        self.at += 1;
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

#[cfg(test)]
mod tests {
    use super::super::tree;
    use super::*;
    use crate::diagnostic::Place;

    #[test]
    fn both_parsers_give_the_same_tree() {
        let place = Place::default();
        let odd = "\r\n{\"a\": [[], {}, null, \"null\", -1.5e+3, true],\n\"\\u00e4\\\"\\ud83d\\ude97\": \" x \", \"a\": 1}";
        for text in [include_str!("../../../tests/data/version-1/small.json"), odd] {
            assert!(feed(text, &mut Builder::new(&place)));
            let [quick, general] =
                [text, &format!("{text} # YAML")].map(|t| tree::parse(t, &place));
            assert_eq!(format!("{:?}", quick.unwrap()), format!("{:?}", general.unwrap()));
        }
    }

    #[test]
    fn anything_else_is_left_to_yaml() {
        for text in [
            "{a: 1}",
            "{\"a\": 1 h}",
            "{\"a\": 1,5}",
            "{\"a\": }",
            "{\"a\": \"b\nc\"}",
            "{} {}",
            "{\"a\": [",
        ] {
            assert!(!feed(text, &mut Builder::new(&Place::default())), "{text}");
        }
    }
}
