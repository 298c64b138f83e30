//! The result of `bywire markov`, and a chain as a file.

mod export;

pub use export::{Dialect, Labelled};

use super::number::significant;
use super::{Cell, Page, Render, Table, row};
use serde_json::{Value, json};

/// The digits that are proved.
const DIGITS: usize = 9;

/// How soon a chain reaches its target. Times are in the chain's own unit.
pub struct Reach {
    pub states: usize,
    pub transitions: usize,
    /// In the file's own numbering.
    pub initial: usize,
    pub target: String,
    pub target_states: usize,
    pub time: Option<f64>,
    pub probability: Option<f64>,
    /// `None` if it was not asked for.
    pub mean_time: Option<f64>,
}

impl Reach {
    fn fields(&self) -> [(&'static str, Cell); 8] {
        [
            ("states", self.states.into()),
            ("transitions", self.transitions.into()),
            ("initial", self.initial.into()),
            ("target", (&self.target).into()),
            ("target_states", self.target_states.into()),
            ("time", self.time.into()),
            ("probability", self.probability.into()),
            ("mean_time", self.mean_time.into()),
        ]
    }
}

impl Render for Reach {
    fn page(&self, page: &mut Page) {
        let Self { states, transitions, initial, target, target_states, .. } = self;
        page.heading(&format!("Reaching {target} from state {initial}"));
        page.paragraph(&format!(
            "States: {states}, with {target_states} in the target. Transitions: {transitions}."
        ));
        let mut table = Table::new(["figure", "value"]);
        if let Some((time, probability)) = self.time.zip(self.probability) {
            let name = format!("probability by time {}", Cell::from(time).text());
            table.push(row![name, significant(probability, DIGITS)]);
        }
        if let Some(mean) = self.mean_time {
            table.push(row!["mean time", significant(mean, DIGITS)]);
        }
        page.table(&table);
        let mut notes = vec!["Times are in the unit of the chain's rates."];
        if self.mean_time == Some(f64::INFINITY) {
            notes.push("The target may never be reached, or the mean time is beyond 1e308.");
        }
        if self.time.is_none() {
            notes.push("Add --time for a probability.");
        }
        page.paragraph(&notes.join(" "));
    }

    fn json(&self) -> Value {
        let mut json = json!({
            "states": self.states,
            "transitions": self.transitions,
            "initial": self.initial,
            "target": self.target,
            "target_states": self.target_states,
            "time": self.time,
            "probability": self.probability,
        });
        // `null` means infinite, so a mean time that was not asked for is left out.
        if let Some(mean) = self.mean_time {
            json["mean_time"] = json!(mean);
        }
        json
    }

    fn csv(&self) -> Table {
        let (header, cells): (Vec<_>, Vec<_>) = self.fields().into_iter().unzip();
        let mut table = Table::new(header);
        table.push(cells);
        table
    }
}
