//! What a log holds.

use crate::study::can::{Format, Id};

/// One record of a log.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Frame<'a> {
    /// In nanoseconds from any origin. Below 2⁶³.
    pub time: Option<u64>,
    pub channel: &'a [u8],
    pub kind: Kind,
    pub id: Id,
    pub format: Format,
    pub data: &'a [u8],
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Data,
    Remote,
    Error,
    /// No frame, but the logger's notice that it lost this many.
    Dropped(u32),
}
