//! The fronts of cost against risk, and when they are traced.

use crate::search::{Control, Method};
use crate::study::{BlockId, Entry, Study};
use std::time::Duration;

/// The largest size of a study whose fronts are traced unasked; see [`is_large`].
const MOST_SIZE: usize = 64;
/// A study of several functions, whose search goes on from each point to the next, may be larger: up
/// to this many blocks and functions.
const MOST_EVERYDAY: (usize, usize) = (81, 10);
/// Without a time limit, fronts that were not asked for get this long.
const EVERYDAY_TIME: Duration = Duration::from_secs(60);

/// Whether to trace the fronts, which take a search for each point.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum FrontChoice {
    /// Unless the study is large
    #[default]
    Auto,
    /// Whatever its size; `--time-limit` still holds
    Always,
    /// Leave it out, with a note
    Never,
}

/// Why the fronts are left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Omission {
    Declined,
    LargeStudy,
    Greedy,
}

impl FrontChoice {
    pub(crate) fn omission(self, study: &Study, method: Method) -> Option<Omission> {
        match self {
            Self::Never => Some(Omission::Declined),
            _ if method == Method::Greedy => Some(Omission::Greedy),
            Self::Auto if is_large(study) => Some(Omission::LargeStudy),
            Self::Auto | Self::Always => None,
        }
    }

    /// The limits that the fronts are traced under.
    pub(crate) fn control(self, control: &Control) -> Control {
        if self == Self::Auto { control.or_within(EVERYDAY_TIME) } else { control.clone() }
    }
}

/// By size and not by time, so that the same inputs give the same report.
pub fn is_large(study: &Study) -> bool {
    let is_everyday = study.blocks.len() <= MOST_EVERYDAY.0
        && (2..=MOST_EVERYDAY.1).contains(&study.functions.len());
    size(study) > MOST_SIZE && !is_everyday
}

/// Each block with a choice counts once; twice under an MTTF target or among several functions; and
/// four times within a gate that is not a series. A decision counts twice.
fn size(study: &Study) -> usize {
    let mut weights = vec![1; study.blocks.len()];
    for (index, function) in study.functions.iter().enumerate() {
        let in_series =
            if function.targets.mttf.is_some() || study.functions.len() > 1 { 2 } else { 1 };
        let all = study.possible_in(index);
        let spared = all.gates.iter().filter(|&&id| study.gates[id].has_spare());
        let nested = study.possible(spared.map(|&id| Entry::Gate(id))).blocks;
        all.blocks.into_iter().for_each(|id| weights[id] = weights[id].max(in_series));
        nested.into_iter().for_each(|id| weights[id] = 4);
    }
    let of_decisions =
        2 * study.decisions.iter().filter(|decision| decision.fixed.is_none()).count();
    let has_choice = |&id: &BlockId| {
        study.blocks[id].same_as.is_none() && study.only_units(&study.blocks[id]).is_none()
    };
    (0..weights.len()).filter(has_choice).map(|id| weights[id]).sum::<usize>() + of_decisions
}
