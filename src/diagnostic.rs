//! Errors and warnings. Each says where, what is wrong, and what to do about it.

use std::fmt;
use std::sync::Arc;

/// The result of anything that reads a user's input.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A position in a user's file.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    pub file: Option<Arc<str>>,
    /// A line of a text file or a row of a sheet, from 1.
    pub line: Option<usize>,
}

impl Place {
    pub fn file(file: impl Into<Arc<str>>) -> Self {
        Self { file: Some(file.into()), line: None }
    }

    pub fn line(&self, line: usize) -> Self {
        Self { file: self.file.clone(), line: Some(line) }
    }
}

/// One error or warning.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Diagnostic {
    pub(crate) place: Place,
    pub(crate) cause: String,
    pub(crate) remedy: String,
}

impl Diagnostic {
    /// `cause` is a clause in lower case with no full stop; `remedy` is a whole sentence.
    pub(crate) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { place: Place::default(), cause: cause.into(), remedy: remedy.into() }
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
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, _) => {}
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

/// The remedy for an unknown name: the nearest valid one, and all of them if they are few.
pub(crate) fn suggest<'a>(unknown: &str, valid: impl IntoIterator<Item = &'a str>) -> String {
    const LISTED: usize = 12;
    let valid: Vec<&str> = valid.into_iter().collect();
    let unknown: String = unknown.chars().take(80).flat_map(char::to_lowercase).collect();
    // A slip of a key or two comes first, then a name that was only begun, then the rest.
    let distance = |name: &&&str| {
        let name = name.to_lowercase();
        let edits = strsim::damerau_levenshtein(&unknown, &name);
        (edits > 2.min(unknown.len() / 3), !name.contains(&unknown), edits)
    };
    let Some(nearest) = valid.iter().min_by_key(distance) else {
        return "None is defined: define it first.".into();
    };
    if (2..=LISTED).contains(&valid.len()) {
        format!("Did you mean `{nearest}`? The choices are {}.", valid.join(", "))
    } else {
        format!("Did you mean `{nearest}`?")
    }
}
