//! What a design gives cause to warn of. SPFM and LFM are ratios, which a worse part in a
//! well-covered block can raise.

use super::evaluator::{Evaluator, Mttf};
use super::figures::{Evaluation, FunctionFigures};
use super::targets::Check;
use crate::diagnostic::Diagnostic;
use crate::reliability::Measure;
use crate::reliability::metrics::Faults;
use crate::study::{BlockId, Function, Study, Units};
use crate::units::decimal::listed;
use crate::units::tolerance::below;

/// A block with more than this share of a function's faults is named if a ratio rests on it.
const MOST_OF_THE_DIVISOR: f64 = 0.5;
/// From here on it gets a warning too: the ratio then says next to nothing of the other blocks.
const NEARLY_ALL_OF_THE_DIVISOR: f64 = 0.9;
/// The most alternatives of a design's decisions that are tried.
const MOST_ALTERNATIVES: usize = 500;
const REMEDY: &str =
    "Cover the remaining single-point and latent faults before you rely on this ASIL.";

pub fn warnings(evaluator: &Evaluator, evaluation: &Evaluation) -> Vec<Diagnostic> {
    let (study, evaluator) = (evaluator.study, &evaluator.at(evaluation));
    let mut warnings = Vec::new();
    for swollen_divisor in swollen_divisors(evaluator, evaluation) {
        if swollen_divisor.share >= NEARLY_ALL_OF_THE_DIVISOR {
            let place = &study.functions[swollen_divisor.function].place;
            warnings.push(Diagnostic::new(swollen_divisor.clause(study), REMEDY).at(place));
        }
    }
    for (index, function) in study.functions.iter().enumerate() {
        let names = safer_but_missing(evaluator, evaluation, index);
        if !names.is_empty() {
            let cause = format!(
                "`{}` would have a lower PMHF and yet miss its SPFM or LFM target with another {} \
                 in {}, because covered failures raise these ratios",
                function.name,
                match study.parts.iter().all(|part| part.mechanisms().is_empty()) {
                    true => "grade or part",
                    false => "grade, part or set of mechanisms",
                },
                listed(&names)
            );
            warnings.push(Diagnostic::new(cause, REMEDY).at(&function.place));
        }
    }
    warnings.extend(safer_alternatives(evaluator, evaluation));
    warnings
}

/// For each function, the alternatives that with the design's own units lower the PMHF and miss a
/// ratio that is met. One that needs a block which the design lacks, and which leaves a choice, is
/// passed over.
fn safer_alternatives(evaluator: &Evaluator, evaluation: &Evaluation) -> Vec<Diagnostic> {
    let (study, design) = (evaluator.study, &evaluation.design);
    let mut names = vec![Vec::new(); study.functions.len()];
    for (decision, label) in study.other_labels(&design.choices).take(MOST_ALTERNATIVES) {
        let Some(changed) = study.redecided(design, decision, label) else { continue };
        let Ok(other) = evaluator.choosing(&changed.choices) else { continue };
        let then = other.evaluate(&changed, Mttf::Skipped).functions;
        for (function, (now, then)) in evaluation.functions.iter().zip(then).enumerate() {
            let meets = |faults| meets_ratios(study, function, now, faults);
            if below(then.pmhf, now.pmhf) && meets(now.faults) && !meets(then.faults) {
                let decision = &study.decisions[decision];
                names[function].push(format!("`{}: {}`", decision.name, decision.labels[label]));
            }
        }
    }
    let warning = |(function, names): (&Function, Vec<String>)| {
        let cause = format!(
            "`{}` would have a lower PMHF and yet miss its SPFM or LFM target with {}, because \
             covered failures raise these ratios",
            function.name,
            listed(&names)
        );
        Diagnostic::new(cause, REMEDY).at(&function.place)
    };
    study.functions.iter().zip(names).filter(|entry| !entry.1.is_empty()).map(warning).collect()
}

/// A function that meets its SPFM and LFM only because one block makes up most of their divisor.
pub struct SwollenDivisor {
    function: usize,
    block: BlockId,
    share: f64,
}

impl SwollenDivisor {
    pub fn clause(&self, study: &Study) -> String {
        format!(
            "`{}` meets its SPFM and LFM targets only because `{}` makes up {} % of their divisor; \
             its other blocks would miss them",
            study.functions[self.function].name,
            study.blocks[self.block].name,
            (self.share * 100.0).floor()
        )
    }
}

