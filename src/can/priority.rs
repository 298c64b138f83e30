//! Audsley's optimal priority assignment.

use super::response::{BoundedErrors, Interference, Level, Schedule, Task};
use crate::study::can::{Id, Message};
use crate::units::tolerance;
use std::cmp::Reverse;

/// Identifiers for `messages`, in their order, with which every deadline is met. `None` if no
/// order passes the analysis.
pub(super) fn identifiers(
    messages: &[Message],
    schedule: &Schedule,
    errors: BoundedErrors,
) -> Option<Vec<Id>> {
    let order = order(schedule, errors)?;
    let mut handed_out: Vec<Id> = schedule.tasks.iter().map(|t| messages[t.message].id).collect();
    // A message keeps the length of its identifier, which its transmission time depends on.
    let lengths = || order.iter().map(|&message| messages[message].id.extended);
    if !lengths().eq(handed_out.iter().map(|id| id.extended)) {
        handed_out = fresh_identifiers(lengths())?;
    }
    let mut ids = vec![Id::default(); messages.len()];
    for (&message, id) in order.iter().zip(handed_out) {
        ids[message] = id;
    }
    Some(ids)
}

/// The messages from the highest priority down. Levels are filled from the lowest up, each with the
/// message that is lowest now if that passes there, so that few messages move.
fn order(schedule: &Schedule, errors: BoundedErrors) -> Option<Vec<usize>> {
    // Nothing with a deadline can lie below a message with no period.
    let (mut unplaced, free): (Vec<&Task>, Vec<&Task>) =
        schedule.tasks.iter().partition(|task| task.deadline.is_some());
    if !tolerance::below(schedule.load(), 1.0) {
        return None;
    }
    let mut blocking = free.iter().map(|task| task.frame).max().unwrap_or(0);
    let mut placed: Vec<usize> = free.iter().rev().map(|task| task.message).collect();
    let mut above = Interference::default();
    unplaced.iter().for_each(|task| above.add(task));
    let mut laxest_first = unplaced.clone();
    laxest_first.reverse();
    laxest_first.sort_by_key(|task| Reverse(task.deadline.map(|d| d.saturating_sub(task.jitter))));
    while let Some(&lowest) = unplaced.last() {
        let longest = unplaced.iter().map(|task| task.frame).max().unwrap_or(0);
        let chosen = std::iter::once(lowest).chain(laxest_first.iter().copied()).find(|task| {
            above.remove(task);
            let level = Level { schedule, task, above: &above, blocking, longest };
            let passes = level.in_time(errors).is_some();
            if !passes {
                above.add(task);
            }
            passes
        })?;
        blocking = blocking.max(chosen.frame);
        placed.push(chosen.message);
        unplaced.retain(|task| task.message != chosen.message);
        laxest_first.retain(|task| task.message != chosen.message);
    }
    placed.reverse();
    Some(placed)
}

/// The lowest identifiers that arbitrate in this order and have these lengths.
fn fresh_identifiers(extended: impl Iterator<Item = bool>) -> Option<Vec<Id>> {
    let (mut next_standard, mut next_extended) = (0, 0);
    let next = |extended| {
        let value = if extended { next_extended } else { next_standard };
        next_extended = if extended { value + 1 } else { value << 18 };
        next_standard = (next_extended >> 18) + 1;
        Id::new(value, extended).filter(|id| id.extended == extended)
    };
    extended.map(next).collect()
}
