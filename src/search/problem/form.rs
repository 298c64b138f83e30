//! A linear stand-in for a constraint, which every solution of the constraint meets.

use super::{ConstraintId, Domains, Figure, FigureId, Member, Problem, Range, products};
use crate::search::formula::{Facet, Formula};
use smallvec::SmallVec;

/// The options of one variable that have a share in a relaxation, each with that share; rising.
pub type Mix = SmallVec<[(usize, f64); 2]>;

/// A solution of a relaxation.
pub struct Point<'a> {
    /// For each variable.
    pub(super) mixes: &'a [Mix],
    /// For each sum its value, and for each formula that [`Form::below`] has seen that of its facet.
    pub values: Vec<f64>,
}

impl<'a> Point<'a> {
    pub fn new(problem: &Problem, mixes: &'a [Mix]) -> Self {
        let mut values = Vec::from_iter(problem.figures.iter().map(|it| it.formula.constant()));
        for (variable, mix) in problem.variables.iter().zip(mixes) {
            for &(option, share) in mix {
                for (&sum, term) in variable.sums.iter().zip(variable.terms_of(option)) {
                    values[sum] += share * term;
                }
            }
        }
        Self { mixes, values }
    }

    fn value_of(&self, facet: &Facet, figure: &Figure) -> f64 {
        facet.at(figure.inputs.iter().map(|&input| self.values[input]))
    }
}

/// A function of what a member adds to its sum beyond its least.
#[derive(Debug, Clone, Copy)]
pub struct Bend {
    pub member: Member,
    pub shape: Shape,
}

/// Each is zero at zero.
#[derive(Debug, Clone, Copy)]
pub enum Shape {
    Straight,
    /// min(x, this)
    AtMost(f64),
    /// ln(1 + x/this)
    LogOver(f64),
}

impl Shape {
    pub fn of(self, x: f64) -> f64 {
        match self {
            Self::Straight => x,
            Self::AtMost(ceiling) => x.min(ceiling),
            Self::LogOver(floor) => (x / floor).ln_1p(),
        }
    }
}

/// A facet, with some sums and bends at their weights, whose total lies below a formula.
#[derive(Default)]
pub(super) struct Support {
    pub facet: Facet,
    pub sums: Vec<(FigureId, f64)>,
    pub bends: Vec<(Bend, f64)>,
}

/// Σ weight · sum + Σ weight · bend ≤ most
#[derive(Debug, Clone, Default)]
pub struct Form {
    pub weights: Vec<(FigureId, f64)>,
    pub bends: Vec<(Bend, f64)>,
    pub most: f64,
    /// The sum of the absolute values that `most` was made from, which its rounding goes by.
    pub magnitude: f64,
}

impl Form {
    /// 0 ≤ most
    pub fn within(most: f64) -> Self {
        Self { most, magnitude: most.abs(), ..Self::default() }
    }

    /// A constraint with each formula replaced by the linear function that is highest at `point`, among
    /// those that lie below it within `ranges`.
    pub fn below(
        problem: &Problem,
        domains: &Domains,
        ranges: &[Range],
        constraint: ConstraintId,
        point: &mut Point,
    ) -> Self {
        let cone = &problem.cones[constraint];
        // From the sums upward, each formula gets its support.
        let mut supports = Vec::new();
        for &id in cone.iter().filter(|&&id| !problem.figures[id].is_sum()) {
            let (support, value) = highest_support(
                (problem, domains),
                ranges,
                id,
                point,
                problem.constraints[constraint].most,
            );
            point.values[id] = value;
            supports.push(support);
        }
        // From the top downward, each formula hands its weight on to its inputs.
        let mut form = Self::within(problem.constraints[constraint].most);
        let mut weights = vec![0.0; cone.len()];
        weights[cone.len() - 1] = 1.0;
        for (at, &id) in cone.iter().enumerate().rev() {
            let (figure, weight) = (&problem.figures[id], weights[at]);
            let support = if figure.is_sum() { None } else { supports.pop() };
            if weight == 0.0 {
                continue;
            }
            let Some(Support { facet, sums, bends }) = support else {
                form.weights.push((id, weight));
                continue;
            };
            form.most -= weight * facet.constant;
            form.magnitude += weight * facet.constant.abs();
            form.weights.extend(sums.into_iter().map(|(sum, factor)| (sum, weight * factor)));
            form.bends.extend(bends.into_iter().map(|(bend, factor)| (bend, weight * factor)));
            for (input, slope) in figure.inputs.iter().zip(facet.slopes) {
                weights[cone.partition_point(|other| other < input)] += weight * slope;
            }
        }
        form
    }
}

