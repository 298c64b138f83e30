//! Simulated traffic as a candump log.

use crate::can::frame::padded;
use crate::can::simulation::Event;
use crate::study::can::{Format, Message};
use crate::units::Span;
use std::io::Write;

/// A bus error that violates the protocol, with no details.
const ERROR_REPORT: &str = "20000088#0000000000000000";

/// Writes the lines of a log. The data bytes are zeros.
pub struct Candump {
    frames: Vec<String>,
    line: Vec<u8>,
}

impl Candump {
    pub fn new(messages: &[Message]) -> Self {
        let frame = |message: &Message| {
            let flags = match message.format {
                Format::Classic => "",
                Format::Fd { switched: false } => "#0",
                Format::Fd { switched: true } | Format::AssumedFd => "#1",
            };
            let data = "00".repeat(padded(message.format, message.length) as usize);
            format!("{}#{flags}{data}", message.id.to_string().trim_start_matches("0x"))
        };
        Self { frames: messages.iter().map(frame).collect(), line: Vec::new() }
    }

    pub fn line(&mut self, time: Span, event: Event) -> &[u8] {
        let frame = match event {
            Event::Frame(message) => &self.frames[message],
            Event::Error => ERROR_REPORT,
        };
        let (seconds, microseconds) = (time.0 / 1_000_000_000, time.0 / 1000 % 1_000_000);
        self.line.clear();
        writeln!(self.line, "({seconds:010}.{microseconds:06}) can0 {frame}")
            .expect("writing to memory cannot fail");
        &self.line
    }
}
