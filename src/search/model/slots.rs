//! The variables that say what fills each block, and the amounts that follow from them.
//!
//! A *slot* is a block together with those that are `same_as` it.

use super::builder::{Builder, Condition};
use super::crew::Crew;
use super::listing::{Listed, Listing};
use super::network::Timing;
use crate::evaluate::{Evaluator, use_of};
use crate::search::problem::{FigureId, Rank, VariableId};
use crate::search::units::min_cycle;
use crate::study::{BlockId, Study, Units, Variant};
use crate::units::Span;

#[derive(Debug, Clone, Copy)]
pub enum Filling {
    /// None of the slot's blocks is there.
    Absent,
    Listed(Listed),
    /// The slot's crew with this index says what the units are.
    Built(usize),
}

#[derive(Debug, Clone, Copy)]
pub struct SlotOption {
    pub filling: Filling,
    /// The units in each block.
    pub count: u32,
    /// How many of the slot's blocks are there.
    pub copies: u32,
}

impl SlotOption {
    pub fn listed(&self) -> Option<Listed> {
        if let Filling::Listed(listed) = self.filling { Some(listed) } else { None }
    }

    pub fn timing(&self) -> Option<Timing> {
        self.listed()?.timing
    }
}

pub struct Slot {
    /// The one without `same_as` comes first.
    pub blocks: Vec<BlockId>,
    pub variable: VariableId,
    pub options: Vec<SlotOption>,
    pub crews: Vec<Crew>,
}

pub struct Slots {
    pub all: Vec<Slot>,
    /// For each block, the index of its slot.
    places: Vec<usize>,
}

impl Slots {
    /// `timed` are the options of the network.
    pub fn new(
        evaluator: &Evaluator,
        listing: &Listing,
        timed: Option<&[Listed]>,
        presence: &[Condition],
        builder: &mut Builder,
    ) -> Self {
        let study = evaluator.study;
        let (mut members, mut places) = (Vec::new(), vec![0; study.blocks.len()]);
        for id in (0..study.blocks.len()).filter(|&id| study.leader(id) == id) {
            places[id] = members.len();
            members.push(vec![id]);
        }
        for id in (0..study.blocks.len()).filter(|&id| study.leader(id) != id) {
            places[id] = places[study.leader(id)];
            members[places[id]].push(id);
        }
        let mut all = Vec::new();
        for blocks in members {
            let is_network =
                study.network.as_ref().is_some_and(|network| network.block == blocks[0]);
            let listed = timed.filter(|_| is_network).unwrap_or(&listing.of_block[blocks[0]]);
            all.push(Slot::new(evaluator, listing, listed, blocks, presence, builder));
        }
        Self { all, places }
    }

    pub fn of(&self, block: BlockId) -> &Slot {
        &self.all[self.places[block]]
    }

    /// Each variable with an option that needs a least cycle, and that of each of its options.
    pub fn min_cycles(&self, study: &Study, listing: &Listing) -> Vec<(VariableId, Vec<Span>)> {
        let mut all: Vec<(VariableId, Vec<Span>)> = Vec::new();
        for slot in &self.all {
            all.push((slot.variable, slot.of_listed(listing, |units| min_cycle(study, units))));
            for piece in
                slot.crews.iter().flat_map(|crew| &crew.lanes).flat_map(|lane| lane.pieces())
            {
                let of_part =
                    |part: &Option<Variant>| part.and_then(|part| study.part(part).min_cycle);
                all.push((
                    piece.variable,
                    piece.parts.iter().map(|part| of_part(part).unwrap_or_default()).collect(),
                ));
            }
        }
        all.retain(|(_, cycles)| cycles.iter().any(|&cycle| cycle > Span::ZERO));
        all
    }
}

