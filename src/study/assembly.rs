//! A part that is made of items, with safety mechanisms to choose.

use super::part::{Failure, Part, PartId, Rigour, Variant};
use super::prices::Breaks;
use crate::diagnostic::Place;
use crate::units::tolerance::at_most;
use crate::units::{Hours, Probability, Span};

#[derive(Debug, Clone)]
pub struct Assembly {
    /// Never empty.
    pub items: Vec<Item>,
    pub mechanisms: Vec<Mechanism>,
}

/// A place in an assembly, which one part in one grade fills.
#[derive(Debug, Clone)]
pub struct Item {
    pub name: String,
    /// The names of its candidates, with where each is written.
    pub parts: Vec<(String, Place)>,
    /// Every grade of each of those. It is filled once the study's parts are known.
    pub variants: Vec<Variant>,
    /// The grades to choose from; all, if empty.
    pub grades: Vec<String>,
    /// All are needed, so they are no redundancy.
    pub quantity: u32,
    /// In place of those of its parts.
    pub coverage: Option<Probability>,
    pub latent_coverage: Option<Probability>,
    pub place: Place,
}

#[derive(Debug, Clone)]
pub struct Mechanism {
    pub name: String,
    pub description: Option<String>,
    /// At the study's volume.
    pub cost: f64,
    pub breaks: Breaks,
    pub development_cost: f64,
    pub asil: Option<Rigour>,
    pub family: Option<String>,
    /// From a fault to the end of its reaction, once it runs.
    pub reacts_in: Option<Span>,
    /// The interval of a periodic test.
    pub every: Option<Hours>,
    /// A constant rate, which no grade scales.
    pub failure: Failure,
    pub own_latent_coverage: Probability,
    pub covers: Vec<Claim>,
    pub reveals: Vec<Claim>,
    /// Items by their index, each with the names of the parts that it must be one of.
    pub requires: Vec<(usize, Vec<String>)>,
    /// Whether it is no choice.
    pub always: bool,
    pub source: Option<String>,
    pub place: Place,
}

/// A coverage that a mechanism gives.
#[derive(Debug, Clone)]
pub struct Claim {
    pub target: Subject,
    pub figure: Probability,
    pub place: Place,
}

/// What a mechanism acts on. Items and mechanisms go by their index.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Subject {
    Item(usize),
    Mode(usize, String),
    Mechanism(usize),
}

impl Subject {
    pub fn item(&self) -> Option<usize> {
        match *self {
            Self::Item(item) | Self::Mode(item, _) => Some(item),
            Self::Mechanism(_) => None,
        }
    }

    /// Whether it takes in a mode of an item. That of a part without `modes` has no name.
    pub fn includes(&self, item: usize, mode: Option<&str>) -> bool {
        match self {
            Self::Item(id) => *id == item,
            Self::Mode(id, name) => *id == item && Some(name.as_str()) == mode,
            Self::Mechanism(_) => false,
        }
    }
}

/// One way to make an assembly.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Build {
    /// For each item, an index into its `variants`.
    pub choices: Vec<usize>,
    /// For each mechanism.
    pub fitted: Vec<bool>,
}

impl Assembly {
    /// A build's number has a digit for each item, the lowest first, and then a bit for each mechanism.
    fn bases(&self) -> impl Iterator<Item = u128> {
        let items = self.items.iter().map(|item| item.variants.len().max(1) as u128);
        items.chain(self.mechanisms.iter().map(|_| 2))
    }

    /// Whether each build has a number.
    pub fn is_countable(&self) -> bool {
        self.bases().try_fold(1, u128::checked_mul).is_some()
    }

    pub fn build(&self, mut number: u128) -> Build {
        let mut digits = self.bases().map(|base| {
            let digit = number % base;
            number /= base;
            digit as usize
        });
        let choices = digits.by_ref().take(self.items.len()).collect();
        Build { choices, fitted: digits.map(|bit| bit == 1).collect() }
    }

    pub fn variant(&self, part: PartId, build: &Build) -> Variant {
        let digits =
            build.choices.iter().copied().chain(build.fitted.iter().map(|&bit| bit.into()));
        let add = |(number, unit): (u128, u128), (digit, base): (usize, u128)| {
            (number + digit as u128 * unit, unit * base)
        };
        Variant { part, grade: 0, build: digits.zip(self.bases()).fold((0, 1), add).0 }
    }

    /// As a study writes it.
    pub fn name_of(&self, subject: &Subject) -> String {
        match subject {
            Subject::Item(item) => self.items[*item].name.clone(),
            Subject::Mode(item, mode) => format!("{}.{mode}", self.items[*item].name),
            Subject::Mechanism(id) => self.mechanisms[*id].name.clone(),
        }
    }

    /// Each item with the part and grade that it has in `build`.
    pub fn chosen<'a>(&'a self, build: &Build) -> impl Iterator<Item = (&'a Item, Variant)> {
        self.items.iter().zip(&build.choices).map(|(item, &at)| (item, item.variants[at]))
    }

    pub fn fitted<'a>(&'a self, build: &Build) -> impl Iterator<Item = &'a Mechanism> {
        self.mechanisms
            .iter()
            .zip(&build.fitted)
            .filter(|(_, is)| **is)
            .map(|(mechanism, _)| mechanism)
    }
}

impl Mechanism {
    pub fn is_timed(&self) -> bool {
        self.reacts_in.is_some() || self.every.is_some()
    }

    /// Whether what it covers counts for a function with this fault-tolerant time.
    pub fn is_in_time(&self, tolerated: Option<Span>) -> bool {
        let seconds = self.reacts_in.map_or(0.0, Span::seconds)
            + self.every.map_or(0.0, |every| 3600.0 * every.0);
        !self.is_timed() || tolerated.is_some_and(|tolerated| at_most(seconds, tolerated.seconds()))
    }

    /// The hours that a fault waits for it on average, if it is a periodic test.
    pub fn wait(&self) -> f64 {
        self.every.map_or(0.0, |every| every.0 / 2.0)
    }

    /// Whether it can be fitted where `item` is this part.
    pub fn allows(&self, item: usize, part: &str) -> bool {
        self.requires.iter().all(|(id, parts)| *id != item || parts.iter().any(|p| p == part))
    }

    /// Whether it covers, reveals or requires something of `item`.
    pub fn concerns(&self, item: usize) -> bool {
        self.covers.iter().chain(&self.reveals).any(|claim| claim.target.item() == Some(item))
            || self.requires.iter().any(|&(id, _)| id == item)
    }
}

impl Item {
    /// The indexes of the variants that its own grades allow, and those of its block. A table names
    /// the grade even of a part that is sold in only one, so such a part stays if no other does.
    pub fn allowed<'p>(
        &self,
        part: impl Fn(PartId) -> &'p Part,
        of_block: &[String],
    ) -> Vec<usize> {
        let is_among = |at: usize, names: &[String]| {
            let Variant { part: id, grade, .. } = self.variants[at];
            names.is_empty()
                || part(id).grades[grade].name.as_ref().is_none_or(|name| names.contains(name))
        };
        let item = || (0..self.variants.len()).filter(|&at| is_among(at, &self.grades));
        let both: Vec<usize> = item().filter(|&at| is_among(at, of_block)).collect();
        let has_one_grade = |&at: &usize| part(self.variants[at].part).grades.len() == 1;
        if both.is_empty() { item().filter(has_one_grade).collect() } else { both }
    }
}
