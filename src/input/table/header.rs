//! Finds the row of titles, and says what became of each title.

use super::aside::{Measure, is_unit};
use super::column::Column;
use super::matching::{Claim, Found, Match, Matcher};
use super::title;
use crate::diagnostic::{Diagnostic, Place};
use crate::units::decimal::{listed, quoted};
use crate::units::spelling;

/// The header is among this many rows at the top.
pub const MOST_TITLE_ROWS: usize = 100;

/// A row read as titles.
#[derive(Debug, Clone, Default)]
pub struct Header {
    pub line: usize,
    pub found: Vec<Found>,
    /// The title at each position.
    pub titles: Vec<String>,
    /// The positions that have no role, and that the user has said nothing of.
    pub unknown: Vec<usize>,
    missing: Vec<&'static str>,
    /// Titles that lost to another, each with the index of that in `found`.
    rivals: Vec<(Found, usize)>,
}

/// Keeps the best header among the rows that it is shown.
pub struct HeaderSearch<'a> {
    matcher: &'a Matcher<'a>,
    pub best: Header,
    /// The row before, and whether it may be the upper of two rows of titles.
    above: Option<(Header, bool)>,
}

impl<'a> HeaderSearch<'a> {
    pub fn new(matcher: &'a Matcher) -> Self {
        Self { matcher, best: Header::default(), above: None }
    }

    pub fn offer<'t>(&mut self, line: usize, cells: impl Iterator<Item = &'t str>) {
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
        let mut header = Self { line, ..Self::default() };
        let mut matches = Vec::new();
        for (position, title) in titles.iter().enumerate() {
            match matcher.find(title, position) {
                Match::Column(found) => matches.push(found),
                Match::Unknown => header.unknown.push(position),
                Match::Ignored => {}
            }
        }
        matches.sort_by_key(|found| found.claim);
        for found in matches {
            match header.index(found.column.name()) {
                Some(winner) => header.rivals.push((found, winner)),
                None => header.found.push(found),
            }
        }
        let is_there = |name| {
            header.found.iter().any(|f| f.column.name() == name || f.column.replaces == Some(name))
        };
        let required = matcher.columns.iter().filter(|column| column.required).map(Column::name);
        let missing = required.filter(|&name| !is_there(name)).collect();
        Self { titles, missing, ..header }
    }

    pub fn index(&self, column: &str) -> Option<usize> {
        self.found.iter().position(|found| found.column.name() == column)
    }

    pub fn is_complete(&self) -> bool {
        self.missing.is_empty() && !self.found.is_empty()
    }

    pub fn is_better_than(&self, other: &Self) -> bool {
        (self.is_complete(), self.found.len()) > (other.is_complete(), other.found.len())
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
        for found in self.found.iter_mut().filter(|found| are_units && found.column.is_number()) {
            if found.measure.unit.is_none() {
                let Measure { unit, shift, .. } = below(found);
                (found.measure.unit, found.measure.shift) = (unit, found.measure.shift + shift);
            }
        }
        are_units
    }

    /// Fails unless each required column is there, and one title fits each column best.
    pub fn checked(self, place: &Place, matcher: &Matcher) -> Result<Self, Diagnostic> {
        let all = || matcher.columns.iter().filter(|column| column.caution_remedy().is_none());
        let any_required = all().any(|column| column.required);
        let names: Vec<&str> =
            all().filter(|column| column.required || !any_required).map(Column::name).collect();
        let remedy = format!(
            "Title the columns {}, in a row above the data, or say which is which with \
             `--column ROLE=TITLE`.",
            names.join(", ")
        );
        if self.found.is_empty() {
            return Err(Diagnostic::new("no row holds the columns' titles", remedy).at(place));
        }
        let is_tie = |(rival, winner): &&(Found, usize)| {
            let matters = rival.column.required || rival.column.is_number();
            matters && rival.claim == self.found[*winner].claim
        };
        let fault = if !self.missing.is_empty() {
            let unknown = self.unknown.iter().map(|&at| &self.titles[at]);
            let unknown = listed(unknown.filter(|title| !title.is_empty()).map(|t| quoted(t)));
            let others = if unknown.is_empty() { "" } else { "; it has the unknown " };
            let missing = self.missing.join("` or `");
            Diagnostic::new(format!("the table has no column `{missing}`{others}{unknown}"), remedy)
        } else if let Some((second, first)) = self.rivals.iter().find(is_tie) {
            let [first, title] = [&self.found[*first], second].map(|found| quoted(&found.title));
            Diagnostic::new(
                format!("the columns {first} and {title} mean the same"),
                format!("Remove or rename one, or choose with {}.", flag(second)),
            )
        } else {
            self.titles.iter().for_each(|title| matcher.mark_used(title));
            return Ok(self);
        };
        Err(fault.at(&place.line(self.line)))
    }

    /// What is in doubt about the columns that are read.
    pub fn doubts(&self) -> impl Iterator<Item = Diagnostic> {
        let open = self.rivals.iter().map(|(rival, winner)| (rival, &self.found[*winner]));
        let open = open.filter(|(_, winner)| !matches!(winner.claim, Claim::Assigned(_)));
        let rivals = open.map(|(rival, winner)| {
            let (read, ignored) = (quoted(&winner.title), quoted(&rival.title));
            let role = winner.column.name();
            Diagnostic::new(
                format!("the columns {read} and {ignored} could both be `{role}`; {read} is read"),
                format!("Confirm it with {}, or name the other.", flag(winner)),
            )
        });
        let noted = self.found.iter().filter(|found| found.column.is_number());
        let notes = noted.filter(|found| !found.measure.notes.is_empty()).map(|found| {
            let (title, note) = (quoted(&found.title), quoted(&found.measure.notes.join(", ")));
            let role = found.column.name();
            Diagnostic::new(
                format!("the column {title} is read as `{role}`, and {note} is not applied"),
                format!("If that is right, confirm it with {}.", flag(found)),
            )
        });
        rivals.chain(notes)
    }

    /// The positions of the titles that lost to one of the user's choice.
    pub fn overruled(&self) -> impl Iterator<Item = usize> {
        let is_chosen = |winner: usize| matches!(self.found[winner].claim, Claim::Assigned(_));
        self.rivals.iter().filter(move |(_, winner)| is_chosen(*winner)).map(|(r, _)| r.position)
    }

    /// A warning if the ignored column with this title looks as if it mattered.
    pub fn caution(&self, title: &str, columns: &[Column]) -> Option<Diagnostic> {
        let spelled = title::spelled_out(title);
        let has = |phrase: &&str| spelled.contains(&title::spelled_out(phrase));
        let cautions = columns.iter().filter(|column| column.names.iter().any(has));
        let misspelt = || {
            let mut absent = columns.iter().filter(|column| self.index(column.name()).is_none());
            let name = absent.find(|column| resembles(title, column))?.name();
            Some(format!("If it means `{name}`, title it so, or add {}.", role_flag(name, title)))
        };
        let remedy = cautions.filter_map(Column::caution_remedy).next().map(String::from);
        let remedy = remedy.or_else(misspelt)?;
        Some(Diagnostic::new(
            format!("the column {} is ignored, but looks as if it mattered", quoted(title)),
            format!("{remedy} To leave it out, add {}.", role_flag("ignore", title)),
        ))
    }
}

