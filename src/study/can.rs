//! A CAN bus and its messages.

use crate::diagnostic::Place;
use crate::units::{Probability, Span};
use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// What a `protocol: can` bus adds.
#[derive(Debug, Clone)]
pub struct CanBus {
    pub rates: BitRates,
    /// Whether every message is sent as a CAN FD frame, however the message set marks it.
    pub all_fd: bool,
    pub errors: ErrorModel,
    /// A bus in a catalog may have none. A network's candidate always has.
    pub traffic: Option<Arc<Traffic>>,
    /// Follows from the other fields, and is worked out when it is first asked for.
    pub control_loop: OnceLock<Option<ControlLoop>>,
}

/// What a bus offers its control frame.
#[derive(Debug, Clone)]
pub struct ControlLoop {
    pub period: Span,
    /// Its worst-case response time without errors, if that meets its deadline.
    pub response: Option<Span>,
    /// `None` if it is late with no error.
    pub margin: Option<Margin>,
    /// Why the bus cannot carry its message set, as a clause, if it cannot.
    pub fault: Option<String>,
}

/// The most errors K with which a message meets its deadline.
#[derive(Debug, Clone, Copy)]
pub struct Margin {
    pub errors: u64,
    /// Its response time R with that many, in seconds.
    pub window: f64,
}

/// A message set with a control loop in it.
#[derive(Debug, Clone)]
pub struct Traffic {
    /// Their identifiers are distinct.
    pub messages: Vec<Message>,
    /// The message that carries the control loop. It has a period.
    pub control: usize,
}

/// Bits a second.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BitRates {
    pub nominal: f64,
    /// For the data phase of CAN FD frames. Never below `nominal`.
    pub data: Option<f64>,
}

/// What an error costs, and how errors cluster.
#[derive(Debug, Clone, PartialEq)]
pub struct ErrorModel {
    /// The bit times from an error to the next arbitration.
    pub recovery_bits: u32,
    /// The share of disturbances that are bursts. The others are single errors.
    pub burst_share: Probability,
    pub burst_sizes: BurstSizes,
}

impl Default for ErrorModel {
    /// The longest error frame, and no bursts.
    fn default() -> Self {
        let burst_sizes = BurstSizes::Law { p: 0.04 };
        Self { recovery_bits: 31, burst_share: Probability::ZERO, burst_sizes }
    }
}

/// How many errors a burst holds.
#[derive(Debug, Clone, PartialEq)]
pub enum BurstSizes {
    /// Navet and Song's law: j errors with probability j·p²·(1 − p)^(j−1).
    Law { p: f64 },
    /// Sizes from one up, each with its share. The shares sum to one.
    Measured(Vec<(u32, f64)>),
}

/// An identifier. Of two, the lesser wins arbitration.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Id {
    pub value: u32,
    /// Whether it has 29 bits rather than 11.
    pub extended: bool,
}

impl Id {
    pub const MOST_STANDARD: u32 = 0x7FF;
    pub const MOST_EXTENDED: u32 = 0x1FFF_FFFF;

    /// `None` beyond 29 bits. A value beyond 11 bits is extended, whether marked so or not.
    pub fn new(value: u32, extended: bool) -> Option<Self> {
        Self::as_marked(value, extended || value > Self::MOST_STANDARD)
    }

    /// As a log has it, whatever its value.
    pub fn as_marked(value: u32, extended: bool) -> Option<Self> {
        (value <= Self::MOST_EXTENDED).then_some(Self { value, extended })
    }

    /// The arbitration field as it goes on the wire: the top 11 bits, SRR, IDE, the other 18.
    fn arbitration_field(self) -> u64 {
        let value = u64::from(self.value);
        if self.extended {
            (value >> 18) << 21 | 0b11 << 19 | (value & 0x3_FFFF) << 1
        } else {
            value << 21
        }
    }
}

impl Ord for Id {
    fn cmp(&self, other: &Self) -> Ordering {
        self.arbitration_field().cmp(&other.arbitration_field())
    }
}

impl PartialOrd for Id {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Three hexadecimal digits for a standard identifier, eight for an extended one.
impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "0x{:01$X}", self.value, if self.extended { 8 } else { 3 })
    }
}

/// The kind of frame that carries a message.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Classic,
    /// CAN FD; `switched` if its data phase uses the data bit rate.
    Fd { switched: bool },
    /// Not marked as CAN FD, but too long for a classic frame.
    AssumedFd,
}

/// Whether events send a message that has a period, too.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Events {
    #[default]
    None,
    /// They do, and no two instances are closer than this.
    Apart(Span),
    /// They do, and nothing says how often.
    Unbounded,
}

/// One message of a bus.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Message {
    pub name: String,
    pub id: Id,
    /// In bytes. What one frame cannot hold is sent as a series of frames.
    pub length: u32,
    pub format: Format,
    /// The period, or the least gap between two events. Above zero.
    pub period: Option<Span>,
    /// Whether `period` is an assumed least gap rather than the message's own cycle.
    pub period_assumed: bool,
    pub events: Events,
    /// From the triggering event; the period if absent.
    pub deadline: Option<Span>,
    /// The longest time from the event until the frame is queued.
    pub jitter: Span,
    /// The time from its sender's start to its first event.
    pub offset: Span,
    pub sender: Option<String>,
    pub place: Place,
}

impl Message {
    pub fn due(&self) -> Option<Span> {
        self.deadline.or(self.period)
    }

    /// Has it sent as often as its events allow. Its deadline stays.
    pub fn send_on_events(&mut self) {
        let period = match std::mem::take(&mut self.events) {
            Events::None => return,
            Events::Apart(gap) => Some(gap.min(self.period.unwrap_or(gap))),
            Events::Unbounded => None,
        };
        self.deadline = self.due();
        self.period_assumed |= period.is_some() && period != self.period;
        self.period = period;
    }

    /// Whether nothing says how often it may be sent.
    pub fn is_unbounded(&self) -> bool {
        match self.events {
            Events::None => self.period.is_none(),
            Events::Apart(_) => false,
            Events::Unbounded => true,
        }
    }

    /// Gives it a least gap, if it has none.
    pub fn assume_period(&mut self, gap: Span) {
        if self.events == Events::Unbounded {
            self.events = Events::Apart(gap);
        }
        self.period_assumed |= self.period.is_none();
        self.period.get_or_insert(gap);
    }

    /// Makes it a CAN FD message that uses the data bit rate, unless it is marked as CAN FD already.
    pub fn send_as_fd(&mut self) {
        if !matches!(self.format, Format::Fd { .. }) {
            self.format = Format::Fd { switched: true };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_top_eleven_bits_arbitrate_first() {
        let id = |value, extended| Id { value, extended };
        let order = [id(1, false), id(0x4_0000, true), id(0x4_0001, true), id(2, false)];
        assert!(order.is_sorted_by(|a, b| a < b));
    }
}
