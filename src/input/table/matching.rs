//! Which of the wanted columns a title names.

use super::aside::Measure;
use super::column::{Column, Content};
use super::title::{self, Reading};
use crate::columns::{Assignment, ColumnRoles, IGNORE};
use crate::units::spelling;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Why a title is taken for a column, the best reason first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// By the user's role at this index.
    Assigned(usize),
    /// By the column's name at this index.
    Named(usize),
    /// The same, with a note in the title that is not understood.
    Noted(usize),
    Phrase,
}

/// A column that the file has.
#[derive(Debug, Clone)]
pub struct Found {
    pub column: Column,
    pub position: usize,
    pub title: String,
    pub measure: Measure,
    /// The name of the column that the title has.
    pub known_as: &'static str,
    pub claim: Claim,
}

impl Found {
    /// The unit that a name such as `fit` or `device hours` has in it.
    pub fn named_unit(&self) -> Option<&'static str> {
        let is_unit = |word: &&str| word.len() > 2 && spelling::kind_of(word).is_some();
        let word = self.known_as.split(' ').find(is_unit);
        // The `min` of `min cycle` is no unit.
        word.filter(|word| *word != "min" && self.column.content == Content::Number)
    }
}

/// What a title is to a table.
#[expect(clippy::large_enum_variant, reason = "there is one for each title")]
pub enum Match {
    Column(Found),
    /// Left out by the user's wish.
    Ignored,
    Unknown,
}

/// A column, and the index of one of its names.
type Name = (Column, usize);

/// The wanted columns, ready for trying many titles.
pub struct Matcher<'a> {
    pub columns: &'a [Column],
    assignments: &'a [Arc<Assignment>],
    by_letters: FxHashMap<String, Name>,
    by_words: FxHashMap<String, Name>,
    /// Spelled out, the longest first.
    phrases: Vec<(String, Column)>,
}

impl<'a> Matcher<'a> {
    pub fn new(columns: &'a [Column], roles: &'a ColumnRoles) -> Self {
        let (mut by_letters, mut by_words) = (FxHashMap::default(), FxHashMap::default());
        let mut phrases = Vec::new();
        for &column in columns.iter().filter(|column| column.caution_remedy().is_none()) {
            for (rank, name) in column.names.iter().enumerate() {
                by_letters.entry(title::squeezed(name)).or_insert((column, rank));
                by_words.entry(title::unordered(name)).or_insert((column, rank));
            }
            phrases.extend(column.phrases.iter().map(|one| (title::spelled_out(one), column)));
        }
        phrases.sort_by_key(|(phrase, _)| std::cmp::Reverse(phrase.len()));
        Self { columns, assignments: roles.assignments(), by_letters, by_words, phrases }
    }

    pub fn find(&self, title: &str, position: usize) -> Match {
        let found = match self.assigned(title).next() {
            Some((_, _, None)) => return Match::Ignored,
            Some((index, _, Some(role))) => Some(in_role(title, role, index)),
            None => self.by_name(title).or_else(|| self.by_phrase(title)),
        };
        found.map_or(Match::Unknown, |found| Match::Column(Found { position, ..found }))
    }

    /// Records that the table which is read has `title`.
    pub fn mark_used(&self, title: &str) {
        self.assigned(title).for_each(|(_, given, _)| given.mark_used());
    }

    /// The user's roles for `title` that this kind of table has. `None` stands for `ignore`.
    fn assigned(&self, title: &str) -> impl Iterator<Item = (usize, &Assignment, Option<Found>)> {
        let titled = self.assignments.iter().enumerate();
        titled.filter(move |(_, given)| is_same_title(&given.title, title)).filter_map(
            |(index, given)| match given.role.eq_ignore_ascii_case(IGNORE) {
                true => Some((index, &**given, None)),
                false => Some((index, &**given, Some(self.by_name(&given.role)?))),
            },
        )
    }

    fn by_name(&self, title: &str) -> Option<Found> {
        title::readings(title).into_iter().find_map(|Reading { name, asides, is_cut }| {
            let by_letters = self.by_letters.get(&title::squeezed(&name));
            let &(column, rank) =
                by_letters.or_else(|| self.by_words.get(&title::unordered(&name)))?;
            let measure = Measure::of(&asides, column.content);
            let claim =
                if measure.notes.is_empty() { Claim::Named(rank) } else { Claim::Noted(rank) };
            let known_as = column.names[rank];
            (column.is_number() || !is_cut).then(|| Found {
                column,
                position: 0,
                title: title.into(),
                measure,
                known_as,
                claim,
            })
        })
    }

    fn by_phrase(&self, title: &str) -> Option<Found> {
        if self.phrases.is_empty() || title::readings(title).is_empty() {
            return None;
        }
        let spelled = title::spelled_out(title);
        let &(_, column) = self.phrases.iter().find(|(phrase, _)| spelled.contains(phrase))?;
        let (measure, known_as) = (own_measure(title, column), column.name());
        let (title, claim) = (title.into(), Claim::Phrase);
        Some(Found { column, position: 0, title, measure, known_as, claim })
    }
}

/// The unit of a title whose name is not known. Its notes count as a part of that name.
fn own_measure(title: &str, column: Column) -> Measure {
    let measures = title::readings(title).into_iter().filter_map(|reading| {
        // A lone letter, as in `Supplier A`, is not taken for a unit.
        let is_letter = |text: &String| text.len() == 1 && text != "%" && text != "h";
        (!reading.is_cut || !reading.asides.first().is_some_and(is_letter))
            .then(|| Measure::of(&reading.asides, column.content))
    });
    let measure = measures.into_iter().find(|one| one.unit.is_some() || one.shift != 0);
    Measure { notes: Vec::new(), ..measure.unwrap_or_default() }
}

/// A unit that the user gives with the role wins over that in the title.
fn in_role(title: &str, role: Found, index: usize) -> Found {
    let is_given = role.measure.unit.is_some() || role.measure.shift != 0;
    let measure = if is_given { role.measure } else { own_measure(title, role.column) };
    Found { title: title.into(), measure, claim: Claim::Assigned(index), ..role }
}

/// Letter case, spaces and line breaks do not count.
fn is_same_title(a: &str, b: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase)
    }
    !a.is_empty() && letters(a).eq(letters(b))
}
