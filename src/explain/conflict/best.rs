//! The best value that one target's figure can reach while some other targets are met.

use super::demand::{Demand, keeping};
use super::oracle::{Answer, Oracle};
use crate::diagnostic::Result;
use crate::evaluate::network::{self, Setting};
use crate::evaluate::{Check, Evaluation, Figure, Metric, Target};
use crate::study::{Asil, Network, Study};
use crate::units::{Hours, Probability, Rate, Span};
use std::rc::Rc;

/// A value is best if none is better by this share.
const BETTER: f64 = 1e-6;
const ABOVE_ANY_SIL: f64 = 5.0;

/// The design that does best on one target. For an ASIL that is the highest level, and at that
/// level the lowest PMHF.
#[derive(Debug, Clone)]
pub struct Best {
    /// With the checks of the whole study.
    pub evaluation: Evaluation,
    /// If not, it is only the best that was found.
    pub is_proved: bool,
}

/// `None` if no design that meets `held` was found.
pub fn best(oracle: &mut Oracle, demand: Demand, held: &[Demand]) -> Result<Option<Best>> {
    let mut study = keeping(oracle.evaluator.study, held);
    let is_cheapest = match demand.0 {
        Target::Cost => oracle.find_cheapest(study.clone())?,
        _ => oracle.meeting(held).map(|_| false)?,
    };
    let start =
        oracle.known(held).min_by(|a, b| badness(a, demand.0).total_cmp(&badness(b, demand.0)));
    let Some(found) = start.cloned() else { return Ok(None) };
    let mut climb = Climb { oracle, found, is_proved: true };
    match demand.0 {
        Target::Cost => climb.is_proved = is_cheapest,
        Target::Timing | Target::Apart(_) => {
            let both = [held, &[demand]].concat();
            if !climb.improve(|oracle| oracle.meeting(&both))? && demand.0 == Target::Timing {
                climb.nearest_fit(&both)?;
            }
        }
        Target::Function(function, Metric::AsilPmhf) => {
            climb.raise_asil(&mut study, function)?;
            climb.lower(&study, demand.0)?;
        }
        target => climb.lower(&study, target)?,
    }
    Ok(Some(Best { evaluation: Rc::unwrap_or_clone(climb.found), is_proved: climb.is_proved }))
}

struct Climb<'o, 'a> {
    oracle: &'o mut Oracle<'a>,
    found: Rc<Evaluation>,
    is_proved: bool,
}

impl Climb<'_, '_> {
    /// Whether the question found a better design.
    fn improve(&mut self, ask: impl FnOnce(&mut Oracle) -> Result<Answer>) -> Result<bool> {
        match ask(self.oracle)? {
            Answer::Some(better) => {
                self.found = better;
                return Ok(true);
            }
            Answer::None => {}
            Answer::Unknown => self.is_proved = false,
        }
        Ok(false)
    }

    /// Finds the least delay above `max_delay` that a design otherwise valid has. Where the delay is
    /// not what is in the way, it takes the cycle that misses by least.
    fn nearest_fit(&mut self, demands: &[Demand]) -> Result<()> {
        let study = keeping(self.oracle.evaluator.study, demands);
        let allowing = |max_delay| {
            let network = study.network.clone().map(|network| Network { max_delay, ..network });
            Study { network, ..study.clone() }
        };
        let stated = study.network.as_ref().and_then(|network| network.max_delay);
        match stated {
            Some(mut floor) if self.improve(|oracle| oracle.any(allowing(None)))? => {
                let mut is_bold = true;
                while let Some(delay) =
                    self.found.network.as_ref().and_then(|network_figures| network_figures.delay)
                    && floor.0 + 1 < delay.0
                    && self.is_proved
                {
                    let limit = Span(if is_bold { floor.0.midpoint(delay.0) } else { delay.0 - 1 });
                    if !self.improve(|oracle| oracle.any(allowing(Some(limit))))? {
                        floor = limit;
                    }
                    is_bold = !is_bold;
                }
            }
            _ => self.take_nearest_cycle(demands),
        }
        Ok(())
    }

