//! Flags that the library takes as a `Duration`.

use crate::units::parse::{self, Parsed};
use std::time::Duration;

pub fn time(text: &str) -> Parsed<Duration> {
    parse::span(text).map(|span| Duration::from_nanos(span.0))
}

pub fn positive_time(text: &str) -> Parsed<Duration> {
    parse::positive_span(text).map(|span| Duration::from_nanos(span.0))
}
