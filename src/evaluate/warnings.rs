//! What a design gives cause to warn of.

use super::{Check, Evaluation, Evaluator, Metric, Target, listed};
use crate::diagnostic::Diagnostic;
use crate::reliability::metrics::Faults;
use crate::study::{Units, Variant};

/// Warns where a better grade of a chosen part would miss an SPFM or LFM target that the design
/// meets. Both are ratios, which a worse part in a well-covered block can raise.
pub fn warnings(evaluator: &Evaluator, evaluation: &Evaluation) -> Vec<Diagnostic> {
    let study = evaluator.study;
    let mut warnings = Vec::new();
    for (f, function) in
        study.functions.iter().enumerate().filter(|(_, f)| f.targets.asil.is_some())
    {
        let figures = evaluation.functions[f];
        let ratios_met = |faults: Faults| {
            let checks =
                Check::of_function(study, f, &super::FunctionFigures { faults, ..figures });
            let ratio =
                |c: &&Check| matches!(c.target, Target::Function(_, Metric::Spfm | Metric::Lfm));
            checks.iter().filter(ratio).all(|check| check.met)
        };
        if !ratios_met(figures.faults) {
            continue;
        }
        let compiled = evaluator.compiled(f);
        let mut names = Vec::new();
        for (&block, &role) in compiled.structure.blocks().iter().zip(&compiled.roles) {
            let now = evaluation.blocks[block].faults.in_role(role);
            let breaks = |units: Vec<Units>| {
                let then = evaluator.faults(block, &units).in_role(role);
                !ratios_met(figures.faults.exchanging(now, then))
            };
            if upgrades(evaluator, &evaluation.design.blocks[block]).any(breaks) {
                names.push(study.blocks[block].name.as_str());
            }
        }
        if !names.is_empty() {
            let cause = format!(
                "`{}` would miss its SPFM or LFM target with a better grade in {}, because covered \
                 failures raise these ratios",
                function.name,
                listed(&names)
            );
            let remedy = "Cover the remaining single-point and latent faults before you rely on \
                          this ASIL.";
            warnings.push(Diagnostic::new(cause, remedy).at(&function.place));
        }
    }
    warnings
}

/// The block with one kind of unit in a grade of a lower rate, in each way.
fn upgrades<'a>(
    evaluator: &'a Evaluator,
    units: &'a [Units],
) -> impl Iterator<Item = Vec<Units>> + 'a {
    let study = evaluator.study;
    let rate = move |variant: Variant| evaluator.hazard(variant).mean_rate(study.mission.lifetime);
    units.iter().enumerate().flat_map(move |(k, &Units { variant, count })| {
        let grades = 0..study.part(variant).grades.len();
        let better = grades.map(move |grade| Variant { grade, ..variant });
        better.filter(move |&other| rate(other) < rate(variant)).map(move |variant| {
            let mut upgraded = units.to_vec();
            upgraded[k] = Units { variant, count };
            upgraded
        })
    })
}
