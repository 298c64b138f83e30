//! The result of `bywire bom`, and the two tables that it gives to fill in.

use super::number::{percent, significant};
use super::rate::{add_legend, basis, conditions};
use super::words::counted;
use super::{Cell, Page, Render, Table, Tone, ledger, row};
use crate::input::bom::{ClassMode, RULE_TITLES};
use crate::results::bom::{Board, Line};
use crate::study::Effect;
use crate::units::decimal::listed;
use indexmap::IndexSet;

/// What stands in a blank sheet where the engineer has to answer.
const OPEN: &str = "?";
const LONGEST_LABEL: usize = 32;

/// A board with or without the factors of each line.
pub struct Shown<'a> {
    pub board: &'a Board,
    pub factors: bool,
}

fn unrated(board: &Board) -> impl Iterator<Item = &Line> {
    board.lines.iter().filter(|line| line.fit.is_none())
}

fn short_label(line: &Line) -> String {
    match &line.designators[..] {
        [first, second, rest @ ..] if line.label.len() > LONGEST_LABEL && !rest.is_empty() => {
            format!("{first}, {second} and {} more", rest.len())
        }
        _ => line.label.clone(),
    }
}

/// The handbook, without its edition.
fn origin(line: &Line) -> &str {
    let handbook = line.elements.first().and_then(|element| element.handbook.as_deref());
    handbook.map_or("given", |title| title.split(" Notice").next().unwrap_or(title))
}

/// One rule for a class of plain parts, and one for each part number of the others.
pub fn rules_to_fill(board: &Board) -> Table {
    let subject = |line: &Line| {
        let part = line.part_number.clone().or(line.value.clone());
        (part.filter(|_| !line.is_plain), line.class.clone())
    };
    let mut table = Table::new(RULE_TITLES);
    for (part, class) in unrated(board).map(subject).collect::<IndexSet<_>>() {
        table.push(
            [row![part, class], RULE_TITLES[2..].iter().map(|_| "".into()).collect()].concat(),
        );
    }
    table
}

/// A row for each mode of each component, since two alike can fail to different effect.
pub fn blank_fmeda(board: &Board) -> Table {
    let mut table = Table::new([
        "Component",
        "FIT",
        "Safety related",
        "Failure mode",
        "Distribution (%)",
        "Violates",
        "Safety mechanism",
        "Coverage (%)",
        "Multi-point",
        "Latent mechanism",
        "Latent coverage (%)",
    ]);
    table.header.extend(board.rated_for.as_ref().map(|_| "Rated for".into()));
    let mut lines = Vec::from_iter(&board.lines);
    lines.sort_by_key(|line| line.row);
    for line in lines {
        let fit =
            line.fit.map_or(OPEN.into(), |fit| Cell::from(fit / line.components.len() as f64));
        let value = line
            .value
            .as_ref()
            .filter(|_| !line.designators.is_empty())
            .map(|value| format!(" ({value})"));
        for component in &line.components {
            for mode in &line.modes {
                let name = component.clone() + value.as_deref().unwrap_or_default();
                table.push(
                    [
                        row![name, fit.clone()],
                        answers(mode),
                        board.rated_for.iter().map(Cell::from).collect(),
                    ]
                    .concat(),
                );
            }
        }
    }
    table
}

/// The cells of a mode's row from `Safety related` on.
fn answers(ClassMode { name, percent, answer }: &ClassMode) -> Vec<Cell> {
    let Some(answer) = answer else {
        return row!["yes", *name, *percent, OPEN, "", "", OPEN, "", ""];
    };
    let (effect, mark) = (answer.treatment.effect, |is: bool| if is { "yes" } else { "no" });
    let (violates, is_harmful) =
        (effect == Effect::Violates, matches!(effect, Effect::Violates | Effect::MultiPoint));
    let [coverage, latent] = [answer.treatment.coverage, answer.treatment.latent_coverage]
        .map(|share| crate::emi::rounded(share.value() * 100.0, 14));
    let mechanism = answer.mechanism.as_ref();
    row![
        mark(effect != Effect::Unrelated),
        *name,
        *percent,
        mark(violates),
        mechanism.filter(|_| violates),
        violates.then_some(coverage),
        mark(is_harmful),
        mechanism.filter(|_| is_harmful && !violates),
        is_harmful.then_some(latent)
    ]
}

