//! The targets of a function as constraints.
//!
//! Terms in series add their hazards, so reliability, PMHF and risk cap a total. SPFM ≥ s is
//! Σ (λ_SR − (1 − s)·λ_all) ≤ 0, and the LFM likewise.

use super::Writer;
use super::blocks::{Addends, Quantity, Ratio};
use super::curves::Curves;
use super::gates::Plan;
use super::shape::{Member, Term};
use crate::evaluate::{Compiled, Figure, Requirement};
use crate::reliability::{Counted, Gate, Measure, Reading};
use crate::search::formula::Formula;
use crate::search::margins::{HIGHEST_HAZARD, MODEL_ROUNDING};
use crate::search::problem::{Constraint, FigureId};
use crate::search::proof::Stop;
use crate::units::{Hours, Probability};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

/// The cap on a hazard that admits all designs whose hazard is at most `most`.
pub fn loosened(most: f64) -> f64 {
    most * (1.0 + MODEL_ROUNDING)
}

/// Writes the figures of one function.
pub struct FunctionWriter<'w, 'a> {
    pub writer: &'w mut Writer<'a>,
    pub function: usize,
    /// Of each gate among its terms, by the gate's address.
    pub plans: FxHashMap<(*const Gate, Measure), Option<Rc<Plan>>>,
}

impl Writer<'_> {
    /// Those of the evaluator's mission. `counts_for_risk` says whether its risk is among those whose highest is the design's.
    pub(super) fn meet_targets(
        &mut self,
        function: usize,
        terms: &[Term],
        counts_for_risk: bool,
    ) -> Result<(), Stop> {
        let (study, lifetime) = (self.study, self.evaluator.lifetime().0);
        let danger = Measure::danger(study.functions[function].safe_state);
        let has_routes = study.routes.iter().any(|route| route.every.is_some())
            && study
                .network
                .as_ref()
                .is_some_and(|network| study.possible_in(function).blocks.contains(&network.block));
        let mut writer = FunctionWriter { writer: self, function, plans: FxHashMap::default() };
        // The caps on each hazard, by its measure and whether the routes add to it.
        let mut caps: Vec<((Measure, bool), f64)> = Vec::new();
        if counts_for_risk {
            caps.push(((danger, has_routes), f64::INFINITY));
        }
        for requirement in Requirement::of_function(study, function) {
            let (Some((_, figure)), edge) = (requirement.target.figure(), requirement.edge())
            else {
                continue;
            };
            let (hazard, most) = match figure {
                Figure::Unreliability => {
                    ((Measure::Down, false), Probability::new(loosened(edge).min(1.0)).hazard())
                }
                Figure::Pmhf => ((danger, false), edge * lifetime),
                Figure::Risk => ((danger, has_routes), edge * lifetime),
                Figure::Spfm | Figure::TransientSpfm | Figure::Lfm => {
                    let parts = figure.ratio().expect("these are ratios");
                    let shortfall = writer.figure(
                        terms,
                        &[Quantity::Ratio(Ratio { parts, allowed: 1.0 - edge })],
                        false,
                    )?;
                    writer.cap(shortfall, 0.0, false);
                    continue;
                }
                Figure::Mttf => {
                    writer.meet_mttf(terms, Hours(edge))?;
                    continue;
                }
                Figure::Capability => continue,
                Figure::SilHardware => {
                    writer.writer.meet_route_1h(function, terms, requirement.limit as u8)?;
                    continue;
                }
            };
            match caps.iter_mut().find(|(other, _)| *other == hazard) {
                Some((_, cap)) => *cap = cap.min(most),
                None => caps.push((hazard, most)),
            }
        }
        for (at, ((measure, with_routes), most)) in caps.into_iter().enumerate() {
            let mut quantities =
                vec![Quantity::Reading(Reading::Hazard(measure, Counted::in_series(measure)))];
            quantities.extend(with_routes.then_some(Quantity::Routes));
            let hazard = writer.figure(terms, &quantities, false)?;
            writer.cap(hazard, loosened(most), counts_for_risk && at == 0);
        }
        Ok(())
    }
}

impl FunctionWriter<'_, '_> {
    fn cap(&mut self, figure: FigureId, most: f64, is_open: bool) {
        let scale = self.writer.evaluator.lifetime().0 / self.writer.study.mission.lifetime.0;
        self.writer.builder.constrain(Constraint {
            is_open,
            scale,
            ..Constraint::new(figure, most, Some(self.function))
        });
    }

    fn meet_mttf(&mut self, terms: &[Term], target: Hours) -> Result<(), Stop> {
        let Writer { ref evaluator, listing, control, lessons, .. } = *self.writer;
        let (curves, grid) =
            Curves::new(evaluator, listing, (self.function, target), lessons.fineness, control)?;
        let mut hazards = Vec::new();
        for at in 0..curves.times.len() {
            hazards.push(self.figure(
                terms,
                &[Quantity::HazardAt(Counted::Down, &curves, at)],
                false,
            )?);
        }
        let lack = self.writer.builder.formula(Formula::Mttf(Arc::new(grid)), hazards);
        self.cap(lack, 0.0, false);
        Ok(())
    }

    /// The total of some quantities over some terms.
    fn figure(
        &mut self,
        terms: &[Term],
        quantities: &[Quantity],
        is_in_arm: bool,
    ) -> Result<FigureId, Stop> {
        self.writer.control.check()?;
        let mut addends = self.writer.addends(is_in_arm);
        for term in terms {
            match term {
                Term::Blocks(members, gate) => {
                    for &quantity in quantities {
                        self.add_blocks(&mut addends, members, gate.as_deref(), quantity)?;
                    }
                }
                Term::Choice(arms) => {
                    let mut figures = Vec::new();
                    for (condition, terms) in arms {
                        figures.push((condition.clone(), self.figure(terms, quantities, true)?));
                    }
                    addends.formulas.push(self.writer.builder.choice(&figures));
                }
                // No hazard is below zero, but a ratio may gain without bound.
                Term::Unknown if matches!(quantities, [Quantity::Ratio(_)]) => {
                    addends.formulas.push(
                        self.writer.builder.formula(Formula::Sum(-HIGHEST_HAZARD), Vec::new()),
                    );
                }
                Term::Unknown => {}
            }
        }
        Ok(self.writer.total(addends))
    }

    fn add_blocks(
        &mut self,
        to: &mut Addends,
        members: &[Member],
        compiled: Option<&Compiled>,
        quantity: Quantity,
    ) -> Result<(), Stop> {
        if let Some((Compiled { gate, repaired, .. }, measure)) = compiled.zip(quantity.measure()) {
            if let ([Some(repaired)], Quantity::Reading(_)) = (&repaired[..], quantity) {
                return self.add_repaired(to, members, repaired);
            }
            // Unless a gate masks, the violation of any block violates the whole, as in a series.
            if measure == Measure::Down || gate.gates().iter().any(|gate| gate.masks) {
                return self.add_gate(to, (members, gate), measure, quantity);
            }
        }
        for member in members {
            self.add_member(to, member, quantity)?;
        }
        Ok(())
    }
}