pub fn swollen_divisors(evaluator: &Evaluator, evaluation: &Evaluation) -> Vec<SwollenDivisor> {
    let of_function = |function: usize| {
        let figures = &evaluation.functions[function];
        let members = || evaluator.faults_by_block(function, &evaluation.blocks);
        let whole = figures.faults.whole();
        let (block, largest) =
            members().find(|(_, faults)| faults.whole() > MOST_OF_THE_DIVISOR * whole)?;
        let others = members().filter(|&(other, _)| other != block);
        let others = others.fold(Faults::default(), |sum, (_, faults)| sum + faults);
        let meets = |faults| meets_ratios(evaluator.study, function, figures, faults);
        let swollen = SwollenDivisor { function, block, share: largest.whole() / whole };
        (meets(figures.faults) && !meets(others)).then_some(swollen)
    };
    (0..evaluation.functions.len()).filter_map(of_function).collect()
}

/// Whether the function would meet its SPFM and LFM targets with these faults.
fn meets_ratios(study: &Study, function: usize, figures: &FunctionFigures, faults: Faults) -> bool {
    let checks = Check::of_function(study, function, &FunctionFigures { faults, ..*figures });
    checks.iter().all(|check| {
        check.met || check.target.figure().and_then(|(_, figure)| figure.ratio()).is_none()
    })
}

/// The blocks in which one other grade or part lowers the PMHF and misses a ratio that is met.
fn safer_but_missing<'a>(
    evaluator: &Evaluator<'a>,
    evaluation: &Evaluation,
    function: usize,
) -> Vec<&'a str> {
    let (study, figures) = (evaluator.study, &evaluation.functions[function]);
    let meets = |faults| meets_ratios(study, function, figures, faults);
    let hopeless = Faults { single_point: 1.0, other: 1.0, latent: 1.0, ..Faults::default() };
    if !meets(figures.faults) || meets(hopeless) {
        return Vec::new();
    }
    let definition = &study.functions[function];
    let (danger, compiled) = (Measure::danger(definition.safe_state), evaluator.compiled(function));
    let lowers_pmhf = |block: BlockId, units: &[Units]| {
        let (view, changed) = (evaluator.view(function, block), evaluator.block(block, units));
        let (now, then) = (&evaluation.blocks[block][view], &changed[view]);
        let is_plain = compiled.causes().is_empty() && compiled.repaired.is_empty();
        if is_plain && !compiled.needs.is_nested() {
            return below(then.hazard(danger), now.hazard(danger));
        }
        if is_plain && now.outcome_for(danger).is_no_worse_than(then.outcome_for(danger)) {
            return false;
        }
        let mut blocks = evaluation.blocks.clone();
        blocks[block] = changed;
        let changed = evaluator.function(function, &evaluation.design, &blocks, 0.0, Mttf::Skipped);
        below(changed.pmhf, figures.pmhf)
    };
    let mut names = Vec::new();
    for (block, role) in evaluator.compiled(function).members() {
        let now = evaluator.seen(function, block, &evaluation.blocks).faults.in_role(role);
        let is_such = |units: Vec<Units>| {
            let then = evaluator.faults(function, block, &units).in_role(role);
            !meets(figures.faults.exchanging(now, then)) && lowers_pmhf(block, &units)
        };
        if exchanges(study, block, &evaluation.design.blocks[block]).any(is_such) {
            names.push(study.blocks[block].name.as_str());
        }
    }
    names
}

/// The block with one kind of unit in another grade, or as one of its alternatives, in each way.
fn exchanges<'a>(
    study: &'a Study,
    block: BlockId,
    units: &'a [Units],
) -> impl Iterator<Item = Vec<Units>> + 'a {
    units.iter().enumerate().flat_map(move |(kind, &Units { variant, count })| {
        let grades = 0..study.part(variant).grades.len();
        let regraded = grades.map(move |grade| crate::study::Variant { grade, ..variant });
        let others = study.alternatives(&study.blocks[block], variant).into_iter();
        let others =
            others.filter(move |other| (other.part, other.build) != (variant.part, variant.build));
        regraded.filter(move |&other| other != variant).chain(others).map(move |variant| {
            let mut exchanged = units.to_vec();
            exchanged[kind] = Units { variant, count };
            exchanged
        })
    })
}
