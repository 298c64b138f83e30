//! The worksheet on which one element's factors and warnings are collected.

use super::environment::Column;
use super::{ElementRate, Factor};
use crate::diagnostic::Diagnostic;
use crate::rates::Conditions;
use crate::study::Environment;
use crate::study::mil217::Element;
use crate::study::mil217::tables::Choices;
use crate::units::{Celsius, Hours, Rate};

pub(super) struct Sheet<'a> {
    element: &'a Element,
    conditions: Conditions<'a>,
    floor: Celsius,
    section: Option<&'static str>,
    formula: String,
    factors: Vec<Factor>,
    warnings: Vec<Diagnostic>,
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
            warnings: Vec::new(),
        }
    }

    pub fn no_colder_than(self, floor: Celsius) -> Self {
        Self { floor, ..self }
    }

    pub fn lifetime(&self) -> Hours {
        self.conditions.mission.lifetime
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
    pub fn pi_q(&mut self, levels: Choices<f64>) -> f64 {
        let factor = self.conditions.factor;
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

    pub fn pi_e(&mut self, column: &Column) -> f64 {
        let environment @ Environment(index) = self.conditions.mission.environment;
        if let Some(&factor) = column.factors.get(index) {
            return factor;
        }
        let (family, factor) = (column.stand_in.0, column.stand_in.1[index]);
        self.warn(
            &format!("has no piE for {}; {factor}, that of {family}, was used", environment.code()),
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
        self.factors.extend(factors.iter().map(|&(symbol, value)| Factor { symbol, value }));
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
        Diagnostic::new(format!("`{}` {cause}", self.name()), remedy).at(&self.element.place)
    }

    pub fn warn(&mut self, cause: &str, remedy: &str) {
        self.warnings.push(self.diagnostic(cause, remedy));
    }

    fn name(&self) -> &str {
        self.element.name.as_deref().unwrap_or(self.element.kind)
    }

    pub fn finish(self, per_million_hours: f64) -> ElementRate {
        let element = self.element;
        ElementRate {
            name: self.name().into(),
            kind: element.kind,
            count: element.count,
            section: self.section,
            formula: self.formula,
            factors: self.factors,
            rate: Rate(f64::from(element.count) * per_million_hours / 1e6),
            source: element.source.clone(),
            warnings: self.warnings,
        }
    }
}
