//! Settles the role of each column, by its title and by what it holds.

use super::column::{Column, Content};
use super::contents::{Contents, Holds};
use super::grid::Grid;
use super::matching::{Claim, Found, Match, own_measure};
use super::proposal::Proposal;
use super::{aside, title};
use crate::diagnostic::Diagnostic;
use crate::units::decimal::quoted;

/// The columns of a table, once each has been looked at.
pub struct Roles<'a> {
    pub grid: &'a Grid,
    pub columns: &'a [Column],
    /// For each position.
    pub contents: Vec<Contents>,
    /// The best of each role first.
    pub found: Vec<Found>,
    /// The positions that have no role, and that the user has said nothing of.
    pub unknown: Vec<usize>,
    /// Those that lost their role to another column for a known reason.
    pub overruled: Vec<usize>,
    pub errors: Vec<Diagnostic>,
}

/// What becomes of a second column for one role.
enum Rivalry {
    Replaces,
    Joins,
    Yields,
    Open,
}

impl<'a> Roles<'a> {
    pub fn settle(grid: &'a Grid, columns: &'a [Column]) -> Self {
        let (found, unknown, overruled, errors) = Default::default();
        let contents = survey(grid, columns);
        let mut roles = Self { grid, columns, contents, found, unknown, overruled, errors };
        let mut claimants = Vec::new();
        for position in 0..roles.contents.len() {
            match grid.header.matches.get(position) {
                Some(Match::Ignored) => {}
                Some(Match::Roles(titled)) if !titled.is_empty() => {
                    claimants.push(roles.fitting(titled));
                }
                _ => roles.unknown.push(position),
            }
        }
        claimants.retain(|fitting| !fitting.is_empty());
        claimants.sort_by_key(|fitting| fitting[0].claim);
        for fitting in claimants {
            roles.give(fitting);
        }
        roles.unknown.sort_unstable();
        roles.give_by_cells();
        roles
    }

    pub fn index(&self, role: &str) -> Option<usize> {
        self.found.iter().position(|found| found.column.name() == role)
    }

    /// Those of a title's roles that its cells agree with.
    fn fitting(&mut self, titled: &[Found]) -> Vec<Found> {
        let (first, contents) = (&titled[0], &self.contents[titled[0].position]);
        let agrees = |role: &&Found| match (role.claim, role.column.holds) {
            (Claim::Assigned(_), _) => true,
            (Claim::Noted(_), _) if role.column.required => true,
            (_, Some(holds)) => contents.can_be(holds),
            (Claim::Phrase, None) if role.column.only_describes() => {
                matches!(contents.holds(), None | Some(Holds::Words(_) | Holds::Numbers))
            }
            (_, None) => true,
        };
        let fitting: Vec<Found> = titled.iter().filter(agrees).cloned().collect();
        let is_named = matches!(first.claim, Claim::Named(_));
        let is_only_hinted = fitting.iter().all(|role| role.claim > first.claim);
        match contents.holds() {
            // Each cell that is not understood gets its own error.
            None if is_named && is_only_hinted && !self.is_plainly_text(first) => {
                return vec![first.clone()];
            }
            _ if !fitting.is_empty() => {}
            Some(Holds::Words(_)) if first.column.holds == Some(Holds::Marks) && is_named => {
                return vec![first.clone()];
            }
            _ if is_named && first.column.required && first.column.is_known_by_its_cells() => {
                return vec![first.clone()];
            }
            Some(holds) if is_named && !first.column.is_known_by_its_cells() => {
                let cause = format!(
                    "the column {} is titled as `{}`, but holds {}, such as {}",
                    quoted(&first.title),
                    first.column.name(),
                    holds.noun(),
                    quoted(&contents.sample),
                );
                self.errors.push(Diagnostic::new(cause, Proposal::of(self, first.position).text()));
            }
            _ => self.unknown.push(first.position),
        }
        fitting
    }

    /// Whether a column is text, though its title is that of an optional role that holds values.
    fn is_plainly_text(&self, role: &Found) -> bool {
        role.column.is_known_by_its_cells() && !role.column.required
    }

    /// Gives a column the first of its roles that is free, or that it has the better claim to.
    fn give(&mut self, mut fitting: Vec<Found>) {
        let first = fitting.remove(0);
        let Some(index) = self.index(first.column.name()) else { return self.take(first) };
        match self.rivalry(&self.found[index], &first) {
            Rivalry::Replaces => {
                let replaced = self.found.remove(index);
                self.overruled.push(replaced.position);
                self.take(first);
            }
            Rivalry::Joins => self.found.push(first),
            Rivalry::Yields => self.overruled.push(first.position),
            Rivalry::Open => {
                let holder = &self.found[index];
                let is_free = |role: &Found| {
                    matches!(role.claim, Claim::Named(_))
                        && self.index(role.column.name()).is_none()
                };
                match fitting.into_iter().find(is_free) {
                    Some(other_role) if holder.claim < first.claim => self.take(other_role),
                    _ if matches!(first.claim, Claim::Noted(_)) => {
                        self.unknown.push(first.position);
                    }
                    _ => self.errors.push(self.two_for_one(holder, &first)),
                }
            }
        }
    }