impl Slot {
    fn new(
        evaluator: &Evaluator,
        listing: &Listing,
        listed: &[Listed],
        blocks: Vec<BlockId>,
        presence: &[Condition],
        builder: &mut Builder,
    ) -> Self {
        let (id, block) = (blocks[0], &evaluator.study.blocks[blocks[0]]);
        let count_of =
            |wanted: Condition| blocks.iter().filter(|&&id| presence[id] == wanted).count() as u32;
        let (fewest, most) =
            (count_of(Condition::Always), blocks.len() as u32 - count_of(Condition::Never));
        let (mut options, mut costs, mut crew_count) = (Vec::new(), Vec::new(), 0);
        if fewest == 0 {
            options.push(SlotOption { filling: Filling::Absent, count: 0, copies: 0 });
            costs.push(0.0);
        }
        for copies in fewest.max(1)..=most {
            for &listed in listed {
                let units = &listing.kinds[listed.kind].units;
                options.push(SlotOption {
                    filling: Filling::Listed(listed),
                    count: Units::total(units),
                    copies,
                });
                costs.push(f64::from(copies) * evaluator.cost_of(id, units));
            }
            for count in (block.count.min..=block.count.max).filter(|_| listing.is_vast[id]) {
                options.push(SlotOption { filling: Filling::Built(crew_count), count, copies });
                costs.push(
                    f64::from(copies)
                        * (block.overhead + f64::from(count - block.need) * block.spare_cost),
                );
                crew_count += 1;
            }
        }
        let variable =
            builder.variable(if crew_count > 0 { Rank::Pivot } else { Rank::Plain }, costs);
        let mut crews = Vec::new();
        for (at, option) in options.iter().enumerate() {
            if let Filling::Built(_) = option.filling {
                crews.push(Crew::new(evaluator, block, *option, builder.is(variable, at), builder));
            }
        }
        // The option pays for exactly the blocks that are there.
        for sign in [1.0, -1.0].into_iter().filter(|_| fewest < most) {
            let difference = builder.sum();
            builder.add(
                difference,
                variable,
                options.iter().map(|option| sign * f64::from(option.copies)),
            );
            for &id in &blocks {
                builder.add_if(difference, &presence[id], -sign);
            }
            builder.cap(difference, 0.0);
        }
        Self { blocks, variable, options, crews }
    }

    /// For each option, a figure of its units if they are listed, and else the default.
    pub fn of_listed<T: Default>(
        &self,
        listing: &Listing,
        figure: impl Fn(&[Units]) -> T,
    ) -> Vec<T> {
        let of_option = |option: &SlotOption| {
            option.listed().map(|listed| figure(&listing.kinds[listed.kind].units))
        };
        self.options.iter().map(|option| of_option(option).unwrap_or_default()).collect()
    }

    /// Adds what all its blocks use of a resource to a sum.
    pub fn add_use(
        &self,
        study: &Study,
        listing: &Listing,
        resource: usize,
        sum: FigureId,
        builder: &mut Builder,
    ) {
        let of_one = self.of_listed(listing, |units| use_of(study, resource, units));
        let terms =
            self.options.iter().zip(of_one).map(|(option, used)| f64::from(option.copies) * used);
        builder.add(sum, self.variable, terms);
        for crew in &self.crews {
            for lane in &crew.lanes {
                lane.add_amount(
                    sum,
                    |part| crew.bought_per_lane() * study.part(part).uses[resource],
                    builder,
                );
            }
        }
    }

    /// Sums of which the least is what one of its blocks offers of a load, times `factor`.
    pub fn offers(
        &self,
        study: &Study,
        listing: &Listing,
        load: usize,
        factor: f64,
        builder: &mut Builder,
    ) -> Vec<FigureId> {
        let name = &study.loads[load].name;
        let of_part =
            |part: Variant| factor * study.part(part).offers.get(name).copied().unwrap_or(0.0);
        let mut sums = Vec::new();
        for at in 0..self.crews.iter().map(|crew| crew.lanes.len()).max().unwrap_or(1) {
            let sum = builder.sum();
            builder.add(
                sum,
                self.variable,
                self.of_listed(listing, |units| factor * study.least_offer(units, load)),
            );
            for crew in &self.crews {
                crew.lanes[at.min(crew.lanes.len() - 1)].add_amount(sum, of_part, builder);
            }
            sums.push(sum);
        }
        sums
    }

    /// The units of each of its blocks that is there, in a solution.
    pub fn units(&self, study: &Study, listing: &Listing, options: &[usize]) -> Vec<Units> {
        match self.options[options[self.variable]].filling {
            Filling::Absent => Vec::new(),
            Filling::Listed(listed) => listing.kinds[listed.kind].units.clone(),
            Filling::Built(crew) => {
                let crew = &self.crews[crew];
                let lanes = crew
                    .lanes
                    .iter()
                    .map(|lane| (lane.variant(study, options), crew.units_per_lane().into()));
                study.blocks[self.blocks[0]].arranged(lanes)
            }
        }
    }

    /// Those that together say what its units are.
    pub fn variables(&self) -> Vec<VariableId> {
        let mut variables = vec![self.variable];
        for lane in self.crews.iter().flat_map(|crew| &crew.lanes) {
            variables.extend(lane.variables());
        }
        variables
    }
}
