//! Finds the wanted columns in a row of titles.

use crate::diagnostic::{Diagnostic, Place};
use crate::units::decimal::quoted;
use crate::units::spelling::kind_of;

/// No title is longer, so longer text is not looked into.
const LONGEST_TITLE: usize = 100;

/// The spaces and marks before and within a unit, as in ` - in km per h`.
const MOST_UNIT_BREAKS: usize = 6;

/// A column to look for.
#[derive(Debug, Clone, Copy)]
pub struct Column {
    /// In lower case and without units, the most fitting first. Spaces and punctuation do not count.
    names: &'static [&'static str],
    is_number: bool,
    required: bool,
}

impl Column {
    pub const fn text(names: &'static [&'static str]) -> Self {
        Self { names, is_number: false, required: true }
    }

    /// A column of numbers or quantities, which shows what the file's decimal mark is.
    pub const fn number(names: &'static [&'static str]) -> Self {
        Self { names, is_number: true, required: true }
    }

    pub const fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    /// Whether `title` holds its name, or has it with a slip.
    pub fn resembles(&self, title: &str) -> bool {
        let name = squeezed(self.name());
        let is_near = |typed: &str| {
            typed.contains(&name) || strsim::osa_distance(typed, &name) <= name.len() / 6
        };
        self.is_number && readings(title).iter().any(|(typed, _)| is_near(typed))
    }
}

/// A column that the file has.
#[derive(Debug, Clone)]
pub struct Found {
    pub name: &'static str,
    pub is_number: bool,
    pub position: usize,
    pub title: String,
    pub unit: Option<String>,
    /// Which of the column's names the title has.
    rank: usize,
}

/// A row read as titles.
#[derive(Debug, Clone, Default)]
pub struct Header {
    pub line: usize,
    pub found: Vec<Found>,
    pub others: Vec<String>,
    /// The number of cells in the row.
    pub width: usize,
    missing: Vec<&'static str>,
    /// Two titles that name one column equally well.
    rivals: Option<(String, String)>,
}

impl Header {
    pub fn new<'t>(
        line: usize,
        titles: impl IntoIterator<Item = &'t str>,
        columns: &[Column],
    ) -> Self {
        let titles: Vec<&str> = titles.into_iter().map(str::trim).collect();
        let readings: Vec<_> = titles.iter().map(|title| readings(title)).collect();
        let mut header = Self { line, width: titles.len(), ..Self::default() };
        for column in columns {
            let mut matches: Vec<Found> = (0..titles.len())
                .filter_map(|at| matching(column, at, titles[at], &readings[at]))
                .collect();
            matches.sort_by_key(|found| found.rank);
            match &matches[..] {
                [] if column.required => header.missing.push(column.names[0]),
                [a, b, ..] if a.rank == b.rank => {
                    header.rivals = Some((a.title.clone(), b.title.clone()))
                }
                _ => {}
            }
            header.found.extend(matches.into_iter().next());
        }
        let is_other = |at: &usize| header.found.iter().all(|found| found.position != *at);
        let others = (0..titles.len()).filter(is_other).map(|at| titles[at]);
        header.others = others.filter(|title| !title.is_empty()).map(Into::into).collect();
        header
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
        let fits = |found: &Found| match (unit(found), &found.unit) {
            ("" | "-", _) => true,
            (unit, Some(in_title)) => unit.eq_ignore_ascii_case(in_title),
            (unit, None) => is_unit(unit),
        };
        let numbers = || self.found.iter().filter(|found| found.is_number);
        let are_units = numbers().all(fits) && numbers().any(|found| is_unit(unit(found)));
        for found in self.found.iter_mut().filter(|found| are_units && is_unit(unit(found))) {
            found.unit = Some(unit(found).into());
        }
        are_units
    }

    /// Fails unless each required column is there, once.
    pub fn checked(self, place: &Place, columns: &[Column]) -> Result<Self, Diagnostic> {
        let names: Vec<&str> = columns.iter().filter(|c| c.required).map(|c| c.names[0]).collect();
        let names =
            if names.is_empty() { columns.iter().map(|c| c.names[0]).collect() } else { names };
        let remedy = format!("Title the columns {}, in a row above the data.", names.join(", "));
        if self.found.is_empty() {
            return Err(Diagnostic::new("no row holds the columns' titles", remedy).at(place));
        }
        let fault = match &self.rivals {
            _ if !self.missing.is_empty() => Diagnostic::new(
                format!("the table has no column `{}`", self.missing.join("` or `")),
                remedy,
            ),
            Some((first, second)) => Diagnostic::new(
                format!("the columns {} and {} mean the same", quoted(first), quoted(second)),
                "Remove or rename one of them.",
            ),
            None => return Ok(self),
        };
        Err(fault.at(&place.line(self.line)))
    }
}

fn matching(column: &Column, position: usize, title: &str, readings: &[Reading]) -> Option<Found> {
    column.names.iter().enumerate().find_map(|(rank, name)| {
        let is_named = |(reading, _): &&Reading| {
            reading.chars().eq(name.chars().filter(|c| c.is_alphanumeric()))
        };
        let (name, unit) = readings.iter().find(is_named)?;
        let Column { names, is_number, .. } = *column;
        // A column such as `fit` is named for its unit.
        let unit =
            unit.clone().or_else(|| kind_of(name).filter(|_| name.len() > 2).map(|_| name.clone()));
        Some(Found { name: names[0], is_number, position, title: title.into(), unit, rank })
    })
}

/// A name, and the unit after it.
type Reading = (String, Option<String>);

/// The ways to read a title: as a name, or as a name and a unit.
fn readings(title: &str) -> Vec<Reading> {
    if title.len() > LONGEST_TITLE || !title.contains(char::is_alphabetic) {
        return Vec::new();
    }
    if let Some((name, rest)) = title.split_once(['(', '[', '（']) {
        let unit = rest.trim_end_matches(['*', ':', ' ']).trim_end_matches([')', ']', '）']).trim();
        let unit = unit.strip_prefix("in ").unwrap_or(unit);
        return vec![(squeezed(name), (!unit.is_empty()).then(|| unit.into()))];
    }
    let is_break = |c: char| c.is_whitespace() || "_/,-%°€$£".contains(c);
    let with_unit = title
        .rmatch_indices(is_break)
        .take(MOST_UNIT_BREAKS)
        .filter_map(|(at, _)| Some((squeezed(&title[..at]), Some(unit_in(&title[at..])?))));
    let mut readings: Vec<Reading> = with_unit.collect();
    readings.reverse();
    readings.push((squeezed(title), None));
    readings
}

/// The unit that the end of a title spells: `_km_h`, ` in ms`, ` / V/m`, `_per_h`.
fn unit_in(ending: &str) -> Option<String> {
    let spaced = ending.replace('_', " ");
    let text = spaced.trim_start_matches([' ', '\n', ',', '-']);
    let text = text.strip_prefix("in ").unwrap_or(text);
    let spellings =
        [text.trim_start_matches(['/', ' ']).to_owned(), text.into(), text.replace(' ', "/")];
    spellings.into_iter().find(|unit| is_unit(unit))
}

fn is_unit(text: &str) -> bool {
    let is_money = ["eur", "usd", "gbp", "chf", "€", "$", "£"].contains(&&*text.to_lowercase());
    is_money || kind_of(text).is_some()
}

fn squeezed(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