    /// A note that is not understood may say anything about the figures below it.
    fn take(&mut self, found: Found) {
        let is_qualified = || found.measure.notes.iter().any(|note| title::is_qualifier(note));
        if matches!(found.claim, Claim::Noted(_))
            && !found.column.only_describes()
            && (found.column.is_number() || is_qualified())
            && !self.contents[found.position].is_empty()
        {
            let cause = format!(
                "the column {} may be `{}`, but {} in its title is not understood",
                quoted(&found.title),
                found.column.name(),
                quoted(&found.measure.notes.join(", ")),
            );
            self.errors.push(Diagnostic::new(cause, Proposal::to_confirm(self, &found).text()));
        }
        self.found.push(found);
    }

    fn rivalry(&self, holder: &Found, rival: &Found) -> Rivalry {
        let column = holder.column;
        let is_preferred = |found: &Found| match found.claim {
            Claim::Named(rank) => rank < column.preferred,
            _ => false,
        };
        let is_empty = |found: &Found| self.contents[found.position].is_empty();
        let are_alike = || self.grid.column(holder.position).eq(self.grid.column(rival.position));
        if column.is_repeatable {
            Rivalry::Joins
        } else if matches!(holder.claim, Claim::Assigned(_)) || is_empty(rival) {
            Rivalry::Yields
        } else if is_empty(holder) {
            Rivalry::Replaces
        } else if column.only_describes() || column.required && column.is_known_by_its_cells() {
            let is_tie = column.required && holder.claim == rival.claim && !are_alike();
            if is_tie { Rivalry::Open } else { Rivalry::Yields }
        } else if is_preferred(holder) && !is_preferred(rival) {
            Rivalry::Yields
        } else {
            let has_same_unit = holder.measure.unit == rival.measure.unit
                && holder.measure.shift == rival.measure.shift;
            // Two alike may still be meant for two roles, unless their titles are alike too.
            let is_copy = has_same_unit && holder.title == rival.title && are_alike();
            if is_copy && column.holds.is_none() { Rivalry::Yields } else { Rivalry::Open }
        }
    }

    fn two_for_one(&self, holder: &Found, rival: &Found) -> Diagnostic {
        let [first, second] = [holder, rival].map(|found| self.grid.header.name(found.position));
        let cause = format!(
            "the columns {} and {} mean the same: both could be `{}`",
            quoted(&first),
            quoted(&second),
            holder.column.name(),
        );
        Diagnostic::new(cause, Proposal::to_choose(self, holder, rival))
    }

    /// Gives a free role to a column whose words leave no doubt, whatever its title.
    fn give_by_cells(&mut self) {
        for &column in self.columns.iter().filter(|column| column.is_known_by_its_cells()) {
            let is_taken = |found: &Found| {
                let contents = &self.contents[found.position];
                (found.column.name() == column.name()
                    || found.column.replaces == Some(column.name()))
                    && !contents.is_empty()
                    && (matches!(found.claim, Claim::Assigned(_))
                        || contents.holds() == column.holds)
            };
            let has_its_words = |&position: &usize| {
                self.contents[position].holds() == column.holds
                    && !title::is_of_remarks(self.grid.header.title(position))
                    && (column.required || !self.is_harmless(position))
            };
            let Some(at) = self.unknown.iter().position(has_its_words) else { continue };
            if !self.found.iter().any(is_taken) {
                let position = self.unknown.remove(at);
                self.found.retain(|found| found.column.name() != column.name());
                self.found.push(Found::by_cells(
                    column,
                    position,
                    &self.grid.header.name(position),
                ));
            }
        }
    }

    /// The title, spelled out, without the phrases that show a column to be harmless; and whether
    /// it had one.
    pub fn without_harmless_phrases(&self, position: usize) -> (String, bool) {
        let whole = title::spelled_out(self.grid.header.title(position));
        let harmless = self.columns.iter().filter(|column| column.content == Content::Harmless);
        let mut phrases: Vec<String> =
            harmless.flat_map(|column| column.names).map(|name| title::spelled_out(name)).collect();
        phrases.sort_by_key(|phrase| std::cmp::Reverse(phrase.len()));
        let mut rest = whole.clone();
        for phrase in phrases {
            rest = rest.replace(&phrase, " ");
        }
        let had_one = rest != whole;
        (rest, had_one)
    }

    fn is_harmless(&self, position: usize) -> bool {
        self.without_harmless_phrases(position).1
    }
}

/// What the data have at each position, up to the last that has a title or a value.
fn survey(grid: &Grid, columns: &[Column]) -> Vec<Contents> {
    let mut vocabularies = Vec::new();
    for column in columns {
        if let Some(Holds::Words(vocabulary)) = column.holds {
            vocabularies.push(vocabulary);
        }
    }
    let widest_row = grid.data.iter().map(|&row| grid.width(row as usize)).max().unwrap_or(0);
    let mut is_filled = vec![false; widest_row.max(grid.header.titles.len())];
    for &row in &grid.data {
        for (position, filled) in is_filled.iter_mut().enumerate().take(grid.width(row as usize)) {
            *filled = *filled || !grid.cell(row as usize, position).is_empty();
        }
    }
    let mut contents = vec![Contents::default(); is_filled.len()];
    for position in (0..is_filled.len()).filter(|&position| is_filled[position]) {
        let unit = own_measure(grid.header.title(position), Content::Number).unit;
        let unit = unit.as_deref().filter(|unit| aside::is_unit(unit));
        contents[position] = Contents::of(grid.column(position), unit, &vocabularies);
    }
    contents
}
