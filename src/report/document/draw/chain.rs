//! A Markov chain as a column of states.
//!
//! Nearly every state leads to the violated one, so that is a bar down the left side. A step to
//! the next state goes straight down, and every other runs in a lane of its own on the right.

use super::sketch::{BLUE, INK, Label, Paint, Sketch, TEXT};
use crate::report::document::model::SharedChain;
use crate::report::number;
use crate::report::plot::text_width;
use crate::study::State;

const MOST_STATES: usize = 12;
const MOST_TRANSITIONS: usize = 32;
const BAR: f64 = 26.0;
/// The room for a rate.
const RATE: f64 = 92.0;
const PORT: f64 = 20.0;
const STEP: f64 = 30.0;
const LANE: f64 = 10.0;
const TOP: f64 = 16.0;

type Transition = (usize, usize, f64);

struct Layout<'a> {
    chain: &'a SharedChain,
    bar: Option<usize>,
    /// The states of the column, from the top.
    column: Vec<usize>,
    /// The transitions in lanes, shortest first.
    detours: Vec<Transition>,
    left: f64,
    right: f64,
}

/// `None` for a chain that is too large to draw.
pub fn chain_diagram(chain: &SharedChain, title: &str) -> Option<String> {
    if chain.states.len() > MOST_STATES || chain.transitions.len() > MOST_TRANSITIONS {
        return None;
    }
    let (layout, mut sketch) = (Layout::new(chain), Sketch::default());
    let height = layout.states(&mut sketch);
    layout.steps(&mut sketch);
    let width = layout.lanes(&mut sketch);
    Some(sketch.svg(title, (width + 2.0, height + 2.0)))
}

impl<'a> Layout<'a> {
    fn new(chain: &'a SharedChain) -> Self {
        let is_entered = |state: &usize| chain.transitions.iter().any(|t| t.1 == *state);
        let is_left = |state: &usize| chain.transitions.iter().any(|t| t.0 == *state);
        let others = (0..chain.states.len()).filter(|&state| state != chain.initial);
        let others: Vec<usize> = others.filter(|s| is_entered(s) || is_left(s)).collect();
        let bar = others.iter().copied().find(|&state| chain.states[state].1 == State::Violated);
        let column =
            [chain.initial].into_iter().chain(others).filter(|&s| Some(s) != bar).collect();
        let widest =
            chain.states.iter().map(|state| text_width(&state.0, TEXT)).fold(0.0, f64::max);
        let left = if bar.is_some() { BAR + RATE } else { 0.0 };
        let right = left + (widest + 16.0).clamp(104.0, 200.0).ceil();
        let mut layout = Self { chain, bar, column, detours: Vec::new(), left, right };
        let mut detours = chain.transitions.clone();
        detours.retain(|&(from, to, _)| Some(to) != bar && !layout.is_step(from, to));
        detours.sort_by_key(|&(from, to, _)| layout.row(from).abs_diff(layout.row(to)));
        layout.detours = detours;
        layout
    }

    fn row(&self, state: usize) -> usize {
        self.column.iter().position(|&other| other == state).unwrap_or(usize::MAX)
    }

    fn is_step(&self, from: usize, to: usize) -> bool {
        self.row(from) + 1 == self.row(to)
    }

    /// The detours that touch a state, from the top, in the order in which they cross least.
    fn ports(&self, state: usize) -> Vec<usize> {
        let ends = self.detours.iter().enumerate().filter(|(_, t)| t.0 == state || t.1 == state);
        let (above, below): (Vec<_>, Vec<_>) =
            ends.partition(|(_, t)| self.row(t.0).min(self.row(t.1)) < self.row(state));
        above.into_iter().chain(below.into_iter().rev()).map(|(at, _)| at).collect()
    }

    fn height(&self, state: usize) -> f64 {
        PORT * self.ports(state).len().max(1) as f64 + 8.0
    }

