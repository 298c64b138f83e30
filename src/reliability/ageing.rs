//! A block of hot, unrepaired units whose hazards change with time.
//!
//! Units only ever fail, so a state's probability is S(t)·G(t): S that its working units have
//! survived, and G that the others have failed, each of them covered. G is a running integral over
//! the states before it, with a positive integrand. It is taken in ln t by Gauss-Legendre
//! collocation, on panels short enough to keep the error near rounding.

use super::block::{Redundancy, shape};
use super::outcome::{Outcome, log_sum};
use crate::rates::Hazard;
use crate::units::{Hours, Probability};
use indexmap::IndexSet;
use std::f64::consts::PI;
use std::sync::LazyLock;

const NODES: usize = 12;
/// The most that the logarithm of an integrand may change within a panel.
const PANEL: f64 = 1.5;
/// A unit with this cumulative hazard has failed, as far as any integral can tell.
const SPENT: f64 = 45.0;
/// Integration starts where every hazard is e to the minus this of its size at the first time.
const RUN_UP: f64 = 36.0;

/// Values at a panel's nodes.
type Values = [f64; NODES];

#[derive(Debug, Clone)]
pub struct Ageing {
    pub units: Vec<(Hazard, u32)>,
    /// How many units of each kind work; every state comes after those that lead to it.
    states: Vec<Vec<u32>>,
    /// In order of `from`.
    failures: Vec<Failure>,
}

#[derive(Debug, Clone)]
struct Failure {
    from: usize,
    kind: usize,
    covered: Probability,
    /// Where a covered failure leads; `None` if the block is then lost.
    to: Option<usize>,
}

impl Ageing {
    pub fn new(block: &Redundancy) -> Self {
        let mut states = IndexSet::from([block.kinds.iter().map(|k| k.count).collect::<Vec<_>>()]);
        let mut failures = Vec::new();
        let mut from = 0;
        while let Some(state) = states.get_index(from).cloned() {
            let working: u32 = state.iter().sum();
            for kind in (0..state.len()).filter(|&kind| state[kind] > 0) {
                let mut next = state.clone();
                next[kind] -= 1;
                let to = (working > block.need).then(|| states.insert_full(next).0);
                let covered = block.covered(&block.kinds[kind], working);
                failures.push(Failure { from, kind, covered, to });
            }
            from += 1;
        }
        let units = block.kinds.iter().map(|kind| (kind.dangerous(), kind.count)).collect();
        Self { units, states: states.into_iter().collect(), failures }
    }

    pub fn march(&self) -> March<'_> {
        let mut reached = vec![0.0; self.states.len()];
        reached[0] = 1.0;
        March { block: self, log_time: None, reached, lost: 0.0, violated: 0.0 }
    }

    fn hazards(&self, log_time: f64) -> Vec<f64> {
        let t = Hours(log_time.exp());
        self.units.iter().map(|(hazard, _)| hazard.cumulative(t).min(f64::MAX)).collect()
    }

    fn log_survival(&self, state: usize, hazards: &[f64]) -> f64 {
        let working = self.states[state].iter().zip(hazards);
        -working.map(|(&count, hazard)| f64::from(count) * hazard).sum::<f64>()
    }

    pub fn log_reliability(&self, t: Hours) -> f64 {
        let (mut march, hazards) = (self.march(), self.hazards(t.0.ln()));
        march.advance(t);
        let states = march.reached.iter().enumerate();
        states
            .map(|(s, reached)| reached.ln() + self.log_survival(s, &hazards))
            .fold(f64::NEG_INFINITY, log_sum)
    }

    /// How fast the logarithm of an integrand can change with ln t.
    fn steepness(&self, log_time: f64) -> f64 {
        let units = self.units.iter().zip(self.hazards(log_time));
        let alive = units.filter(|&(_, hazard)| hazard < SPENT);
        let each = alive.map(|(&(unit, count), h)| f64::from(count) * shape(unit) * (1.0 + h));
        each.sum::<f64>().max(f64::MIN_POSITIVE)
    }
}

/// The integrals up to some time.
pub struct March<'a> {
    block: &'a Ageing,
    log_time: Option<f64>,
    /// G for each state.
    reached: Vec<f64>,
    lost: f64,
    violated: f64,
}

