//! Helpers for running `bywire` as a user does.

use serde_json::Value;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

/// What a run left behind.
#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            code: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no `{text}` in:\n{}", self.stdout);
        self
    }

    /// Checks for `text` on standard error. A place in it may leave out the column.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let found = self.stderr.contains(text) || without_columns(&self.stderr).contains(text);
        assert!(found, "no `{text}` in:\n{}", self.stderr);
        self
    }

    /// The errors and warnings on standard error, without the lines of the file that they show.
    pub fn messages(&self) -> Vec<&str> {
        let is_excerpt = |line: &&str| {
            line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit()).starts_with('|')
        };
        self.stderr.lines().filter(|line| !is_excerpt(line)).collect()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error} in:\n{}\n{}", self.stdout, self.stderr))
    }

    /// The JSON without the names and hashes of the files that it came from.
    #[track_caller]
    pub fn figures(&self) -> Value {
        let mut result = self.json();
        result.as_object_mut().unwrap().shift_remove("inputs");
        result
    }
}

/// `a.yaml:6:5: ` as `a.yaml:6: `.
fn without_columns(text: &str) -> String {
    let pieces: Vec<&str> = text.split(':').collect();
    let is_number = |at: usize| pieces[at].parse::<u32>().is_ok();
    let kept = (0..pieces.len()).filter(|&at| at == 0 || !(is_number(at - 1) && is_number(at)));
    kept.map(|at| pieces[at]).collect::<Vec<_>>().join(":")
}

pub fn command() -> Command {
    Command::new(env!("CARGO_BIN_EXE_bywire"))
}

/// Runs `bywire` in the project's folder.
pub fn bywire<S: AsRef<OsStr>>(args: impl IntoIterator<Item = S>) -> Run {
    Run::of(command().args(args).current_dir(project("")))
}

/// An empty folder that is removed afterwards.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a copy of everything in a folder of the project.
    pub fn copy_of(folder: &str) -> Self {
        fn copy(from: &Path, to: &Path) {
            std::fs::create_dir_all(to).unwrap();
            for entry in from.read_dir().unwrap().map(Result::unwrap) {
                match entry.path().is_dir() {
                    true => copy(&entry.path(), &to.join(entry.file_name())),
                    false => std::fs::write(
                        to.join(entry.file_name()),
                        std::fs::read(entry.path()).unwrap(),
                    )
                    .unwrap(),
                }
            }
        }
        let scratch = Self::new();
        copy(&project(folder), scratch.0.path());
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs `bywire` in the folder.
    pub fn run<S: AsRef<OsStr>>(&self, args: impl IntoIterator<Item = S>) -> Run {
        Run::of(command().args(args).current_dir(self.0.path()))
    }
}

/// A path inside the project.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A path among other people's files, which are kept beside the project; `None` if they are absent.
pub fn public(path: &str) -> Option<PathBuf> {
    use std::io::Write;
    let full = project("../shared/public").join(path);
    if !full.exists() {
        // Written directly, because the test runner hides what a passing test prints.
        let notice = format!("skipped: ../shared/public/{path} is absent\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    full.exists().then_some(full)
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

/// Compares a JSON number by relative error.
#[track_caller]
pub fn assert_close(actual: &Value, expected: f64, relative: f64) {
    let number = actual.as_f64().unwrap_or_else(|| panic!("{actual} is not {expected:e}"));
    let close = number == expected || (number / expected - 1.0).abs() <= relative;
    assert!(close, "{number:e} is not within a relative {relative:e} of {expected:e}");
}
