//! `bywire sweep`

use super::Verdict;
use super::output::FormatArg;
use super::search_args::SearchArgs;
use super::study_args::StudyArgs;
use crate::cli::messages;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::evaluate::Evaluator;
use crate::explain::sweep::{Case, Finding};
use crate::input::{self, plausible, temperature};
use crate::rates;
use crate::report::number;
use crate::report::sweep::{Axis, Row, Swept};
use crate::study::{Design, Overrides, Study};
use indexmap::IndexSet;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire sweep --over asil                         what each level costs
  bywire sweep d2cyber --over lifetime --values 1y,2y,4y,8y
  bywire sweep study.yaml --over temperature --values 25C,85C,hot --design best.json";

const MOST_VALUES: usize = 200;

/// Vary the lifetime, temperature, grade or ASIL: the best design, or a given one, at each value
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// What to vary
    #[arg(long, value_enum, ignore_case = true, value_name = "SETTING")]
    over: Axis,
    /// Its values, each as its own flag takes it, such as 1y,2y or 25C,hot [default: a usual range]
    #[arg(long, value_name = "VALUES", value_delimiter = ',', allow_hyphen_values = true)]
    values: Vec<String>,
    /// Evaluate this design at each value instead of searching. May be given several times
    #[arg(long, value_name = "FILE", conflicts_with_all = ["method", "time_limit"])]
    design: Vec<PathBuf>,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    args.check()?;
    let study = args.study.load()?;
    let designs = args.design.iter().map(|path| input::load_design(path, &study));
    let designs: Vec<Design> = designs.collect::<Result<_>>()?;
    let cases = args.cases(&study)?;
    let findings: Vec<Vec<Finding>> = args.search.run(study.objective, |options| {
        let control = &options.control();
        cases.iter().map(|case| case.findings(&designs, control)).collect::<Result<_>>()
    })?;
    let evaluators: Vec<Evaluator> =
        cases.iter().map(|case| Evaluator::new(&case.study)).collect::<Result<_>>()?;
    let mut rows = Vec::new();
    for ((case, evaluator), findings) in cases.iter().zip(&evaluators).zip(&findings) {
        rows.extend(findings.iter().map(|finding| Row { label: &case.label, evaluator, finding }));
    }
    args.format.print(&Swept { study: &study, axis: args.over, designs: &args.design, rows })?;
    Ok(findings.iter().flatten().all(Finding::meets_targets).into())
}

impl Args {
    fn check(&self) -> Result<()> {
        let name = self.over.name();
        let is_fixed = match self.over {
            Axis::Lifetime => self.study.lifetime.is_some(),
            Axis::Temperature => self.study.temperature.is_some(),
            Axis::Grade => !self.study.grade.is_empty(),
            Axis::Asil => self.study.asil.is_some(),
        };
        if is_fixed {
            let cause = format!("`--{name}` fixes what `--over {name}` varies");
            return Err(Error::new(cause, "List the values with `--values` instead."));
        }
        if self.values.len() > MOST_VALUES {
            let cause =
                format!("{} values are above the limit of {MOST_VALUES}", self.values.len());
            return Err(Error::new(cause, "Split the sweep."));
        }
        Ok(())
    }

    /// Prints the warnings that the values give cause for, each once.
    fn cases(&self, study: &Study) -> Result<Vec<Case>> {
        let values =
            if self.values.is_empty() { usual(self.over, study)? } else { self.values.clone() };
        let mut warnings: IndexSet<Diagnostic> = study.warnings.iter().cloned().collect();
        let (known, mut cases) = (warnings.len(), Vec::new());
        for value in values.iter().map(|value| value.trim()) {
            let mut change = Overrides::default();
            match self.over {
                Axis::Lifetime => change.lifetime = Some(plausible::duration(value)?),
                Axis::Grade => change.grades = vec![value.into()],
                Axis::Asil => change.asil = Some(input::asil(value)?),
                Axis::Temperature => {
                    let profile = temperature::load_named(value)?;
                    warnings.extend(profile.warnings);
                    change.temperature = Some((profile.value.name, profile.value.phases));
                }
            }
            let case = Case::new(study, value.into(), &change)?;
            warnings
                .extend(case.study.warnings.iter().cloned().chain(rates::warnings(&case.study)));
            cases.push(case);
        }
        messages::warnings(&warnings.into_iter().skip(known).collect::<Vec<_>>());
        Ok(cases)
    }
}

fn usual(axis: Axis, study: &Study) -> Result<Vec<String>> {
    let lifetime = |factor: f64| format!("{} h", number::amount(factor * study.mission.lifetime.0));
    Ok(match axis {
        Axis::Lifetime => [0.25, 0.5, 1.0, 2.0, 4.0].map(lifetime).into(),
        Axis::Temperature => [25, 45, 65, 85, 105, 125].map(|at| format!("{at} C")).into(),
        Axis::Asil => ["A", "B", "C", "D"].map(String::from).into(),
        Axis::Grade => {
            let candidates = study.blocks.iter().flat_map(|block| &block.candidates);
            let grades = candidates.flat_map(|&variant| &study.part(variant).grades);
            let names: IndexSet<String> = grades.filter_map(|grade| grade.name.clone()).collect();
            if names.is_empty() {
                let remedy = "Give parts `grades`, or sweep over something else.";
                return Err(Error::new("no part of the study comes in grades", remedy));
            }
            names.into_iter().collect()
        }
    })
}
