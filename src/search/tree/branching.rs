//! Which variable a node is halved by, and where. No proof rests on the choice.

use super::node::Node;
use super::relaxation::Relaxation;
use super::simplex::Simplex;
use crate::search::Stop;
use crate::search::budget::Budget;
use crate::search::problem::{ConstraintId, Domains, Mix, Problem, Range, Rank, VariableId};

/// Halves are tried before they are taken while the bound leaves this share of the room (Applegate et al. 1995).
const WIDE_GAP: f64 = 0.03;
/// The most variables that are tried so.
const MOST_TRIED: usize = 6;

/// Two domains that together hold all of a node's. The more promising comes last. `room` is what its
/// variables may cost, unless any solution will do.
pub fn halves(
    node: &Node,
    relaxation: &Relaxation,
    broken: &[ConstraintId],
    room: Option<f64>,
    budget: &Budget,
) -> Result<[Domains; 2], Stop> {
    let (problem, domains) = (&*node.problem, &node.domains);
    let hub = hub(problem, domains);
    if let Some(room) = room.filter(|room| room - relaxation.bound >= WIDE_GAP * room)
        && hub.is_none_or(|hub| problem.variables[hub].rank != Rank::Pace)
        && let Some(halves) = strongest(node, relaxation, hub.is_some(), room, budget)?
    {
        return Ok(halves);
    }
    let variable = hub
        .or_else(|| most_mixed(problem, domains, &node.simplex, &relaxation.mixes))
        .or_else(|| most_to_blame(problem, domains, &relaxation.rounded(), broken))
        .or_else(|| domains.sizes.iter().position(|&size| size > 1))
        .expect("a node without open variables is presolved");

    // Options are sorted by cost. The mean of the mix closes the lower half.
    let (live, mix) =
        (Vec::from_iter(domains.live(problem, variable)), &relaxation.mixes[variable]);
    let place = |option: usize| live.partition_point(|&other| other < option);
    let last_of_lower = match mix[..] {
        [(only, _)] if hub.is_none() => place(only).max((live.len() - 1) / 2),
        [(only, _)] => place(only),
        _ => mix.iter().map(|&(option, share)| share * place(option) as f64).sum::<f64>() as usize,
    };
    let first_of_upper = live[(last_of_lower + 1).min(live.len() - 1)];
    let mut halves = split(node, variable, first_of_upper);
    if mix[mix.len() - 1].0 < first_of_upper {
        halves.reverse();
    }
    Ok(halves)
}

/// The lower half and the upper.
fn split(node: &Node, variable: VariableId, first_of_upper: usize) -> [Domains; 2] {
    [false, true].map(|is_upper| {
        let mut half = node.domains.clone();
        half.retain(&node.problem, variable, |option| (option >= first_of_upper) == is_upper);
        half
    })
}

/// Of the variables whose mixed costs differ most, the halves whose bounds rise most.
fn strongest(
    node: &Node,
    relaxation: &Relaxation,
    only_hubs: bool,
    room: f64,
    budget: &Budget,
) -> Result<Option<[Domains; 2]>, Stop> {
    let problem = &*node.problem;
    let mut candidates = Vec::new();
    for (id, (mix, variable)) in relaxation.mixes.iter().zip(&problem.variables).enumerate() {
        let score = spread(mix, &variable.costs);
        if mix.len() > 1 && score > 0.0 && (!only_hubs || problem.is_hub(id)) {
            let mean: f64 = mix.iter().map(|&(option, share)| share * variable.costs[option]).sum();
            candidates.push((score, id, variable.costs.partition_point(|&cost| cost <= mean)));
        }
    }
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));

    let mut start = node.simplex.clone();
    start.drop_slack_rows();
    let (mut best, mut best_score) = (None, 0.0);
    for (_, variable, first_of_upper) in candidates.into_iter().take(MOST_TRIED) {
        let mut halves = split(node, variable, first_of_upper);
        if halves.iter().any(|half| half.sizes[variable] == 0) {
            continue;
        }
        let mut rises = [0.0; 2];
        for (half, rise) in halves.iter().zip(&mut rises) {
            let (mut simplex, mut half) = (start.clone(), half.clone());
            let is_within =
                half.narrow(problem).is_ok() && simplex.solve(problem, &half, room, budget)?;
            let bound = if is_within { simplex.refresh(problem).min(room) } else { room };
            *rise = (bound - relaxation.bound).max(1e-4 * room);
        }
        if rises[0] < rises[1] {
            halves.reverse();
        }
        if rises[0] * rises[1] > best_score {
            (best, best_score) = (Some(halves), rises[0] * rises[1]);
        }
    }
    Ok(best)
}

