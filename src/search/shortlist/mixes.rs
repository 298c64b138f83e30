//! Sets of lanes that differ.
//!
//! The cost of such a set is the mean of what the block would cost with each of its builds alone, and
//! each of its terms is at least that mean. So it can be within a limit only if the mean is.

use super::walk::Visitor;
use crate::search::linear::range;
use crate::study::{Block, Units};
use std::ops::ControlFlow;

/// One build in every lane, with its Lagrangian cost and its floor in each row.
pub struct Alike {
    pub units: Units,
    pub value: f64,
    pub terms: Vec<f64>,
}

/// Every set of `count` among `builds` whose means are within the limit and the room of `bounds`.
/// `None` if `bounds` ends the search, or there are more than `most`.
pub fn sets(
    block: &Block,
    mut builds: Vec<Alike>,
    count: u32,
    bounds: &mut impl Visitor,
    most: usize,
) -> Option<Vec<Vec<Units>>> {
    builds.sort_by(|a, b| a.value.total_cmp(&b.value));
    let (lanes, room) = (f64::from(count), bounds.room().unwrap_or_default());
    let least = |row: usize| range(builds.iter().map(|own| own.terms[row])).0;
    let least: Vec<f64> = (0..room.len()).map(least).collect();
    let room: Vec<f64> = room.iter().map(|own| lanes * own).collect();
    let (chosen, found) = Default::default();
    let mut search = Sets { block, builds: &builds, least, most, chosen, found };
    let flow = search.add(count, lanes * bounds.limit(), &room, bounds);
    flow.is_continue().then_some(search.found)
}

struct Sets<'b> {
    block: &'b Block,
    /// By rising value.
    builds: &'b [Alike],
    /// The least term of any build in each row.
    least: Vec<f64>,
    most: usize,
    /// Indexes of builds, which never fall.
    chosen: Vec<usize>,
    found: Vec<Vec<Units>>,
}

impl Sets<'_> {
    /// Adds `left` more lanes, which together must keep within `limit` and `room`.
    fn add(
        &mut self,
        left: u32,
        limit: f64,
        room: &[f64],
        bounds: &mut impl Visitor,
    ) -> ControlFlow<()> {
        if left == 0 {
            return self.keep();
        }
        let (first, others) = (self.chosen.last().copied().unwrap_or(0), f64::from(left - 1));
        for (at, build) in self.builds.iter().enumerate().skip(first) {
            bounds.step()?;
            if f64::from(left) * build.value > limit {
                break;
            }
            let rest = room.iter().zip(&build.terms).map(|(room, term)| room - term);
            if rest.clone().zip(&self.least).all(|(rest, least)| others * least <= rest) {
                self.chosen.push(at);
                self.add(left - 1, limit - build.value, &Vec::from_iter(rest), bounds)?;
                self.chosen.pop();
            }
        }
        ControlFlow::Continue(())
    }

    fn keep(&mut self) -> ControlFlow<()> {
        let lanes = self.chosen.iter().map(|&at| (self.builds[at].units.variant, 1));
        self.found.push(self.block.arranged(lanes));
        if self.found.len() > self.most {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
