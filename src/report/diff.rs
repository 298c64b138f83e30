//! The result of `bywire diff`.

use super::{Cell, Page, Render, Table, Tone, number, records, row, words};
use crate::results::{Comparison, Difference, Entry, Section};
use crate::units::Probability;
use crate::units::decimal::listed;
use indexmap::IndexSet;

/// What people call a figure, and how they write it.
fn style(key: &Difference) -> (String, fn(f64) -> String) {
    let limit = key.figure.strip_suffix(".limit").filter(|_| key.section == Section::Target);
    let figure = limit.unwrap_or(&key.figure);
    let coverage = |share| number::coverage(Probability::new(share));
    let (name, write): (&str, fn(f64) -> String) = match figure {
        "asil" => ("ASIL", number::figure),
        "pmhf_per_h" => ("PMHF", number::fit),
        "asil_pmhf_per_h" => ("ASIL PMHF", number::fit),
        "risk_per_h" => ("risk", number::per_hour),
        "sil_risk_per_h" => ("SIL risk", number::per_hour),
        "spfm" | "asil_spfm" => ("SPFM", coverage),
        "transient_spfm" | "asil_transient_spfm" => ("transient SPFM", coverage),
        "lfm" | "asil_lfm" => ("LFM", coverage),
        "mttf_h" => ("MTTF", number::hours),
        "unreliability" => ("unreliability", number::figure),
        "failure_probability" => ("failure per trip", number::figure),
        "failure_probability_degraded" => ("on one channel", number::figure),
        "failures_per_car" => ("failures a car", number::figure),
        "asil_capability" => ("capability", number::amount),
        "shared_blocks" => ("blocks in common", number::amount),
        "timing_misfits" => ("cycle", number::figure),
        other if other.starts_with("missions.") => {
            let mission = other.trim_start_matches("missions.").trim_end_matches(".pmhf_per_h");
            return (format!("PMHF in {mission}"), number::fit);
        }
        other => {
            let part = other.strip_prefix("uses.").or(other.strip_prefix("cost."));
            (part.unwrap_or(other), number::amount)
        }
    };
    let suffix = match key.section {
        Section::Target if limit.is_some() => " limit",
        Section::Design if figure.starts_with("cost.") => " cost",
        _ => "",
    };
    (format!("{name}{suffix}"), write)
}

/// A difference for amounts and coverages, and a share or a factor for the rest.
fn change(pair: &Difference) -> Option<String> {
    let (first, second) = pair.numbers().filter(|(a, b)| a.is_finite() && b.is_finite())?;
    let figure = pair.figure.as_str();
    let (sign, gap) = (if second < first { "-" } else { "+" }, (second - first).abs());
    Some(match second / first {
        _ if pair.section == Section::Target => return None,
        _ if figure.starts_with("cost") || figure.starts_with("uses.") => {
            format!("{sign}{}", number::significant(gap, 6))
        }
        _ if matches!(figure, "spfm" | "transient_spfm" | "lfm") => {
            format!("{sign}{} pt", number::figure(gap * 100.0))
        }
        ratio if (0.1..2.0).contains(&ratio) => format!("{sign}{}", number::percent(gap / first)),
        ratio if ratio > 0.0 && ratio.is_finite() => format!("x {}", number::figure(ratio)),
        _ => return None,
    })
}

fn written(entry: Option<&Entry>, write: fn(f64) -> String) -> String {
    match entry {
        None => "none".into(),
        Some(Entry::Text(text)) => text.clone(),
        Some(&Entry::Number(number)) => write(number),
    }
}

impl Comparison {
    fn chosen(&self, subject: &str, titles: &[&str], pairs: &[&Difference]) -> Table {
        let mut table = Table::new([subject].into_iter().chain(titles.iter().copied()));
        for pair in pairs {
            let piece = pair.figure.split_once('.').map(|(_, name)| format!(" / {name}"));
            let values = pair.values().map(|entry| written(entry, number::amount).into());
            table.push(
                row![pair.of.clone() + &piece.unwrap_or_default()]
                    .into_iter()
                    .chain(values)
                    .collect(),
            );
        }
        table
    }

