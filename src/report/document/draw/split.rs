//! A design's cost as one bar.

use super::sketch::{BLUE, Label, Paint, Sketch};
use crate::report::number;

const COLOURS: [&str; 5] = ["#9ca3af", "#e69f00", BLUE, "#009e73", "#cc79a7"];
const HEIGHT: f64 = 22.0;
const LINE: f64 = 20.0;
/// The room for an entry of the key.
const ENTRY: f64 = 230.0;

/// The bar of a cost above zero, with its key below it.
pub fn cost_split(parts: &[(&str, f64)], width: f64) -> String {
    let total: f64 = parts.iter().map(|(_, amount)| amount).sum();
    let (mut sketch, mut left, mut y) = (Sketch::default(), 0.0, 0.0);
    let in_a_row = (width / ENTRY) as usize;
    for (at, (&(name, amount), colour)) in parts.iter().zip(COLOURS).enumerate() {
        let (share, paint) = (amount / total, Paint(colour, "#ffffff"));
        sketch.rectangle((left, 0.0), (share * (width - 1.0), HEIGHT), paint);
        left += share * (width - 1.0);
        let x = ENTRY * (at % in_a_row) as f64;
        y = HEIGHT + 16.0 + LINE * (at / in_a_row) as f64;
        sketch.rectangle((x, y - 6.0), (12.0, 12.0), paint);
        let text = format!("{name} {} ({})", number::amount(amount), number::percent(share));
        sketch.label(&text, (x + 18.0, y), ENTRY - 20.0, Label::After);
    }
    sketch.svg("The split of the cost", (width, y + LINE / 2.0))
}
