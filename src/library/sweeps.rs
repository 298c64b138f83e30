//! One study under several values of one setting.

use super::options::Options;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::evaluate::Evaluator;
use crate::explain::Alternative;
use crate::explain::sweep::{self, Finding};
use crate::input::{self, plausible};
use crate::report::number;
use crate::results::{Design, LeftOut, Sweep};
use crate::search::{Control, Groundwork};
use crate::study::{DecisionId, Overrides, Study};
use crate::units::decimal::listed;
use indexmap::IndexSet;

const MOST_VALUES: usize = 200;

/// What a sweep varies.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axis {
    /// The operating time. Every part keeps its rate.
    Lifetime,
    /// A temperature or a profile.
    Temperature,
    /// The one grade to choose from.
    Grade,
    /// The ASIL to reach.
    Asil,
    /// The label of the decision of this name, or else the value at this path into the study, such as
    /// `parts.mcu.cost`.
    Path(String),
}

impl Axis {
    /// The axis of that name, or else the path.
    pub fn named(name: &str) -> Self {
        let all = [Self::Lifetime, Self::Temperature, Self::Grade, Self::Asil];
        all.into_iter()
            .find(|axis| axis.name().eq_ignore_ascii_case(name))
            .unwrap_or_else(|| Self::Path(name.into()))
    }

    /// What results call it.
    pub fn name(&self) -> &str {
        match self {
            Self::Lifetime => "lifetime",
            Self::Temperature => "temperature",
            Self::Grade => "grade",
            Self::Asil => "asil",
            Self::Path(path) => path,
        }
    }
}

impl Study {
    /// At each of `values`, which are written as in a study, finds the best design, or else
    /// evaluates each of the named `designs`. With no values it takes a usual range.
    pub fn sweep(
        &self,
        axis: &Axis,
        values: &[&str],
        designs: &[(&str, &Design)],
        options: &Options,
    ) -> Result<Sweep> {
        let control = options.control();
        if values.len() > MOST_VALUES {
            let cause = format!("{} values are above the limit of {MOST_VALUES}", values.len());
            return Err(Error::new(cause, "Split the sweep."));
        }
        if let (Axis::Path(_), Ok(decision)) = (axis, self.decision_named(axis.name())) {
            if !designs.is_empty() {
                let cause = format!("a given design has made the decision `{}`", axis.name());
                return Err(Error::new(
                    cause,
                    "Leave `--design` out, or compare designs with `bywire diff`.",
                ));
            }
            return self.swept_alternatives(decision, values, &control);
        }
        let values = match values {
            [] => self.usual_values(axis)?,
            _ => values.iter().map(|value| value.trim().into()).collect(),
        };
        let mut sweep = Sweep::new(self, axis.name());
        // A wrong value is refused before the first search, not after it.
        let in_time = values.iter().take_while(|_| control.check_in_grace().is_ok());
        let studies: Vec<Study> =
            in_time.map(|value| self.at(axis, value)).collect::<Result<_>>()?;
        let warnings: IndexSet<&Diagnostic> =
            studies.iter().flat_map(|study| &study.warnings).collect();
        sweep.warnings = warnings
            .into_iter()
            .filter(|diagnostic| !self.warnings.contains(diagnostic))
            .cloned()
            .collect();
        // Another ASIL changes no option's figures.
        let groundwork = match axis {
            Axis::Asil if designs.is_empty() => {
                Some(Groundwork::new(&Evaluator::new(self)?, &control)?)
            }
            _ => None,
        };
        for (value, study) in
            values.iter().zip(studies).take_while(|_| control.check_in_grace().is_ok())
        {
            let design = |&(_, design): &(&str, &Design)| match axis {
                Axis::Grade => Ok(sweep::regraded(&study, &self.checked(design)?, value)),
                Axis::Lifetime | Axis::Temperature | Axis::Asil | Axis::Path(_) => {
                    study.checked(design)
                }
            };
            let findings = sweep::findings(
                &study,
                &designs.iter().map(design).collect::<Result<Vec<_>>>()?,
                groundwork.as_ref(),
                &control,
            )?;
            let evaluator = Evaluator::new(&study)?;
            for finding in findings {
                match finding {
                    Finding::Searched(optimum) => {
                        sweep.add_optimum(value, &evaluator, &optimum, None)
                    }
                    Finding::Fixed(at, evaluation) => {
                        sweep.add_given(value, &evaluator, designs[at].0, &evaluation)
                    }
                }
            }
        }
        sweep.left_out.extend(
            (sweep.points.len() < values.len() * designs.len().max(1)).then_some(LeftOut::Values),
        );
        Ok(sweep)
    }

