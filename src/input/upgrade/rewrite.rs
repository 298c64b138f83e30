//! Writing values into a YAML or JSON text. All else stays as it is, byte for byte.

use super::targets::Targets;
use crate::input::resolved::{scalar, tidy};
use crate::yaml::layout::{Piece, PieceId, Shape};
use serde_json::{Map, Value};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

/// How each comment starts.
const MARK: &str = "# bywire upgrade:";
const TAKEN: &str = "taken by an earlier release";

/// The new text.
pub fn rewritten(text: &str, pieces: &[Piece], targets: &Targets) -> String {
    let mut writer = Writer {
        text,
        pieces,
        is_json: serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok(),
        line_end: if text.contains("\r\n") { "\r\n" } else { "\n" },
        splices: Vec::new(),
        remarks: BTreeMap::new(),
    };
    for (&value, new) in &targets.replacements {
        writer.replace(targets.keys[&value], value, new);
    }
    for (&map, keys) in &targets.additions {
        match pieces[map].shape {
            Shape::BlockMap => writer.add_lines(map, keys),
            _ => writer.add_in_line(map, keys),
        }
    }
    writer.finish()
}

/// A value on one line, as YAML.
pub fn flow(value: &Value) -> String {
    match value {
        Value::Object(keys) => format!("{{{}}}", Vec::from_iter(keys.iter().map(pair)).join(", ")),
        Value::String(quantity) => quantity.clone(),
        other => tidy(other.clone()).to_string(),
    }
}

fn pair((key, value): (&String, &Value)) -> String {
    format!("{}: {}", scalar(key), flow(value))
}

/// New text in place of some bytes. Of several in one place, the one in the deepest mapping is first.
struct Splice {
    bytes: Range<usize>,
    depth: usize,
    text: String,
}

struct Writer<'a> {
    text: &'a str,
    pieces: &'a [Piece],
    /// JSON has no comments.
    is_json: bool,
    line_end: &'static str,
    splices: Vec<Splice>,
    /// What was written within a line, by where that line ends.
    remarks: BTreeMap<usize, Vec<String>>,
}

impl Writer<'_> {
    fn replace(&mut self, key: PieceId, value: PieceId, new: &Value) {
        let bytes = self.pieces[key].end..self.pieces[value].end;
        let old = self.text[bytes.clone()].trim_start().trim_start_matches(':');
        let old = Vec::from_iter(old.split_whitespace()).join(" ");
        self.remark(bytes.end, format!("`{old}` is now {}", flow(new)));
        let new = if self.is_json { new.to_string() } else { flow(new) };
        self.splices.push(Splice { bytes, depth: 0, text: format!(": {new}") });
    }

    /// Adds a line for each key, after the mapping's last.
    fn add_lines(&mut self, map: PieceId, keys: &Map<String, Value>) {
        let indent = self.column(self.pieces[self.pieces[map].children[0]].mark.start);
        let start = format!("{}{}", self.line_end, " ".repeat(indent));
        let mut text = String::new();
        for (key, value) in keys {
            match value.as_object().filter(|inner| inner.values().all(Value::is_object)) {
                Some(inner) => {
                    text += &format!("{start}{}:  {MARK} {TAKEN}", scalar(key));
                    text.extend(inner.iter().map(|entry| format!("{start}  {}", pair(entry))));
                }
                None => text += &format!("{start}{}  {MARK} {TAKEN}", pair((key, value))),
            }
        }
        let end = self.end_of_line(self.pieces[map].end);
        self.splices.push(Splice { bytes: end..end, depth: indent, text });
    }

    /// Adds the keys within braces, which an alias and a bare pair get first.
    fn add_in_line(&mut self, map: PieceId, keys: &Map<String, Value>) {
        let piece = &self.pieces[map];
        let start = piece.mark.start;
        let last = piece.children.iter().map(|&child| self.pieces[child].end).max();
        let (opening, end, closing) = match piece.shape {
            Shape::Alias(_) => ("{<<: ", piece.end, "}"),
            Shape::Pair => ("{", piece.end, "}"),
            _ => ("", last.unwrap_or(start + 1), ""),
        };
        let first = piece.children.first().map_or(start, |&key| self.pieces[key].mark.start);
        let between = match self.is_json && self.text[start..first].contains('\n') {
            true => format!(",{}{}", self.line_end, " ".repeat(self.column(first))),
            false => ", ".into(),
        };
        let entry = |(key, value): (&String, &Value)| match self.is_json {
            true => format!("{}: {}", Value::from(key.as_str()), tidy(value.clone())),
            false => pair((key, value)),
        };
        let entries = Vec::from_iter(keys.iter().map(entry)).join(&between);
        let is_empty = piece.shape == Shape::FlowMap && last.is_none();
        let text = format!("{}{entries}{closing}", if is_empty { "" } else { &between });
        self.splices.push(Splice { bytes: start..start, depth: 0, text: opening.into() });
        self.splices.push(Splice { bytes: end..end, depth: self.text.len() + start, text });
        for key in keys.keys() {
            self.remark(end, scalar(key));
        }
    }

    fn remark(&mut self, after: usize, what: String) {
        if !self.is_json {
            let remarks = self.remarks.entry(self.end_of_line(after)).or_default();
            if !remarks.contains(&what) {
                remarks.push(what);
            }
        }
    }

    fn column(&self, at: usize) -> usize {
        self.text[..at].chars().rev().take_while(|&character| character != '\n').count()
    }

    /// The next place where a line ends, other than within a text that goes on.
    fn end_of_line(&self, after: usize) -> usize {
        let end =
            self.text[after..].find(['\r', '\n']).map_or(self.text.len(), |length| after + length);
        let before = &self.pieces[..self.pieces.partition_point(|piece| piece.mark.start < end)];
        match before.last() {
            Some(last @ Piece { shape: Shape::Scalar(_), .. }) if last.end > end => {
                self.end_of_line(last.end)
            }
            _ => end,
        }
    }

    fn finish(mut self) -> String {
        for (end, remarks) in std::mem::take(&mut self.remarks) {
            let text = format!("  {MARK} {}, {TAKEN}", remarks.join(", "));
            self.splices.push(Splice { bytes: end..end, depth: self.text.len() - 1, text });
        }
        self.splices.sort_by_key(|splice| (splice.bytes.start, Reverse(splice.depth)));
        let (mut new, mut copied) = (String::new(), 0);
        for Splice { bytes, text, .. } in self.splices {
            // What lies within a value that has been replaced is gone with it.
            if bytes.start >= copied {
                new += &self.text[copied..bytes.start];
                new += &text;
                copied = bytes.end;
            }
        }
        new + &self.text[copied..]
    }
}
