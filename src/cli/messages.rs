//! Warnings, errors and notices, on standard error: for people, or as a line of JSON each.

use crate::diagnostic::{Diagnostic, Error, Result};
use crate::report::printable;
use crate::results::{Message, Severity};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use anstyle::AnsiColor;
use clap::error::{ContextKind, ErrorKind};
use std::error::Error as _;
use std::io::{self, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A file that is wrong throughout would otherwise scroll its first error out of sight.
const MOST_DIAGNOSTICS: usize = 100;
const MOST_EXCERPTS: usize = 10;
/// The characters of a line that are shown before, at and after the pointer.
const EXCERPT_WIDTHS: [usize; 3] = [70, 60, 40];

/// Whether `--format json` is given. It is read from the bare arguments, so that it also holds for
/// a mistake in them.
static AS_JSON: LazyLock<bool> = LazyLock::new(|| {
    let words = std::env::args_os().skip(1).map(|word| word.to_ascii_lowercase());
    let words: Vec<_> = words.take_while(|word| word != "--").collect();
    words.iter().any(|word| word == "--format=json")
        || words.windows(2).any(|pair| pair == ["--format", "json"])
});
static EXCERPTS: AtomicUsize = AtomicUsize::new(0);

pub fn warnings(warnings: &[Diagnostic]) {
    show(Severity::Warning, warnings);
}

/// Shows the warnings about a file. If that is `strict`, they end the command; notes do not.
pub fn warnings_of(noun: &str, all: &[Diagnostic], strict: bool) -> Result<()> {
    warnings(all);
    refuse_if_strict(noun, all, strict)
}

pub fn refuse_if_strict(noun: &str, all: &[Diagnostic], strict: bool) -> Result<()> {
    if strict && !all.iter().all(Diagnostic::is_note) {
        return Err(Error::new(
            format!("the {noun} has warnings"),
            "Resolve them, or leave out `--strict`.",
        ));
    }
    Ok(())
}

pub fn errors(errors: &[Diagnostic]) {
    show(Severity::Error, errors);
}

/// Tells the user something on standard error, such as which file was written.
pub fn status(text: &str) {
    // With standard error closed there is nobody left to tell.
    match *AS_JSON {
        true => as_json(&Message::note(text)),
        false => drop(writeln!(io::stderr(), "{}", printable(text))),
    }
}

/// Shows a mistake in the arguments, or the help that they ask for, and ends the process.
pub fn usage(error: clap::Error) -> ! {
    let is_help = error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand;
    if !*AS_JSON || !error.use_stderr() || is_help {
        error.exit();
    }
    errors(&[from_usage(&error)]);
    std::process::exit(error.exit_code())
}

pub fn from_usage(error: &clap::Error) -> Diagnostic {
    let diagnostic = error.source().and_then(|source| source.downcast_ref::<Diagnostic>());
    if let Some((diagnostic, flag)) = diagnostic.zip(error.get(ContextKind::InvalidArg)) {
        return Diagnostic::new(format!("in `{flag}`, {}", diagnostic.cause), &diagnostic.remedy);
    }
    let text = error.to_string();
    let first_paragraph = text.split("\n\n").next().unwrap_or_default();
    let words: Vec<&str> =
        first_paragraph.trim_start_matches("error:").split_whitespace().collect();
    let guesses =
        [ContextKind::SuggestedArg, ContextKind::SuggestedValue, ContextKind::SuggestedSubcommand];
    let remedy = match guesses.into_iter().find_map(|kind| error.get(kind)) {
        Some(guess) => format!("Did you mean `{guess}`?"),
        None => "`--help` shows the usage.".into(),
    };
    Diagnostic::new(words.join(" "), remedy)
}

fn as_json(message: &Message) {
    if let Ok(line) = serde_json::to_string(message) {
        let _ = io::stderr().write_all((super::output::escaped(&line) + "\n").as_bytes());
    }
}

fn show(usual: Severity, diagnostics: &[Diagnostic]) {
    if *AS_JSON {
        return diagnostics.iter().for_each(|one| as_json(&Message::new(usual, one)));
    }
    for (index, diagnostic) in diagnostics.iter().take(MOST_DIAGNOSTICS).enumerate() {
        let Message { severity, message, .. } = Message::new(usual, diagnostic);
        let (label, color, level) = match severity {
            Severity::Error => ("error", AnsiColor::Red, Level::ERROR),
            Severity::Warning => ("warning", AnsiColor::Yellow, Level::WARNING),
            Severity::Note => ("note", AnsiColor::Green, Level::NOTE),
        };
        let style = color.on_default().bold();
        let text = printable(&message);
        let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {text}");
        // Messages about one place share the excerpt after the last of them.
        if diagnostics.get(index + 1).is_none_or(|next| next.place != diagnostic.place)
            && let Some(excerpt) = excerpt(diagnostic, level)
            && EXCERPTS.fetch_add(1, Ordering::Relaxed) < MOST_EXCERPTS
        {
            let _ = writeln!(anstream::stderr(), "{excerpt}");
        }
    }
    if diagnostics.len() > MOST_DIAGNOSTICS {
        status(&format!("... and {} more.", diagnostics.len() - MOST_DIAGNOSTICS));
    }
}

/// The line that `diagnostic` is about, with a pointer under it.
fn excerpt(diagnostic: &Diagnostic, level: Level) -> Option<String> {
    let [before, marked, after] = diagnostic.place.pointer.as_ref()?.split()?;
    let [reach, most_marked, most_after] = EXCERPT_WIDTHS;
    let before: String = rest_of_line(before.chars().rev(), reach).chars().rev().collect();
    let shown = rest_of_line(marked.chars(), most_marked);
    let after =
        if shown == marked { rest_of_line(after.chars(), most_after) } else { String::new() };
    let [before, shown, after] = [before, shown, after].map(|piece| printable(&piece));
    if shown.is_empty() {
        return None;
    }
    let pointer = AnnotationKind::Primary.span(before.len()..before.len() + shown.len());
    let snippet = Snippet::source(before + &shown + &after).line_start(diagnostic.line()?);
    let group = Group::with_level(level).element(snippet.annotation(pointer));
    Some(Renderer::styled().term_width(100).render(&[group]))
}

/// The characters up to the next line break, cut short after `most`.
fn rest_of_line(characters: impl Iterator<Item = char>, most: usize) -> String {
    let mut line = characters.take_while(|character| !matches!(character, '\n' | '\r')).fuse();
    let shown: String = line.by_ref().take(most).collect();
    if line.next().is_some() { shown + "..." } else { shown }
}