    fn take_nearest_cycle(&mut self, demands: &[Demand]) {
        let (found, control) = (self.found.clone(), &self.oracle.control);
        let (evaluator, study) = (self.oracle.evaluator.at(&found), self.oracle.evaluator.study);
        let Some(setting) = Setting::of(study, &found.design) else { return };
        let at = |cycle| evaluator.at_cycle(&found, cycle);
        // An MTTF does not depend on the cycle.
        let holds = |evaluation: &Evaluation| {
            let is_open = |check: &&Check| {
                check.target != Target::Timing
                    && !matches!(check.target.figure(), Some((_, Figure::Mttf)))
            };
            demands
                .iter()
                .flat_map(|demand| demand.checks(evaluation))
                .filter(is_open)
                .all(|check| check.met)
        };
        let miss = |evaluation: &Evaluation| {
            let misfits =
                evaluation.network.iter().flat_map(|network_figures| &network_figures.misfits);
            let at = Setting { cycle: evaluation.design.cycle.unwrap_or(setting.cycle), ..setting };
            misfits.map(|misfit| misfit.ratio(&at)).product::<f64>()
        };
        let cycles = network::cycles(setting.network, setting.bus)
            .into_iter()
            .take_while(|_| !control.must_stop());
        let nearest = cycles.map(at).filter(holds).min_by(|a, b| miss(a).total_cmp(&miss(b)));
        nearest
            .into_iter()
            .for_each(|evaluation| self.found = Rc::new(evaluator.completed(&evaluation)));
    }

    /// Leaves the highest level that the function attains as its target in `study`.
    fn raise_asil(&mut self, study: &mut Study, function: usize) -> Result<()> {
        for asil in Asil::ALL.into_iter().rev() {
            study.functions[function].targets.asil = Some(asil);
            if self.found.functions[function].asil >= asil
                || self.improve(|oracle| oracle.any(study.clone()))?
            {
                break;
            }
        }
        Ok(())
    }

    /// Every other question asks for any improvement at all, which is how the search ends. Those
    /// between halve the range, in logarithms, in which the best value can lie.
    fn lower(&mut self, study: &Study, target: Target) -> Result<()> {
        let (mut floor, mut is_bold) = (0.0f64, true);
        while self.is_proved {
            let value = badness(&self.found, target);
            let ceiling = value.min(f64::MAX) * (1.0 - BETTER);
            if ceiling <= floor || ceiling < f64::MIN_POSITIVE {
                break;
            }
            let halfway = ceiling.sqrt() * floor.max(ceiling * 1e-4).sqrt();
            let limit = if is_bold { halfway } else { ceiling };
            if !self.improve(|oracle| oracle.any(limited(study, target, limit)))? {
                floor = limit;
            } else if badness(&self.found, target) >= value {
                self.is_proved = false;
            }
            is_bold = !is_bold;
        }
        Ok(())
    }
}

/// A target's figure in a form in which lower is better.
fn badness(evaluation: &Evaluation, target: Target) -> f64 {
    let attained = Demand(target).checks(evaluation).next().map_or(0.0, |check| check.attained);
    match target.figure().map(|(_, figure)| figure) {
        Some(Figure::Mttf) => attained.recip(),
        Some(Figure::SilHardware | Figure::Capability) => ABOVE_ANY_SIL - attained,
        Some(Figure::Spfm | Figure::TransientSpfm | Figure::Lfm) => 1.0 - attained,
        Some(Figure::Pmhf | Figure::Risk | Figure::Unreliability) | None => attained,
    }
}

/// The study with that figure held to `limit` too.
fn limited(study: &Study, target: Target, limit: f64) -> Study {
    let mut study = study.clone();
    let tighter = |old: Option<Rate>| Some(Rate(old.map_or(limit, |old| old.0.min(limit))));
    match target {
        Target::Function(function, metric) => {
            let targets = &mut study.functions[function].targets;
            match metric.row().figure {
                Figure::Unreliability => targets.reliability = Some(Probability::new(limit).not()),
                Figure::Mttf => targets.mttf = Some(Hours(limit.recip())),
                Figure::Risk => targets.risk = tighter(targets.risk),
                Figure::Pmhf => targets.pmhf = tighter(targets.pmhf),
                Figure::Spfm => targets.spfm = Some(Probability::new(limit).not()),
                Figure::Lfm => targets.lfm = Some(Probability::new(limit).not()),
                Figure::SilHardware => {
                    targets.sil_hardware = Some((ABOVE_ANY_SIL - limit).ceil() as u8);
                }
                Figure::TransientSpfm | Figure::Capability => {
                    unreachable!("only an ASIL asks for it")
                }
            }
        }
        Target::Route(route) => study.routes[route].target = Some(Probability::new(limit)),
        Target::Resource(resource) => study.resources[resource].limit = Some(limit),
        Target::Load(load) => study.loads[load].limit = Some(limit),
        Target::Cost | Target::Timing | Target::Apart(_) => {}
    }
    study
}
