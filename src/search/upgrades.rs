//! A large fault tree, whose blocks are up or down, under one cap on its hazard.
//!
//! Each variable's options form a chain from cheap to safe, and a node leaves it a stretch of that
//! chain. With every variable at its safe end, importance tells which options are too weak. From the
//! cheap end, each upgrade takes off at most
//!
//! ```text
//! (q − q′) · Σ reach(n) · (F(n if down) − F(n if up))   over the variable's nodes n of the diagram,
//! ```
//!
//! where `reach` gives each branch the highest probability that it can have. So the upgrades must fill
//! a knapsack, whose Lagrangian bound prunes. The most rewarding upgrade is then taken, or ruled out.

use super::answer::Answer;
use super::branch::{Domains, Task};
use super::ids::{Assignment, ConstraintId, OptionId, VariableId};
use super::linear::{range, step};
use super::margins::{GATE_ROUNDING, SUM_ROUNDING};
use super::proof::{ProofMethod, Stop};
use crate::evaluate::Evaluator;
use crate::reliability::{Diagram, Measure, may_be_violated};
use crate::study::Objective;
use rustc_hash::FxHashMap;

/// The decisions and options looked at after which a question is left to other methods: some seconds.
/// One that is no part of a proof gets a fiftieth.
const MOST_WORK: usize = 1_500_000_000;

/// Whether it is worth a try.
pub fn suits(evaluator: &Evaluator) -> bool {
    let study = evaluator.study;
    let is_plain = study.objective == Objective::Cost
        && (0..study.blocks.len()).all(|own| !may_be_violated(study, own));
    is_plain && super::importance::is_one_network(evaluator)
}

#[derive(Clone, Copy)]
struct Link {
    option: OptionId,
    cost: f64,
    /// What it adds to the hazard outside the tree.
    sum: f64,
    /// Its leaf's probabilities of being up and down.
    up: f64,
    down: f64,
}

/// For each variable, the first and the last link that are left.
type Node = Vec<[usize; 2]>;

struct Search<'a> {
    task: &'a Task<'a>,
    constraint: ConstraintId,
    diagram: Diagram,
    /// The variable of each of the diagram's.
    owners: Vec<usize>,
    chains: Vec<Vec<Link>>,
    /// For each variable, the first that it can trade places with.
    twins: Vec<usize>,
    cutoff: f64,
    best: Option<(f64, Assignment)>,
    work: usize,
}

/// The cheapest assignment and its cost. `None` if the model has another shape, or it takes too long.
pub fn solve(task: &Task, domains: &Domains) -> Option<Answer<(f64, Assignment)>> {
    let (mut search, effort) = (Search::new(task, domains)?, task.effort);
    let most_work = if effort.is_for_proof() { MOST_WORK } else { MOST_WORK / 50 };
    let mut stack = vec![Node::from_iter(search.chains.iter().map(|own| [0, own.len() - 1]))];
    effort.used(ProofMethod::BranchAndBound);
    while let Some(node) = stack.pop() {
        if search.work > most_work && effort.is_for_proof() {
            return None;
        }
        if search.work > most_work || effort.control.must_stop() {
            let bound = range(
                stack.iter().chain([&node]).map(|own| search.total(own, 0, |link| link.cost)),
            )
            .0
            .min(search.cutoff);
            return Some(Answer::Stopped {
                best: search.best,
                bound,
                reason: effort.reason(Stop::TooLarge),
            });
        }
        stack.extend(search.visit(node).into_iter().flatten());
    }
    Some(Answer::proved(search.best))
}

