//! Warnings, errors and notices, on standard error.

use crate::diagnostic::Diagnostic;
use crate::report::printable;
use anstyle::{AnsiColor, Style};
use std::io::{self, Write};

/// A file that is wrong throughout would otherwise scroll its first error out of sight.
const MOST_DIAGNOSTICS: usize = 100;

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
