//! Builds the tree from the parser's events, with aliases shared and merge keys applied.

use super::file::{File, MOST_ERRORS};
use super::syntax;
use super::tree::{Entry, Extent, MOST_DEPTH, Mark, Tree, Value};
use crate::diagnostic::Diagnostic;
use crate::units::decimal::quoted;
use rustc_hash::FxHashMap;
use serde_saphyr::granit_parser::{Event, ScalarStyle, Span};
use std::collections::HashMap;

/// The most values in a file, with every alias written out.
pub const MOST_VALUES: usize = 3_000_000;
/// Text of this length counts as one more value, so that aliases cannot multiply it without bound.
const BYTES_PER_VALUE: usize = 32;

/// A list or a mapping that has not ended yet.
struct Open {
    at: Extent,
    anchor: usize,
    is_map: bool,
    /// Keys and values alternate in a mapping.
    children: Vec<Tree>,
    values_before: usize,
    height: usize,
}

struct Anchored {
    tree: Tree,
    values: usize,
    height: usize,
}

pub struct Builder<'a> {
    file: &'a File,
    open: Vec<Open>,
    anchors: FxHashMap<usize, Anchored>,
    values: usize,
    root: Option<Tree>,
    errors: Vec<Diagnostic>,
}

impl<'a> Builder<'a> {
    pub fn new(file: &'a File) -> Self {
        let (open, anchors, errors) = Default::default();
        Self { file, open, anchors, values: 0, root: None, errors }
    }

    /// The tree. The errors after which reading can go on are recorded in the file.
    pub fn finish(self) -> Result<Tree, Diagnostic> {
        self.file.findings.borrow_mut().errors.extend(self.errors);
        let empty = || Diagnostic::new("the file is empty", "Check that it is the right file.");
        self.root.ok_or_else(|| empty().at(&self.file.place))
    }

    pub fn take(&mut self, event: Event, span: &Span) -> Result<(), Diagnostic> {
        let bytes = span.byte_range().unwrap_or_default();
        let at = Extent::new(span.start.line(), span.start.col() + 1, bytes.start, bytes.end);
        self.event(event, at).map_err(|error| error.at(&self.file.place_of(&Mark::Written(at))))
    }

    fn event(&mut self, event: Event, at: Extent) -> Result<(), Diagnostic> {
        match event {
            Event::Scalar { tag: Some(tag), .. } if !tag.is_yaml_core_schema() => {
                let cause = format!("the tag {} is not known", quoted(&tag.original()));
                Err(Diagnostic::new(cause, "Remove it, or put the whole value in quotes."))
            }
            Event::Scalar { value, style, anchor_id, .. } => {
                let plain = matches!(style, ScalarStyle::Plain { .. });
                let value = match &*value {
                    _ if plain && (value.is_empty() || at.start == at.end) => Value::Empty,
                    "~" | "null" if plain => Value::Null,
                    text => Value::Text(text.trim().into()),
                };
                self.scalar(at, value, anchor_id)
            }
            Event::Alias { anchor_id, .. } => {
                let Some(Anchored { tree, values, height }) = self.anchors.get(&anchor_id) else {
                    let remedy = "Move the alias out of the value that its anchor marks.";
                    return Err(Diagnostic::new("an alias includes itself", remedy));
                };
                let tree = Tree { mark: Mark::Written(at), value: tree.value.clone() };
                let copy = Anchored { tree, values: *values, height: *height };
                self.count(copy.values, copy.height)?;
                self.add(copy, 0)
            }
            Event::SequenceStart { anchor_id, .. } => self.start(at, anchor_id, false),
            Event::MappingStart { anchor_id, .. } => self.start(at, anchor_id, true),
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => self.end(),
            _ => Ok(()),
        }
    }

    fn count(&mut self, values: usize, height: usize) -> Result<(), Diagnostic> {
        self.values += values;
        if self.values > MOST_VALUES {
            let cause =
                format!("with its aliases written out, the file has over {MOST_VALUES} values");
            return Err(Diagnostic::new(
                cause,
                "Use fewer aliases within aliases, or fewer values.",
            ));
        }
        if self.open.len() + height > MOST_DEPTH {
            return Err(syntax::too_deep());
        }
        Ok(())
    }

    pub fn scalar(&mut self, at: Extent, value: Value, anchor: usize) -> Result<(), Diagnostic> {
        let values =
            1 + if let Value::Text(text) = &value { text.len() / BYTES_PER_VALUE } else { 0 };
        self.count(values, 0)?;
        self.add(
            Anchored { tree: Tree { mark: Mark::Written(at), value }, values, height: 0 },
            anchor,
        )
    }

