//! Each channel's load over time.

use super::record::{Frame, Kind};
use crate::can::frame::Bits;
use crate::units::Span;

pub const MOST_CHANNELS: usize = 64;
/// The first length and the greatest number of windows, where no length is asked for.
const USUAL: (Span, u64) = (Span(100_000_000), 1000);
/// The greatest number where one is.
const MOST_WINDOWS: u64 = 100_000;

/// What a channel carried in some time.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Window {
    pub frames: u64,
    pub error_frames: u64,
    pub(super) fewest_bits: Bits,
    pub(super) most_bits: Bits,
}

impl Window {
    /// Whether any of its frames used a data bit rate.
    pub fn has_data_phase(&self) -> bool {
        self.most_bits.data > 0
    }

    fn of(frame: &Frame) -> Self {
        let (format, extended, bytes) = (frame.format, frame.id.extended, frame.data.len() as u32);
        match frame.kind {
            Kind::Error => Self { error_frames: 1, ..Self::default() },
            Kind::Dropped(_) => Self::default(),
            Kind::Data | Kind::Remote => Self {
                frames: 1,
                error_frames: 0,
                fewest_bits: Bits::fewest(format, extended, bytes),
                most_bits: Bits::most(format, extended, bytes),
            },
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.frames += other.frames;
        self.error_frames += other.error_frames;
        self.fewest_bits += other.fewest_bits;
        self.most_bits += other.most_bits;
    }

    pub fn sum(windows: &[Self]) -> Self {
        let mut sum = Self::default();
        windows.iter().for_each(|window| sum.add(window));
        sum
    }
}

/// One bus of a log.
#[derive(Debug, Clone)]
pub struct Channel {
    pub name: String,
    /// From the log's first time. At least one.
    pub windows: Vec<Window>,
}

/// Windows that double in length whenever they grow too many.
#[derive(Debug)]
pub struct Timeline {
    window: u64,
    most_windows: u64,
    /// The first time that was logged, and the latest.
    times: Option<(u64, u64)>,
    /// The window of the last frame.
    current: u64,
    channels: Vec<(Vec<u8>, Vec<Window>)>,
}

impl Timeline {
    pub fn new(window: Option<Span>) -> Self {
        let (window, most_windows) = window.map_or(USUAL, |window| (window, MOST_WINDOWS));
        Self { window: window.0, most_windows, times: None, current: 0, channels: Vec::new() }
    }

    /// Counts a frame, and gives the index of its channel unless there are too many.
    pub fn add(&mut self, frame: &Frame) -> Option<usize> {
        if let Some(time) = frame.time {
            self.advance(time);
        }
        let known = self.channels.iter().position(|(name, _)| name == frame.channel);
        let channel = known.or(Some(self.channels.len()).filter(|&new| new < MOST_CHANNELS))?;
        if known.is_none() {
            self.channels.push((frame.channel.into(), Vec::new()));
        }
        let (windows, current) = (&mut self.channels[channel].1, self.current as usize);
        if windows.len() <= current {
            windows.resize(current + 1, Window::default());
        }
        windows[current].add(&Window::of(frame));
        Some(channel)
    }

    fn advance(&mut self, time: u64) {
        let (_, latest) = self.times.get_or_insert((time, time));
        *latest = time.max(*latest);
        let elapsed = self.since_start(time).0;
        if elapsed.wrapping_sub(self.current * self.window) < self.window {
            return;
        }
        while elapsed / self.window >= self.most_windows {
            self.window *= 2;
            for (_, windows) in &mut self.channels {
                *windows = windows.chunks(2).map(Window::sum).collect();
            }
        }
        self.current = elapsed / self.window;
    }

    pub fn since_start(&self, time: u64) -> Span {
        Span(time.saturating_sub(self.times.map_or(time, |(first, _)| first)))
    }

    /// The latest time that was logged.
    pub fn end(&self) -> u64 {
        self.times.map_or(0, |(_, latest)| latest)
    }

    pub fn duration(&self) -> Option<Span> {
        self.times.map(|(first, latest)| Span(latest - first))
    }

    pub fn window(&self) -> Span {
        Span(self.window)
    }

    pub fn into_channels(self) -> Vec<Channel> {
        let count = self.channels.iter().map(|(_, windows)| windows.len()).max().unwrap_or(0);
        let channel = |(name, mut windows): (Vec<u8>, Vec<Window>)| {
            windows.resize(count, Window::default());
            Channel { name: String::from_utf8_lossy(&name).into_owned(), windows }
        };
        self.channels.into_iter().map(channel).collect()
    }
}
