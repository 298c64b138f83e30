//! What follows from a chain's structure alone: "never" and "surely" are not left to rounding.

use super::Chain;

impl Chain {
    /// The states that can be visited from `start` before a target, nearest first.
    pub(super) fn visited_before(&self, start: usize, targets: &[bool]) -> Vec<usize> {
        let mut seen = targets.to_vec();
        let mut order = Vec::new();
        if !std::mem::replace(&mut seen[start], true) {
            order.push(start);
        }
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            done += 1;
            for &(to, _) in &self.rows[state] {
                if !std::mem::replace(&mut seen[to], true) {
                    order.push(to);
                }
            }
        }
        order
    }

    /// For each state, whether it has a path to a target.
    pub(super) fn can_reach(&self, targets: &[bool]) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.states()];
        self.transitions().for_each(|(from, to, _)| sources[to].push(from));
        let mut reaches = targets.to_vec();
        let mut open: Vec<usize> = (0..self.states()).filter(|&state| targets[state]).collect();
        while let Some(state) = open.pop() {
            for &from in &sources[state] {
                if !std::mem::replace(&mut reaches[from], true) {
                    open.push(from);
                }
            }
        }
        reaches
    }
}
