//! What a column holds, judged by its cells and by the unit in its title.

use crate::units::decimal::{Decimal, Mark, Notation};
use crate::units::{money, spelling};

/// A column is judged by its first so many cells that are not blank.
const MOST_SURVEYED: usize = 2000;
/// A cell with this many words is a sentence.
const WORDS_OF_PROSE: usize = 3;

/// Values that can change a figure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Holds {
    Marks,
    Shares,
    Rates,
    /// Bare numbers that are none of those, such as quantities.
    Numbers,
    /// Words that leave no doubt about their role, such as `permanent` and `transient`.
    Words(&'static Vocabulary),
}

/// The words that the cells of one role have.
#[derive(Debug)]
pub struct Vocabulary {
    /// What they are, in the plural.
    pub noun: &'static str,
    pub has: fn(&str) -> bool,
}

impl PartialEq for Vocabulary {
    fn eq(&self, other: &Self) -> bool {
        self.noun == other.noun
    }
}

impl Eq for Vocabulary {}

impl Holds {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Marks => "marks",
            Self::Shares => "shares",
            Self::Rates => "rates",
            Self::Numbers => "numbers",
            Self::Words(vocabulary) => vocabulary.noun,
        }
    }

    /// What numbers in `unit` are. Those of any other unit change no figure.
    pub(super) fn of_unit(unit: &str) -> Option<Self> {
        if spelling::RATE.find(unit).is_some() {
            return Some(Self::Rates);
        }
        (unit.starts_with('%') || spelling::SHARE.find(unit).is_some()).then_some(Self::Shares)
    }
}

/// Yes or no, as sheets write them.
pub fn mark(text: &str) -> Option<bool> {
    const YES: &str = "x × y yes true on ja j wahr oui si sí ✓ ✔ ✅ √ ● 是 sr";
    const NO: &str = "o n no false off nein falsch non ❌ 否 nsr";
    let lower = text.to_lowercase();
    let is_among = |list: &str| list.split(' ').any(|word| word == lower);
    match number_in(text) {
        Some((1.0, "")) => Some(true),
        Some((0.0, "")) => Some(false),
        _ if is_among(YES) => Some(true),
        _ => is_among(NO).then_some(false),
    }
}

