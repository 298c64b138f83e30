//! Finds the row of titles.

use super::aside::{Measure, is_unit};
use super::column::{Column, Content};
use super::matching::{Found, Match, Matcher, by_position};
use crate::diagnostic::{Diagnostic, Place};
use crate::units::decimal::{listed, quoted};
use crate::units::spelling;

/// The header is among this many rows at the top.
pub const MOST_TITLE_ROWS: usize = 100;

/// A row read as titles.
#[derive(Debug, Clone, Default)]
pub struct Header {
    pub line: usize,
    /// The title at each position.
    pub titles: Vec<String>,
    /// What each of those may be.
    pub matches: Vec<Match>,
    /// The columns that are read: at first by their titles alone, and then as their cells settle it.
    pub found: Vec<Found>,
    /// The positions that turned out to have no role.
    pub unknown: Vec<usize>,
    missing: Vec<Column>,
}

/// Keeps the best header among the rows that it is shown.
pub struct HeaderSearch<'a> {
    matcher: &'a Matcher<'a>,
    pub best: Header,
    /// The row before, and whether it may be the upper of two rows of titles.
    above: Option<(Header, bool)>,
    pub is_done: bool,
}

impl<'a> HeaderSearch<'a> {
    pub fn new(matcher: &'a Matcher) -> Self {
        Self { matcher, best: Header::default(), above: None, is_done: false }
    }

    pub fn offer<'t>(&mut self, line: usize, cells: impl Iterator<Item = &'t str>) {
        // Once the titles are found, one more row may hold their lower half.
        self.is_done = self.best.is_complete() && self.best.found.len() > 1;
        let titles = cells.map(|cell| cell.trim().to_owned()).collect();
        let header = Header::new(line, titles, self.matcher);
        let is_words = !header.titles.iter().any(|title| title.starts_with(char::is_numeric));
        let stacked = match self.above.take() {
            Some((above, true)) if is_words && above.found.len() + header.found.len() > 0 => {
                Some(Header::new(line, stacked(&above.titles, &header.titles), self.matcher))
            }
            _ => None,
        };
        for candidate in [Some(&header), stacked.as_ref()].into_iter().flatten() {
            if candidate.is_better_than(&self.best) {
                self.best = candidate.clone();
            }
        }
        let has_groups = header.titles.iter().any(String::is_empty);
        self.above = Some((header, is_words && has_groups));
    }
}

/// Titles in two rows, where `Coverage` spans the cells above `SPF` and `Latent`.
fn stacked(upper: &[String], lower: &[String]) -> Vec<String> {
    let mut group = "";
    let joined = |at| {
        let [above, below] = [upper, lower].map(|row| row.get(at).map_or("", String::as_str));
        if !above.is_empty() || below.is_empty() {
            group = above;
        }
        format!("{group} {below}").trim().to_owned()
    };
    (0..upper.len().max(lower.len())).map(joined).collect()
}

impl Header {
    fn new(line: usize, titles: Vec<String>, matcher: &Matcher) -> Self {
        let matches: Vec<Match> =
            titles.iter().enumerate().map(|(at, title)| matcher.find(title, at)).collect();
        let mut header = Self { line, titles, matches, ..Self::default() };
        header.take_best_titles(matcher.columns, |_| true);
        header
    }

    /// Gives each role to the column with the best title for it, preferring one that `is_filled`.
    pub fn take_best_titles(&mut self, columns: &[Column], is_filled: impl Fn(usize) -> bool) {
        let mut likeliest: Vec<&Found> =
            self.matches.iter().filter_map(|titled| titled.roles().first()).collect();
        likeliest.sort_by_cached_key(|found| (!is_filled(found.position), found.claim));
        let mut found: Vec<Found> = Vec::new();
        for role in likeliest {
            if found.iter().all(|taken| taken.column.name() != role.column.name()) {
                found.push(role.clone());
            }
        }
        self.set_found(found, columns);
    }

    pub fn set_found(&mut self, found: Vec<Found>, columns: &[Column]) {
        let is_there = |name| {
            found.iter().any(|one| one.column.name() == name || one.column.replaces == Some(name))
        };
        let is_missing = |column: &Column| column.required && !is_there(column.name());
        self.missing = columns.iter().copied().filter(is_missing).collect();
        self.found = found;
    }

    pub fn title(&self, position: usize) -> &str {
        self.titles.get(position).map_or("", String::as_str)
    }

