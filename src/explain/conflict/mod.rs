//! Why no design meets the targets: a minimal set of them that conflict, found by QuickXplain
//! (Junker 2004), and how near each can be brought to its limit.

mod best;
mod demand;
mod obstacle;
mod oracle;

pub use best::Best;
pub use demand::Demand;
pub use obstacle::Obstacle;

use crate::diagnostic::Result;
use crate::evaluate::{Evaluator, Target};
use crate::search::Control;
use oracle::{Answer, Oracle};
use std::time::Duration;

/// Without a time limit, the search for a conflict gets this long.
const TIME: Duration = Duration::from_secs(10);
/// The best values are sought for this many of a conflict's targets at most.
const MOST_EXAMINED: usize = 6;
/// The most separate conflicts that are sought.
const MOST_CONFLICTS: usize = 8;
/// Narrowing a conflict ends once its searches have had this many open blocks in all.
const MOST_EFFORT: usize = 20_000;

/// Targets that no design meets together. That much is always proved.
#[derive(Debug, Clone)]
pub struct Conflict {
    /// Limits first.
    pub members: Vec<Member>,
    /// Whether it is proved that some design meets the rest when any one is dropped.
    pub is_minimal: bool,
    /// False if the time ran out, so that targets or best values may be unexamined.
    pub is_complete: bool,
    /// Further conflicts, which share no target with this one or with each other.
    pub others: Vec<Conflict>,
    /// Whether it is proved that some design meets all the targets that are in none of them.
    pub is_rest_met: bool,
}

impl Conflict {
    /// This one, and the others.
    pub fn each(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(&self.others)
    }
}

/// One target of a conflict. A figure is `None` if no search for it ran or found a design.
#[derive(Debug, Clone)]
pub struct Member {
    pub demand: Demand,
    /// With no other target or limit.
    pub alone: Option<Best>,
    /// With the rest of the conflict met.
    pub with_others: Option<Best>,
    /// What holds it back most in the design of `with_others`.
    pub obstacle: Option<Obstacle>,
}

/// The conflicts of a study that a search has proved infeasible.
pub fn conflict(evaluator: &Evaluator, control: &Control) -> Result<Conflict> {
    let oracle = &mut Oracle::new(evaluator, &control.or_within(TIME))?;
    let mut left = Demand::all(evaluator.study);
    let mut first = among(oracle, &left)?;
    loop {
        left.retain(|&demand| {
            first
                .each()
                .flat_map(|conflict| &conflict.members)
                .all(|member| member.demand != demand)
        });
        let is_spent = oracle.effort >= MOST_EFFORT && !left.is_empty();
        match if is_spent { Answer::Unknown } else { oracle.meeting(&left)? } {
            Answer::None if !left.is_empty() && first.each().count() < MOST_CONFLICTS => {
                first.others.push(among(oracle, &left)?)
            }
            answer => {
                let is_rest_met = left.is_empty() || matches!(answer, Answer::Some(_));
                first.others.iter_mut().for_each(|conflict| conflict.is_rest_met = is_rest_met);
                return Ok(Conflict { is_rest_met, ..first });
            }
        }
    }
}

/// One conflict among targets that no design meets together.
fn among(oracle: &mut Oracle, all: &[Demand]) -> Result<Conflict> {
    let (evaluator, control) = (oracle.evaluator, &oracle.control.clone());
    // A tight budget can conflict with hundreds of targets. What they cost matters more than which
    // of them could be dropped, so that is asked while there is time.
    let (budget, rest): (Vec<Demand>, Vec<Demand>) =
        all.iter().partition(|demand| demand.0 == Target::Cost);
    let mut price = match budget[..] {
        [cost] => best::best(oracle, cost, &rest)?,
        _ => None,
    };
    let mut narrowing = Narrowing { oracle, is_minimal: true };
    let mut set = narrowing.narrow(&[], false, all)?;
    price.take_if(|_| set.len() < all.len());
    let is_limit = |demand: Demand| matches!(demand.0, Target::Cost | Target::Resource(_));
    set.sort_by_key(|&demand| !is_limit(demand));
    let Narrowing { oracle, is_minimal } = narrowing;
    let mut members = Vec::new();
    for (index, &demand) in set.iter().enumerate() {
        let mut member = Member { demand, alone: None, with_others: None, obstacle: None };
        if index < MOST_EXAMINED && (is_minimal || is_limit(demand)) {
            let others: Vec<Demand> = set.iter().copied().filter(|&o| o != demand).collect();
            let held = match price.take_if(|_| demand.0 == Target::Cost) {
                Some(price) => Some(price),
                None => best::best(oracle, demand, &others)?,
            };
            member.obstacle = held
                .as_ref()
                .and_then(|held| Obstacle::of(evaluator, &held.evaluation, demand, control));
            member.alone =
                if others.is_empty() { held.clone() } else { best::best(oracle, demand, &[])? };
            member.with_others = held;
        }
        members.push(member);
    }
    Ok(Conflict {
        members,
        is_minimal,
        is_complete: !control.must_stop(),
        others: Vec::new(),
        is_rest_met: false,
    })
}

struct Narrowing<'o, 'a> {
    oracle: &'o mut Oracle<'a>,
    is_minimal: bool,
}

impl Narrowing<'_, '_> {
    /// Those of `open` that conflict with `held`, given that all of them do. A target is dropped
    /// only on a proof, so that the result conflicts even if searches are cut short.
    fn narrow(&mut self, held: &[Demand], is_new: bool, open: &[Demand]) -> Result<Vec<Demand>> {
        if is_new && self.conflicts(held)? {
            return Ok(Vec::new());
        }
        if open.len() <= 1 {
            return Ok(open.to_vec());
        }
        if self.is_spent() {
            self.is_minimal = false;
            return Ok(open.to_vec());
        }
        let (first, second) = open.split_at(open.len() / 2);
        let of_second = self.narrow(&[held, first].concat(), true, second)?;
        let of_first = self.narrow(&[held, &of_second].concat(), !of_second.is_empty(), first)?;
        Ok([of_first, of_second].concat())
    }

    fn is_spent(&self) -> bool {
        self.oracle.effort >= MOST_EFFORT || self.oracle.control.must_stop()
    }

    fn conflicts(&mut self, demands: &[Demand]) -> Result<bool> {
        let answer =
            if self.is_spent() { Answer::Unknown } else { self.oracle.meeting(demands)? };
        self.is_minimal &= !matches!(answer, Answer::Unknown);
        Ok(matches!(answer, Answer::None))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Method;
    use std::time::Duration;

    #[test]
    fn without_time_nothing_is_called_minimal_or_best() {
        let mut study = crate::input::load_study("steer-by-wire", &Default::default()).unwrap();
        study.cost_limit = Some(1.0);
        let evaluator = Evaluator::new(&study).unwrap();
        let stopped = Control::new(Method::Auto, Some(Duration::ZERO));
        let cut = conflict(&evaluator, &stopped).unwrap();
        assert!(
            !cut.is_minimal && !cut.is_complete && cut.members.len() == Demand::all(&study).len()
        );
        assert!(
            cut.members.iter().all(|member| member.alone.is_none() && member.with_others.is_none())
        );
        let whole = conflict(&evaluator, &Control::default()).unwrap();
        assert!(whole.is_minimal && whole.is_complete && whole.members.len() == 1);
    }
}
