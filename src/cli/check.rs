//! `bywire check`

use super::Verdict;
use crate::diagnostic::{Error, Result};

#[derive(clap::Args)]
pub struct Args {}

pub(super) fn run(_: Args) -> Result<Verdict> {
    Err(Error::new("`check` is not implemented yet", "Use another command."))
}