    /// What names the column at `position` in a message and in `--column`.
    pub fn name(&self, position: usize) -> String {
        let title = self.title(position);
        if title.is_empty() || self.titles.iter().filter(|other| *other == title).count() > 1 {
            return by_position(position);
        }
        title.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Whether the row at `line` is the header, or repeats it.
    pub fn is_in<'c>(&self, line: usize, cell: impl Fn(usize) -> &'c str) -> bool {
        line == self.line || self.found.iter().all(|one| cell(one.position) == one.title)
    }

    pub fn index(&self, column: &str) -> Option<usize> {
        self.found.iter().position(|found| found.column.name() == column)
    }

    pub fn is_complete(&self) -> bool {
        self.missing.is_empty() && !self.found.is_empty()
    }

    /// How many of the required columns it has themselves, rather than others in their place.
    pub fn required(&self) -> usize {
        self.found.iter().filter(|found| found.column.required).count()
    }

    pub fn is_better_than(&self, other: &Self) -> bool {
        let merit = |header: &Self| (header.is_complete(), header.found.len());
        merit(self) > merit(other)
    }

    /// Takes a row of units below the titles, as measuring tools write one. Returns whether it is one.
    pub fn take_units<'c>(&mut self, cell: impl Fn(usize) -> &'c str) -> bool {
        let unit = |found: &Found| cell(found.position).trim().trim_matches(['(', ')', '[', ']']);
        let below = |found: &Found| Measure::of(&[unit(found).into()], found.column.content);
        let says_something = |found: &Found| {
            is_unit(unit(found)) || (below(found).shift != 0 && !is_bare(unit(found)))
        };
        let fits = |found: &Found| match (unit(found), &found.measure.unit) {
            ("" | "-", _) => true,
            (unit, Some(in_title)) => spelling::are_same(unit, in_title),
            (unit, None) => says_something(found) || is_label(unit, found.column),
        };
        let numbers = || self.found.iter().filter(|found| found.column.is_number());
        let are_units = numbers().all(fits) && numbers().any(says_something);
        if !are_units {
            return false;
        }
        for titled in &mut self.matches {
            let Match::Roles(roles) = titled else { continue };
            for found in roles.iter_mut().filter(|found| found.column.is_number()) {
                if found.measure.unit.is_none() {
                    let Measure { unit, shift, .. } = below(found);
                    (found.measure.unit, found.measure.shift) = (unit, found.measure.shift + shift);
                }
            }
        }
        true
    }

    /// Fails if a required column is missing that only a title could show.
    pub fn checked(self, place: &Place, matcher: &Matcher) -> Result<Self, Diagnostic> {
        if self.found.len() < 2 || !self.missing.iter().all(Column::is_known_by_its_cells) {
            self.check_complete(place, matcher.columns)?;
        }
        for (position, title) in self.titles.iter().enumerate() {
            matcher.mark_used(title, position);
        }
        Ok(self)
    }

    pub fn check_complete(&self, place: &Place, columns: &[Column]) -> Result<(), Diagnostic> {
        if self.is_complete() {
            return Ok(());
        }
        let roles = || columns.iter().filter(|column| column.is_role());
        let any_required = roles().any(|column| column.required);
        let names: Vec<&str> =
            roles().filter(|column| column.required || !any_required).map(Column::name).collect();
        let remedy = format!(
            "Title the columns {}, in a row above the data, or say which is which with \
             `--column ROLE=TITLE`.",
            names.join(", ")
        );
        if self.found.is_empty() {
            return Err(Diagnostic::new("no row holds the columns' titles", remedy).at(place));
        }
        let is_unknown = |&at: &usize| {
            !self.titles[at].is_empty() && self.found.iter().all(|found| found.position != at)
        };
        let unknown = (0..self.titles.len()).filter(is_unknown);
        let unknown = listed(unknown.map(|at| quoted(&self.titles[at])));
        let others = if unknown.is_empty() { "" } else { "; it has the unknown " };
        let missing = self.missing.iter().map(Column::name).collect::<Vec<_>>().join("` or `");
        let cause = format!("the table has no column `{missing}`{others}{unknown}");
        Err(Diagnostic::new(cause, remedy).at(&place.line(self.line)))
    }
}

/// A cell such as `1000` or `1e6 h` is data, though in a title it would be a scale.
fn is_bare(text: &str) -> bool {
    text.starts_with(char::is_numeric) && !text.starts_with("10^")
}

/// A word such as `kg`, below the title of a column whose unit is the user's own.
fn is_label(text: &str, column: Column) -> bool {
    column.content == Content::Amount && text.starts_with(char::is_alphabetic)
}
