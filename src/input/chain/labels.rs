//! `.lab` files: the labels' names, then the labels of each state that has any.

use super::rows::{Numbering, each_row, is_comment};
use crate::diagnostic::{Diagnostic, Place, Result, suggest};
use crate::units::decimal::quoted;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

/// Named sets of states.
#[derive(Debug, Clone)]
pub struct Labels {
    pub(super) holders: IndexMap<String, Vec<usize>>,
    pub(super) numbering: Numbering,
    pub place: Place,
}

impl Labels {
    /// For each state, whether it has the label; for `!LABEL`, whether it lacks it.
    pub fn select(&self, query: &str) -> Result<Vec<bool>> {
        let negated = query.trim().strip_prefix('!');
        let name = negated.unwrap_or(query).trim().trim_matches('"');
        let holders = self.holders.get(name).ok_or_else(|| self.unknown(name).at(&self.place))?;
        let mut selected = vec![negated.is_some(); self.numbering.states];
        holders.iter().for_each(|&state| selected[state] = negated.is_none());
        Ok(selected)
    }

    /// The states that are labelled `init`.
    pub fn initial(&self) -> &[usize] {
        self.holders.get("init").map_or(&[], Vec::as_slice)
    }

    fn unknown(&self, name: &str) -> Diagnostic {
        let remedy = suggest(name, self.holders.keys().map(String::as_str));
        Diagnostic::new(format!("unknown label {}", quoted(name)), remedy)
    }
}

pub(super) fn parse<'a>(
    mut lines: impl Iterator<Item = (usize, &'a str)>,
    place: &Place,
    numbering: Numbering,
) -> Result<Labels> {
    let declared = declarations(&mut lines, place)?;
    let holders = declared.values().map(|&name| (name.to_owned(), Vec::new())).collect();
    let mut labels = Labels { holders, numbering, place: place.clone() };
    let slots: FxHashMap<&str, usize> = declared
        .iter()
        .filter_map(|(&key, &name)| Some((key, labels.holders.get_index_of(name)?)))
        .collect();
    each_row(lines, place, |line| {
        let words = line.split([' ', '\t', ':']).filter(|word| !word.is_empty());
        let mut words = words.take_while(|word| !is_comment(word));
        let state = numbering.index(words.next().unwrap_or(line))?;
        for word in words {
            let slot = slots.get(word).ok_or_else(|| {
                let cause = format!("unknown label {}", quoted(word));
                Diagnostic::new(cause, "Declare it at the top of the file, or correct it.")
            })?;
            labels.holders[*slot].push(state);
        }
        Ok(())
    })?;
    Ok(labels)
}

/// What the rows call each label, and its name: PRISM's `0="init" 1="deadlock"`, or the names
/// between `#DECLARATION` and `#END` of Storm and MRMC.
fn declarations<'a>(
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
    place: &Place,
) -> Result<IndexMap<&'a str, &'a str>> {
    let remedy = "Begin with `0=\"init\" 1=\"failed\"` (PRISM), or with the names between \
                  `#DECLARATION` and `#END` (Storm, MRMC).";
    // MRMC's own examples put a space after the `#`, which looks like a comment.
    let marks = |line: &str, word| {
        line.strip_prefix('#').is_some_and(|l| l.trim().eq_ignore_ascii_case(word))
    };
    let mut names: Option<IndexMap<&str, &str>> = None;
    for (number, line) in lines {
        if marks(line, "DECLARATION") {
            names.get_or_insert_default();
        } else if let Some(names) = names.take_if(|_| marks(line, "END")) {
            return Ok(names);
        } else if is_comment(line) {
            continue;
        } else if let Some(names) = &mut names {
            names.extend(line.split_whitespace().map(|name| (name, name)));
        } else {
            let cause = format!("{} does not declare labels", quoted(line));
            let refusal = Diagnostic::new(cause, remedy).at(&place.line(number));
            return numbered(line).ok_or(refusal.into());
        }
    }
    Err(Diagnostic::new("the file has no whole declaration of labels", remedy).at(place).into())
}

/// `None` unless each word is `N="name"`, with an N of its own.
fn numbered(line: &str) -> Option<IndexMap<&str, &str>> {
    let mut names = IndexMap::new();
    for word in line.split_whitespace() {
        let (number, name) = word.split_once('=')?;
        if names.insert(number, name.trim_matches('"')).is_some() {
            return None;
        }
    }
    Some(names)
}
