//! Route 1H of a SIL: each block needs a safe failure fraction that goes by its fault tolerance.

use super::Writer;
use super::blocks::{Ratio, Seen, Votes};
use super::builder::Condition;
use super::listing::Listed;
use super::shape::{Member, Term};
use crate::evaluate::{BlockSil, MOST_TOLERANCE};
use crate::reliability::metrics::Role;
use crate::search::problem::FigureId;
use crate::search::proof::Stop;
use crate::study::{BlockId, SilType};
use crate::units::tolerance::EQUAL;

/// One block of a function that must allow a level.
#[derive(Clone, Copy)]
struct Demand {
    function: usize,
    block: BlockId,
    role: Role,
    level: u8,
    /// `None` where it is the block's number of spares.
    tolerance: Option<u32>,
}

impl Writer<'_> {
    pub(super) fn meet_route_1h(
        &mut self,
        function: usize,
        terms: &[Term],
        level: u8,
    ) -> Result<(), Stop> {
        for (is_reached, members, _) in self.reached_terms(terms) {
            for member in members.iter().filter(|member| member.strikes.is_empty()) {
                self.allow_level(function, member, level, &is_reached)?;
            }
        }
        Ok(())
    }

    fn allow_level(
        &mut self,
        function: usize,
        member: &Member,
        level: u8,
        is_reached: &Condition,
    ) -> Result<(), Stop> {
        let demand = |tolerance| Demand {
            function,
            block: member.block,
            role: member.role,
            level,
            tolerance,
        };
        let Some(partners) = &member.backing else { return self.demand(demand(None), is_reached) };
        self.demand(demand(Some(MOST_TOLERANCE)), is_reached)?;
        let single_partners =
            Vec::from_iter(partners.iter().map(|&partner| self.has_no_spare(partner)));
        let conditions = [
            is_reached.clone(),
            self.has_no_spare(member.block),
            self.builder.any_of(&single_partners),
        ];
        let falls_to_two_faults = self.builder.all_of(&conditions);
        self.demand(demand(Some(1)), &falls_to_two_faults)
    }

    fn has_no_spare(&self, block: BlockId) -> Condition {
        let slot = self.slots.of(block);
        self.builder.among(slot.variable, |option| {
            slot.options[option].count == self.study.blocks[block].need
        })
    }

    fn demand(&mut self, demand: Demand, applies: &Condition) -> Result<(), Stop> {
        let Demand { function, block, role, level, tolerance } = demand;
        let slot = self.slots.of(block);
        for (has_view, view) in self.views(function, block) {
            let applies = self.builder.all_of(&[applies.clone(), has_view]);
            let is_missed = |listed: Listed| {
                let hardware = &self.listing.kinds[listed.kind].figures[view].hardware;
                BlockSil::new(hardware, role, tolerance.unwrap_or(hardware.spares)).highest()
                    < level
            };
            let misses = self.builder.sum();
            let terms =
                slot.options.iter().map(|option| f64::from(option.listed().is_some_and(is_missed)));
            self.builder.add(misses, slot.variable, terms);
            self.forbid(function, misses, &applies);
            for crew in 0..slot.crews.len() {
                self.demand_of_crew(demand, view, crew, &applies)?;
            }
        }
        Ok(())
    }

    /// The fraction of type A is needed anyhow, and that of type B if a lane is of that type.
    fn demand_of_crew(
        &mut self,
        demand: Demand,
        view: usize,
        at: usize,
        applies: &Condition,
    ) -> Result<(), Stop> {
        let (study, crew) = (self.study, &self.slots.of(demand.block).crews[at]);
        let mut complex_lanes = Vec::new();
        for lane in &crew.lanes {
            let is_complex = |option: usize| {
                lane.candidate.parts[option]
                    .is_some_and(|part| study.part(part).sil_type != Some(SilType::A))
            };
            complex_lanes.push(self.builder.among(lane.candidate.variable, is_complex));
        }
        let tolerance = demand.tolerance.unwrap_or(crew.count - study.blocks[demand.block].need);
        // A vote or a gate that masks is fault tolerance, and does not count again as diagnosis.
        let seen = Seen {
            block: demand.block,
            view,
            role: Role { violation_is_masked: false, ..demand.role },
        };
        for (is_simple, has_type) in
            [(true, crew.is_chosen.clone()), (false, self.builder.any_of(&complex_lanes))]
        {
            let shortfall = self.builder.sum();
            match BlockSil::least_fraction(demand.level, tolerance, is_simple) {
                Some(least) => {
                    let ratio = Ratio {
                        parts: |faults| (faults.single_point, faults.whole()),
                        allowed: 1.0 - least * (1.0 - EQUAL),
                    };
                    self.add_faults(shortfall, seen, at, ratio, Votes::Never)?;
                }
                None => self.builder.add_if(shortfall, &Condition::Always, 1.0),
            }
            let applies = self.builder.all_of(&[applies.clone(), has_type]);
            self.forbid(demand.function, shortfall, &applies);
        }
        Ok(())
    }

    /// Under the condition, the figure is not above zero.
    fn forbid(&mut self, function: usize, figure: FigureId, condition: &Condition) {
        let figure = self.builder.only_if(condition, figure);
        self.builder.target(function, figure, 0.0);
    }
}
