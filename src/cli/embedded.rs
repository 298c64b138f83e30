//! The command's flags for a module in another language, which can so offer them all without stating them again.

pub use super::console::Answer;
pub use super::run_with;
pub use super::search_args::Watch;

use super::console::Console;
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use super::{dispatch, messages, parse};
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::library::Options;
use crate::results::{Message, Severity};
use crate::study::Overrides;
use clap::{Args, Command, FromArgMatches};
use std::ffi::OsString;

/// Runs one of the analyses that need no study, and prints no result.
pub fn answer(arguments: Vec<OsString>, options: &Options) -> Result<Answer> {
    let mut console = Console::keeping(options);
    dispatch(parse(arguments).map_err(|error| messages::from_usage(&error))?, &mut console)?;
    let refusal = || Error::new("this command is no analysis", "Use the methods of a study.");
    console.answer.ok_or_else(refusal)
}

/// What flags such as `--lifetime=10y` change in a study.
pub fn overrides(flags: Vec<OsString>) -> Result<Overrides> {
    Ok(parsed::<StudyArgs>(flags)?.overrides())
}

/// What `--method` and `--time-limit` ask of a search.
pub fn options(flags: Vec<OsString>) -> Result<Options> {
    let SearchArgs { method, time_limit } = parsed(flags)?;
    Ok(time_limit.into_iter().fold(Options::default().method(method), Options::time_limit))
}

/// Each as the line of JSON that the command would print for it.
pub fn messages(severity: Severity, diagnostics: &[Diagnostic]) -> Vec<String> {
    let line = |diagnostic| serde_json::json!(Message::new(severity, diagnostic)).to_string();
    diagnostics.iter().map(line).collect()
}

fn parsed<T: Args + FromArgMatches>(flags: Vec<OsString>) -> Result<T> {
    let command = T::augment_args(Command::new("bywire").no_binary_name(true));
    let flags = command.try_get_matches_from(flags).and_then(|found| T::from_arg_matches(&found));
    Ok(flags.map_err(|error| messages::from_usage(&error))?)
}
