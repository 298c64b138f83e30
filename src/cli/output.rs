//! Results, on standard output.

use crate::diagnostic::{Error, Result};
use crate::input::text::is_direction_mark;
use crate::report::{Medium, Page, Render, terminal};
use std::io::IsTerminal;
use std::io::{self, ErrorKind, Write};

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
            Format::Table => finish(
                anstream::stdout()
                    .write_all(terminal::text(&Page::of(result, Medium::Terminal)).as_bytes()),
            ),
            Format::Json => {
                let mut out = io::BufWriter::new(io::stdout().lock());
                let written = match io::stdout().is_terminal() {
                    true => serde_json::to_string_pretty(&result.json())
                        .map_err(Into::into)
                        .and_then(|text| out.write_all(escaped(&text).as_bytes())),
                    false => {
                        serde_json::to_writer_pretty(&mut out, &result.json()).map_err(Into::into)
                    }
                };
                finish(written.and_then(|()| writeln!(out)).and_then(|()| out.flush()))
            }
            Format::Csv => print(&result.csv().to_csv()),
        }
    }
}

/// Writes `text` to standard output as it is, unless that would upset a terminal.
pub fn print(text: &str) -> Result<()> {
    let shown = io::stdout().is_terminal().then(|| escaped(text));
    finish(io::stdout().write_all(shown.as_deref().unwrap_or(text).as_bytes()))
}

/// With control characters and direction marks spelled as JSON spells them.
pub fn escaped(text: &str) -> String {
    let is_risky = |c: char| is_direction_mark(c) || (c.is_control() && !"\n\r\t".contains(c));
    text.chars()
        .map(|c| if is_risky(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() })
        .collect()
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
