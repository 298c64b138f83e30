//! The limits on resources, which tie all functions together.
//!
//! At prices μ ≥ 0 a valid design costs at least its value less μ·limits. So all that cost at most c
//! have a value of at most c + μ·limits, and at good prices few designs do. They are built up stage by
//! stage, and a partial design goes if another is no worse in cost and in each resource.

use super::hubs::Search;
use super::walk::{Amounts, Picks, Question, Walk, is_no_worse};
use crate::search::ids::{Assignment, OptionId, SubproblemId, VariableId};
use crate::search::linear::{self, Multipliers, Problem, Var, dot, step};
use crate::search::margins::{LEAST_RISE, ROUNDING, SUM_ROUNDING};
use crate::search::proof::Stop;
use indexmap::IndexMap;

/// The most searches that setting the prices takes.
const MOST_ROUNDS: usize = 30;
/// It ends once better prices could raise the bound by no more than this share.
const GOOD_ENOUGH: f64 = 5e-4;
/// How fast the distance between bound and cutoff grows from pass to pass.
const DEEPENING: f64 = 1.7;

pub fn amounts(question: &Question, assignment: &Assignment) -> Amounts {
    let model = question.model;
    question
        .plan
        .amounts
        .iter()
        .map(|&own| model.value(&model.constraints[own], assignment))
        .collect()
}

fn limits(question: &Question) -> Amounts {
    question.plan.amounts.iter().map(|&own| question.bounds[own]).collect()
}

pub fn are_kept(question: &Question, amounts: &[f64]) -> bool {
    amounts.iter().zip(limits(question)).skip(1).all(|(&used, most)| used <= most)
}

/// What no design costs more than.
fn dearest(question: &Question) -> f64 {
    let each = question
        .plan
        .items
        .iter()
        .map(|item| linear::range(item.sums.cells.iter().step_by(item.sums.width).copied()).1);
    each.sum::<f64>() * (1.0 + SUM_ROUNDING)
}

/// μ·limits
fn allowance(question: &Question, search: &Search) -> f64 {
    dot(&search.prices[1..], &limits(question)[1..])
}

/// The highest value of a valid design that costs at most `cost`.
fn value_at(question: &Question, search: &Search, cost: f64) -> f64 {
    (cost + allowance(question, search)) * (1.0 + SUM_ROUNDING)
}

/// No valid design costs less.
pub fn floor(question: &Question, search: &Search) -> f64 {
    search.bound() * (1.0 - SUM_ROUNDING) - allowance(question, search)
}

/// The search at the prices that give about the highest bound. Each round prices the limits by the
/// best blend of the designs so far (Dantzig and Wolfe 1960). Any prices give a valid bound.
pub fn priced(question: &Question, mut search: Search, cutoff: f64) -> Result<Search, Stop> {
    let (limits, dearest) = (limits(question), dearest(question));
    let rows =
        limits[1..].iter().map(|&bound| linear::Row { bound, subproblem: SubproblemId::COMMON });
    let mut blend = Problem { rows: rows.collect(), ..Problem::default() };
    // A design that uses nothing at a prohibitive cost, so that some blend keeps the limits.
    let (cost, terms) = (vec![100.0 * dearest.max(1.0)], vec![0.0; blend.rows.len()]);
    let (id, options) = (VariableId::new(0), vec![OptionId::default()]);
    blend.vars.push(Var {
        id,
        options,
        cost,
        tie: vec![0.0],
        rows: (0..terms.len()).collect(),
        terms,
    });
    let mut best: Option<Search> = None;
    for _ in 0..MOST_ROUNDS {
        let Some(found) =
            search.least(question, value_at(question, &search, cutoff.min(dearest)))?
        else {
            return Ok(search);
        };
        let (amounts, designs) = (amounts(question, &found), &mut blend.vars[0]);
        designs.options.push(OptionId::default());
        designs.tie.push(0.0);
        designs.cost.push(amounts[0]);
        designs.terms.extend_from_slice(&amounts[1..]);
        let higher = best.take().filter(|own| floor(question, own) > floor(question, &search));
        let highest = best.insert(higher.unwrap_or(search));
        let Multipliers { of_row, bound } = Multipliers::by_simplex(&blend, f64::INFINITY);
        if bound - floor(question, highest) <= GOOD_ENOUGH * bound.abs() {
            break;
        }
        search = Search::new(question, [vec![1.0], of_row].concat());
    }
    Ok(best.expect("there was a round"))
}

/// The cheapest assignment that keeps the limits and costs at most `cutoff`. None costs less than
/// `known`, which rises as that is proved.
pub fn cheapest(
    question: &Question,
    search: &mut Search,
    known: &mut f64,
    cutoff: f64,
    grain: f64,
) -> Result<Option<Assignment>, Stop> {
    let cutoff = cutoff.min(dearest(question));
    if search.least(question, value_at(question, search, cutoff))?.is_none() {
        return Ok(None);
    }
    *known = known.max(step::round_up(floor(question, search), grain));
    let (start, mut depth) = (*known, GOOD_ENOUGH * known.abs());
    while *known <= cutoff {
        let reach = (start + depth)
            .max(*known + grain / 2.0 + LEAST_RISE * known.abs())
            .max(f64::MIN_POSITIVE);
        let (mut most, mut best) = (step::snap(reach, grain).min(cutoff), None);
        let (allowance, limit) = (allowance(question, search), most);
        search.each_within(question, value_at(question, search, most), |walk, value| {
            let Some((cost, found)) = listed(walk, value, most)? else { return Ok(value) };
            (most, best) = (step::below(cost, grain), Some(found));
            Ok((most + allowance) * (1.0 + SUM_ROUNDING))
        })?;
        if best.is_some() || limit >= cutoff {
            return Ok(best);
        }
        *known = if grain > 0.0 { step::round_up(limit + grain / 2.0, grain) } else { limit };
        depth = DEEPENING * (reach - start);
    }
    Ok(None)
}