/// With its value at the point. `most` is the cap of the constraint.
fn highest_support(
    (problem, domains): (&Problem, &Domains),
    ranges: &[Range],
    id: FigureId,
    point: &Point,
    most: f64,
) -> (Support, f64) {
    let figure = &problem.figures[id];
    let mut highest = match &figure.formula {
        Formula::Choice if figure.inputs.chunks(2).all(|arm| ranges[arm[0]].low == 0.0) => {
            Some(hull_of_choice(problem, domains, figure, point))
        }
        _ => products::support((problem, domains), figure, point, most),
    };
    let mut consider = |(support, value): (Support, f64)| {
        if highest.as_ref().is_none_or(|(_, so_far)| value > *so_far) {
            highest = Some((support, value));
        }
    };
    if let Formula::Gate(_) = figure.formula {
        consider(clipped(problem, domains, figure, point));
    }
    for facet in figure.facets(ranges) {
        let value = point.value_of(&facet, figure);
        consider((Support { facet, ..Support::default() }, value));
    }
    highest.expect("every formula has a facet")
}

/// A gate is monotone, so it lies above itself with each term clipped, and the facets of that are as tight as
/// the ceilings are low. Any ceilings are valid.
fn clipped(problem: &Problem, domains: &Domains, gate: &Figure, point: &Point) -> (Support, f64) {
    // A bad option with a smaller share than this leaves would loosen the facet by more than it adds.
    const UNCLIPPED_SHARE: f64 = 0.8;
    let (mut ranges, mut clips) = (Vec::new(), Vec::new());
    for (at, &input) in gate.inputs.iter().enumerate() {
        let mut range = Range::point(domains.ranges[input].low);
        for &member in problem.members_within(input) {
            let (ceiling, mean) = clip(problem, domains, point, member, UNCLIPPED_SHARE);
            if ceiling > 0.0 {
                range.high += ceiling;
                clips.push((at, Bend { member, shape: Shape::AtMost(ceiling) }, mean));
            }
        }
        ranges.push(range);
    }
    let alone = Figure { inputs: (0..ranges.len()).collect(), formula: gate.formula.clone() };
    let facet =
        alone.facets(&ranges).pop().expect("a gate's last facet is that of its worst corner");
    let constant = facet.at(ranges.iter().map(|range| range.low));
    let value = constant + clips.iter().map(|&(at, _, mean)| facet.slopes[at] * mean).sum::<f64>();
    let bends = clips.into_iter().map(|(at, bend, _)| (bend, facet.slopes[at])).collect();
    (Support { facet: Facet { constant, slopes: Vec::new() }, sums: Vec::new(), bends }, value)
}

/// The most that a share of a member's mix adds beyond its least, and the mean of what it adds up to that.
fn clip(
    problem: &Problem,
    domains: &Domains,
    point: &Point,
    member: Member,
    share: f64,
) -> (f64, f64) {
    let variable = &problem.variables[member.variable];
    let least = domains.spans(problem, member.variable)[member.slot].low;
    let mut added: SmallVec<[(f64, f64); 4]> = SmallVec::new();
    for &(option, share) in &point.mixes[member.variable] {
        added.push((variable.term(option, member.slot) - least, share));
    }
    let ceiling = quantile(&mut added, share);
    (ceiling, added.iter().map(|&(term, share)| share * term.min(ceiling)).sum())
}

/// An arm with the indicator i adds i·f, where f is its least plus what each member adds, g ≥ 0. For any
/// θ ≥ 0, i·g ≥ min(g, θ) − θ·(1 − i). That is highest at a mix of options if the share i of them add at most θ.
fn hull_of_choice(
    problem: &Problem,
    domains: &Domains,
    choice: &Figure,
    point: &Point,
) -> (Support, f64) {
    let mut facet = Facet { constant: 0.0, slopes: vec![0.0; choice.inputs.len()] };
    let (mut clips, mut of_clips) = (Vec::new(), 0.0);
    for (at, arm) in choice.inputs.chunks(2).enumerate() {
        let (indicator, figure) = (arm[0], arm[1]);
        if domains.ranges[indicator].high == 0.0 {
            continue;
        }
        facet.slopes[2 * at] = domains.ranges[figure].low;
        if point.values[indicator] <= 0.0 {
            continue;
        }
        for &member in problem.members_within(figure) {
            let (ceiling, mean) = clip(problem, domains, point, member, point.values[indicator]);
            if ceiling > 0.0 {
                facet.constant -= ceiling;
                facet.slopes[2 * at] += ceiling;
                of_clips += mean;
                clips.push((Bend { member, shape: Shape::AtMost(ceiling) }, 1.0));
            }
        }
    }
    let value = point.value_of(&facet, choice) + of_clips;
    (Support { facet, sums: Vec::new(), bends: clips }, value)
}

/// The least of some values, each with its share, up to which those shares reach `wanted`.
fn quantile(values: &mut [(f64, f64)], wanted: f64) -> f64 {
    values.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    let (mut reached, mut last) = (0.0, 0.0);
    for &mut (value, share) in values {
        (reached, last) = (reached + share, value);
        if reached >= wanted {
            break;
        }
    }
    last
}