impl March<'_> {
    /// The outcome at `t`, which is not before the last one asked for.
    pub fn advance(&mut self, t: Hours) -> Outcome {
        let (block, end) = (self.block, t.0.min(f64::MAX).ln());
        if t.0 == 0.0 {
            return Outcome::UP;
        }
        let mut now = self.log_time.unwrap_or_else(|| {
            let units = block.units.iter().zip(block.hazards(end));
            let starts =
                units.map(|(&(unit, _), h)| end - (RUN_UP + h.ln().max(0.0)) / shape(unit));
            starts.fold(end, f64::min)
        });
        while now < end {
            let next = end.min(now + PANEL / block.steepness(now));
            self.panel(now, next - now);
            now = next;
        }
        self.log_time = Some(end);
        let hazards = block.hazards(end);
        let up = self
            .reached
            .iter()
            .enumerate()
            .map(|(s, g)| g * block.log_survival(s, &hazards).exp())
            .sum();
        Outcome { up, lost: self.lost, violated: self.violated }
    }

    fn panel(&mut self, start: f64, width: f64) {
        let (block, rule) = (self.block, &*RULE);
        let hazards = rule.nodes.map(|node| block.hazards(start + width * node));
        let integral = |weights: &Values, values: &Values| -> f64 {
            width * weights.iter().zip(values).map(|(w, v)| w * v).sum::<f64>()
        };
        let mut inflow = vec![[0.0; NODES]; block.states.len()];
        for failures in block.failures.chunk_by(|a, b| a.from == b.from) {
            let from = failures[0].from;
            let reached =
                rule.partial.map(|row| self.reached[from] + integral(&row, &inflow[from]));
            self.reached[from] += integral(&rule.weights, &inflow[from]);
            let survival: Values =
                std::array::from_fn(|i| block.log_survival(from, &hazards[i]).exp());
            for &Failure { kind, covered, to, .. } in failures {
                let pace = f64::from(block.states[from][kind]) * shape(block.units[kind].0);
                let leaving = std::array::from_fn(|i| hazards[i][kind] * survival[i] * reached[i]);
                let left = pace * integral(&rule.weights, &leaving);
                self.violated += covered.complement() * left;
                let Some(to) = to else {
                    self.lost += covered.value() * left;
                    continue;
                };
                for (i, flow) in inflow[to].iter_mut().enumerate() {
                    let density = hazards[i][kind] * (-hazards[i][kind]).exp();
                    *flow += covered.value() * pace * density * reached[i];
                }
            }
        }
    }
}

/// Gauss-Legendre quadrature on 0..1.
struct Rule {
    nodes: Values,
    weights: Values,
    /// For each node, the weights of the integral from 0 to it.
    partial: [Values; NODES],
}

static RULE: LazyLock<Rule> = LazyLock::new(|| {
    let roots: [(f64, f64); NODES] = std::array::from_fn(legendre_root);
    let (nodes, weights) = (roots.map(|root| root.0), roots.map(|root| root.1));
    let lagrange = |j: usize, x: f64| -> f64 {
        (0..NODES).filter(|&m| m != j).map(|m| (x - nodes[m]) / (nodes[j] - nodes[m])).product()
    };
    let up_to = |end: f64| -> Values {
        std::array::from_fn(|j| roots.iter().map(|&(x, w)| end * w * lagrange(j, end * x)).sum())
    };
    Rule { nodes, weights, partial: nodes.map(up_to) }
});

/// A node and its weight, by Newton's method on the Legendre polynomial.
fn legendre_root(index: usize) -> (f64, f64) {
    let n = NODES as f64;
    let mut x = (PI * (index as f64 + 0.75) / (n + 0.5)).cos();
    let mut slope = 0.0;
    for _ in 0..8 {
        let (before, value) = (2..=NODES)
            .map(|k| k as f64)
            .fold((1.0, x), |(a, b), k| (b, ((2.0 * k - 1.0) * x * b - (k - 1.0) * a) / k));
        slope = n * (x * value - before) / (x * x - 1.0);
        x -= value / slope;
    }
    ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * slope * slope))
}