/// A cell such as `1000` or `1e6 h` is data, though in a title it would be a scale.
fn is_bare(text: &str) -> bool {
    text.starts_with(char::is_numeric) && !text.starts_with("10^")
}

/// A word such as `kg`, below the title of a column whose unit is the user's own.
fn is_label(text: &str, column: Column) -> bool {
    column.content == super::column::Content::Amount && text.starts_with(char::is_alphabetic)
}

/// Whether `title` holds the name of a column of numbers, or has it with a slip.
fn resembles(title: &str, column: &Column) -> bool {
    let name = title::squeezed(column.name());
    let is_near = |typed: String| {
        typed.contains(&name) || strsim::osa_distance(&typed, &name) <= name.len() / 6
    };
    column.is_number() && title::readings(title).iter().any(|r| is_near(title::squeezed(&r.name)))
}

/// The flag that gives a column the role that it has, under the name that it has it by.
fn flag(found: &Found) -> String {
    let has_own_unit = found.measure.unit.is_some() || found.column.name() == found.known_as;
    let first = Found { known_as: found.column.name(), ..found.clone() };
    let is_same = has_own_unit || first.named_unit() == found.named_unit();
    role_flag(if is_same { first.known_as } else { found.known_as }, &found.title)
}

fn role_flag(role: &str, title: &str) -> String {
    format!("`--column \"{role}={}\"`", title.split_whitespace().collect::<Vec<_>>().join(" "))
}
