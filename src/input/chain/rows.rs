//! What the formats of chains share: lines, numbers of states, and rates.

use crate::diagnostic::{Diagnostic, Error, Place, Result};
use crate::units::decimal::quoted;

pub const MOST_STATES: usize = 10_000_000;
/// Past this many errors the rest of a file is not read.
const MOST_ERRORS: usize = 20;
/// Sums of rates, and their ratios to each other, stay within the floats.
const RATES: std::ops::RangeInclusive<f64> = 1e-150..=1e150;

/// `(from, to, rate)`, with states from zero.
pub type Transition = (u32, u32, f64);

/// The numbers that a file gives its states.
#[derive(Debug, Clone, Copy)]
pub struct Numbering {
    pub first: usize,
    pub states: usize,
}

impl Numbering {
    /// The index, from zero, of the state that the file calls `text`.
    pub fn index(self, text: &str) -> Result<usize, Diagnostic> {
        let index = text.parse::<usize>().ok().and_then(|number| number.checked_sub(self.first));
        index.filter(|&index| index < self.states).ok_or_else(|| self.refuse(text))
    }

    #[cold]
    fn refuse(self, text: &str) -> Diagnostic {
        let is_whole = text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
        let fault = if is_whole { "is out of range" } else { "is not a whole number" };
        let (first, last) = (self.first, self.first + self.states - 1);
        let remedy = format!("The states are numbered {first} to {last}.");
        Diagnostic::new(format!("state {} {fault}", quoted(text)), remedy)
    }
}

/// The lines that are not blank, trimmed, with their numbers.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.split('\n').map(str::trim_ascii)).filter(|(_, line)| !line.is_empty())
}

pub fn is_comment(line: &str) -> bool {
    line.starts_with('#') || line.starts_with("//")
}

/// Gives each line but the comments to `read`, and fails with the mistakes that it finds.
pub fn each_row<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    place: &Place,
    mut read: impl FnMut(&'a str) -> Result<(), Diagnostic>,
) -> Result<()> {
    let rows = lines.filter(|(_, line)| !is_comment(line));
    let errors = rows.filter_map(|(number, line)| Some(read(line).err()?.at(&place.line(number))));
    Error::unless_empty(errors.take(MOST_ERRORS).collect())
}

pub fn count(text: &str) -> Result<usize, Diagnostic> {
    let cause = || format!("{} is not a count", quoted(text));
    text.parse().map_err(|_| Diagnostic::new(cause(), "Write a whole number."))
}

pub fn count_states(text: &str) -> Result<usize, Diagnostic> {
    match count(text)? {
        states @ 1..=MOST_STATES => Ok(states),
        states => Err(Diagnostic::new(
            format!("the header declares {states} states"),
            "A chain may have from 1 to 10,000,000.",
        )),
    }
}

pub fn not_a_ctmc(kind: &str) -> Diagnostic {
    let cause = format!("this is a model of type {}, not a CTMC", kind.to_uppercase());
    Diagnostic::new(cause, "Export a continuous-time chain, with rates.")
}

/// Refuses a file that has more or fewer `things` than its header says.
pub fn check_count(things: &str, declared: usize, listed: usize, place: &Place) -> Result<()> {
    if declared == listed {
        return Ok(());
    }
    let cause = format!("the header declares {declared} {things}, but the file has {listed}");
    let remedy = "Check that the file is whole, or correct the header.";
    Err(Diagnostic::new(cause, remedy).at(place).into())
}

/// A decimal or a fraction.
pub fn rate(text: &str) -> Result<f64, Diagnostic> {
    let fraction = || {
        let (above, below) = text.split_once('/')?;
        let number = |text: &str| text.trim_matches(['(', ')', ' ']).parse::<f64>().ok();
        Some(number(above)? / number(below)?)
    };
    let is_zero = || text.bytes().take_while(|b| !b"eE/".contains(b)).all(|b| b"+-0.".contains(&b));
    let (fault, remedy) = match text.parse().ok().or_else(fraction) {
        Some(rate) if RATES.contains(&rate) => return Ok(rate),
        Some(0.0) if is_zero() => return Ok(0.0),
        Some(rate) if rate < 0.0 => {
            ("is negative", "List the rates between states only, without the generator's diagonal.")
        }
        Some(rate) if !rate.is_nan() => {
            ("is outside 1e-150 to 1e150", "Correct it, or use another unit of time.")
        }
        _ => ("is not a number", "Write it like 0.25, 2.5e-1 or 1/4."),
    };
    Err(Diagnostic::new(format!("the rate {} {fault}", quoted(text)), remedy))
}
