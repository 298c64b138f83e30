//! A whole front by dominance, where nothing but its objectives ties the variables together: a
//! partial design that another matches or beats in each has no completion on the front.

use crate::search::control::Control;
use crate::search::ids::{Assignment, ConstraintId, OptionId};
use crate::search::margins::SAME_RISK;
use crate::search::model::{Measured, Model};
use crate::search::proof::Stop;
use crate::search::staircase::{final_surface, staircase, surface};
use index_vec::index_vec;

/// The most partial designs that may be kept, or be made in one layer.
const MOST_MERGED: usize = 20_000_000;

/// A design of the first few variables.
#[derive(Clone, Copy, Default)]
struct Partial {
    /// Its cost, use and hazard.
    sums: [f64; 3],
    /// Its place in the layer before, without the last variable.
    parent: u32,
    option: OptionId,
}

pub struct Merged {
    /// For each variable, the partial designs of those before it.
    layers: Vec<Vec<Partial>>,
    points: Vec<Partial>,
}

/// `None` if the model has other constraints, or the partial designs are too many.
pub fn merged(
    model: &Model,
    with: Option<usize>,
    control: &Control,
) -> Result<Option<Merged>, Stop> {
    let used = model
        .constraints
        .position(|own| matches!(own.measured, Measured::Resource(r) if Some(r) == with));
    let ids = [Some(ConstraintId::COST), used, model.linear_risk()];
    let ([_, _, Some(_)], &[level]) = (ids, &model.cycle_levels()[..]) else { return Ok(None) };
    if model.constraints.len() > ids.iter().flatten().count() {
        return Ok(None);
    }
    let bounds = ids.map(|id| id.map_or(0.0, |id| model.constraints[id].bound));
    let (all, two) = (|own: &Partial| own.sums, |own: &Partial| (own.sums[0], own.sums[2]));
    let (mut layers, mut last, mut kept) = (Vec::new(), vec![Partial::default()], 0);
    for variable in &model.variables {
        control.check()?;
        let offsets = ids
            .map(|id| variable.constraints.iter().find(|own| Some(own.0) == id).map(|own| own.1));
        let (options, mut layer) = (variable.running_at(level, level), Vec::new());
        if kept.max(options.len() * last.len()) > MOST_MERGED {
            return Ok(None);
        }
        for option in options {
            let terms = offsets.map(|at| at.map_or(0.0, |at| variable.options[option].sums[at]));
            let extended = |(before, parent): (&Partial, u32)| Partial {
                sums: [0, 1, 2].map(|at| before.sums[at] + terms[at]),
                parent,
                option,
            };
            let is_within =
                |own: &Partial| own.sums.iter().zip(bounds).all(|(&sum, most)| sum <= most);
            layer.extend(last.iter().zip(0..).map(extended).filter(is_within));
        }
        let thinned = if with.is_some() {
            surface(layer, all, 0.0)
        } else {
            layer.sort_by(|a, b| a.sums[0].total_cmp(&b.sums[0]));
            staircase(layer, two, 0.0)
        };
        layers.push(std::mem::replace(&mut last, thinned));
        kept += last.len();
    }
    let points =
        if with.is_some() { final_surface(last, all) } else { staircase(last, two, SAME_RISK) };
    Ok(Some(Merged { layers, points }))
}

impl Merged {
    /// Cheapest first.
    pub fn assignments(&self) -> impl Iterator<Item = Assignment> {
        self.points.iter().map(|&(mut partial)| {
            let mut assignment = index_vec![OptionId::default(); self.layers.len()];
            for (option, layer) in assignment.iter_mut().zip(&self.layers).rev() {
                *option = partial.option;
                partial = layer[partial.parent as usize];
            }
            assignment
        })
    }
}
