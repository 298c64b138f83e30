//! Which of the wanted columns a title may name. Its cells decide among those later.

use super::aside::Measure;
use super::column::{Column, Content};
use super::grid::letters;
use super::title::{self, Reading};
use crate::columns::{Assignment, ColumnRoles, IGNORE};
use crate::units::spelling;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Words that change what the rest of a title means.
const QUALIFIERS: &str = "transient target required not non uncovered undetected after before per \
    remaining max min worst";

/// Why a title is taken for a column, the best reason first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// By the user's role at this index.
    Assigned(usize),
    /// By the column's name at this index.
    Named(usize),
    Phrase,
    /// By the name at this index, with a note in the title that is not understood.
    Noted(usize),
    /// By the cells alone.
    Cells,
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
    pub fn by_cells(column: Column, position: usize, title: &str) -> Self {
        let (measure, known_as) = (Measure::default(), column.name());
        Self { column, position, title: title.into(), measure, known_as, claim: Claim::Cells }
    }

    /// The unit that a name such as `fit` or `device hours` has in it.
    pub fn named_unit(&self) -> Option<&'static str> {
        let is_unit = |word: &&str| word.len() > 2 && spelling::kind_of(word).is_some();
        let word = self.known_as.split(' ').find(is_unit);
        // The `min` of `min cycle` is no unit.
        word.filter(|word| *word != "min" && self.column.content == Content::Number)
    }
}

/// What a title is to a table.
#[derive(Debug, Clone)]
pub enum Match {
    /// Left out by the user's wish.
    Ignored,
    /// The roles that it may have, the likeliest first. An unknown title has none.
    Roles(Vec<Found>),
}

impl Match {
    pub fn roles(&self) -> &[Found] {
        match self {
            Self::Ignored => &[],
            Self::Roles(roles) => roles,
        }
    }
}

/// The columns that have a name, each with the index of that among its names.
type Named = FxHashMap<String, Vec<(Column, usize)>>;

/// The wanted columns, ready for trying many titles.
pub struct Matcher<'a> {
    pub columns: &'a [Column],
    assignments: &'a [Arc<Assignment>],
    by_letters: Named,
    by_words: Named,
    /// Each in its pieces, spelled out; the longest first.
    phrases: Vec<(Vec<String>, Column)>,
    /// Every word of a name or a caution.
    vocabulary: FxHashSet<String>,
}

impl<'a> Matcher<'a> {
    pub fn new(columns: &'a [Column], roles: &'a ColumnRoles) -> Self {
        let (mut by_letters, mut by_words) = (Named::default(), Named::default());
        let mut phrases: Vec<(Vec<String>, Column)> = Vec::new();
        let mut vocabulary: FxHashSet<String> = QUALIFIERS.split(' ').map(Into::into).collect();
        for &column in columns.iter().filter(|column| column.content != Content::Harmless) {
            for (rank, name) in column.names.iter().enumerate() {
                vocabulary.extend(title::spelled_out(name).split_whitespace().map(String::from));
                if column.is_role() {
                    by_letters.entry(title::squeezed(name)).or_default().push((column, rank));
                    by_words.entry(title::unordered(name)).or_default().push((column, rank));
                }
            }
            for phrase in column.phrases {
                phrases.push((phrase.split('+').map(title::spelled_out).collect(), column));
            }
        }
        phrases.sort_by_cached_key(|(pieces, _)| std::cmp::Reverse(pieces.concat().len()));
        let assignments = roles.assignments();
        Self { columns, assignments, by_letters, by_words, phrases, vocabulary }
    }

    pub fn find(&self, title: &str, position: usize) -> Match {
        let mut roles = match self.assigned(title, position).next() {
            Some((_, _, None)) => return Match::Ignored,
            Some((index, _, Some(role))) => vec![in_role(title, role, index)],
            None => self.unassigned(title),
        };
        for role in &mut roles {
            (role.position, role.title) = (position, title.into());
        }
        Match::Roles(roles)
    }

    fn unassigned(&self, title: &str) -> Vec<Found> {
        let mut roles = self.by_name(title);
        if !roles.iter().any(|role| matches!(role.claim, Claim::Named(_))) {
            roles.extend(self.in_two_languages(title));
        }
        roles.extend(self.by_phrase(title));
        // A note does not change what a column of names is, as it may change one of figures.
        roles.sort_by_key(|role| match role.claim {
            Claim::Named(_) => 0,
            Claim::Noted(_) if role.column.only_describes() => 1,
            Claim::Phrase => 2,
            _ => 3,
        });
        let mut seen = FxHashSet::default();
        roles.retain(|role| seen.insert(role.column.name()));
        roles
    }

    /// Records that the table which is read has `title` at `position`.
    pub fn mark_used(&self, title: &str, position: usize) {
        self.assigned(title, position).for_each(|(_, given, _)| given.mark_used());
    }

