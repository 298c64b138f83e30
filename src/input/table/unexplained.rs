//! The columns that have no role. One that could change a figure stops the reading.

use super::column::{Column, Content};
use super::contents::Holds;
use super::proposal::Proposal;
use super::roles::Roles;
use super::title;
use crate::diagnostic::Diagnostic;
use crate::units::decimal::quoted;

impl Roles<'_> {
    /// An error for each column without a role that could change a figure.
    pub fn unexplained(&self) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for &position in &self.unknown {
            let contents = &self.contents[position];
            if contents.is_empty() {
                continue;
            }
            let name = quoted(&self.grid.header.name(position));
            let sample = quoted(&contents.sample);
            let (cause, reason) = match (self.watched_values(position), self.caution(position)) {
                (Some(holds), reason) => {
                    let values = holds.noun();
                    let cause = format!(
                        "the column {name} holds {values}, such as {sample}, but has no role"
                    );
                    (cause, reason.unwrap_or_default())
                }
                (None, Some(reason)) => {
                    (format!("the column {name} has no role, but could change a figure"), reason)
                }
                (None, None) => continue,
            };
            let remedy = format!("{reason} {}", Proposal::of(self, position).text());
            errors.push(Diagnostic::new(cause, remedy.trim_start()));
        }
        errors
    }

    /// The note that lists the other columns which are not read.
    pub fn unused(&self) -> Option<Diagnostic> {
        let mut positions = [&self.unknown[..], &self.overruled].concat();
        positions.retain(|&position| !self.contents[position].is_empty());
        positions.sort_unstable();
        let names = Vec::from_iter(positions.iter().map(|&at| quoted(&self.grid.header.name(at))));
        let subject = match names.len() {
            0 => return None,
            1 => "this column is",
            _ => "these columns are",
        };
        let cause = format!("{subject} not used: {}", names.join(", "));
        let remedy = "To use one, give its role with `--column ROLE=TITLE`.";
        Some(Diagnostic::new(cause, remedy).into_note())
    }

    /// What the column holds, if some role of this kind of table holds such values too.
    fn watched_values(&self, position: usize) -> Option<Holds> {
        let (contents, title) = (&self.contents[position], self.grid.header.title(position));
        let holds = contents.holds()?;
        let is_watched = |column: &Column| match holds {
            // A second list of designators changes nothing.
            Holds::Words(_) => column.holds == Some(holds) && !column.required,
            Holds::Numbers => column.holds == Some(holds) && column.is_role(),
            _ => column.holds == Some(holds),
        };
        let is_excused = if title::is_of_remarks(title) {
            !contents.is_uniform() || holds == Holds::Numbers
        } else {
            let counts_rows = position == 0 && title.is_empty() && contents.is_index;
            let is_harmless = self.without_harmless_phrases(position).1 && holds != Holds::Rates;
            counts_rows || is_harmless
        };
        (self.columns.iter().any(is_watched) && !is_excused).then_some(holds)
    }

    /// Why a column with such a title matters, if it does.
    fn caution(&self, position: usize) -> Option<&'static str> {
        let (contents, title) = (&self.contents[position], self.grid.header.title(position));
        if contents.is_prose() || title::is_of_remarks(title) {
            return None;
        }
        let (spelled, is_harmless) = self.without_harmless_phrases(position);
        for column in self.columns {
            let is_in_title = |phrase: &&str| spelled.contains(&title::spelled_out(phrase));
            if let Content::Caution(reason) = column.content
                && (column.holds.is_none() || contents.has_values())
                && column.names.iter().any(is_in_title)
            {
                return Some(reason);
            }
        }
        let is_misspelt =
            |column: &Column| self.index(column.name()).is_none() && resembles(title, column);
        (!is_harmless && contents.has_values() && self.columns.iter().any(is_misspelt))
            .then_some("")
    }
}

/// Whether `title` holds the name of a column of numbers, or has it with a slip.
pub fn resembles(title: &str, column: &Column) -> bool {
    let name = title::squeezed(column.name());
    let is_near = |typed: &str| {
        title::spelled_out(typed).contains(&title::spelled_out(column.name()))
            || strsim::osa_distance(&title::squeezed(typed), &name) <= name.len() / 6
    };
    column.is_number() && title::readings(title).iter().any(|reading| is_near(&reading.name))
}
