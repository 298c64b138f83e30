//! The worksheet on which one element's factors and warnings are collected.

use super::element::Element;
use super::environment::{self, Column};
use crate::diagnostic::{Diagnostic, Mend};
use crate::rates::picks::Choices;
use crate::study::handbook::{Conditions, ElementRate};
use crate::units::{Celsius, Hours, Rate};

pub(super) struct Sheet<'a> {
    element: &'a Element,
    conditions: Conditions<'a>,
    floor: Celsius,
    section: Option<&'static str>,
    formula: String,
    factors: Vec<(&'static str, f64)>,
    /// The failures of one piece.
    pub per_million_hours: f64,
    /// The refusal of a C1 that may be too low, for where a target rests on it.
    pub guess: Option<Diagnostic>,
    /// Where it lies outside the handbook's ranges, and what was assumed there.
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Sheet<'a> {
    pub fn new(element: &'a Element, conditions: Conditions<'a>) -> Self {
        Self {
            element,
            conditions,
            floor: Celsius::ABSOLUTE_ZERO,
            section: None,
            formula: String::new(),
            factors: Vec::new(),
            per_million_hours: 0.0,
            guess: None,
            warnings: Vec::new(),
        }
    }

    pub fn no_colder_than(self, floor: Celsius) -> Self {
        Self { floor, ..self }
    }

    pub fn lifetime(&self) -> Hours {
        self.conditions.mission.reference_lifetime()
    }

    pub fn rise(&self) -> f64 {
        self.element.rise
    }

    /// The mean of a figure over the element's own temperatures.
    pub fn mean(&self, figure: impl Fn(Celsius) -> f64) -> f64 {
        self.conditions.mean(|part| figure(Celsius((part.0 + self.rise()).max(self.floor.0))))
    }

    pub fn hottest(&self) -> Celsius {
        let part = self.conditions.phases().map(|(_, at)| at.0).fold(f64::MIN, f64::max);
        Celsius(part + self.rise())
    }

    /// The element's own π_Q, or else the grade's factor, which may not suit its family's `levels`.
    /// In a part without grades it is the last of those: commercial quality.
    pub fn pi_q(&mut self, levels: Choices<f64>) -> f64 {
        let factor = match levels.last() {
            Some(&(_, commercial)) if !self.conditions.is_graded => commercial,
            _ => self.conditions.factor,
        };
        if let (None, [(_, best), .., (_, worst)]) = (self.element.pi_q, levels)
            && !(*best..=*worst).contains(&factor)
        {
            self.warn(
                &format!("takes the grade's {factor} as piQ; the handbook has {best} to {worst}"),
                "Give the element its own `quality` or `pi_q`.",
            );
        }
        self.element.pi_q.unwrap_or(factor)
    }

    /// The element's own π_Q, whatever the grade.
    pub fn own_pi_q(&self) -> Option<f64> {
        self.element.pi_q
    }

    pub fn pi_e(&mut self, column: &Column) -> f64 {
        let environment = self.conditions.mission.environment;
        let index = environment::index(environment);
        if let Some(&factor) = column.get(index) {
            return factor;
        }
        let factor = environment::harshest(index);
        self.warn(
            &format!(
                "has no piE for {}; {factor}, the highest of any family, was used",
                environment.code()
            ),
            "Give it a supplier's `rate` for that environment.",
        );
        factor
    }

    /// The two factors with which most formulas end.
    pub fn quality_and_environment(
        &mut self,
        levels: Choices<f64>,
        column: &Column,
    ) -> [(&'static str, f64); 2] {
        [("piQ", self.pi_q(levels)), ("piE", self.pi_e(column))]
    }

    /// Records a formula and its factors.
    pub fn record(
        &mut self,
        section: &'static str,
        formula: &str,
        factors: &[(&'static str, f64)],
    ) {
        self.section = Some(section);
        self.formula = formula.into();
        self.note(factors);
    }

    /// Records factors that a formula's terms rest on.
    pub fn note(&mut self, factors: &[(&'static str, f64)]) {
        self.factors.extend(factors);
    }

    /// Records and evaluates a formula that is the product of its factors.
    pub fn product(
        &mut self,
        section: Option<&'static str>,
        factors: &[(&'static str, f64)],
    ) -> f64 {
        self.section = section;
        self.formula = factors.iter().map(|factor| factor.0).collect::<Vec<_>>().join("*");
        self.note(factors);
        factors.iter().map(|factor| factor.1).product()
    }

    /// `cause` continues a sentence that begins with the element's name.
    pub fn diagnostic(&self, cause: &str, remedy: &str) -> Diagnostic {
        Diagnostic::new(format!("`{}` {cause}", self.element.title()), remedy)
            .at(&self.element.place)
    }

    pub fn warn(&mut self, cause: &str, remedy: &str) {
        self.warnings.push(self.diagnostic(cause, remedy));
    }

    /// Notes that the handbook has no C1 for a die this large, so that `c1` is the least it can be.
    pub fn guess_complexity(&mut self, cause: &str, c1: f64) {
        let remedy = "Give the element its own `c1`, or a supplier's `rate`.";
        self.warn(&format!("{cause}; C1 = {c1}, the largest that is published, was used"), remedy);
        let mend = Mend::add(&self.element.place, serde_json::json!({"c1": c1}));
        self.guess = Some(self.diagnostic(cause, remedy).mended_by([mend]));
    }

    pub fn rate(self) -> ElementRate {
        let (element, rise) = (self.element, self.conditions.self_heating + self.rise());
        ElementRate {
            name: self.element.title().into(),
            kind: element.kind,
            count: element.count,
            handbook: super::TITLE,
            legend: None,
            inputs: Vec::from_iter((rise != 0.0).then_some(("rise_K", rise))),
            confirmation: None,
            section: self.section,
            formula: self.formula,
            factors: self.factors,
            rate: Rate(f64::from(element.count) * self.per_million_hours / 1e6),
            source: element.source.clone(),
        }
    }
}