/// The open variable that does most to keep the problem from splitting, if one does.
pub fn hub(problem: &Problem, domains: &Domains) -> Option<VariableId> {
    let (mut best, mut best_score) = (None, (Rank::Piece, 0.0));
    for (id, variable) in problem.variables.iter().enumerate() {
        if domains.sizes[id] == 1 || variable.rank < Rank::Plain {
            continue;
        }
        let functions = problem.functions_of(id, |constraint| !domains.is_met[constraint]).len();
        let costs = Range::of(domains.live(problem, id).map(|option| variable.costs[option]));
        let rank = if variable.rank == Rank::Pace { Rank::Pace } else { Rank::Plain };
        let score = (rank, functions.pow(2) as f64 * costs.width());
        if (variable.rank > Rank::Plain || functions >= Problem::HUB_FUNCTIONS)
            && score > best_score
        {
            (best, best_score) = (Some(id), score);
        }
    }
    best
}

/// The variable whose mixed options differ most, in their costs and in the rows at their prices.
fn most_mixed(
    problem: &Problem,
    domains: &Domains,
    simplex: &Simplex,
    mixes: &[Mix],
) -> Option<VariableId> {
    let (mut best, mut best_score) = (None, -1.0);
    for (id, mix) in mixes.iter().enumerate() {
        if mix.len() < 2 || domains.sizes[id] == 1 {
            continue;
        }
        let mut score = spread(mix, &problem.variables[id].costs);
        for (row, price) in simplex.rows.iter().zip(&simplex.prices) {
            score += row.terms_of(id).map_or(0.0, |terms| price * spread(mix, terms));
        }
        if score > best_score {
            (best, best_score) = (Some(id), score);
        }
    }
    best
}

/// The mean distance of a mix's values from their mean.
fn spread(mix: &Mix, values: &[f64]) -> f64 {
    let mean: f64 = mix.iter().map(|&(option, share)| share * values[option]).sum();
    mix.iter().map(|&(option, share)| share * (values[option] - mean).abs()).sum()
}

/// Of the variables of a broken constraint, the one whose option takes it furthest from its best.
fn most_to_blame(
    problem: &Problem,
    domains: &Domains,
    options: &[usize],
    broken: &[ConstraintId],
) -> Option<VariableId> {
    let constraint = *broken.first()?;
    let mut scratch = domains.ranges.clone();
    let (mut best, mut best_score) = (None, (f64::NEG_INFINITY, 0));
    for &id in &problem.scopes[constraint] {
        if domains.sizes[id] > 1 {
            let least = domains.least_with(problem, constraint, (id, options[id]), &mut scratch);
            if (least, domains.sizes[id]) > best_score {
                (best, best_score) = (Some(id), (least, domains.sizes[id]));
            }
        }
    }
    best
}

/// Whether the unmet constraints tie the open variables into several sets of two or more.
pub fn has_come_apart(problem: &Problem, domains: &Domains) -> bool {
    let mut is_done = domains.is_met.clone();
    let mut is_seen = Vec::from_iter(domains.sizes.iter().map(|&size| size == 1));
    let mut sets = 0;
    for first in 0..is_seen.len() {
        if std::mem::replace(&mut is_seen[first], true) {
            continue;
        }
        let (mut waiting, mut is_alone) = (vec![first], true);
        while let Some(variable) = waiting.pop() {
            for &constraint in &problem.watchers[variable] {
                if std::mem::replace(&mut is_done[constraint], true) {
                    continue;
                }
                for &other in &problem.scopes[constraint] {
                    if !std::mem::replace(&mut is_seen[other], true) {
                        waiting.push(other);
                        is_alone = false;
                    }
                }
            }
        }
        sets += usize::from(!is_alone);
    }
    sets > 1
}
