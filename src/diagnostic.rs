//! Errors and warnings. Each says where, what is wrong, and what to do about it.

use serde_json::Value;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

/// The result of anything that reads a user's input.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A position in a user's file.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    pub file: Option<Arc<str>>,
    /// A line of a text file or a row of a sheet, from 1.
    pub line: Option<usize>,
    pub pointer: Option<Arc<Pointer>>,
}

impl Place {
    pub fn file(file: impl Into<Arc<str>>) -> Self {
        Self { file: Some(file.into()), ..Self::default() }
    }

    pub fn line(&self, line: usize) -> Self {
        Self { file: self.file.clone(), line: Some(line), pointer: None }
    }

    /// The file as a whole.
    pub fn top(&self) -> Self {
        Self { file: self.file.clone(), ..Self::default() }
    }

    /// The same line, narrowed to `bytes` of the file's `text`, which start in `column`.
    pub fn pointing(self, column: usize, text: &Arc<str>, bytes: Range<usize>) -> Self {
        let pointer =
            Pointer { column, text: FileText(text.clone()), bytes: (bytes.start, bytes.end) };
        Self { pointer: Some(Arc::new(pointer)), ..self }
    }
}

/// The characters of a line that a message is about.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Pointer {
    /// In characters, from 1.
    column: usize,
    text: FileText,
    bytes: (usize, usize),
}

impl Pointer {
    pub fn bytes(&self) -> Range<usize> {
        self.bytes.0..self.bytes.1
    }

    /// The file's text before the characters, they themselves, and the text after them.
    pub fn split(&self) -> Option<[&str; 3]> {
        let (text, (start, end)) = (&self.text.0, self.bytes);
        Some([text.get(..start)?, text.get(start..end)?, text.get(end..)?])
    }
}

/// A whole file. Its name already tells it from others, so it is never compared or hashed.
struct FileText(Arc<str>);

impl fmt::Debug for FileText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl PartialEq for FileText {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for FileText {}

impl PartialOrd for FileText {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for FileText {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl Hash for FileText {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// One error or warning.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Diagnostic {
    pub(crate) place: Place,
    pub(crate) cause: String,
    pub(crate) remedy: String,
    pub(crate) is_note: bool,
    /// What makes a file of an earlier release pass this check, with the figures that it had.
    pub(crate) mends: Box<[Mend]>,
}

/// A change to a YAML or JSON file, which `bywire upgrade` makes.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Mend {
    /// That of a value; without a line, the top of the file.
    pub place: Place,
    pub change: Change,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Change {
    /// Adds the keys of this mapping that the value lacks, at any depth. A null blanks a key that it has.
    Add(Value),
    Replace(Value),
}

impl Mend {
    pub fn add(place: &Place, keys: Value) -> Self {
        Self { place: place.clone(), change: Change::Add(keys) }
    }

    pub fn replace(place: &Place, value: Value) -> Self {
        Self { place: place.clone(), change: Change::Replace(value) }
    }

    /// A row of a table is not, and neither is a value that a flag gives.
    fn is_in_yaml(&self) -> bool {
        let Place { file, line, pointer } = &self.place;
        pointer.is_some()
            || (line.is_none() && file.as_ref().is_some_and(|name| !name.starts_with("--")))
    }
}

impl Diagnostic {
    /// `cause` is a clause in lower case with no full stop; `remedy` is a whole sentence.
    pub(crate) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        let (cause, remedy) = (cause.into(), remedy.into());
        Self { place: Place::default(), cause, remedy, is_note: false, mends: Box::default() }
    }

    /// The refusal of something that an earlier release took for granted.
    pub(crate) fn mended_by(mut self, mends: impl IntoIterator<Item = Mend>) -> Self {
        let mends: Box<[Mend]> = mends.into_iter().collect();
        if !mends.is_empty() && mends.iter().all(Mend::is_in_yaml) {
            self.remedy += " For a file of an earlier release, run `bywire upgrade`.";
            self.mends = mends;
        }
        self
    }

    pub(crate) fn into_note(self) -> Self {
        Self { is_note: true, ..self }
    }

    /// Whether it stands among warnings only to inform, as a list of harmless ignored columns does.
    pub fn is_note(&self) -> bool {
        self.is_note
    }

