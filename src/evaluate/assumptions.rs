//! What a verdict takes for granted.

use super::network::Setting;
use super::{Evaluation, Evaluator};
use crate::reliability::metrics::Requirement;
use crate::study::{Asil, Block, BlockId, Protocol, Study, Units};

/// The most names that a sentence lists.
const NAMED: usize = 6;

/// What the figures of a design rest on.
#[derive(Debug, Clone)]
pub struct Assumptions {
    /// Each default with the blocks that rest on it. Full coverage and no common cause are the best
    /// possible values, and can award ASIL D by themselves.
    defaults: Vec<(&'static str, Vec<BlockId>)>,
    sentences: Vec<String>,
}

impl Assumptions {
    /// With an entry for each block and default.
    pub fn one_by_one(self, study: &Study) -> Vec<String> {
        let each = self.defaults.iter().flat_map(|(default, blocks)| {
            blocks.iter().map(move |&b| format!("{}: {default} (default)", study.blocks[b].name))
        });
        each.chain(self.sentences).collect()
    }

    /// With the blocks of each default named together.
    pub fn grouped(self, study: &Study) -> Vec<String> {
        let each = self.defaults.iter().filter(|(_, blocks)| !blocks.is_empty()).map(
            |(default, blocks)| {
                let names: Vec<&str> =
                    blocks.iter().map(|&b| study.blocks[b].name.as_str()).collect();
                format!("{}: {default} (default)", listed(&names))
            },
        );
        each.chain(self.sentences).collect()
    }
}

/// A default is listed wherever an ASIL or SIL, asked for or attained, rests on it.
pub fn assumptions(evaluator: &Evaluator, evaluation: &Evaluation) -> Assumptions {
    let study = evaluator.study;
    let rated: Vec<usize> = (0..study.functions.len())
        .filter(|&f| {
            let targets = &study.functions[f].targets;
            let asked = targets.asil.unwrap_or(Asil::QM);
            targets.sil.is_some() || asked.max(evaluation.functions[f].asil) > Asil::QM
        })
        .collect();
    let mut blocks: Vec<BlockId> =
        rated.iter().flat_map(|&f| evaluator.compiled(f).structure.blocks()).copied().collect();
    blocks.sort_unstable();
    blocks.dedup();
    let mut list = Vec::from_iter(illustrative(study, evaluation));
    if Setting::of(study, &evaluation.design)
        .is_some_and(|s| matches!(s.bus.protocol, Protocol::Can(_)))
    {
        list.push(
            "On CAN, each node queues by priority, the message set includes any replicas' frames, and \
             errors come without bursts unless `burst_share` is given."
                .into(),
        );
    }
    if study.mission.rate_margin != 1.0 {
        list.push(format!("Every failure rate is multiplied by {}.", study.mission.rate_margin));
    }
    if !rated.is_empty() {
        let all = Requirement::of(Asil::D, study.asil_metrics);
        let left_out = all.map(|all| (all.spfm.is_none(), all.lfm.is_none()));
        list.extend(match left_out {
            Some((true, true)) => {
                Some("The ASIL rests on PMHF alone, without SPFM and LFM.".into())
            }
            Some((true, false)) => Some("The ASIL leaves the SPFM out.".into()),
            Some((false, true)) => Some("The ASIL leaves the LFM out.".into()),
            _ => None,
        });
        if !study.routes.is_empty() {
            list.push("The ASIL rests on PMHF, which leaves EMI out; the risk includes the routes that have `every`.".into());
        }
        list.push("The ASIL and SIL targets cover random hardware failures only. Meeting them is not a certification.".into());
    }
    Assumptions { defaults: defaults(study, evaluation, &blocks), sentences: list }
}

fn defaults(
    study: &Study,
    evaluation: &Evaluation,
    blocks: &[BlockId],
) -> Vec<(&'static str, Vec<BlockId>)> {
    type Rests = fn(&Study, &Block, &[Units]) -> bool;
    let defaults: [(&str, Rests); 3] = [
        ("full coverage", |study, block, units| {
            block.coverage.is_none()
                && units.iter().any(|u| study.part(u.variant).coverage.is_none())
        }),
        ("full latent coverage", |study, block, units| {
            let by_default = |u: &Units| study.part(u.variant).latent_coverage.is_none();
            let matters = study.asil_metrics.lfm || block.repair.is_some();
            matters && block.latent_coverage.is_none() && units.iter().any(by_default)
        }),
        ("no common cause", |_, block, units| {
            block.common_cause.is_none() && block.chain.is_none() && Units::total(units) > 1
        }),
    ];
    let mut list = Vec::new();
    for (default, rests) in defaults {
        let resting = blocks
            .iter()
            .filter(|&&b| rests(study, &study.blocks[b], &evaluation.design.blocks[b]));
        list.push((default, resting.copied().collect()));
    }
    list
}

fn illustrative(study: &Study, evaluation: &Evaluation) -> Option<String> {
    let mut parts: Vec<usize> =
        evaluation.design.blocks.iter().flatten().map(|units| units.variant.part).collect();
    parts.sort_unstable();
    parts.dedup();
    let says_so = |source: &String| source.to_lowercase().contains("illustrative");
    parts.retain(|&part| study.parts[part].source.as_ref().is_some_and(says_so));
    let names: Vec<&str> = parts.iter().map(|&part| study.parts[part].name.as_str()).collect();
    (!names.is_empty()).then(|| format!("Illustrative data: {}.", listed(&names)))
}

/// `a, b, c and 7 more`
pub fn listed(names: &[&str]) -> String {
    match names.split_at_checked(NAMED) {
        Some((first, rest)) if rest.len() > 1 => {
            format!("{} and {} more", first.join(", "), rest.len())
        }
        _ => names.join(", "),
    }
}