    fn swept_alternatives(
        &self,
        decision: DecisionId,
        labels: &[&str],
        control: &Control,
    ) -> Result<Sweep> {
        let swept = &self.decisions[decision];
        let index = |label: &&str| Ok(self.label_named(&swept.name, label.trim())?.1);
        let labels: Vec<usize> = match labels {
            [] => (0..swept.labels.len()).collect(),
            _ => labels.iter().map(index).collect::<Result<_>>()?,
        };
        let (mut sweep, evaluator) = (Sweep::new(self, &swept.name), Evaluator::new(self)?);
        let mut undecided = self.clone();
        undecided.decisions[decision].fixed = None;
        let groundwork = Groundwork::new(&Evaluator::new(&undecided)?, control)?;
        for &label in labels.iter().take_while(|_| control.check_in_grace().is_ok()) {
            let Alternative { optimum, conflict, .. } =
                Alternative::of(self, &groundwork, decision, label, control)?;
            sweep.add_optimum(&swept.labels[label], &evaluator, &optimum, conflict);
        }
        sweep.left_out.extend((sweep.points.len() < labels.len()).then_some(LeftOut::Values));
        Ok(sweep)
    }

    fn at(&self, axis: &Axis, value: &str) -> Result<Self> {
        let none = Overrides::default();
        let overrides = match axis {
            Axis::Path(path) => return self.with(&none.set(path, value)),
            Axis::Lifetime => none.lifetime_h(plausible::lifetime(value)?.0),
            Axis::Temperature => none.temperature(value),
            Axis::Grade => none.grades(&[value]),
            Axis::Asil => none.asil(plausible::asil(value)?),
        };
        let changes = input::changes(&overrides)?;
        let mut study = sweep::changed(self, &changes.value)?;
        study.warnings.extend(changes.warnings);
        study.reviewed()
    }

    fn usual_values(&self, axis: &Axis) -> Result<Vec<String>> {
        let lifetime =
            |factor: f64| format!("{} h", number::amount(factor * self.mission.lifetime.0));
        Ok(match axis {
            Axis::Lifetime => [0.25, 0.5, 1.0, 2.0, 4.0].map(lifetime).into(),
            Axis::Temperature => [25, 45, 65, 85, 105, 125].map(|at| format!("{at} C")).into(),
            Axis::Asil => ["A", "B", "C", "D"].map(String::from).into(),
            Axis::Grade => {
                let candidates = self.blocks.iter().flat_map(|block| self.offered(block));
                let grades = candidates.flat_map(|variant| &self.part(variant).grades);
                let names: IndexSet<String> =
                    grades.filter_map(|grade| grade.name.clone()).collect();
                if names.is_empty() {
                    let remedy = "Give parts `grades`, or sweep over something else.";
                    return Err(Error::new("no part of the study comes in grades", remedy));
                }
                names.into_iter().collect()
            }
            Axis::Path(path) if path == "volume" && self.volume.is_some() => {
                let breaks = self.price_breaks();
                let around = [0.03, 0.1, 0.3, 1.0, 3.0, 10.0]
                    .map(|factor| (factor * f64::from(self.volume.unwrap_or(1))).ceil() as u32);
                let volumes = std::collections::BTreeSet::from_iter(
                    breaks.into_iter().filter(|&from| from > 1).chain(around),
                );
                let is_priced =
                    |volume: &String| self.with(&Overrides::default().set(path, volume)).is_ok();
                volumes.iter().map(u32::to_string).filter(is_priced).take(MOST_VALUES).collect()
            }
            Axis::Path(path) => {
                let usual = ["lifetime", "temperature", "grade", "asil"].into_iter();
                let usual = listed(
                    self.decisions.iter().map(|decision| decision.name.as_str()).chain(usual),
                );
                let remedy = format!(
                    "Sweep over one of {usual}; or give a path into the study and `--values`."
                );
                return Err(Error::new(format!("there are no usual values of `{path}`"), remedy));
            }
        })
    }
}
