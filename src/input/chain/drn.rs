//! Storm's DRN format: `@` sections, then each state with its labels and its ways out.
//!
//! ```text
//! state 1 !0.101 [2, 0] degraded "one lane"
//!     action 0 [0, 0]
//!         0 : 0.1
//!         2 : 0.001
//! ```

use super::labels::Labels;
use super::model::Model;
use super::rows::{
    Numbering, Transition, check_count, count_states, each_row, is_comment, lines, not_a_ctmc, rate,
};
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::units::decimal::quoted;
use crate::units::parse::Parsed;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

/// How far, relatively, an exit rate may be from the sum of its rates. Storm may print six digits.
const PRINTED_ERROR: f64 = 1e-4;

pub(super) fn recognizes(text: &str) -> bool {
    lines(text).find(|(_, line)| !is_comment(line)).is_some_and(|(_, line)| line.starts_with('@'))
}

pub(super) fn parse(text: &str, place: &Place) -> Result<Model> {
    let mut lines = lines(text);
    let mut body = header(&mut lines, place)?;
    each_row(lines, place, |line| body.read(line))?;
    check_count("states", body.numbering.states, body.exit_rates.len(), place)?;
    let warnings = Vec::from_iter(body.wrong_exit_rate().map(|warning| warning.at(place)));
    let Body { numbering, rows, holders, .. } = body;
    let holders = holders.into_iter().map(|(name, states)| (name.into(), states)).collect();
    let labels = Some(Labels { holders, numbering, place: place.clone() });
    Ok(Model { labels, warnings, ..Model::new(rows, numbering) })
}

/// Reads up to `@model`. A section's value follows its colon, or stands in the lines below it.
fn header<'a>(lines: impl Iterator<Item = (usize, &'a str)>, place: &Place) -> Result<Body<'a>> {
    let (mut section, mut is_ctmc, mut states) = ("", false, None);
    let mut placeholders = FxHashMap::default();
    for (number, line) in lines.filter(|(_, line)| !is_comment(line)) {
        let here = |error: Diagnostic| error.at(&place.line(number));
        let mut value = line;
        if let Some(rest) = line.strip_prefix('@') {
            (section, value) = rest.split_once([':', ' ', '\t']).unwrap_or((rest, ""));
            value = value.trim();
        }
        match (section, states) {
            ("model", Some(states)) if is_ctmc => return Ok(Body::new(states, placeholders)),
            ("model", _) => break,
            _ if value.is_empty() => {}
            ("type", _) if value.eq_ignore_ascii_case("ctmc") => is_ctmc = true,
            ("type", _) => return Err(here(not_a_ctmc(value)).into()),
            ("parameters", _) => {
                let cause = format!("the chain has the parameters {}", quoted(value));
                let remedy = "Give them values, and export it again.";
                return Err(here(Diagnostic::new(cause, remedy)).into());
            }
            ("placeholders", _) => placeholders.extend(pair(value)),
            ("nr_states", _) => states = Some(count_states(value).map_err(here)?),
            _ => {}
        }
    }
    let remedy = "Begin a DRN file with `@type: CTMC`, `@nr_states` and `@model`, in that order.";
    Err(Diagnostic::new("the file has no whole header", remedy).at(place).into())
}

/// The two sides of a colon.
fn pair(line: &str) -> Option<(&str, &str)> {
    line.split_once(':').map(|(left, right)| (left.trim_ascii(), right.trim_ascii()))
}

/// What the lines below `@model` have said so far.
struct Body<'a> {
    numbering: Numbering,
    placeholders: FxHashMap<&'a str, &'a str>,
    /// For each state so far, where it has one.
    exit_rates: Vec<Option<f64>>,
    /// Of the last state.
    actions: usize,
    rows: Vec<Transition>,
    holders: IndexMap<&'a str, Vec<usize>>,
}

impl<'a> Body<'a> {
    fn new(states: usize, placeholders: FxHashMap<&'a str, &'a str>) -> Self {
        let (exit_rates, actions, rows, holders) = Default::default();
        let numbering = Numbering { first: 0, states };
        Self { numbering, placeholders, exit_rates, actions, rows, holders }
    }

    fn read(&mut self, line: &'a str) -> Parsed<()> {
        let (keyword, rest) = word(line);
        if keyword == "state" {
            return self.read_state(rest);
        }
        if keyword == "action" {
            self.actions += 1;
            let choice = || not_a_ctmc("MDP");
            return if self.actions > 1 { Err(choice()) } else { Ok(()) };
        }
        let (Some(from), Some((to, rate))) = (self.exit_rates.len().checked_sub(1), pair(line))
        else {
            let cause = format!("{} is not a transition of a state", quoted(line));
            return Err(Diagnostic::new(cause, "Write `to : rate`, below a `state` line."));
        };
        self.rows.push((from as u32, self.numbering.index(to)? as u32, self.rate(rate)?));
        Ok(())
    }

    /// The number, then in any order `!exit-rate`, `[rewards]` and labels.
    fn read_state(&mut self, line: &'a str) -> Parsed<()> {
        let (number, mut rest) = word(line);
        let state = self.exit_rates.len();
        self.exit_rates.push(None);
        self.actions = 0;
        if self.numbering.index(number)? != state {
            let cause = format!("state {number} stands where state {state} should");
            return Err(Diagnostic::new(cause, "List each state once, in order from 0."));
        }
        while !rest.is_empty() && !is_comment(rest) {
            let item;
            (item, rest) = word(rest);
            if let Some(exit_rate) = item.strip_prefix('!') {
                self.exit_rates[state] = Some(self.rate(exit_rate)?);
            } else if !item.starts_with('[') {
                self.holders.entry(item.trim_matches('"')).or_default().push(state);
            }
        }
        Ok(())
    }

    fn rate(&self, text: &str) -> Parsed<f64> {
        rate(self.placeholders.get(text).unwrap_or(&text))
    }

    /// A warning about the first state whose exit rate is not the sum of its rates, with or without
    /// its self-loop.
    fn wrong_exit_rate(&self) -> Option<Diagnostic> {
        let mut sums = vec![[0.0; 2]; self.exit_rates.len()];
        for &(from, to, rate) in &self.rows {
            sums[from as usize][usize::from(from == to)] += rate;
        }
        self.exit_rates.iter().zip(sums).enumerate().find_map(|(state, (&stated, [away, back]))| {
            let stated = stated?;
            let agrees = |sum: f64| (sum - stated).abs() <= PRINTED_ERROR * stated;
            (!agrees(away) && !agrees(away + back)).then(|| {
                let sum = away + back;
                let cause = format!(
                    "state {state} has the exit rate {stated}, but its rates, which are used, add up to {sum}"
                );
                Diagnostic::new(cause, "Check that the file is whole, and holds rates, not probabilities.")
            })
        })
    }
}

/// The first word of `text`, and the rest. Quotation marks and brackets hold a word together.
fn word(text: &str) -> (&str, &str) {
    let closed = |mark| text[1..].find(mark).map(|at| at + 2);
    let end = match text.as_bytes().first() {
        Some(b'"') => closed('"'),
        Some(b'[') => closed(']'),
        _ => text.bytes().position(|byte| byte.is_ascii_whitespace()),
    };
    let (word, rest) = text.split_at(end.unwrap_or(text.len()));
    (word, rest.trim_ascii_start())
}
