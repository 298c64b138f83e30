//! What follows from a chain's structure alone: "never" and "surely" are not left to rounding.

use super::chain::Chain;

/// The states that can be visited before a target, in strongly connected classes.
pub(super) struct Classes {
    /// The classes with a path to a target, each in order, and each after those that it leads to.
    pub live: Vec<Vec<usize>>,
    /// Whether some state that can be visited has no path to a target.
    pub may_miss: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    /// On Tarjan's stack, at this height.
    Open(usize),
    /// A target, or a state with a path to one.
    Live,
    Dead,
}

/// A state that the depth-first search has entered and not yet left.
struct Visit<'a> {
    ways_out: std::slice::Iter<'a, (usize, f64)>,
    height: usize,
    /// The lowest height on the stack that it has a path to.
    lowest: usize,
    live: bool,
}

impl Chain {
    /// Tarjan's algorithm (1972) without recursion, from a `start` that is not a target.
    pub(super) fn classes(&self, start: usize, targets: &[bool]) -> Classes {
        let mut marks: Vec<Mark> =
            targets.iter().map(|&target| if target { Mark::Live } else { Mark::New }).collect();
        let mut classes = Classes { live: Vec::new(), may_miss: false };
        let (mut stack, mut path) = (Vec::new(), Vec::new());
        let mut entering = Some(start);
        loop {
            if let Some(state) = entering.take() {
                let height = stack.len();
                marks[state] = Mark::Open(height);
                stack.push(state);
                let ways_out = self.rows[state].iter();
                path.push(Visit { ways_out, height, lowest: height, live: false });
            }
            let Some(visit) = path.last_mut() else { return classes };
            if let Some(&(to, _)) = visit.ways_out.next() {
                match marks[to] {
                    Mark::New => entering = Some(to),
                    Mark::Open(height) => visit.lowest = visit.lowest.min(height),
                    Mark::Live => visit.live = true,
                    Mark::Dead => {}
                }
                continue;
            }
            let Visit { height, lowest, live, .. } = *visit;
            path.pop();
            if let Some(parent) = path.last_mut() {
                parent.lowest = parent.lowest.min(lowest);
                parent.live |= live;
            }
            if lowest == height {
                classes.close(stack.split_off(height), live, &mut marks);
            }
        }
    }
}

impl Classes {
    fn close(&mut self, mut class: Vec<usize>, live: bool, marks: &mut [Mark]) {
        class.iter().for_each(|&state| marks[state] = if live { Mark::Live } else { Mark::Dead });
        self.may_miss |= !live;
        if live {
            class.sort_unstable();
            self.live.push(class);
        }
    }
}
