//! What `bywire upgrade` wrote.

use super::{Page, Render, Table, Tone, row, words};
use crate::results::upgrade::Upgrade;

impl Render for Upgrade {
    fn page(&self, page: &mut Page) {
        for file in &self.files {
            let name = file.path.display();
            if file.written.is_empty() {
                page.headline(format!("{name}: nothing to write."), Tone::Plain);
                continue;
            }
            page.headline(
                format!("{name}: wrote {}.", words::counted(file.written.len(), "value")),
                Tone::Good,
            );
            let mut table = Table::new(["key", "value"]);
            for written in &file.written {
                table.push(row![&written.path, &written.value]);
            }
            page.table(&table);
        }
        if self.files.iter().any(|file| !file.written.is_empty()) {
            page.paragraph(
                "These are the values that an earlier release took, and most are the best case. \
                 Replace each with one that an analysis supports before you rely on a result.",
            );
        }
    }

    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn csv(&self) -> Table {
        let mut table = Table::new(["file", "path", "value"]);
        for file in &self.files {
            for written in &file.written {
                table.push(row![file.path.display().to_string(), &written.path, &written.value]);
            }
        }
        table
    }
}