impl<'a> Search<'a> {
    fn new(task: &'a Task, domains: &Domains) -> Option<Self> {
        let model = task.model;
        let mut others = model.constraints.indices().skip(1);
        let id = others.next().filter(|_| others.next().is_none())?;
        let constraint = &model.constraints[id];
        let tree = constraint
            .tree
            .as_ref()
            .filter(|own| own.measure == Measure::Down && constraint.grid().is_none())?;
        let chain = |(variable, options): (VariableId, &[OptionId])| {
            let at = model.variables[variable]
                .constraints
                .iter()
                .find(|own| own.0 == id)
                .map(|own| own.1);
            let link = |&option: &OptionId| {
                let own = model.option(variable, option);
                let (up, down) = own.leaves.first().map_or((1.0, 0.0), |leaf| (leaf.up, leaf.lost));
                let is_plain =
                    own.leaves.len() <= 1 && own.leaves.iter().all(|leaf| leaf.violated == 0.0);
                is_plain.then(|| Link {
                    option,
                    cost: own.cost(),
                    sum: at.map_or(0.0, |at| own.sums[at]),
                    up,
                    down,
                })
            };
            let chain: Vec<Link> = options.iter().map(link).collect::<Option<_>>()?;
            chain
                .is_sorted_by(|a, b| a.cost <= b.cost && a.sum >= b.sum && a.down >= b.down)
                .then_some(chain)
        };
        let chains: Vec<_> =
            domains.iter_enumerated().map(|(at, own)| chain((at, own))).collect::<Option<_>>()?;
        let owner = |name: usize| {
            tree.leaves[tree.whole.blocks().partition_point(|&own| own < name)].0.index()
        };
        // Variables with the same options in the same gates are interchangeable.
        let mut places = vec![Vec::new(); chains.len()];
        for (at, gate) in tree.root.gates().into_iter().enumerate() {
            gate.entries
                .iter()
                .filter_map(|own| own.as_block())
                .for_each(|name| places[owner(name)].push(at));
        }
        let mut firsts = FxHashMap::default();
        let twins = places.into_iter().zip(&chains).enumerate().map(|(at, (gates, chain))| {
            let figures = Vec::from_iter(
                chain.iter().map(|own| [own.cost, own.sum, own.down].map(f64::to_bits)),
            );
            *firsts.entry((gates, figures)).or_insert(at)
        });
        let (twins, diagram) =
            (twins.collect(), Diagram::new(&tree.root, [0, 1, 2], &|_| false).ok()?);
        let owners = diagram.variables.iter().map(|&name| owner(name)).collect();
        let cutoff = step::snap(task.bounds[ConstraintId::COST], task.step);
        Some(Self {
            task,
            constraint: id,
            diagram,
            owners,
            chains,
            twins,
            cutoff,
            best: None,
            work: 0,
        })
    }

    /// Of the links at one end of each stretch.
    fn total(&self, node: &Node, end: usize, figure: impl Fn(&Link) -> f64) -> f64 {
        self.chains.iter().zip(node).map(|(chain, own)| figure(&chain[own[end]])).sum()
    }

    /// The probability of failing with each variable at one end, and for each the most that this can
    /// fall for a unit of its own. At the safe end that is Birnbaum's importance.
    fn slopes(&mut self, node: &Node, end: usize) -> (f64, Vec<f64>) {
        let (nodes, root) = (&self.diagram.nodes, self.diagram.root as usize);
        let links = Vec::from_iter(
            self.owners
                .iter()
                .map(|&own| (self.chains[own][node[own][end]], self.chains[own][node[own][1]].up)),
        );
        let mut failures = Vec::with_capacity(nodes.len());
        failures.extend([0.0, 1.0, 1.0]);
        for own in &nodes[3..] {
            let (link, [up, down, _]) = (&links[own.variable as usize].0, own.branches);
            failures.push(link.up * failures[up as usize] + link.down * failures[down as usize]);
        }
        let (mut reach, mut slopes) = (vec![0.0; nodes.len()], vec![0.0; node.len()]);
        reach[root] = 1.0;
        for (id, own) in nodes.iter().enumerate().skip(3).rev() {
            let ((link, most_up), [up, down, _]) =
                (&links[own.variable as usize], own.branches.map(|own| own as usize));
            let here = reach[id];
            reach[up] += here * most_up;
            reach[down] += here * link.down;
            slopes[self.owners[own.variable as usize]] +=
                here * (failures[down] - failures[up]).max(0.0);
        }
        self.work += 2 * nodes.len() + 8 * node.len();
        (failures[root], slopes)
    }

    /// The node's two parts, the one to search first last. `None` if nothing is left in it.
    fn visit(&mut self, mut node: Node) -> Option<[Node; 2]> {
        let variable = loop {
            self.drop_weak(&mut node)?;
            let before = node.clone();
            let variable = self.bound(&mut node)?;
            if node == before {
                break variable;
            }
        };
        let (mut upgraded, stretch) = (node.clone(), node[variable]);
        upgraded[variable][0] += 1;
        // A design in which a twin is upgraded and this is not is a mirror image of one in the other part.
        let twins = node
            .iter_mut()
            .zip(&self.twins)
            .filter(|own| *own.0 == stretch && *own.1 == self.twins[variable]);
        twins.for_each(|own| own.0[1] = stretch[0]);
        Some([node, upgraded])
    }