    fn top(&self, state: usize) -> f64 {
        TOP + self.column[..self.row(state)].iter().map(|&s| self.height(s) + STEP).sum::<f64>()
    }

    /// Draws the boxes, and returns the height that they take.
    fn states(&self, sketch: &mut Sketch) -> f64 {
        let (width, middle) = (self.right - self.left, self.left.midpoint(self.right));
        let mut bottom: f64 = TOP + 64.0;
        sketch.arrow(&[(middle, 0.0), (middle, TOP)], INK);
        for &state in &self.column {
            let ((name, kind), top, height) =
                (&self.chain.states[state], self.top(state), self.height(state));
            sketch.rectangle((self.left, top), (width, height), paint(*kind));
            sketch.label(name, (middle, top + height / 2.0), width - 4.0, Label::Centred);
            bottom = bottom.max(top + height);
        }
        if let Some(bar) = self.bar {
            sketch.rectangle((0.0, TOP), (BAR, bottom - TOP), paint(State::Violated));
            let centre = (BAR / 2.0, TOP.midpoint(bottom));
            sketch.label(&self.chain.states[bar].0, centre, bottom - TOP, Label::Upright);
        }
        bottom
    }

    /// The transitions into the bar and straight down.
    fn steps(&self, sketch: &mut Sketch) {
        let middle = self.left.midpoint(self.right);
        for &(from, to, rate) in &self.chain.transitions {
            let (top, height) = (self.top(from), self.height(from));
            if Some(to) == self.bar {
                let y = top + height / 2.0;
                sketch.arrow(&[(self.left, y), (BAR, y)], INK);
                sketch.label(&shown(rate), (BAR + RATE / 2.0 + 3.0, y - 9.0), RATE, Label::Centred);
            } else if self.is_step(from, to) {
                let y = top + height;
                sketch.arrow(&[(middle, y), (middle, y + STEP)], INK);
                // Left of the arrow, where no lane's label stands.
                let text = shown(rate);
                let x = middle - 6.0 - text_width(&text, TEXT) / 2.0;
                match self.bar {
                    Some(_) => sketch.label(&text, (x, y + STEP / 2.0 - 2.0), RATE, Label::Centred),
                    None => sketch.label(&text, (middle + 6.0, y + 12.0), RATE, Label::After),
                }
            }
        }
    }

    /// Draws the detours, and returns the width of the whole diagram.
    fn lanes(&self, sketch: &mut Sketch) -> f64 {
        let mut taken: Vec<(usize, f64, f64)> = Vec::new();
        let mut width = self.right + RATE / 2.0;
        for (at, &(from, to, rate)) in self.detours.iter().enumerate() {
            let level = |state: usize| {
                let port = self.ports(state).iter().position(|&other| other == at).unwrap_or(0);
                self.top(state) + 4.0 + PORT * (port as f64 + 0.5)
            };
            let (start, end) = (level(from), level(to));
            let (high, low) = (start.min(end), start.max(end));
            let is_free =
                |lane: &usize| taken.iter().all(|t| t.0 != *lane || t.2 < high || t.1 > low);
            let lane = (0..=taken.len()).find(is_free).unwrap_or(0);
            taken.push((lane, high, low));
            let x = self.right + RATE + LANE * lane as f64;
            let colour = if end < start { BLUE } else { INK };
            sketch.arrow(&[(self.right, start), (x, start), (x, end), (self.right, end)], colour);
            sketch.label(&shown(rate), (self.right + 10.0, start - 8.0), RATE, Label::After);
            width = width.max(x);
        }
        width
    }
}

fn paint(state: State) -> Paint {
    match state {
        State::Up => Paint::WORKING,
        State::Lost => Paint("#fdf3dd", "#b97700"),
        State::Violated => Paint("#fcebe9", "#b3261e"),
    }
}

/// Failures in FIT, and repairs by the hour.
fn shown(rate: f64) -> String {
    if rate < 1e-4 { number::fit(rate) } else { number::per_hour(rate) }
}