    /// With `has_change`, of two results, a last column says how much the second differs.
    fn figures(
        &self,
        subject: &str,
        titles: &[&str],
        pairs: &[&Difference],
        has_change: bool,
    ) -> Table {
        let has_change = has_change && self.others.is_empty();
        let header = [subject, "figure"]
            .into_iter()
            .chain(titles.iter().copied())
            .chain(has_change.then_some("change"));
        let header = Vec::from_iter(header);
        let (mut table, mut last) = (Table::new(header.clone()).align_right(2..header.len()), None);
        for pair in pairs {
            let (of, (name, write)) = (pair.of.as_str(), style(pair));
            let mut cells = row![if last.replace(of) == Some(of) { "" } else { of }, name];
            cells.extend(pair.values().map(|entry| written(entry, write).into()));
            cells.extend(has_change.then(|| change(pair).into()));
            table.push(cells);
        }
        table
    }

    /// Its tone is that of the last result.
    fn verdict(&self) -> (String, Tone) {
        let meets = Vec::from_iter(self.sides().map(|side| side.meets_targets));
        let missing = self.sides().filter(|side| !side.meets_targets).map(|side| &side.file);
        let sentence = match meets[..] {
            [true, true] => "Both meet their targets.".into(),
            [false, true] => "Only the second meets its targets.".into(),
            [true, false] => "Only the first meets its targets.".into(),
            [false, false] => "Neither meets its targets.".into(),
            _ if !meets.contains(&false) => "All meet their targets.".into(),
            _ => format!("Targets are missed by {}.", listed(missing)),
        };
        (sentence, if meets.ends_with(&[true]) { Tone::Good } else { Tone::Bad })
    }
}

impl Comparison {
    /// `titles` stand above the results' columns.
    pub(super) fn add_differences(&self, page: &mut Page, titles: &[&str]) {
        let pairs = &self.entries;
        let changed = |sections: &[Section]| -> Vec<&Difference> {
            pairs.iter().filter(|p| p.changed && sections.contains(&p.section)).collect()
        };
        let (choices, mut units) = (changed(&[Section::Decision]), changed(&[Section::Block]));
        let order: IndexSet<&str> = units.iter().map(|difference| difference.of.as_str()).collect();
        units.sort_by_key(|difference| order.get_index_of(difference.of.as_str()));
        let values = changed(&[Section::Design, Section::Function, Section::Route]);
        let counts = [(choices.len(), "decision"), (order.len(), "block")].into_iter();
        let counts = Vec::from_iter(
            counts.filter(|count| count.0 > 0).map(|count| words::counted(count.0, count.1)),
        );
        let (verdict, tone) = self.verdict();
        let summary = match (counts.is_empty(), values.is_empty()) {
            (true, true) => "The designs and their figures are the same.".into(),
            (true, false) => "The designs are the same, and their figures differ.".into(),
            (false, _) => format!("The designs differ in {}.", counts.join(" and ")),
        };
        page.headline(format!("{summary} {verdict}"), tone);
        let tables = [
            self.chosen("decision", titles, &choices),
            self.chosen("block", titles, &units),
            self.figures("of", titles, &values, true),
            self.figures("target of", titles, &changed(&[Section::Target]), false),
        ];
        tables.iter().filter(|table| !table.rows.is_empty()).for_each(|table| page.table(table));
        if pairs.iter().any(|pair| pair.changed) {
            let all = if self.others.is_empty() { "both" } else { "all" };
            page.paragraph(format!("What is not listed is the same in {all}."));
        }
    }
}

impl From<&Entry> for Cell {
    fn from(entry: &Entry) -> Self {
        match entry {
            Entry::Number(number) => (*number).into(),
            Entry::Text(text) => text.into(),
        }
    }
}

impl Render for Comparison {
    fn page(&self, page: &mut Page) {
        if self.others.is_empty() {
            page.heading(format!("First {}, second {}", self.first.file, self.second.file));
            self.add_differences(page, &["first", "second"]);
        } else {
            page.heading(format!("{} results", self.sides().count()));
            self.add_differences(
                page,
                &Vec::from_iter(self.sides().map(|side| side.file.as_str())),
            );
        }
    }

    fn json(&self) -> impl serde::Serialize {
        self
    }

    /// Results after the second have a column each, at the end.
    fn csv(&self) -> Table {
        let mut table = records::tabulate(&self.entries);
        table.header.extend((0..self.others.len()).map(|at| format!("result_{}", at + 3)));
        for (row, entry) in table.rows.iter_mut().zip(&self.entries) {
            row.extend(entry.others.iter().map(|other| Cell::from(other.as_ref())));
        }
        table
    }
}
