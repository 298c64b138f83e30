//! The flag that says which column of a table is which.

use crate::columns::ColumnRoles;
use crate::diagnostic::Diagnostic;
use crate::units::parse::Parsed;

#[derive(Debug, Clone, Default, clap::Args)]
pub struct ColumnArgs {
    /// Give a table's column its role, as in coverage=Abdeckung or ignore=Qty. May be given several times
    #[arg(long, value_name = "ROLE=TITLE", value_parser = assignment)]
    column: Vec<(String, String)>,
}

impl ColumnArgs {
    pub fn roles(&self) -> ColumnRoles {
        self.column.iter().fold(ColumnRoles::default(), |all, (role, title)| all.with(role, title))
    }
}

pub fn assignment(text: &str) -> Parsed<(String, String)> {
    let refusal = || Diagnostic::new("this has no `=`", "Put one between the two halves.");
    text.split_once('=').map(|(left, right)| (left.trim().into(), right.into())).ok_or_else(refusal)
}
