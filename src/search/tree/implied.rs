//! Rows that follow from trying each label of each decision (Savelsbergh 1994).
//!
//! A label may rule out some options of a block, such as a host that is too weak for a task's function.
//! The relaxation then must not count on those, neither for the function nor for room on the host.

use crate::search::budget::{Budget, Halt};
use crate::search::margins::ROUNDING;
use crate::search::problem::{Domains, Form, Problem, Rank, Row, VariableId};
use std::collections::{BTreeMap, BTreeSet};

/// A variable and one of its options.
type Label = (VariableId, usize);
/// For each option of a block, whether it is still live.
type Allowed = Vec<bool>;

/// Also takes out the labels that cannot be taken at all.
pub fn rows(problem: &Problem, domains: &mut Domains, budget: &Budget) -> Result<Vec<Row>, Halt> {
    let implications = implications(problem, domains, budget)?;
    domains.narrow(problem)?;
    let mut rows = Vec::new();
    for (&block, of_label) in &implications {
        for (&(decision, label), allowed) in of_label {
            let is_taken =
                (0..problem.variables[decision].len()).map(|option| f64::from(option == label));
            let is_ruled_out = allowed.iter().map(|&is_allowed| f64::from(!is_allowed));
            let columns = vec![(decision, is_taken.collect()), (block, is_ruled_out.collect())];
            rows.push(Row::of_columns(columns, 1.0));
        }
        for &id in &problem.watchers[block] {
            let constraint = problem.constraints[id];
            if problem.is_linear(id) && !domains.is_met[id] {
                let form = Form {
                    weights: vec![(constraint.figure, 1.0)],
                    ..Form::within(constraint.most)
                };
                add_capacities(
                    problem,
                    &Row::new(problem, domains, &form),
                    block,
                    of_label,
                    &mut rows,
                );
            }
        }
    }
    Ok(rows)
}

/// For each block, what each label allows of it, unless that is everything.
fn implications(
    problem: &Problem,
    domains: &mut Domains,
    budget: &Budget,
) -> Result<BTreeMap<VariableId, BTreeMap<Label, Allowed>>, Halt> {
    let all = 0..problem.variables.len();
    let (decisions, mut blocks): (Vec<_>, Vec<_>) =
        all.partition(|&id| problem.variables[id].is_decision());
    blocks.retain(|&id| problem.variables[id].rank >= Rank::Plain);
    let mut implications = BTreeMap::<_, BTreeMap<_, _>>::new();
    for decision in decisions {
        for label in Vec::from_iter(domains.live(problem, decision)) {
            if domains.sizes[decision] == 1 {
                break;
            }
            budget.spend(problem.size())?;
            let mut tried = domains.clone();
            tried.retain(problem, decision, |option| option == label);
            if tried.narrow(problem).is_err() {
                domains.retain(problem, decision, |option| option != label);
                domains.narrow(problem)?;
                continue;
            }
            for &block in blocks.iter().filter(|&&block| tried.sizes[block] < domains.sizes[block])
            {
                let allowed =
                    &tried.is_live[problem.first_option[block]..problem.first_option[block + 1]];
                implications.entry(block).or_default().insert((decision, label), allowed.to_vec());
            }
        }
    }
    Ok(implications)
}

/// In a row, each option of a block leaves some room for labels. Those labels that allow only some options
/// get only the room of those, and of each no more than the labels that allow it can take.
fn add_capacities(
    problem: &Problem,
    row: &Row,
    block: VariableId,
    of_label: &BTreeMap<Label, Allowed>,
    rows: &mut Vec<Row>,
) {
    let Some(of_block) = row.terms_of(block) else { return };
    let everything = vec![true; of_block.len()];
    let mut takers = Vec::new();
    for (decision, terms) in row.entries().filter(|&(id, _)| problem.variables[id].is_decision()) {
        for (label, &term) in terms.iter().enumerate().filter(|&(_, &term)| term > 0.0) {
            takers.push((
                (decision, label),
                term,
                of_label.get(&(decision, label)).unwrap_or(&everything),
            ));
        }
    }
    let sets = BTreeSet::from_iter(takers.iter().map(|&(_, _, allowed)| allowed));
    for set in sets.into_iter().filter(|_| takers.len() > 1) {
        let (mut columns, mut wanted) = (BTreeMap::new(), vec![0.0; set.len()]);
        for &((decision, label), term, allowed) in &takers {
            if allowed.iter().zip(set).any(|(&is_allowed, &is_in_set)| is_allowed && !is_in_set) {
                continue;
            }
            columns
                .entry(decision)
                .or_insert_with(|| vec![0.0; problem.variables[decision].len()])[label] = term;
            for (wanted, &is_allowed) in wanted.iter_mut().zip(allowed) {
                *wanted += if is_allowed { term * (1.0 + ROUNDING) } else { 0.0 };
            }
        }
        let carried =
            wanted.iter().zip(of_block).map(|(wanted, term)| wanted.min(row.room - term).max(0.0));
        let carried = Vec::from_iter(carried);
        let most = carried.iter().copied().fold(0.0, f64::max);
        columns.insert(block, carried.iter().map(|carried| most - carried).collect());
        rows.push(Row::of_columns(columns.into_iter().collect(), most).scaled());
    }
}
