//! Writing files, whole or not at all.

pub mod drafts;

use crate::diagnostic::{Diagnostic, Error, Place, Result};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// A file that replaces `path` whole when it is saved, and leaves no trace if it is dropped.
pub struct NewFile {
    path: PathBuf,
    draft: io::BufWriter<tempfile::NamedTempFile>,
}

impl NewFile {
    /// Refuses a path that is one of `inputs`, under whatever name.
    pub fn create(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<Self> {
        let target = behind_links(path).map_err(|error| cannot_write(path, &error))?;
        if inputs.iter().any(|input| input.as_ref().canonicalize().is_ok_and(|i| i == target)) {
            let refusal = Diagnostic::new("this is one of the inputs", "Name another output file.");
            return Err(refusal.at(&Place::file(path.display().to_string())).into());
        }
        let existing = target.metadata().ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Err(cannot_write(path, &io::Error::other("it is not a regular file")));
        }
        if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            let refusal =
                Diagnostic::new("the file is read-only", "Name another, or make it writable.");
            return Err(refusal.at(&Place::file(path.display().to_string())).into());
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let draft = drafts::track(|| {
            let draft = builder.prefix(".bywire-").tempfile_in(folder.unwrap_or(Path::new(".")))?;
            // Set afterwards, since the umask would take from them. Some file systems have none.
            let _ =
                existing.map(|existing| draft.as_file().set_permissions(existing.permissions()));
            Ok(draft)
        });
        let draft = draft.map_err(|error| match error.kind() {
            ErrorKind::NotFound => {
                cannot_write(path, &io::Error::other("its folder does not exist"))
            }
            // The error itself names the draft, which means nothing to the user.
            kind => cannot_write(path, &kind.into()),
        })?;
        Ok(Self { path: target, draft: io::BufWriter::new(draft) })
    }

    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.draft.write_all(bytes).map_err(|error| cannot_write(&self.path, &error))
    }

    pub fn save(self) -> Result<()> {
        let failed = |error: &io::Error| cannot_write(&self.path, error);
        let draft = self.draft.into_inner().map_err(|error| failed(error.error()))?;
        draft.as_file().sync_all().map_err(|error| failed(&error))?;
        draft.persist(&self.path).map(drop).map_err(|error| failed(&error.error))
    }
}

/// The file that `path` leads to, which need not exist. A link then goes on pointing at it.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = path.read_link() else { return Ok(path.canonicalize().unwrap_or(path)) };
        path = path.parent().unwrap_or(Path::new("")).join(next);
    }
    Err(io::Error::other("its links lead in a circle"))
}

/// Writes a whole file atomically; see [`NewFile`].
pub fn write_file(path: &Path, bytes: &[u8], inputs: &[impl AsRef<Path>]) -> Result<()> {
    write_files([(path.to_owned(), bytes)], inputs)
}

/// Writes several files, and replaces none until all are written.
pub fn write_files<'a>(
    files: impl IntoIterator<Item = (PathBuf, &'a [u8])>,
    inputs: &[impl AsRef<Path>],
) -> Result<()> {
    let draft = |(path, bytes): (PathBuf, &[u8])| {
        let mut file = NewFile::create(&path, inputs)?;
        file.append(bytes).map(|()| file)
    };
    files
        .into_iter()
        .map(draft)
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .try_for_each(NewFile::save)
}

/// Refuses a name that would pass the file off as something else.
pub fn check_extension(path: &Path, extensions: &[&str]) -> Result<()> {
    let extension = path.extension().unwrap_or_default();
    if extensions.iter().any(|fitting| extension.eq_ignore_ascii_case(fitting)) {
        return Ok(());
    }
    let cause = format!("{} does not end in .{}", path.display(), extensions[0]);
    Err(Error::new(cause, "Name it so. For CSV or JSON, use --format and redirect the output."))
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    let remedy = "Name a file in a folder that exists, has room and may be written to.";
    let place = Place::file(path.display().to_string());
    Diagnostic::new(format!("cannot write it: {error}"), remedy).at(&place).into()
}
