//! What the readers of all handbooks share.

use crate::diagnostic::Diagnostic;
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};
use crate::yaml::{Fields, Node};

/// Rows, each under one or more names that spaces separate.
pub type Choices<T> = &'static [(&'static str, T)];

pub const MOST_PIECES: u32 = 1_000_000;

pub fn unused(fields: Fields, key: &str, why: &str) {
    if let Some(node) = fields.get(key) {
        node.warn(format!("`{key}` has no effect {why}"), "Remove it.");
    }
}

/// Refuses a key that gives a second, other account of what `rival` gives.
pub fn excluded(fields: Fields, key: &str, rival: &str) {
    if let Some(node) = fields.get(key) {
        node.reject(
            format!("`{key}` cannot stand beside `{rival}`"),
            "Remove whichever does not hold.",
        );
    }
}

/// Whether `key` says `none`.
pub fn says_none(fields: Fields, key: &str) -> bool {
    fields.get(key).and_then(Node::as_text).is_some_and(|text| text.eq_ignore_ascii_case("none"))
}

/// The row that `key` names.
pub fn pick<T: Copy>(fields: Fields, key: &str, rows: Choices<T>) -> Option<T> {
    let named = rows.iter().flat_map(|&(names, row)| names.split(' ').map(move |name| (name, row)));
    let named: Vec<(&str, T)> = named.collect();
    match fields.get(key) {
        Some(node) => node.choice(&named),
        None => {
            let first = rows.iter().filter_map(|(names, _)| names.split(' ').next());
            let remedy = format!("Add one of {}.", first.collect::<Vec<_>>().join(", "));
            fields.node.fail(format!("this element needs `{key}`"), remedy)
        }
    }
}

/// The row that `key` names, or the first if it is absent.
pub fn pick_or_first<T: Copy>(fields: Fields, key: &str, rows: Choices<T>) -> Option<T> {
    if fields.has(key) { pick(fields, key, rows) } else { Some(rows[0].1) }
}

/// A reader of a quantity that only a handbook uses.
pub fn in_units(units: &'static [(&'static str, f64)]) -> impl Fn(&str) -> Parsed<f64> {
    move |text| {
        let number = |&(unit, size): &(&str, f64)| Some((text.trim().strip_suffix(unit)?, size));
        let Some((number, size)) = units.iter().find_map(number) else {
            let remedy = format!("Write a number and {}.", units[0].0);
            return Err(Diagnostic::new(format!("{} lacks the right unit", quoted(text)), remedy));
        };
        Ok(parse::positive(number.trim())? * size)
    }
}

/// Refuses zero, which would give a rate of zero or an infinite one.
pub fn above_zero(parser: fn(&str) -> Parsed<f64>) -> impl Fn(&str) -> Parsed<f64> {
    move |text| match parser(text)? {
        0.0 => {
            Err(Diagnostic::new(format!("{} is zero", quoted(text)), "Give a value above zero."))
        }
        value => Ok(value),
    }
}
