//! The user's word on which column of a table is which.

use crate::diagnostic::{Diagnostic, Error, Result};
use crate::units::decimal::quoted;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The role of a column that is left out on purpose.
pub const IGNORE: &str = "ignore";

/// Which column of a table plays which role, where its title does not tell.
///
/// A role is any title that `bywire` knows, perhaps with a unit, or `ignore`. It applies to each
/// table that has both such a role and such a title. `column F` stands for the title in that column.
///
/// ```
/// let roles = bywire::ColumnRoles::default()
///     .with("coverage (%)", "Abdeckung")
///     .with("ignore", "Qty");
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ColumnRoles(Vec<Arc<Assignment>>);

#[derive(Debug)]
pub struct Assignment {
    pub role: String,
    pub title: String,
    is_used: AtomicBool,
}

impl PartialEq for Assignment {
    fn eq(&self, other: &Self) -> bool {
        (&self.role, &self.title) == (&other.role, &other.title)
    }
}

impl Assignment {
    /// Whether it is about this title. Letter case, spaces and line breaks do not count.
    pub fn is_for(&self, title: &str) -> bool {
        fn letters(text: &str) -> impl Iterator<Item = char> {
            text.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase)
        }
        !title.is_empty() && letters(&self.title).eq(letters(title))
    }

    pub fn mark_used(&self) {
        self.is_used.store(true, Ordering::Relaxed);
    }
}

impl ColumnRoles {
    /// Gives `role` to the column with this title. Of two titles for one role, the first that a
    /// table has is read.
    #[must_use]
    pub fn with(mut self, role: &str, title: &str) -> Self {
        let (role, title) = (role.trim().into(), title.trim().into());
        self.0.push(Arc::new(Assignment { role, title, is_used: AtomicBool::new(false) }));
        self
    }

    /// These, and after them `others`. What a table takes counts as used in the originals too.
    pub(crate) fn and(&self, others: &Self) -> Self {
        Self(self.0.iter().chain(&others.0).cloned().collect())
    }

    /// Whether the user has left out what has this title or label. That counts as a use.
    pub(crate) fn ignores(&self, title: &str) -> bool {
        let is_it = |given: &&Arc<Assignment>| {
            given.role.eq_ignore_ascii_case(IGNORE) && given.is_for(title)
        };
        self.0.iter().find(is_it).inspect(|given| given.mark_used()).is_some()
    }

    /// Each role with its title.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|given| (given.role.as_str(), given.title.as_str()))
    }

    /// What `reader` reads with them, if it has used each.
    pub(crate) fn all_used_by<T>(&self, reader: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        let value = reader(self)?;
        self.check_used().map(|()| value)
    }

    /// Fails for each role that none of the tables read so far has taken.
    pub(crate) fn check_used(&self) -> Result<()> {
        let unused = self.0.iter().filter(|given| !given.is_used.load(Ordering::Relaxed));
        let fault = |given: &Arc<Assignment>| {
            let (title, role) = (quoted(&given.title), quoted(&given.role));
            Diagnostic::new(
                format!("no table has a column {title} that can take the role {role}"),
                "Write ROLE=TITLE, with the title as the file has it, or remove it.",
            )
        };
        Error::unless_empty(unused.map(fault).collect())
    }

    pub(crate) fn assignments(&self) -> &[Arc<Assignment>] {
        &self.0
    }
}
