//! Where results, warnings and errors go.

use crate::diagnostic::{Diagnostic, Error, Place, Result};
use crate::report::{Page, Render, printable};
use anstyle::{AnsiColor, Style};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// Tables fit the narrowest usual terminal.
const WIDTH: usize = 80;
/// A file that is wrong throughout would otherwise scroll its first error out of sight.
const MOST_DIAGNOSTICS: usize = 100;

/// The form of a result on standard output.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Table,
    Json,
    Csv,
}

/// The flag that every command with a result has.
#[derive(Debug, Clone, Copy, clap::Args)]
pub struct FormatArg {
    /// The form of the result
    #[arg(long, value_enum, ignore_case = true, default_value_t = Format::Table)]
    pub format: Format,
}

impl FormatArg {
    pub fn print(self, result: &impl Render) -> Result<()> {
        match self.format {
            Format::Table => {
                let mut page = Page::new(WIDTH);
                result.page(&mut page);
                finish(anstream::stdout().write_all(page.finish().as_bytes()))
            }
            Format::Json => print(&format!("{:#}\n", result.json())),
            Format::Csv => print(&result.csv().to_csv()),
        }
    }
}

/// Writes `text` to standard output as it is.
pub fn print(text: &str) -> Result<()> {
    finish(io::stdout().write_all(text.as_bytes()))
}

/// A reader that has seen enough, such as `head`, is no error.
fn finish(written: io::Result<()>) -> Result<()> {
    match written.and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::new(
            format!("cannot write the result: {error}"),
            "Check where standard output goes.",
        )),
        _ => Ok(()),
    }
}

pub fn warnings(warnings: &[Diagnostic]) {
    show("warning", AnsiColor::Yellow.on_default().bold(), warnings);
}

pub fn errors(errors: &[Diagnostic]) {
    show("error", AnsiColor::Red.on_default().bold(), errors);
}

/// Tells the user something on standard error, such as which file was written.
pub fn status(text: &str) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{}", printable(text));
}

fn show(label: &str, style: Style, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics.iter().take(MOST_DIAGNOSTICS) {
        let text = printable(&diagnostic.to_string());
        let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {text}");
    }
    if diagnostics.len() > MOST_DIAGNOSTICS {
        status(&format!("... and {} more {label}s.", diagnostics.len() - MOST_DIAGNOSTICS));
    }
}

/// A file that replaces `path` whole when it is saved, and leaves no trace if it is dropped.
pub struct NewFile {
    path: PathBuf,
    draft: io::BufWriter<tempfile::NamedTempFile>,
}

impl NewFile {
    /// Refuses a path that is one of `inputs`, under whatever name.
    pub fn create(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<Self> {
        // A link is followed, so that it goes on pointing at the file.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if inputs.iter().any(|input| input.as_ref().canonicalize().is_ok_and(|i| i == target)) {
            let refusal = Diagnostic::new("this is one of the inputs", "Name another output file.");
            return Err(refusal.at(&Place::file(path.display().to_string())).into());
        }
        let existing = target.metadata().ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Err(cannot_write(path, &io::Error::other("it is not a regular file")));
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        if let Some(existing) = existing {
            builder.permissions(existing.permissions());
        }
        let draft = builder.prefix(".bywire-").tempfile_in(folder.unwrap_or(Path::new(".")));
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