    pub fn start(&mut self, at: Extent, anchor: usize, is_map: bool) -> Result<(), Diagnostic> {
        let values_before = self.values;
        self.count(1, 1)?;
        self.open.push(Open { at, anchor, is_map, children: Vec::new(), values_before, height: 1 });
        Ok(())
    }

    pub fn end(&mut self) -> Result<(), Diagnostic> {
        let Some(open) = self.open.pop() else { return Ok(()) };
        let value = match open.is_map {
            true => Value::Map(self.mapping(open.children).into()),
            false => Value::List(open.children.into()),
        };
        let (tree, values) =
            (Tree { mark: Mark::Written(open.at), value }, self.values - open.values_before);
        self.add(Anchored { tree, values, height: open.height }, open.anchor)
    }

    fn add(&mut self, node: Anchored, anchor: usize) -> Result<(), Diagnostic> {
        if anchor != 0 {
            self.anchors.insert(anchor, Anchored { tree: node.tree.clone(), ..node });
        }
        match self.open.last_mut() {
            Some(parent) => {
                parent.height = parent.height.max(node.height + 1);
                parent.children.push(node.tree);
            }
            None if matches!(node.tree.value, Value::Empty) => {}
            None if self.root.is_none() => self.root = Some(node.tree),
            None => {
                let cause = "the file holds more than one document";
                return Err(Diagnostic::new(cause, "Remove the `---` between them."));
            }
        }
        Ok(())
    }

    fn mapping(&mut self, children: Vec<Tree>) -> Vec<Entry> {
        let mut entries: Vec<Entry> = Vec::with_capacity(children.len() / 2);
        let mut merged = Vec::new();
        let mut children = children.into_iter();
        while let (Some(Tree { mark, value: key }), Some(value)) =
            (children.next(), children.next())
        {
            match key {
                Value::Text(key) if &*key == "<<" => self.merge(&value, &mut merged),
                Value::Text(key) if rejoin(entries.last_mut(), &key, &mark, &value) => {}
                Value::Text(key) => entries.push(Entry { key, mark, value }),
                Value::Null => entries.push(Entry { key: "null".into(), mark, value }),
                _ => self.error(&mark, "this key is not a name", "Write `name: value`."),
            }
        }
        let id = entries.len();
        entries.append(&mut merged);
        self.without_repeats(entries, id)
    }

    fn merge(&mut self, source: &Tree, merged: &mut Vec<Entry>) {
        match &source.value {
            Value::Map(entries) => merged.extend(entries.iter().cloned()),
            Value::List(sources) => sources.iter().for_each(|source| self.merge(source, merged)),
            _ => self.error(&source.mark, "`<<` needs a mapping to merge", "Write `<<: *anchor`."),
        }
    }

    /// Keeps the first of equal keys. A repeat among the first `own` entries is an error.
    fn without_repeats(&mut self, mut entries: Vec<Entry>, id: usize) -> Vec<Entry> {
        let is_repeat = |i: usize| entries[..i].iter().any(|other| other.key == entries[i].key);
        if entries.len() <= 16 && !(0..entries.len()).any(is_repeat) {
            return entries;
        }
        let mut first_lines = HashMap::with_capacity(entries.len());
        let mut index = 0;
        entries.retain(|entry| {
            index += 1;
            let Some(first) = first_lines.get(&entry.key) else {
                return first_lines
                    .insert(entry.key.clone(), entry.mark.line().map_or(0, u32::from))
                    .is_none();
            };
            if index <= id {
                let cause =
                    format!("duplicate key {}, first given on line {first}", quoted(&entry.key));
                self.error(&entry.mark, &cause, "Remove or rename one of the two.");
            }
            false
        });
        entries
    }

    fn error(&mut self, mark: &Mark, cause: &str, remedy: &str) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(Diagnostic::new(cause, remedy).at(&self.file.place_of(mark)));
        }
    }
}

/// YAML splits `{lifetime: 87,600 h}` into a value and a key without one. This puts them together.
fn rejoin(before: Option<&mut Entry>, key: &str, mark: &Mark, value: &Tree) -> bool {
    const LONGEST_NUMBER: usize = 40;
    let Some(Entry {
        value: Tree { mark: Mark::Written(first), value: Value::Text(start) }, ..
    }) = before
    else {
        return false;
    };
    let is_digit = |c: char| c.is_ascii_digit();
    let split = matches!(value.value, Value::Empty)
        && mark.line() == Some(first.line)
        && start.len() < LONGEST_NUMBER
        && start.ends_with(is_digit)
        && key.starts_with(is_digit);
    if split {
        *start = format!("{start},{key}").into();
        first.end = mark.extent().map_or(first.end, |rest| rest.end);
    }
    split
}