    /// Drops the links that are too dear, and those that fail with all other variables at their safest.
    fn drop_weak(&mut self, node: &mut Node) -> Option<()> {
        let left = self.cutoff - self.total(node, 0, |own| own.cost) * (1.0 - SUM_ROUNDING);
        for (chain, [first, last]) in self.chains.iter().zip(node.iter_mut()) {
            *last = (*first..=*last).rfind(|&at| chain[at].cost - chain[*first].cost <= left)?;
        }
        let room = self.task.bounds[self.constraint] * (1.0 + GATE_ROUNDING)
            - self.total(node, 1, |own| own.sum);
        let (failure, slopes) = self.slopes(node, 1);
        for ((chain, [first, last]), slope) in self.chains.iter().zip(node).zip(slopes) {
            let holds = |link: &Link| {
                let most = -(link.sum - chain[*last].sum - room).exp_m1() * (1.0 + GATE_ROUNDING);
                failure + (link.down - chain[*last].down) * slope <= most
            };
            *first = (*first..=*last).find(|&at| holds(&chain[at]))?;
        }
        Some(())
    }

    /// Takes the cheap end if it is valid. Otherwise narrows the node by reduced costs, and returns the
    /// variable whose next link gives most for its cost.
    fn bound(&mut self, node: &mut Node) -> Option<usize> {
        let (model, most) = (self.task.model, self.task.bounds[self.constraint]);
        let ((failure, slopes), cost) = (self.slopes(node, 0), self.total(node, 0, |own| own.cost));
        // The hazard is convex in the probability, so it lies above this tangent.
        let touch = failure.min(-(-most).exp_m1()).min(0.5);
        let hazard = self.total(node, 0, |own| own.sum) - (-touch).ln_1p()
            + (failure - touch) / (1.0 - touch);
        let need = hazard * (1.0 - GATE_ROUNDING) - most;
        if need <= 0.0 {
            let assignment = Assignment::from_iter(
                self.chains.iter().zip(&*node).map(|(chain, own)| chain[own[0]].option),
            );
            if model.holds(&model.constraints[self.constraint], most, &assignment) {
                if cost <= self.cutoff {
                    (self.cutoff, self.best) =
                        (step::below(cost, self.task.step), Some((cost, assignment)));
                }
                return None;
            }
        }
        let gain = |variable: usize, from: usize, to: usize| {
            let (from, to) = (&self.chains[variable][from], &self.chains[variable][to]);
            (
                to.cost - from.cost,
                (from.sum - to.sum + (from.down - to.down) * slopes[variable] / (1.0 - touch))
                    * (1.0 + GATE_ROUNDING),
            )
        };
        let each = node
            .iter()
            .enumerate()
            .flat_map(|(variable, own)| (own[0]..own[1]).map(move |at| (variable, at)));
        let rated = each.map(|(variable, at)| (gain(variable, at, at + 1), variable));
        let mut steps =
            Vec::from_iter(rated.map(|((cost, gain), variable)| {
                (cost / gain.max(f64::MIN_POSITIVE), gain, variable)
            }));
        steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.work += 20 * steps.len();
        let (variable, mut gained) = (steps.first()?.2, 0.0);
        let critical = steps.iter().find(|own| {
            gained += own.1;
            gained * (1.0 + SUM_ROUNDING) >= need
        });
        // Any price gives a bound, and one of zero gives the cost itself.
        let price = Some(critical?.0).filter(|own| *own < 1e100).unwrap_or(0.0);
        let value = |variable: usize, first: usize, at: usize| {
            let (cost, gain) = gain(variable, first, at);
            cost - price * gain
        };
        let least =
            Vec::from_iter(node.iter().enumerate().map(|(own, &[first, last])| {
                range((first..=last).map(|at| value(own, first, at))).0
            }));
        let (saved, owed): (f64, f64) = (least.iter().sum(), price * need);
        let gap = self.cutoff - (cost + owed + saved) + SUM_ROUNDING * (cost + owed.abs() - saved);
        for (own, stretch) in node.iter_mut().enumerate() {
            let [first, last] = *stretch;
            let mut kept = (first..=last).filter(|&at| value(own, first, at) - least[own] <= gap);
            let new = kept.next()?;
            *stretch = [new, kept.next_back().unwrap_or(new)];
        }
        Some(variable)
    }
}
