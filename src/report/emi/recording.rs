//! The zones that a recording holds.

use super::{counted, describe_loss, short_time, tabulate, weightiest};
use crate::emi::recording::Found;
use crate::input::emi::recording::Drive;
use crate::report::number::{figure, significant};
use crate::report::{Page, Render, Table, Tone, row};
use serde_json::{Value, json};

/// The result of `bywire emi recording`.
pub struct RecordingResult<'a>(pub &'a Drive);

impl RecordingResult<'_> {
    fn objects(&self) -> Vec<Value> {
        let object = |(at, found): (usize, &Found)| {
            json!({
                "zone": at + 1,
                "start_s": found.start,
                "duration_s": found.zone.duration.seconds(),
                "peak_field_v_per_m": found.peak_field,
                "peak_loss": found.zone.loss.peak(),
                "stretches": found.stretches,
            })
        };
        self.0.found.iter().enumerate().map(object).collect()
    }
}

impl Render for RecordingResult<'_> {
    fn page(&self, page: &mut Page) {
        let Drive { recording, zoning, found } = self.0;
        let (zones, samples) = (counted(found.len(), "zone"), recording.times.len());
        let (threshold, time) = (zoning.threshold, significant(recording.duration(), 5));
        page.headline(
            &format!("{zones} above {threshold} V/m, in {samples} samples over {time} s"),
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
        page.paragraph(&format!("Stretches no more than {} apart count as one zone.", zoning.join));
        if shown.len() < found.len() {
            page.note(&format!(
                "These are the strongest {} zones; CSV and JSON have all.",
                shown.len()
            ));
        }
    }

    fn json(&self) -> Value {
        json!({
            "samples": self.0.recording.times.len(),
            "duration_s": self.0.recording.duration(),
            "threshold_v_per_m": self.0.zoning.threshold,
            "join_ms": self.0.zoning.join.milliseconds(),
            "zones": self.objects(),
        })
    }

    fn csv(&self) -> Table {
        let keys =
            ["zone", "start_s", "duration_s", "peak_field_v_per_m", "peak_loss", "stretches"];
        tabulate(&keys, &self.objects())
    }
}