    pub(crate) fn at(self, place: &Place) -> Self {
        Self { place: place.clone(), ..self }
    }

    /// The file that it concerns, if any.
    pub fn file(&self) -> Option<&str> {
        self.place.file.as_deref()
    }

    /// The line or row that it concerns, from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.line
    }

    /// The column that it concerns, in characters from 1. YAML and JSON have columns.
    pub fn column(&self) -> Option<usize> {
        self.place.pointer.as_ref().map(|pointer| pointer.column)
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What to do about it.
    pub fn remedy(&self) -> &str {
        &self.remedy
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = self.file() {
            f.write_str(file)?;
            for number in [self.line(), self.column()].into_iter().flatten() {
                write!(f, ":{number}")?;
            }
            f.write_str(": ")?;
        }
        write!(f, "{}. {}", self.cause, self.remedy)
    }
}

impl std::error::Error for Diagnostic {}

/// Everything that was wrong with an input: at least one [`Diagnostic`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Diagnostic::new(cause, remedy).into()
    }

    /// Fails with all of `diagnostics`, unless there are none.
    pub(crate) fn unless_empty(diagnostics: Vec<Diagnostic>) -> Result<()> {
        if diagnostics.is_empty() { Ok(()) } else { Err(Self { diagnostics }) }
    }

    /// The mistakes, in the order in which they were found.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic] }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}

/// The remedy for an unknown name: the valid one that is close to it, if any, and the choices.
pub(crate) fn suggest<'a>(unknown: &str, valid: impl IntoIterator<Item = &'a str>) -> String {
    const LISTED_BESIDE_A_GUESS: usize = 12;
    const LISTED: usize = 30;
    let valid: Vec<&str> = valid.into_iter().collect();
    let listed = || valid[..valid.len().min(LISTED)].join(", ");
    match (closest(unknown, valid.iter().copied()), valid.len()) {
        (_, 0) => "None is defined: define it first.".into(),
        (Some(name), 2..=LISTED_BESIDE_A_GUESS) => {
            format!("Did you mean `{name}`? The choices are {}.", listed())
        }
        (Some(name), _) => format!("Did you mean `{name}`?"),
        (None, 1) => format!("The only choice is {}.", listed()),
        (None, ..=LISTED) => format!("The choices are {}.", listed()),
        (None, _) => format!("The choices include {}.", listed()),
    }
}

/// The name of which `typed` is a slip of a key or two, or else a beginning or some whole words.
pub(crate) fn closest<'a>(
    typed: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let plain = |name: &str| -> String {
        let letters = name.chars().take(200).flat_map(char::to_lowercase);
        letters.map(|letter| if "_- .".contains(letter) { '_' } else { letter }).collect()
    };
    let holds = |whole: &str, piece: &str| {
        piece.len() >= 3
            && (whole.starts_with(piece) || format!("{whole}_").contains(&format!("_{piece}_")))
    };
    let typed = plain(typed);
    let distance = |name: &'a str| {
        let known = plain(name);
        let edits = strsim::osa_distance(&typed, &known);
        let is_slip = match typed.chars().count().max(known.chars().count()) {
            ..3 => edits == 0,
            3..6 => edits <= 1,
            6..14 => edits <= 2,
            14.. => edits <= 3,
        };
        let is_piece = holds(&known, &typed) || (known.len() > 3 && holds(&typed, &known));
        (is_slip || is_piece).then_some(((!is_slip, edits), name))
    };
    names.into_iter().filter_map(distance).min_by_key(|(rank, _)| *rank).map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_close_name_is_suggested() {
        for (typed, name) in [("currency", "buses"), ("fuse", "flash"), ("B(D)", "D"), ("E", "D")] {
            assert_eq!(suggest(typed, [name, "other"]), format!("The choices are {name}, other."));
        }
        for (typed, name) in [
            ("covrage", "coverage"),
            ("Latent Coverage", "latent_coverage"),
            ("eku", "ecu"),
            ("lockstep", "ecu-lockstep"),
            ("temp", "temperature"),
            ("diagnostic_coverage", "coverage"),
        ] {
            assert_eq!(closest(typed, ["other", name]), Some(name));
        }
    }
}
