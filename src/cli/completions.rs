//! `bywire completions`

use super::{Cli, Verdict, output};
use crate::diagnostic::Result;
use clap::CommandFactory;

const EXAMPLES: &str = "\
Examples:
  bywire completions bash > ~/.local/share/bash-completion/completions/bywire
  bywire completions zsh > ~/.zfunc/_bywire
  bywire completions fish > ~/.config/fish/completions/bywire.fish
  bywire completions powershell >> $PROFILE";

/// Print a script with which a shell completes commands and flags
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "bywire", &mut script);
    output::print(&String::from_utf8_lossy(&script)).map(|()| Verdict::Met)
}
