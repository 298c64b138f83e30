//! The result of `bywire rate`.

use super::number::{figure, hours, percent, reliability, significant};
use super::{Page, Render, Table, row};
use crate::rates::{Breakdown, Term};
use crate::study::Mission;
use serde_json::{Map, Value, json};

/// Parts' rates under a mission. The grades of one part follow each other.
pub struct Rates<'a> {
    pub mission: &'a Mission,
    pub parts: Vec<Breakdown>,
}

/// A term of a part's rate as one line of a table.
pub struct Line<'a> {
    pub name: &'a str,
    pub kind: &'static str,
    pub count: u32,
    /// The section of MIL-HDBK-217F.
    pub section: Option<&'static str>,
    pub formula: Option<&'a str>,
    pub factors: Vec<(&'static str, f64)>,
    pub fit: f64,
    pub source: Option<&'a str>,
}

impl<'a> Line<'a> {
    pub fn new(term: &'a Term) -> Self {
        let fit = term.rate().fit();
        let simple = |kind, factors| Self {
            name: kind,
            kind,
            count: 1,
            section: None,
            formula: None,
            factors,
            fit,
            source: None,
        };
        match term {
            Term::Constant { base, .. } => simple("rate", vec![("base_fit", base.fit())]),
            Term::Reliability { survival, .. } => {
                simple("reliability", vec![("reliability", survival.value())])
            }
            Term::Arrhenius { base, at, activation_energy, acceleration, .. } => simple(
                "arrhenius",
                vec![
                    ("base_fit", base.fit()),
                    ("at_c", at.0),
                    ("activation_energy_ev", *activation_energy),
                    ("acceleration", *acceleration),
                ],
            ),
            Term::Weibull { shape, scale, .. } => {
                simple("weibull", vec![("shape", *shape), ("scale_h", scale.0)])
            }
            Term::Element(element) => Self {
                name: &element.name,
                count: element.count,
                section: element.section,
                formula: Some(&element.formula),
                source: element.source.as_deref(),
                ..simple(
                    element.kind,
                    element.factors.iter().map(|f| (f.symbol, f.value)).collect(),
                )
            },
        }
    }

    fn json(&self) -> Value {
        let factors: Map<_, _> =
            self.factors.iter().map(|&(symbol, value)| (symbol.into(), json!(value))).collect();
        json!({
            "name": self.name,
            "type": self.kind,
            "count": self.count,
            "fit": self.fit,
            "section": self.section,
            "formula": self.formula,
            "factors": factors,
            "source": self.source,
        })
    }
}

/// What a term's rate rests on, in words and rounded.
pub fn basis(term: &Term) -> String {
    match term {
        Term::Constant { base, .. } => format!("{} FIT", significant(base.fit(), 4)),
        Term::Reliability { survival, .. } => {
            format!("R = {} at the lifetime", reliability(*survival))
        }
        Term::Arrhenius { base, at, activation_energy, acceleration, .. } => format!(
            "{} FIT at {} C x {} ({activation_energy} eV)",
            significant(base.fit(), 4),
            significant(at.0, 5),
            figure(*acceleration),
        ),
        Term::Weibull { shape, scale, .. } => {
            format!("Weibull {shape}, {} (mean)", hours(scale.0))
        }
        Term::Element(element) => {
            let factors = element.factors.iter();
            let factors = factors.map(|f| format!("{}={}", f.symbol, significant(f.value, 4)));
            let source = element.source.iter().map(|source| format!("({source})"));
            factors.chain(source).collect::<Vec<_>>().join(" ")
        }
    }
}

fn is_itemized(part: &Breakdown) -> bool {
    matches!(part.terms[..], [Term::Element(_)] | [_, _, ..])
}