impl Shown<'_> {
    fn verdict(&self, page: &mut Page) {
        let Board { fitted, fit, calendar_fit, rated_fit, .. } = self.board;
        let fitted = counted(*fitted, "component");
        let Some(fit) = fit else {
            let open: u64 = unrated(self.board).map(|line| u64::from(line.quantity)).sum();
            let others = format!(" The others come to {} FIT.", significant(*rated_fit, 4));
            let others = if *rated_fit > 0.0 { &others } else { "" };
            return page
                .headline(format!("No rate yet for {open} of {fitted}.{others}"), Tone::Bad);
        };
        let calendar =
            calendar_fit.map(|value| format!(" ({} per calendar hour)", significant(value, 4)));
        let (fit, calendar) = (significant(*fit, 4), calendar.unwrap_or_default());
        page.headline(
            format!("{fit} FIT per operating hour{calendar}, from {fitted}."),
            Tone::Good,
        );
    }

    fn rated(&self, page: &mut Page) {
        let lines = || self.board.lines.iter().filter(|line| line.fit.is_some());
        let mut table =
            Table::new(["designators", "qty", "class", "value", "FIT", "share", "by", "rule"])
                .align_right([1, 4, 5, 7]);
        for line in lines() {
            let (fit, share) =
                (line.fit.map(|value| significant(value, 4)), line.share.map(percent));
            table.push(row![
                short_label(line),
                line.quantity,
                &line.class,
                line.value.as_ref(),
                fit,
                share,
                origin(line),
                line.rule
            ]);
        }
        if !table.rows.is_empty() {
            page.table(&table);
        }
        let elements = || lines().flat_map(|line| &line.elements);
        if self.factors && elements().next().is_some() {
            let mut table = Table::new(["element", "FIT", "section", "factors"]).align_right([1]);
            table.rows.extend(elements().map(|element| {
                row![
                    &element.name,
                    significant(element.fit, 4),
                    element.clause(),
                    basis(&element.term)
                ]
            }));
            page.heading("Factors");
            page.table(&table);
            add_legend(page, elements());
        } else if elements().any(|element| element.confirmation.is_some()) {
            page.note(
                "Some constants have not been checked against the standards: --factors shows each.",
            );
        }
    }

    fn open(&self, page: &mut Page) {
        let mut table =
            Table::new(["designators", "qty", "class", "value", "why"]).align_right([1]);
        for line in unrated(self.board) {
            table.push(row![
                short_label(line),
                line.quantity,
                &line.class,
                line.value.as_ref(),
                line.unrated.as_ref()
            ]);
        }
        page.heading("Without a rate");
        page.table(&table);
        page.paragraph(
            "Fill in these rules, and name their file with --rules; --write-rules FILE saves them. Each \
             needs a `fit`, a `handbook`, or both.",
        );
        page.verbatim(rules_to_fill(self.board).to_csv());
    }
}

impl Render for Shown<'_> {
    fn page(&self, page: &mut Page) {
        let board = self.board;
        page.heading(&board.name);
        self.verdict(page);
        page.paragraph(conditions(&board.mission));
        self.rated(page);
        if !board.not_fitted.is_empty() {
            page.paragraph(format!(
                "Not fitted: {}.",
                listed(board.not_fitted.iter().map(short_label))
            ));
        }
        ledger::add(page, &board.ledger);
        if board.fit.is_none() {
            self.open(page);
        }
    }

    fn json(&self) -> impl serde::Serialize {
        self.board
    }

    fn csv(&self) -> Table {
        let mut table = Table::new([
            "row",
            "designators",
            "quantity",
            "fitted",
            "class",
            "value",
            "footprint",
            "part_number",
            "fit",
            "share",
            "by",
            "rule",
        ]);
        for (lines, fitted) in [(&self.board.lines, "yes"), (&self.board.not_fitted, "no")] {
            table.rows.extend(lines.iter().map(|line| {
                let [value, footprint, part] =
                    [&line.value, &line.footprint, &line.part_number].map(Option::as_ref);
                let from = line.fit.map(|_| origin(line)).or(line.unrated.as_deref());
                row![
                    line.row,
                    line.designators.join(" "),
                    line.quantity,
                    fitted,
                    &line.class,
                    value,
                    footprint,
                    part,
                    line.fit,
                    line.share,
                    from,
                    line.rule
                ]
            }));
        }
        table
    }
}
