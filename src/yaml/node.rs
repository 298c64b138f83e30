//! One value of a document, and the ways to read it.

use super::file::{Drafts, File, Loaded, MOST_ERRORS, MOST_WARNINGS};
use super::tree::{Entry, Extent, Mark, Tree, Value};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Mend, Place, Result, suggest};
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};
use std::ops::RangeInclusive;
use std::path::Path;

/// A value in a document. A method that returns `None` has recorded why, unless it says otherwise.
#[derive(Debug, Clone, Copy)]
pub struct Node<'a> {
    pub(super) file: &'a File,
    pub(super) tree: &'a Tree,
    /// The key that it stands under, or that its list does; empty at the top.
    key: &'a str,
    /// That of its key, if it has one of its own.
    pub(super) mark: &'a Mark,
}

impl<'a> Node<'a> {
    pub(super) fn root(file: &'a File, tree: &'a Tree) -> Self {
        Self { file, tree, key: "", mark: &tree.mark }
    }

    pub(super) fn entry(self, entry: &'a Entry) -> Self {
        Self { tree: &entry.value, key: &entry.key, mark: &entry.mark, ..self }
    }

    fn item(self, item: &'a Tree) -> Self {
        Self { tree: item, mark: &item.mark, ..self }
    }

    pub fn key(self) -> &'a str {
        self.key
    }

    /// That of its key, with the value if that is a single one beside it.
    pub fn place(self) -> Place {
        match (self.mark.extent(), self.single_value()) {
            (Some(key), Some(Extent { end, .. })) => {
                self.file.place_of(&Mark::Written(Extent { end, ..key }))
            }
            _ => self.key_place(),
        }
    }

    pub(super) fn key_place(self) -> Place {
        self.file.place_of(self.mark)
    }

    fn value_place(self) -> Place {
        self.file.place_of(if self.single_value().is_some() { &self.tree.mark } else { self.mark })
    }

    fn single_value(self) -> Option<Extent> {
        let is_beside = |value: &Extent| Some(value.line) == self.mark.line();
        self.as_text().and(self.tree.mark.extent()).filter(is_beside)
    }

    /// What messages call it.
    pub fn title(self) -> String {
        if self.key.is_empty() { "the file".into() } else { quoted(self.key) }
    }

    /// Whether it was copied in from a file that this one names, for a setting to change.
    pub fn is_written_out(self) -> bool {
        matches!(self.mark, Mark::Added(addition) if addition.is_written_out)
    }

    pub fn is_null(self) -> bool {
        matches!(self.tree.value, Value::Null)
    }

    /// Whether nothing was written after the colon.
    pub fn is_blank(self) -> bool {
        matches!(self.tree.value, Value::Empty)
    }

    pub fn is_list(self) -> bool {
        matches!(self.tree.value, Value::List(_))
    }

    pub fn is_map(self) -> bool {
        matches!(self.tree.value, Value::Map(_))
    }

    /// The text, if this is a scalar. It records nothing.
    pub fn as_text(self) -> Option<&'a str> {
        if let Value::Text(text) = &self.tree.value { Some(text) } else { None }
    }

    /// The value under `key`, if this is a mapping that has it. It records nothing.
    pub fn peek(self, key: &str) -> Option<Self> {
        let Value::Map(entries) = &self.tree.value else { return None };
        entries.iter().find(|entry| &*entry.key == key).map(|entry| self.entry(entry))
    }

    /// The same value as JSON, which reads back to the same texts. It records nothing.
    pub fn json(self) -> serde_json::Value {
        match &self.tree.value {
            Value::Empty | Value::Null => serde_json::Value::Null,
            Value::Text(text) => {
                let number = text.parse::<serde_json::Number>().ok();
                number
                    .filter(|number| number.to_string() == **text)
                    .map_or_else(|| (**text).into(), Into::into)
            }
            Value::List(items) => items.iter().map(|item| self.item(item).json()).collect(),
            Value::Map(entries) => {
                entries.iter().map(|entry| (&*entry.key, self.entry(entry).json())).collect()
            }
        }
    }

    pub fn text(self) -> Option<&'a str> {
        match &self.tree.value {
            Value::Text(text) => Some(text),
            Value::Null => Some("null"),
            _ => self.mismatch("a single value", "Write it after the colon, without brackets."),
        }
    }

    /// Reads the text with a function such as those of [`parse`].
    pub fn parse<T>(self, parser: impl FnOnce(&str) -> Parsed<T>) -> Option<T> {
        match parser(self.text()?) {
            Ok(value) => Some(value),
            Err(error) => {
                self.refuse(format!("in {}, {}", self.title(), error.cause), error.remedy)
            }
        }
    }

    pub fn whole(self, range: RangeInclusive<u32>) -> Option<u32> {
        let range = u64::from(*range.start())..=u64::from(*range.end());
        self.parse(|text| parse::whole(text, range)).map(|whole| whole as u32)
    }

    /// The value that the text names, in any letter case.
    pub fn choice<T: Clone>(self, choices: &[(&str, T)]) -> Option<T> {
        let text = self.text()?;
        match choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
            Some((_, value)) => Some(value.clone()),
            None => self.unknown(self.key, text, choices.iter().map(|(name, _)| *name)),
        }
    }

    /// The items of a list. Any other value counts as a list of one.
    pub fn items(self) -> Vec<Self> {
        match &self.tree.value {
            Value::List(items) => items.iter().map(|item| self.item(item)).collect(),
            _ => vec![self],
        }
    }

    /// Reads every one of [`Self::items`], of which there must be at least one.
    pub fn list<T>(self, reader: impl FnMut(Self) -> Option<T>) -> Option<Vec<T>> {
        let read: Vec<Option<T>> = self.items().into_iter().map(reader).collect();
        if read.is_empty() {
            return self.fail(format!("{} is an empty list", self.title()), "Add an entry.");
        }
        read.into_iter().collect()
    }

    /// The values of a mapping whose keys are the user's own names; see [`Self::key`].
    pub fn entries(self) -> Option<Vec<Self>> {
        Some(self.raw_entries()?.iter().map(|entry| self.entry(entry)).collect())
    }

    pub(super) fn raw_entries(self) -> Option<&'a [Entry]> {
        match &self.tree.value {
            Value::Map(entries) => Some(entries),
            _ => self
                .mismatch("keys with values", "Write `key: value`, with a space after the colon."),
        }
    }

    fn mismatch<T>(self, wanted: &str, remedy: &str) -> Option<T> {
        let found = match &self.tree.value {
            Value::Empty | Value::Null => {
                let cause = format!("{} has no value", self.title());
                return self.fail(cause, "Give it one, or remove it.");
            }
            Value::Text(text) => quoted(text),
            Value::List(_) => "a list".into(),
            Value::Map(_) => "keys with values".into(),
        };
        self.refuse(format!("{} must hold {wanted}, not {found}", self.title()), remedy)
    }

    /// Records an error at this value.
    pub fn error(self, cause: impl Into<String>, remedy: impl Into<String>) {
        self.record(Diagnostic::new(cause, remedy));
    }

    /// Records an error at this value, and returns `None`.
    pub fn fail<T>(self, cause: impl Into<String>, remedy: impl Into<String>) -> Option<T> {
        self.error(cause, remedy);
        None
    }

    /// Records an error at a value that an earlier release passed over, and that an upgrade blanks.
    pub fn reject(self, cause: impl Into<String>, remedy: impl Into<String>) {
        let blank = Mend::replace(&self.place(), serde_json::Value::Null);
        self.record(Diagnostic::new(cause, remedy).mended_by([blank]));
    }

    /// Records an error in the value alone, at which it points, and returns `None`.
    pub fn refuse<T>(self, cause: impl Into<String>, remedy: impl Into<String>) -> Option<T> {
        self.record(Diagnostic::new(cause, remedy).at(&self.value_place()));
        None
    }

    /// Records that `name` is no `noun`, with a close name or the choices, and returns `None`.
    pub fn unknown<'v, T>(
        self,
        noun: &str,
        name: &str,
        valid: impl IntoIterator<Item = &'v str>,
    ) -> Option<T> {
        self.refuse(format!("unknown {noun} {}", quoted(name)), self.suggest(name, valid))
    }

    /// The remedy for an unknown name, found quickly even among very many.
    pub fn suggest<'v>(self, name: &str, valid: impl IntoIterator<Item = &'v str>) -> String {
        const SHORTLIST: usize = 200;
        if self.is_saturated() {
            return String::new();
        }
        let mut valid: Vec<&str> =
            valid.into_iter().map(|v| &v[..v.floor_char_boundary(200)]).collect();
        if valid.len() > SHORTLIST {
            let same = |(a, b): &(u8, u8)| a.eq_ignore_ascii_case(b);
            let unshared = |other: &&str| {
                let start = name.bytes().zip(other.bytes()).take_while(same).count();
                let end = name.bytes().rev().zip(other.bytes().rev()).take_while(same).count();
                name.len().max(other.len()).saturating_sub(start + end)
            };
            valid.select_nth_unstable_by_key(SHORTLIST, unshared);
            valid.truncate(SHORTLIST);
        }
        suggest(name, valid)
    }

    /// Records an error, at this value unless it has a place of its own.
    pub fn record(self, error: Diagnostic) {
        if !self.is_saturated() {
            self.file.findings.borrow_mut().errors.insert(self.placed(error));
        }
    }

    pub fn warn(self, cause: impl Into<String>, remedy: impl Into<String>) {
        self.record_warning(Diagnostic::new(cause, remedy));
    }

    /// Records a warning, at this value unless it has a place of its own.
    pub fn record_warning(self, warning: Diagnostic) {
        let warnings = &mut self.file.findings.borrow_mut().warnings;
        if warnings.len() < MOST_WARNINGS {
            warnings.insert(self.placed(warning));
        }
    }

    /// Whether the document has any error so far.
    pub fn has_errors(self) -> bool {
        !self.file.findings.borrow().errors.is_empty()
    }

    /// Whether there are so many errors that no more are kept.
    pub fn is_saturated(self) -> bool {
        self.file.findings.borrow().errors.len() >= MOST_ERRORS
    }

    fn placed(self, diagnostic: Diagnostic) -> Diagnostic {
        if diagnostic.file().is_some() { diagnostic } else { diagnostic.at(&self.place()) }
    }

    /// Where the file's relative paths start.
    pub fn folder(self) -> &'a Path {
        &self.file.folder
    }

    /// Which column is which in the tables that the file names.
    pub fn roles(self) -> ColumnRoles {
        self.file.roles.borrow().clone()
    }

    pub fn drafts(self) -> &'a Drafts {
        &self.file.drafts
    }

    /// Those that the file has already come first.
    pub fn add_roles(self, roles: &ColumnRoles) {
        self.file.roles.replace(self.roles().and(roles));
    }

    /// Counts `path` among the inputs.
    pub fn reads(self, path: &Path) {
        self.file.findings.borrow_mut().files.insert(path.into());
    }

    /// Takes over the errors, warnings and files of something that was read elsewhere.
    pub fn absorb<T>(self, loaded: Result<Loaded<T>>) -> Option<T> {
        let Loaded { value, warnings, files } = self.accept(loaded)?;
        warnings.into_iter().for_each(|warning| self.record_warning(warning));
        self.file.findings.borrow_mut().files.extend(files);
        Some(value)
    }

    /// Takes over the errors of `result`. One about a whole file is shown where this names it.
    pub fn accept<T>(self, result: Result<T>) -> Option<T> {
        for error in result.as_ref().err().into_iter().flat_map(|error| error.diagnostics()) {
            match (error.file(), error.line()) {
                (Some(file), None) => self.error(format!("{file}: {}", error.cause), &error.remedy),
                _ => self.record(error.clone()),
            }
        }
        result.ok()
    }
}
