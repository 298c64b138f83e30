//! The reference losses p_1, p_2, ... of a zone in which they vary, a batch at a time.

use crate::study::route::{Peak, Sweep};
use crate::units::Span;
use std::f64::consts::TAU;

/// How many cycles of a radar follow from one sine by the addition theorem.
const RADAR_BATCH: usize = 128;

/// A zone's losses, and how many of them have been given out.
pub struct Profile<'a> {
    shape: Shape<'a>,
    done: u64,
}

enum Shape<'a> {
    Radio { a: f64, b: f64, peak_at: f64, step: f64 },
    Radar { a: f64, b: f64, turn: Turn, steps: Vec<(f64, f64)> },
    Series { values: &'a [f64], cycles: u64 },
}

/// A radar's speed: `turns` in each `cycles` cycles, kept apart so that the phase does not drift.
#[derive(Clone, Copy)]
struct Turn {
    turns: f64,
    cycles: f64,
}

impl Turn {
    /// The sine and cosine of the antenna's angle in cycle `index`.
    fn sin_cos(self, index: u64) -> (f64, f64) {
        let phase = index as f64 * self.turns / self.cycles;
        (TAU * (phase - phase.round())).sin_cos()
    }
}

impl<'a> Profile<'a> {
    /// Erratum: the TDMA paper states the centred formula, but its Table 2 has the peak at the start.
    pub fn radio(a: f64, b: f64, unit: Option<Span>, peak: Peak, cycle: Span, cycles: u64) -> Self {
        let peak_at = match peak {
            Peak::Middle => (cycles + 1) as f64 / 2.0,
            Peak::Start => 0.5,
        };
        let step = unit.map_or(1.0, |unit| cycle.0 as f64 / unit.0 as f64);
        Self { shape: Shape::Radio { a, b, peak_at, step }, done: 0 }
    }

    pub fn radar(a: f64, b: f64, sweep: Sweep, cycle: Span, cycles: u64) -> Self {
        let turn = match sweep {
            Sweep::Period(period) => {
                Turn { turns: (cycle.0 % period.0) as f64, cycles: period.0 as f64 }
            }
            Sweep::Turns(turns) => Turn { turns: turns % cycles as f64, cycles: cycles as f64 },
        };
        let steps = (0..cycles.min(RADAR_BATCH as u64)).map(|step| turn.sin_cos(step)).collect();
        Self { shape: Shape::Radar { a, b, turn, steps }, done: 0 }
    }

    pub fn series(values: &'a [f64], cycles: u64) -> Self {
        Self { shape: Shape::Series { values, cycles }, done: 0 }
    }

    /// Writes the losses of the next cycles.
    pub fn fill(&mut self, losses: &mut [f64]) {
        let first = self.done + 1;
        match self.shape {
            Shape::Radio { a, b, peak_at, step } => {
                let ahead = peak_at - first as f64;
                for (offset, loss) in losses.iter_mut().enumerate() {
                    let distance = (ahead - f64::from(offset as i32)) * step;
                    *loss = a / (distance * distance + b);
                }
            }
            Shape::Radar { a, b, turn, ref steps } => {
                let starts = (first..).step_by(RADAR_BATCH);
                for (batch, start) in losses.chunks_mut(RADAR_BATCH).zip(starts) {
                    let (sin, cos) = turn.sin_cos(start);
                    for (loss, (step_sin, step_cos)) in batch.iter_mut().zip(steps) {
                        *loss = a + b * (sin * step_cos + cos * step_sin).clamp(-1.0, 1.0);
                    }
                }
            }
            Shape::Series { values, cycles } => fill_series(values, cycles, self.done, losses),
        }
        self.done += losses.len() as u64;
    }
}

/// Cycle i takes the largest of the values ⌊(i − 1)·L/n⌋ to ⌈i·L/n⌉ − 1.
fn fill_series(values: &[f64], cycles: u64, done: u64, losses: &mut [f64]) {
    let length = values.len() as u64;
    let (whole, part) = ((length / cycles) as usize, length % cycles);
    let start = u128::from(done) * u128::from(length);
    let mut index = (start / u128::from(cycles)) as usize;
    let mut remainder = (start % u128::from(cycles)) as u64;
    for loss in losses {
        let from = index;
        index += whole;
        remainder += part;
        if remainder >= cycles {
            remainder -= cycles;
            index += 1;
        }
        let overlapped = &values[from + 1..index + usize::from(remainder > 0)];
        *loss = overlapped.iter().fold(values[from], |largest, &value| largest.max(value));
    }
}
