//! The zones that a recording holds.

use super::words::{describe_loss, short_time, weightiest};
use crate::emi::recording::Found;
use crate::input::emi::recording::Drive;
use crate::report::number::{figure, significant};
use crate::report::records::tabulate;
use crate::report::words::counted;
use crate::report::{Page, Render, Table, Tone, row};
use crate::results::emi as results;

/// The result of `bywire emi recording`.
pub struct RecordingResult {
    pub result: results::Recording,
    pub drive: Drive,
}

impl Render for RecordingResult {
    fn page(&self, page: &mut Page) {
        let Drive { recording, zoning, found } = &self.drive;
        let (zones, samples) = (counted(found.len(), "zone"), recording.times.len());
        let (threshold, time) = (zoning.threshold, significant(recording.duration(), 5));
        page.headline(
            format!("{zones} above {threshold} V/m, in {samples} samples over {time} s"),
            Tone::Plain,
        );
        if found.is_empty() {
            return;
        }
        let header = ["zone", "starts at", "time", "peak field", "loss", "stretches"];
        let mut table = Table::new(header).align_right([0, 1, 2, 3, 5]);
        let shown = weightiest(&found.iter().map(|found| found.peak_field).collect::<Vec<_>>());
        for &at in &shown {
            let Found { zone, start, peak_field, stretches } = &found[at];
            let (start, field) = (format!("{start:.3} s"), format!("{} V/m", figure(*peak_field)));
            let (time, loss) = (short_time(zone.duration), describe_loss(&zone.loss));
            table.push(row![at + 1, start, time, field, loss, *stretches]);
        }
        page.table(&table);
        page.paragraph(format!("Stretches no more than {} apart count as one zone.", zoning.join));
        if shown.len() < found.len() {
            page.note(format!(
                "These are the strongest {} zones; CSV and JSON have all.",
                shown.len()
            ));
        }
    }

    fn json(&self) -> impl serde::Serialize {
        &self.result
    }

    fn csv(&self) -> Table {
        tabulate(&self.result.zones)
    }
}
