//! Where a name leads: to a built-in file or to one of the user's.

use super::builtin::{Builtin, Kind};
use super::table::file_and_sheet;
use super::text;
use crate::diagnostic::{Diagnostic, Result, suggest};
use crate::units::decimal::quoted;
use crate::yaml::{Document, Drafts, MOST_BYTES, Node};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A file to read.
#[derive(Debug, Clone)]
pub enum Source {
    Builtin(&'static Builtin),
    File(PathBuf),
}

impl Source {
    /// A built-in name, else a path from `folder`. `./name` reaches a file that a built-in hides.
    pub fn find(kind: Kind, name: &str, folder: &Path) -> Result<Self, Diagnostic> {
        if let Some(builtin) = kind.find(name) {
            return Ok(Self::Builtin(builtin));
        }
        let path = resolve(name, folder);
        if name.contains(['.', '/', '\\']) || path.is_file() {
            return Ok(Self::File(path));
        }
        let cause = format!("{} is neither a built-in {} nor a file", quoted(name), kind.noun());
        Err(Diagnostic::new(cause, suggest(name, kind.all().map(|file| file.name))))
    }

    /// The same for a name on the command line, which need not be Unicode.
    pub fn named(kind: Kind, name: &Path) -> Result<Self, Diagnostic> {
        name.to_str()
            .filter(|&name| name != text::STANDARD_INPUT)
            .map_or(Ok(Self::File(name.into())), |name| Self::find(kind, name, Path::new("")))
    }

    /// Whether its extension is that of a table.
    pub fn is_spreadsheet(&self) -> bool {
        let Self::File(path) = self else { return false };
        let extension = file_and_sheet(path).0.extension().unwrap_or_default().to_ascii_lowercase();
        ["csv", "tsv", "txt", "tab", "xlsx", "xlsm", "xls", "ods"].iter().any(|e| extension == *e)
    }

    /// The built-in name, or the file's stem.
    pub fn name(&self) -> String {
        match self {
            Self::Builtin(builtin) => builtin.name.into(),
            Self::File(path) if path == Path::new(text::STANDARD_INPUT) => "study".into(),
            Self::File(path) => path.file_stem().unwrap_or_default().to_string_lossy().into(),
        }
    }

    /// The path, unless its extension marks the file as YAML or JSON.
    pub fn table(&self) -> Option<&Path> {
        let Self::File(path) = self else { return None };
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        (!["yaml", "yml", "json"].iter().any(|known| extension == *known)).then_some(path)
    }

    /// Reads it as YAML.
    pub fn open(&self) -> Result<Document> {
        match self {
            Self::Builtin(file) => {
                Document::parse(file.text, &format!("built-in {}", file.name), Path::new(""))
            }
            Self::File(path) => Document::open(path),
        }
    }
}

impl Document {
    pub fn open(path: &Path) -> Result<Self> {
        Self::open_draft(path, &Drafts::default())
    }

    /// The file's draft if there is one, and else the file.
    pub fn open_draft(path: &Path, drafts: &Drafts) -> Result<Self> {
        let (text, folder) = (draft_or_text(path, drafts)?, path.parent().unwrap_or(Path::new("")));
        Ok(Self::parse_shared(text, &text::label(path), folder)?
            .read_from(path)
            .with_drafts(drafts))
    }
}

pub fn draft_or_text(path: &Path, drafts: &Drafts) -> Result<Arc<str>> {
    match path.canonicalize().ok().and_then(|path| drafts.get(&path)) {
        Some(draft) => Ok(draft.clone()),
        None => Ok(text::read(path, MOST_BYTES)?.into()),
    }
}

impl Node<'_> {
    /// The file that the text names, from this document's folder. It counts among the inputs.
    pub fn path(self) -> Option<PathBuf> {
        Some(resolve(self.text()?, self.folder())).inspect(|path| self.reads(path))
    }

    /// The built-in file or the path that the text names.
    pub fn source(self, kind: Kind) -> Option<Source> {
        match Source::find(kind, self.text()?, self.folder()) {
            Ok(source) => Some(source),
            Err(error) => self.refuse(error.cause, error.remedy),
        }
    }

    /// Reads the YAML file that the text names, as part of this document.
    pub fn include<T>(self, kind: Kind, reader: impl FnOnce(Node) -> Option<T>) -> Option<T> {
        let reader = |top: Node| {
            top.add_roles(&self.roles());
            reader(top)
        };
        let document = match self.source(kind)? {
            Source::File(path) => Document::open_draft(&path, self.drafts()),
            builtin => builtin.open(),
        };
        self.absorb(document.and_then(|document| document.read(reader)))
    }
}

/// `name` from `folder`. A path typed on Windows works everywhere.
pub fn resolve(name: &str, folder: &Path) -> PathBuf {
    if cfg!(fuzzing) {
        // A generated name must not lead out of the fuzzer's own folder.
        return folder.join(name.replace(['/', '\\'], "_"));
    }
    let path = folder.join(if name == text::STANDARD_INPUT { "./-" } else { name });
    if name.contains('\\') && !path.exists() { folder.join(name.replace('\\', "/")) } else { path }
}
