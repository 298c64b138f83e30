//! `bywire can`

mod analyze;
mod files;
mod simulate;
mod study;
mod trace;

use crate::support::{Run, bywire};
use serde_json::Value;

/// Runs `bywire can` with arguments that hold no spaces.
fn can(line: &str) -> Run {
    bywire(std::iter::once("can").chain(line.split_whitespace()))
}

/// One key of each object of a list.
fn column(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|object| object[key].clone()).collect()
}

/// The probability that a Poisson count with a small mean exceeds `count`.
fn poisson_tail(count: usize, mean: f64) -> f64 {
    let terms = (1..60).scan((-mean).exp(), |term, n| {
        *term *= mean / f64::from(n);
        Some(*term)
    });
    terms.skip(count).sum()
}