/// Whether the cell only says that there is nothing to say.
pub fn is_blank(text: &str) -> bool {
    const NOTHING: [&str; 10] = ["", "-", "--", "–", "—", "~", "/", "n/a", "n.a.", "na"];
    NOTHING.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// The number that `text` begins with, taking any mark for a decimal one, and what follows it.
pub fn number_in(text: &str) -> Option<(f64, &str)> {
    let text = text.trim_start_matches(['<', '>', '≤', '≥', '≈', '~', ' ']);
    if !text.starts_with(|c: char| c.is_ascii_digit() || ".,+-−".contains(c)) {
        return None;
    }
    let any_mark = Notation { point: Mark::Decimal, comma: Mark::Decimal };
    let (number, rest) = Decimal::split(text, any_mark).ok()?;
    Some((number.value(), rest))
}

/// How many of a column's cells are of each kind.
#[derive(Debug, Clone, Default)]
pub(super) struct Contents {
    /// The first cell that is no free text, or else the first.
    pub sample: String,
    filled: usize,
    /// `yes` and `X`, but not 1.
    marks: usize,
    /// Without a unit. Of those, `fractions` lie from 0 to 1, and of those `bits` are 0 or 1.
    bare: usize,
    fractions: usize,
    bits: usize,
    shares: usize,
    rates: usize,
    /// In some other unit, or prices.
    measures: usize,
    prose: usize,
    words: Vec<(&'static Vocabulary, usize)>,
    /// Whether the cells count the rows.
    pub is_index: bool,
}

impl Contents {
    /// `unit` is that of the title.
    pub fn of<'c>(
        cells: impl Iterator<Item = &'c str>,
        unit: Option<&str>,
        vocabularies: &[&'static Vocabulary],
    ) -> Self {
        let words = vocabularies.iter().map(|&vocabulary| (vocabulary, 0)).collect();
        let mut contents = Self { words, is_index: true, ..Self::default() };
        let mut last_index = None;
        for cell in cells.filter(|cell| !is_blank(cell)).take(MOST_SURVEYED) {
            let had_values = contents.values() > 0;
            contents.add(cell, unit);
            if contents.filled == 1 || (!had_values && contents.values() > 0) {
                contents.sample = cell.into();
            }
            let index = cell.parse::<u32>().ok();
            contents.is_index &= match (last_index, index) {
                (None, Some(first)) => first <= 1,
                (Some(last), Some(next)) => next > last,
                (_, None) => false,
            };
            last_index = index;
        }
        contents
    }

    fn add(&mut self, cell: &str, unit_of_title: Option<&str>) {
        self.filled += 1;
        for (vocabulary, count) in &mut self.words {
            *count += usize::from((vocabulary.has)(cell));
        }
        // A formula that was saved without its value may give any number.
        let number = if cell == "=" { Some((f64::NAN, "")) } else { number_in(cell) };
        let Some((number, own_unit)) = number else {
            self.marks += usize::from(mark(cell).is_some());
            self.measures += usize::from(money::split(cell).1.is_some());
            self.prose += usize::from(cell.split_whitespace().count() >= WORDS_OF_PROSE);
            return;
        };
        let unit = if own_unit.is_empty() { unit_of_title } else { Some(own_unit) };
        match unit.map(|unit| (unit, Holds::of_unit(unit))) {
            Some((_, Some(Holds::Rates))) => self.rates += 1,
            Some((_, Some(_))) => self.shares += 1,
            Some((unit, None)) => self.measures += usize::from(super::aside::is_unit(unit)),
            None => {
                self.bare += 1;
                self.fractions += usize::from((0.0..=1.0).contains(&number));
                self.bits += usize::from(number == 0.0 || number == 1.0);
            }
        }
    }

    fn figures(&self) -> usize {
        self.bare + self.shares + self.rates
    }

    fn values(&self) -> usize {
        self.figures() + self.marks
    }

    fn is_most(&self, count: usize) -> bool {
        count > 0 && 2 * count >= self.filled
    }

    pub fn is_empty(&self) -> bool {
        self.filled == 0
    }

    /// Whether some cell is a mark, or a number that is not of a time, a weight or the like.
    pub fn has_values(&self) -> bool {
        self.values() > 0
    }

    pub fn is_prose(&self) -> bool {
        self.prose > 0 && !self.is_most(self.values() + self.measures)
    }

    /// Whether several cells are filled, and all with values of one kind.
    pub fn is_uniform(&self) -> bool {
        let in_one_vocabulary = self.words.iter().any(|&(_, count)| count == self.filled);
        self.filled > 1 && (self.values() == self.filled || in_one_vocabulary)
    }

    pub fn has_words_of(&self, vocabulary: &Vocabulary) -> bool {
        self.words.iter().any(|&(known, count)| known == vocabulary && self.is_most(count))
    }

    /// What most of its cells are; `None` for text and for measures of other things.
    pub fn holds(&self) -> Option<Holds> {
        if self.is_most(self.marks + self.bits) && self.figures() == self.bits {
            return Some(Holds::Marks);
        }
        if let Some(&(vocabulary, _)) = self.words.iter().find(|(_, count)| self.is_most(*count)) {
            return Some(Holds::Words(vocabulary));
        }
        if !self.is_most(self.values()) {
            return None;
        }
        Some(if self.rates > 0 {
            Holds::Rates
        } else if self.shares > 0 || self.fractions == self.bare {
            Holds::Shares
        } else {
            Holds::Numbers
        })
    }

    /// Whether the cells can be those of a role that holds `wanted`.
    pub fn can_be(&self, wanted: Holds) -> bool {
        match wanted {
            _ if self.is_empty() => true,
            Holds::Marks => self.is_most(self.marks + self.bits) && self.figures() == self.bits,
            Holds::Shares => self.is_most(self.bare + self.shares),
            Holds::Rates => self.is_most(self.bare + self.rates),
            Holds::Numbers => self.is_most(self.bare),
            Holds::Words(vocabulary) => self.has_words_of(vocabulary),
        }
    }
}
