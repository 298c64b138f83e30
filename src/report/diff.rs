//! The result of `bywire diff`.

use super::{Page, Render, Table, Tone, number, records, row, words};
use crate::results::{Comparison, Difference, Entry, Section};
use crate::units::Probability;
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
        "timing_misfits" => ("cycle", number::figure),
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

fn blocks(pairs: &[&Difference]) -> Table {
    let mut table = Table::new(["block", "first", "second"]);
    for pair in pairs {
        let [first, second] =
            [&pair.first, &pair.second].map(|own| written(own.as_ref(), number::amount));
        let piece = pair.figure.split_once('.').map(|(_, name)| format!(" / {name}"));
        table.push(row![pair.of.clone() + &piece.unwrap_or_default(), first, second]);
    }
    table
}

fn figures(subject: &str, pairs: &[&Difference]) -> Table {
    let mut table = Table::new([subject, "figure", "first", "second", "change"]).align_right(2..5);
    let mut last = None;
    for pair in pairs {
        let (of, (name, write)) = (pair.of.as_str(), style(pair));
        let [first, second] = [&pair.first, &pair.second].map(|own| written(own.as_ref(), write));
        let of = if last.replace(of) == Some(of) { "" } else { of };
        table.push(row![of, name, first, second, change(pair)]);
    }
    table
}

impl Comparison {
    fn verdict(&self) -> (&'static str, Tone) {
        match [self.first.meets_targets, self.second.meets_targets] {
            [true, true] => ("Both meet their targets.", Tone::Good),
            [false, true] => ("Only the second meets its targets.", Tone::Good),
            [true, false] => ("Only the first meets its targets.", Tone::Bad),
            [false, false] => ("Neither meets its targets.", Tone::Bad),
        }
    }
}

impl Render for Comparison {
    fn page(&self, page: &mut Page) {
        let pairs = &self.entries;
        let changed = |sections: &[Section]| -> Vec<&Difference> {
            pairs.iter().filter(|p| p.changed && sections.contains(&p.section)).collect()
        };
        let mut units = changed(&[Section::Block]);
        let order: IndexSet<&str> = units.iter().map(|own| own.of.as_str()).collect();
        units.sort_by_key(|own| order.get_index_of(own.of.as_str()));
        let values = changed(&[Section::Design, Section::Function, Section::Route]);
        let targets = changed(&[Section::Target]);
        let [first, second] = [&self.first.file, &self.second.file];
        page.heading(&format!("First {first}, second {second}"));
        let count = words::counted(order.len(), "block");
        let (verdict, tone) = self.verdict();
        let summary = match (units.is_empty(), values.is_empty()) {
            (true, true) => "The designs and their figures are the same.".into(),
            (true, false) => "The designs are the same, and their figures differ.".into(),
            (false, _) => format!("The designs differ in {count}."),
        };
        page.headline(&format!("{summary} {verdict}"), tone);
        let mut targets = figures("target of", &targets);
        targets.header.pop();
        targets.right.pop();
        targets.rows.iter_mut().for_each(|row| row.truncate(4));
        let tables = [blocks(&units), figures("of", &values), targets];
        tables.iter().filter(|table| !table.rows.is_empty()).for_each(|table| page.table(table));
        if pairs.iter().any(|pair| pair.changed) {
            page.paragraph("What is not listed is the same in both.");
        }
    }

    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn csv(&self) -> Table {
        records::tabulate(&self.entries)
    }
}
