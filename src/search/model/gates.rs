//! The hazard of some blocks under a gate.
//!
//! What fails the function by itself adds its hazard, as in a series. The gate's formula has the rest, given
//! that none of that has happened. So most of the hazard is a sum.

use super::blocks::{Addends, Quantity};
use super::functions::FunctionWriter;
use super::shape::Member;
use crate::reliability::{Counted, Gate, Leaves, Measure, Reading, Repaired, may_be_violated};
use crate::search::Stop;
use crate::search::formula::{self, Formula};
use crate::study::{BlockId, Study};
use std::rc::Rc;
use std::sync::Arc;

/// A gate's formula, which serves for its hazard at any time, and the blocks of each of its leaves.
pub struct Plan {
    formula: Arc<formula::Gate>,
    leaves: Vec<Vec<BlockId>>,
}

impl Plan {
    /// `None` if the gate is too large for a diagram.
    fn new(study: &Study, members: &[Member], gate: &Gate, measure: Measure) -> Option<Rc<Self>> {
        let is_masked = |block| {
            Member::of(members, block).fatal(measure).is_none() && may_be_violated(study, block)
        };
        let Leaves { diagram, blocks } = Leaves::of(gate, [0, 1, 2], &[], is_masked).ok()?;
        Some(Rc::new(Self {
            formula: Arc::new(formula::Gate { diagram, measure }),
            leaves: blocks,
        }))
    }
}

impl FunctionWriter<'_, '_> {
    pub(super) fn add_gate(
        &mut self,
        to: &mut Addends,
        (members, gate): (&[Member], &Gate),
        measure: Measure,
        quantity: Quantity,
    ) -> Result<(), Stop> {
        for member in members {
            if let Some(fatal) = member.fatal(measure) {
                self.add_member(to, member, quantity.counting(fatal))?;
            }
        }
        let study = self.writer.study;
        let plan = self
            .plans
            .entry((gate, measure))
            .or_insert_with(|| Plan::new(study, members, gate, measure));
        // Without a plan the rest is taken at its best, and so left to the evaluator.
        let Some(plan) = plan.clone() else { return Ok(()) };

        let mut inputs = Vec::new();
        for blocks in &plan.leaves {
            let [mut down, mut violated] = [(); 2].map(|()| self.writer.addends(to.is_in_arm));
            for &block in blocks {
                let member = Member::of(members, block);
                match member.fatal(measure) {
                    Some(Counted::Down) => {}
                    Some(_) => {
                        self.add_member(&mut down, member, quantity.counting(Counted::Lost))?
                    }
                    None => {
                        self.add_member(&mut down, member, quantity.counting(Counted::Down))?;
                        self.add_member(
                            &mut violated,
                            member,
                            quantity.counting(Counted::Violated),
                        )?;
                    }
                }
            }
            inputs.extend([self.writer.total(down), self.writer.total(violated)]);
        }
        to.formulas.push(self.writer.builder.formula(Formula::Gate(plan.formula.clone()), inputs));
        Ok(())
    }

    /// The same for a gate with repair across blocks, over the whole lifetime.
    pub(super) fn add_repaired(
        &mut self,
        to: &mut Addends,
        members: &[Member],
        repaired: &Repaired,
    ) -> Result<(), Stop> {
        self.add_readings(to, members, &repaired.fatal)?;
        let gate =
            Arc::new(formula::Gate { diagram: repaired.diagram.clone(), measure: Measure::Down });
        for node in 0..self.writer.evaluator.nodes().count() {
            let mut inputs = Vec::new();
            for readings in repaired.sums(node) {
                let mut addends = self.writer.addends(to.is_in_arm);
                self.add_readings(&mut addends, members, &readings)?;
                inputs.push(self.writer.total(addends));
            }
            to.formulas.push(self.writer.builder.formula(Formula::Steps(gate.clone()), inputs));
        }
        Ok(())
    }

    fn add_readings(
        &mut self,
        to: &mut Addends,
        members: &[Member],
        readings: &[(BlockId, Reading)],
    ) -> Result<(), Stop> {
        for &(block, reading) in readings {
            self.add_member(to, Member::of(members, block), Quantity::Reading(reading))?;
        }
        Ok(())
    }

    pub(super) fn add_member(
        &mut self,
        to: &mut Addends,
        member: &Member,
        quantity: Quantity,
    ) -> Result<(), Stop> {
        let Some(cause) = self.writer.study.cause(member.block) else {
            return self.writer.add_block(to, self.function, (member.block, member.role), quantity);
        };
        let Some((reading, time)) = quantity.reading(self.writer.evaluator.lifetime()) else {
            return Ok(());
        };
        let mut rates = Vec::new();
        for &block in &member.strikes {
            let mut rate = self.writer.addends(to.is_in_arm);
            self.writer.add_block(
                &mut rate,
                self.function,
                (block, member.role),
                Quantity::Reading(Reading::HighestRate),
            )?;
            rates.push(self.writer.total(rate));
        }
        let nodes = reading.watch(self.writer.evaluator.nodes()).over_time;
        let formula =
            formula::Cause { share: cause.share, coverage: cause.coverage, time, nodes, reading };
        to.formulas.push(self.writer.builder.formula(Formula::Cause(formula.into()), rates));
        Ok(())
    }
}
