//! The result of `bywire markov`, and a chain as a file.

mod export;

use super::number::significant;
use super::records::single;
use super::{Cell, Page, Render, Table, row};
use crate::results::chain::Reach;

/// The digits that are proved.
const DIGITS: usize = 9;

impl Render for Reach {
    fn page(&self, page: &mut Page) {
        let Self { states, transitions, initial, target, target_states, .. } = self;
        page.heading(format!("Reaching {target} from state {initial}"));
        page.paragraph(format!(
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
        page.paragraph(notes.join(" "));
    }

    fn json(&self) -> impl serde::Serialize {
        self
    }

    /// A mean time that was not asked for keeps its column.
    fn csv(&self) -> Table {
        single(&Self { mean_time: self.mean_time.or(Some(f64::NAN)), ..self.clone() })
    }
}