/// A design of the hubs and the first few stages, or a setting of one stage.
#[derive(Clone)]
struct Partial {
    amounts: Amounts,
    /// Its own, and the least of the stages after it that hang on it.
    value: f64,
    after: f64,
    parent: usize,
    picks: Picks,
    /// The context that it leaves the next stage, and the options of that context's items.
    context: (u64, Picks),
}

/// Leaves them by context, and then by cost.
fn undominated(mut all: Vec<Partial>) -> Vec<Partial> {
    all.sort_by(|a, b| {
        (a.context.0, &a.amounts)
            .partial_cmp(&(b.context.0, &b.amounts))
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    let mut kept: Vec<Partial> = Vec::new();
    for own in all {
        // With one resource, the last that was kept uses least.
        let rivals = kept.iter().rev().take(if own.amounts.len() > 2 { 200 } else { 1 });
        let mut rivals = rivals.take_while(|rival| rival.context.0 == own.context.0);
        if !rivals.any(|rival| is_no_worse(&rival.amounts, &own.amounts)) {
            kept.push(own);
        }
    }
    kept
}

/// With the walk's hubs, the cheapest design that keeps the limits, among those of at most this
/// value and cost.
fn listed(
    walk: &mut Walk,
    most_value: f64,
    most_cost: f64,
) -> Result<Option<(f64, Assignment)>, Stop> {
    let (question, stages) = (walk.question, &walk.question.plan.stages);
    let mut most = limits(question);
    most[0] = most_cost;
    let amounts = walk.amounts_of(&question.plan.hubs);
    let mut layers = vec![vec![Partial {
        amounts,
        value: walk.of_hubs(),
        after: 0.0,
        parent: 0,
        picks: Picks::new(),
        context: Default::default(),
    }]];
    for (at, stage) in stages.iter().enumerate() {
        let room = most_value - walk.from(at + 1)?;
        let later = Vec::from_iter(stages[at + 1..].iter().flat_map(|own| &own.own).copied());
        let least = walk.amounts_at(&later, |item| walk.ranges[item].whole);
        let mut by_context = IndexMap::<u64, Vec<(usize, &Partial)>>::new();
        layers[at]
            .iter()
            .enumerate()
            .for_each(|own| by_context.entry(own.1.context.0).or_default().push(own));
        let mut layer = Vec::new();
        for before in by_context.values() {
            stage
                .context
                .iter()
                .zip(&before[0].1.context.1)
                .for_each(|(&item, &row)| walk.at[item] = row);
            let lowest = linear::range(before.iter().map(|own| own.1.value)).0;
            let mut settings = settings(walk, at, room - lowest)?;
            settings.sort_by(|a, b| (a.value + a.after).total_cmp(&(b.value + b.after)));
            for &(parent, partial) in before {
                let fitting =
                    settings.partition_point(|own| partial.value + own.value + own.after <= room);
                question.spend(4 + 30 * fitting)?;
                for own in &settings[..fitting] {
                    let amounts = Amounts::from_iter(
                        partial.amounts.iter().zip(&own.amounts).map(|(a, b)| a + b),
                    );
                    if (0..most.len()).all(|r| amounts[r] + least[r] * (1.0 - ROUNDING) <= most[r])
                    {
                        layer.push(Partial {
                            amounts,
                            value: partial.value + own.value,
                            parent,
                            ..own.clone()
                        });
                    }
                }
            }
        }
        layers.push(undominated(layer));
    }
    let is_kept = |own: &&Partial| own.amounts.iter().zip(&most).all(|(own, most)| own <= most);
    let Some(mut partial) = layers[stages.len()].iter().find(is_kept) else { return Ok(None) };
    let cost = partial.amounts[0];
    for at in (0..stages.len()).rev() {
        walk.set(at, &partial.picks);
        partial = &layers[at][partial.parent];
    }
    Ok(Some((cost, walk.assignment())))
}

/// Those of one stage, in the walk's context, that no other beats.
fn settings(walk: &mut Walk, at: usize, most: f64) -> Result<Vec<Partial>, Stop> {
    let (stages, mut settings) = (&walk.question.plan.stages, Vec::new());
    for (_, picks) in walk.within(at, most)? {
        walk.question.spend(40)?;
        walk.set(at, &picks);
        let next = stages.get(at + 1).into_iter().flat_map(|own| &own.context);
        let context = (walk.context(at + 1).1, next.map(|&item| walk.at[item]).collect());
        let (amounts, value) = (walk.amounts_of(&stages[at].own), walk.value_of(&stages[at].own));
        settings.push(Partial {
            amounts,
            value,
            after: walk.value_after(at, f64::MAX)?,
            parent: 0,
            picks,
            context,
        });
    }
    Ok(undominated(settings))
}