impl Rates<'_> {
    fn by_part(&self) -> impl Iterator<Item = &[Breakdown]> {
        self.parts.chunk_by(|a, b| a.part == b.part)
    }

    fn conditions(&self) -> String {
        let Mission { lifetime, temperature, profile, environment, rate_margin } = self.mission;
        let phases = temperature.iter().map(|phase| match significant(phase.at.0, 5) {
            at if temperature.len() == 1 => format!("at {at} C"),
            at => format!("{} at {at} C", percent(phase.share)),
        });
        let mut text = format!("{}, environment {}, ", hours(lifetime.0), environment.code());
        text.extend(profile.iter().map(|name| format!("profile {name}: ")));
        text += &phases.collect::<Vec<_>>().join(", ");
        if *rate_margin != 1.0 {
            text += &format!(". Each part's rate includes a margin of {rate_margin} times");
        }
        text + "."
    }

    fn summary(&self) -> Table {
        let mut table =
            Table::new(["part", "grade", "FIT", "dangerous", "from"]).align_right([2, 3]);
        for grades in self.by_part() {
            for (index, part) in grades.iter().enumerate() {
                let from = match &part.terms[..] {
                    [term] if !is_itemized(part) => basis(term),
                    _ => "the elements below".into(),
                };
                let same = index > 0 && grades[index - 1].terms.len() == part.terms.len() && {
                    is_itemized(part) || basis(&grades[index - 1].terms[0]) == from
                };
                let [fit, dangerous] = [part.rate, part.dangerous].map(|r| significant(r.fit(), 5));
                let name = (index == 0).then_some(&part.part);
                table.push(row![
                    name,
                    part.grade.as_ref(),
                    fit,
                    dangerous,
                    (!same).then_some(from)
                ]);
            }
        }
        table
    }

    /// The elements of one part, in the grade whose factor is nearest to one.
    fn elements(grades: &[Breakdown], page: &mut Page) {
        let itemized = grades.iter().filter(|part| is_itemized(part));
        let distance = |part: &Breakdown| part.factor.ln().abs();
        let Some(part) = itemized.min_by(|a, b| distance(a).total_cmp(&distance(b))) else {
            return;
        };
        let grade =
            part.grade.as_ref().map_or_else(String::new, |grade| format!(", grade {grade}"));
        page.heading(&format!("{}{grade}", part.part));
        let mut table =
            Table::new(["element", "count", "FIT", "section", "factors"]).align_right([1, 2]);
        for term in &part.terms {
            let line = Line::new(term);
            table.push(row![
                line.name,
                line.count,
                significant(line.fit, 4),
                line.section,
                basis(term)
            ]);
        }
        page.table(&table);
    }

    /// Each formula that is not just the product of its factors, once.
    fn formulas(&self) -> Vec<String> {
        let lines = self.parts.iter().flat_map(|part| &part.terms).map(Line::new);
        let named = lines.filter_map(|line| line.section.zip(line.formula));
        let sums = named.filter(|(_, formula)| formula.contains('+'));
        let formulas: std::collections::BTreeSet<_> = sums.collect();
        formulas.iter().map(|(section, formula)| format!("{section}: {formula}")).collect()
    }
}

impl Render for Rates<'_> {
    fn page(&self, page: &mut Page) {
        page.heading("Failure rates");
        page.paragraph(&self.conditions());
        page.table(&self.summary());
        self.by_part().for_each(|grades| Self::elements(grades, page));
        if self
            .parts
            .iter()
            .flat_map(|part| &part.terms)
            .any(|term| matches!(term, Term::Element(_)))
        {
            let formulas = self.formulas();
            page.paragraph(&format!(
                "Sections are those of MIL-HDBK-217F Notice 2. A factor that depends on \
                 temperature is its mean over the mission. One piece's failures per million hours \
                 (1000 FIT) are the product of its factors{}",
                if formulas.is_empty() { "." } else { ", or:" }
            ));
            formulas.iter().for_each(|formula| page.note(formula));
        }
    }

    fn json(&self) -> Value {
        let mission = self.mission;
        let phases = mission.temperature.iter().map(|p| json!({"share": p.share, "at_c": p.at.0}));
        let parts = self.parts.iter().map(|part| {
            json!({
                "part": part.part,
                "grade": part.grade,
                "fit": part.rate.fit(),
                "dangerous_fit": part.dangerous.fit(),
                "factor": part.factor,
                "source": part.source,
                "elements": part.terms.iter().map(|term| Line::new(term).json()).collect::<Value>(),
            })
        });
        json!({
            "mission": {
                "lifetime_h": mission.lifetime.0,
                "temperature": phases.collect::<Value>(),
                "environment": mission.environment.code(),
                "rate_margin": mission.rate_margin,
            },
            "parts": parts.collect::<Value>(),
        })
    }

    fn csv(&self) -> Table {
        let mut table = Table::new(["part", "grade", "fit", "dangerous_fit", "source"]);
        for Breakdown { part, grade, rate, dangerous, source, .. } in &self.parts {
            table.push(row![part, grade.as_ref(), rate.fit(), dangerous.fit(), source.as_ref()]);
        }
        table
    }
}
