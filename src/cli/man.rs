//! `bywire man`

use super::{Cli, Verdict, output};
use crate::cli::messages;
use crate::diagnostic::{Diagnostic, Error, Result, suggest};
use crate::files;
use crate::input::text::place_of;
use clap::{Command, CommandFactory};
use clap_mangen::Man;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  bywire man optimize | man -l -
  bywire man --output ~/.local/share/man/man1";

/// Print a manual page, or write all of them into a folder
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The command whose page to print, such as `optimize` or `can analyze`
    command: Vec<String>,

    /// Write the pages of the command and of all below it into this folder
    #[arg(long, short, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let mut top = Cli::command().disable_help_subcommand(true);
    top.build();
    let command = args.command.iter().try_fold(&top, |parent, name| {
        parent.find_subcommand(name).ok_or_else(|| {
            let names = parent.get_subcommands().map(Command::get_name);
            let remedy = if parent.has_subcommands() {
                suggest(name, names)
            } else {
                "Leave it out.".into()
            };
            Error::new(format!("`{}` has no command `{name}`", parent.get_name()), remedy)
        })
    })?;
    let Some(folder) = args.output else {
        return output::print(&page(command).1).map(|()| Verdict::Met);
    };
    std::fs::create_dir_all(&folder).map_err(|error| {
        let cause = format!("cannot make the folder: {}", error.kind());
        Diagnostic::new(cause, "Name another one.").at(&place_of(&folder))
    })?;
    let pages = write_all(command, &folder)?;
    messages::status(&format!("Wrote {pages} pages into {}.", folder.display()));
    Ok(Verdict::Met)
}

/// The page's file name and its roff.
fn page(command: &Command) -> (String, String) {
    let examples = command.get_after_help().map(ToString::to_string);
    let man = Man::new(command.clone().after_help(None))
        .source(concat!("bywire ", env!("CARGO_PKG_VERSION")));
    let mut roff = Vec::new();
    man.render(&mut roff).expect("writing to memory cannot fail");
    let mut roff = String::from_utf8_lossy(&roff).into_owned();
    if let Some(examples) = examples {
        // Unfilled, so that the columns stay. `\&` keeps a line from being read as a request.
        let lines = examples.lines().filter(|line| !matches!(*line, "Example:" | "Examples:"));
        let escaped =
            lines.map(|line| format!("\\&{}\n", line.replace('\\', "\\e").replace('-', "\\-")));
        roff += &format!(".SH EXAMPLES\n.nf\n{}.fi\n", escaped.collect::<String>());
    }
    (man.get_filename(), roff)
}

/// Returns the number of pages.
fn write_all(command: &Command, folder: &Path) -> Result<usize> {
    let (name, roff) = page(command);
    files::write_file(&folder.join(name), roff.as_bytes(), &[] as &[&Path])?;
    let below = command.get_subcommands().map(|command| write_all(command, folder));
    Ok(1 + below.sum::<Result<usize>>()?)
}
