//! Functions with curved gauges as tables, so that each is searched on its own.

use super::rows::Rows;
use super::search::{Node, Search};
use super::{Live, Task};
use crate::search::linear::{Oracle, Pass, Problem, Solution};
use std::sync::Arc;

pub struct Owners<'a> {
    pub rows: &'a Rows<'a>,
    pub live: &'a Live,
    /// The curved gauges that may still be broken.
    pub curved: Vec<usize>,
}

impl Owners<'_> {
    fn owner_of(&self, gauge: usize) -> usize {
        self.rows.task.model.gauges[gauge].owner
    }
}

impl Oracle for Owners<'_> {
    fn covers(&self, owner: usize) -> bool {
        self.curved.iter().any(|&gauge| self.owner_of(gauge) == owner)
    }

    fn pass(&self, owner: usize, part: &Problem, keys: &[usize], cutoff: f64) -> Option<Pass> {
        let whole = self.rows.task;
        let control = whole.effort.control.unobserved();
        let effort = crate::search::linear::Effort { control: &control, ..whole.effort };
        let task = Task { bounds: whole.bounds.clone(), step: 0.0, start: None, effort, ..*whole };
        let gauges = self
            .rows
            .linear
            .iter()
            .chain(&self.curved)
            .copied()
            .filter(|&g| self.owner_of(g) == owner);
        let rows = Rows::priced(&task, gauges.collect(), part, keys);
        let mut live = self.live.clone();
        part.vars.iter().for_each(|var| live[var.id] = Arc::from(var.options.as_slice()));
        let keys: Vec<usize> = keys.iter().map(|&key| part.vars[key].id).collect();
        let mut solutions = Vec::new();
        let mut stack = vec![Node::root(&rows, live)];
        while let Some(mut node) = stack.pop() {
            let search = Search::new(&rows, cutoff);
            let is_open = |node: &Node, key: usize| node.live[key].len() > 1;
            if keys.iter().any(|&key| is_open(&node, key)) {
                if control.must_stop() {
                    return None;
                }
                if search.tighten(&mut node).is_none() {
                    continue;
                }
                let widest = keys.iter().copied().max_by_key(|&key| node.live[key].len())?;
                let half = node.live[widest].len().div_ceil(2);
                stack.extend(
                    node.live[widest].chunks(half).map(|options| node.with(widest, options.into())),
                );
                continue;
            }
            let answer = search.run(node);
            answer.open.is_none().then_some(())?;
            if let Some((cost, options)) = answer.best {
                let index = |(var, option): (&crate::search::linear::Var, u32)| {
                    var.options.iter().position(|&o| o == option)
                };
                solutions.push(Solution {
                    cost,
                    indexes: part.vars.iter().zip(options).map(index).collect::<Option<_>>()?,
                });
            }
        }
        Some(Pass { solutions, next: cutoff })
    }
}
