//! The signals of a DBC file's messages.

use super::lexer::Statement;
use crate::can::database::{Encoding, Signal};
use std::ops::RangeInclusive;

/// A signal whose selector is not looked up yet.
#[derive(Debug, Default)]
pub struct Draft<'a> {
    pub name: &'a str,
    signal: Signal,
    is_selector: bool,
    /// The selector's name, where the file gives it.
    selector: Option<&'a str>,
    selected_by: Vec<RangeInclusive<u64>>,
}

impl<'a> Draft<'a> {
    /// `SG_ name [M|m3|m3M] : start|bits@1+ (factor,offset) [min|max] "unit" receivers`
    pub fn read(statement: &mut Statement<'a>) -> Option<Self> {
        let name = statement.word()?;
        let role = statement.word().unwrap_or_default();
        statement.mark(':')?;
        let (start, bits) = pair(statement, '|')?;
        statement.mark('@')?;
        let layout = statement.word().filter(|layout| layout.starts_with(['0', '1']))?;
        let signed = layout.ends_with('-') || statement.word() == Some("-");
        statement.mark('(')?;
        let (factor, offset) = pair(statement, ',')?;
        statement.mark(')')?;
        let mut range = None;
        if statement.mark('[').is_some() {
            let (least, most): (f64, f64) = pair(statement, '|')?;
            statement.mark(']')?;
            // Writers say "no range" with two equal ends.
            range = (least < most).then_some(least..=most);
        }
        statement.text();
        statement.only_names_remain()?;
        let signal = Signal {
            start,
            bits,
            big_endian: layout.starts_with('0'),
            encoding: if signed { Encoding::Signed } else { Encoding::Unsigned },
            factor,
            offset,
            range,
            ..Signal::default()
        };
        let selected_by = role.trim_matches(['m', 'M']).parse().map(|value| value..=value);
        let (is_selector, selected_by) = (role.ends_with(['M', 'm']), Vec::from_iter(selected_by));
        Some(Self { name, signal, is_selector, selector: None, selected_by })
    }

    /// Reads what follows the signal's name in `VAL_`, `SIG_VALTYPE_` or `SG_MUL_VAL_`.
    pub fn amend(&mut self, statement: &mut Statement<'a>) -> Option<()> {
        match statement.keyword {
            "VAL_" => {
                while let Some(value) = statement.word() {
                    self.signal.named.extend(value.parse::<i128>().map(|value| value as i64));
                    statement.text();
                }
            }
            "SIG_VALTYPE_" => {
                statement.mark(':');
                if statement.number::<u8>()? > 0 && matches!(self.signal.bits, 32 | 64) {
                    self.signal.encoding = Encoding::Float;
                }
            }
            _ => {
                self.selector = Some(statement.word()?);
                self.selected_by.clear();
                let words: Vec<&str> = std::iter::from_fn(|| {
                    statement.word().or_else(|| statement.mark(',').map(|()| ","))
                })
                .collect();
                for range in words.concat().split(',') {
                    let (least, most) = range.split_once('-')?;
                    self.selected_by.push(least.parse().ok()?..=most.parse().ok()?);
                }
            }
        }
        Some(())
    }
}

fn pair<T: std::str::FromStr>(statement: &mut Statement, between: char) -> Option<(T, T)> {
    let first = statement.number()?;
    statement.mark(between)?;
    Some((first, statement.number()?))
}

/// The signals of one message, under the names that `full_name` gives them.
pub fn finish<'a>(drafts: &[Draft<'a>], full_name: impl Fn(&'a str) -> &'a str) -> Vec<Signal> {
    /// Real files nest two or three selectors. More than this is a cycle.
    const DEEPEST: usize = 16;
    let main = drafts.iter().position(|draft| draft.is_selector && draft.selected_by.is_empty());
    let selector_of = |draft: &Draft| match draft.selector {
        _ if draft.selected_by.is_empty() => None,
        Some(name) => drafts.iter().position(|other| other.name == name),
        None => main,
    };
    let selectors: Vec<Option<usize>> = drafts.iter().map(selector_of).collect();
    let signal = |(draft, &selector): (&Draft<'a>, &Option<usize>)| {
        let ends =
            std::iter::successors(selector, |&outer| selectors[outer]).nth(DEEPEST).is_none();
        let selector = selector.filter(|_| ends).map(|index| (index, draft.selected_by.clone()));
        // Without its selector, there is no telling when a signal is present.
        let placed = selector.is_some() || draft.selected_by.is_empty();
        let range = draft.signal.range.clone().filter(|_| placed);
        Signal { name: full_name(draft.name).into(), selector, range, ..draft.signal.clone() }
    };
    drafts.iter().zip(&selectors).map(signal).collect()
}