    /// The user's roles for a column that this kind of table has. `None` stands for `ignore`.
    fn assigned(
        &self,
        title: &str,
        position: usize,
    ) -> impl Iterator<Item = (usize, &Assignment, Option<Found>)> {
        let is_meant =
            move |given: &Assignment| given.is_for(title) || given.is_for(&by_position(position));
        let titled = self.assignments.iter().enumerate().filter(move |(_, given)| is_meant(given));
        titled.filter_map(|(index, given)| match given.role.eq_ignore_ascii_case(IGNORE) {
            true => Some((index, &**given, None)),
            false => Some((index, &**given, Some(self.by_name(&given.role).into_iter().next()?))),
        })
    }

    fn named(&self, name: &str) -> &[(Column, usize)] {
        let by_letters = self.by_letters.get(&title::squeezed(name));
        by_letters.or_else(|| self.by_words.get(&title::unordered(name))).map_or(&[], Vec::as_slice)
    }

    fn by_name(&self, title: &str) -> Vec<Found> {
        for Reading { name, asides, is_cut } in title::readings(title) {
            let mut roles = Vec::new();
            for &(column, rank) in self.named(&name) {
                let mut measure = Measure::of(&asides, column.content);
                let is_same_role = |other: &(Column, usize)| other.0.name() == column.name();
                measure.notes.retain(|note| {
                    !title::is_in_other_script(note) && !self.named(note).iter().any(is_same_role)
                });
                let claim =
                    if measure.notes.is_empty() { Claim::Named(rank) } else { Claim::Noted(rank) };
                if column.is_number() || !is_cut {
                    let known_as = column.names[rank];
                    roles.push(Found {
                        measure,
                        known_as,
                        claim,
                        ..Found::by_cells(column, 0, "")
                    });
                }
            }
            if !roles.is_empty() {
                return roles;
            }
        }
        Vec::new()
    }

    /// The roles of a title that says the same twice, as in `Failure mode / Modo de fallo`. The half
    /// that is not understood must have no word that means anything here.
    fn in_two_languages(&self, title: &str) -> Vec<Found> {
        let (halves, asides) = title::languages(title);
        for (index, half) in halves.iter().enumerate() {
            let mut roles = self.by_name(&format!("{half}{asides}"));
            roles.retain(|role| {
                let is_translation = |other: &str| match self.by_name(other).first() {
                    Some(named) => named.column.name() == role.column.name(),
                    None => !self.has_known_word(other) && !title::may_qualify(other, half),
                };
                halves.iter().enumerate().all(|(at, other)| at == index || is_translation(other))
            });
            if !roles.is_empty() {
                return roles;
            }
        }
        Vec::new()
    }

    fn has_known_word(&self, text: &str) -> bool {
        let is_known = |word: &str| {
            (self.vocabulary.contains(word) && word != "de")
                || word.starts_with(char::is_numeric)
                || (word.len() > 2 && spelling::kind_of(word).is_some())
        };
        title::spelled_out(text).split_whitespace().any(is_known)
    }

    fn by_phrase(&self, title: &str) -> Vec<Found> {
        if self.phrases.is_empty() || title::readings(title).is_empty() {
            return Vec::new();
        }
        let spelled = title::spelled_out(title);
        if spelled.split_whitespace().any(|word| QUALIFIERS.split(' ').any(|known| known == word)) {
            return Vec::new();
        }
        let mut roles = Vec::new();
        for (pieces, column) in &self.phrases {
            if pieces.iter().all(|piece| spelled.contains(piece)) {
                let measure = own_measure(title, column.content);
                roles.push(Found {
                    measure,
                    claim: Claim::Phrase,
                    ..Found::by_cells(*column, 0, "")
                });
            }
        }
        roles
    }
}

/// How the user names a column whose title is missing or occurs twice.
pub fn by_position(position: usize) -> String {
    format!("column {}", letters(position))
}

/// The unit of a title whose name is not known. Its notes count as a part of that name.
pub fn own_measure(title: &str, content: Content) -> Measure {
    let measures = title::readings(title).into_iter().filter_map(|reading| {
        // A lone letter, as in `Supplier A`, is not taken for a unit.
        let is_letter = |text: &String| text.len() == 1 && text != "%" && text != "h";
        (!reading.is_cut || !reading.asides.first().is_some_and(is_letter))
            .then(|| Measure::of(&reading.asides, content))
    });
    let measure = measures.into_iter().find(|one| one.unit.is_some() || one.shift != 0);
    Measure { notes: Vec::new(), ..measure.unwrap_or_default() }
}

/// A unit that the user gives with the role wins over that in the title.
fn in_role(title: &str, role: Found, index: usize) -> Found {
    let is_given = role.measure.unit.is_some() || role.measure.shift != 0;
    let measure = if is_given { role.measure } else { own_measure(title, role.column.content) };
    Found { measure, claim: Claim::Assigned(index), ..role }
}
