//! What the tasks' loads rule out, and what it costs at least to carry them.

use super::state::{Price, State, each};
use super::tables::{Opt, Tables};
use crate::search::linear::range;
use crate::search::margins::SUM_ROUNDING;
use crate::study::{BlockId, DecisionId};
use smallvec::SmallVec;

/// The steps of bisection for the price of a load.
const PRICE_STEPS: usize = 7;
const MOST_HOSTS_FOR_SETS: usize = 10;

struct Task {
    id: DecisionId,
    /// For each label, an index into [`Loads::hosts`].
    hosts: Vec<usize>,
}

pub struct Loads {
    /// Those whose host is there whenever they are placed.
    tasks: Vec<Task>,
    /// Each with its variable.
    hosts: Vec<(BlockId, usize)>,
    /// For each variable, its indexes into those.
    hosts_of: Vec<Vec<usize>>,
    count: usize,
    /// For each host and load, what the tasks that are settled before the search take.
    settled: Vec<f64>,
    /// What the tasks that are placed take, and what all those that may go there would.
    taken: Vec<f64>,
    wanted: Vec<f64>,
    /// For each load, what all tasks that are surely made take.
    totals: Vec<f64>,
    /// For each set of hosts.
    spare: Vec<f64>,
}

impl Loads {
    pub fn new(tables: &Tables, root: &State) -> Self {
        let study = tables.model.space.study();
        let (count, mut hosts, mut tasks) = (study.loads.len(), Vec::new(), Vec::new());
        for open in tables.decisions.iter().filter(|own| !study.decisions[own.id].uses.is_empty()) {
            let mut place = |(host, blocks): (&BlockId, &Vec<BlockId>)| {
                let own = (*host, tables.var_of[*host].filter(|_| blocks.contains(host))?);
                hosts.extend((!hosts.contains(&own)).then_some(own));
                hosts.iter().position(|other| *other == own)
            };
            let places: Option<_> =
                study.decisions[open.id].hosts.iter().zip(&open.blocks).map(&mut place).collect();
            tasks.extend(places.map(|hosts| Task { id: open.id, hosts }));
        }
        let mut choices = Vec::from_iter((0..root.labels.len()).map(|own| root.picked(own)));
        tables.decisions.iter().for_each(|own| choices[own.id] = None);
        let of_host = |&(host, _): &(BlockId, usize)| {
            let choices = &choices;
            (0..count).map(move |load| {
                if root.is_present[host] { study.load_on(host, load, choices) } else { 0.0 }
            })
        };
        let settled = Vec::from_iter(hosts.iter().flat_map(of_host));
        let mut hosts_of = vec![Vec::new(); tables.vars.len()];
        hosts.iter().enumerate().for_each(|(host, own)| hosts_of[own.1].push(host));
        let (taken, wanted, totals, spare) = Default::default();
        Self { tasks, hosts, hosts_of, count, settled, taken, wanted, totals, spare }
    }

    /// A host keeps the options with room for its tasks, and a task the hosts that have room for it.
    pub fn narrow(&mut self, tables: &Tables, state: &mut State) -> Option<()> {
        let (study, count) = (tables.model.space.study(), self.count);
        self.taken.clone_from(&self.settled);
        for task in &self.tasks {
            if let Some(label) = state.picked(task.id) {
                add(&mut self.taken[task.hosts[label] * count..], &study.decisions[task.id].uses);
            }
        }
        let fits = |option: &Opt, host: usize, more: &[f64]| {
            let mut loads = self.taken[host * count..].iter().zip(more).zip(&option.room);
            loads.all(|((taken, more), room)| (taken + more) * (1.0 - SUM_ROUNDING) <= *room)
        };
        let nothing = SmallVec::<[f64; 4]>::from_elem(0.0, count);
        for (host, &(_, var)) in self.hosts.iter().enumerate() {
            tables.keep_options(state, var, |own| {
                fits(&tables.vars[var].options[own], host, &nothing)
            })?;
        }
        self.wanted.clone_from(&self.settled);
        self.totals.clear();
        self.totals.extend(
            (0..count).map(|load| self.settled.iter().skip(load).step_by(count).sum::<f64>()),
        );
        for task in &self.tasks {
            let uses = &study.decisions[task.id].uses;
            if state.picked(task.id).is_none() {
                let has_room = |&label: &usize| {
                    let (host, var) = (task.hosts[label], self.hosts[task.hosts[label]].1);
                    let mut options = state.options[var].iter().rev();
                    options.any(|&own| fits(&tables.vars[var].options[own as usize], host, uses))
                };
                let labels =
                    each(state.labels[task.id]).filter(has_room).map(|label| 1 << label).sum();
                tables.keep_labels(state, task.id, labels)?;
            }
            if state.is_made[task.id] {
                add(&mut self.totals, uses);
                each(state.labels[task.id])
                    .for_each(|l| add(&mut self.wanted[task.hosts[l] * count..], uses));
            }
        }
        Some(())
    }

    /// The tasks that can only go to some set of hosts must fit on those together (Hall 1935). So
    /// none of them may leave more undone than the others can do. Among many hosts only the set of
    /// all is tried.
    pub fn cover(&mut self, tables: &Tables, state: &mut State) -> Option<()> {
        let study = tables.model.space.study();
        let is_few = self.hosts.len() <= MOST_HOSTS_FOR_SETS;
        let bit = |host: usize| if is_few { 1 << host } else { 1 };
        let bits = if is_few { self.hosts.len() } else { 1 };
        for load in 0..self.count {
            let carried = |host: usize, option: usize| {
                self.wanted[host * self.count + load]
                    .min(tables.vars[self.hosts[host].1].options[option].room[load])
            };
            let most = |host: usize| {
                state.options(self.hosts[host].1).map(|own| carried(host, own)).fold(0.0, f64::max)
            };
            let most = SmallVec::<[f64; 16]>::from_iter((0..self.hosts.len()).map(most));
            // For each set, first what it alone adds to the spare room, then the sum over its subsets.
            let spare = &mut self.spare;
            spare.clear();
            spare.resize(1 << bits, 0.0);
            for (host, most) in most.iter().enumerate() {
                spare[bit(host)] +=
                    most * (1.0 + SUM_ROUNDING) - self.settled[host * self.count + load];
            }
            for task in self.tasks.iter().filter(|own| state.is_made[own.id]) {
                let set =
                    each(state.labels[task.id]).fold(0, |set, label| set | bit(task.hosts[label]));
                spare[set] -= study.decisions[task.id].uses[load];
            }
            for step in (0..bits).map(|at| 1 << at) {
                for (without, with) in
                    spare.chunks_mut(2 * step).map(|pair| pair.split_at_mut(step))
                {
                    add(with, without);
                }
            }
            for (host, most) in most.iter().enumerate() {
                let sets = self.spare.chunks(2 * bit(host)).flat_map(|pair| &pair[bit(host)..]);
                let least = most
                    - sets.fold(f64::INFINITY, |least, &own| if own < least { own } else { least });
                if least > 0.0 {
                    tables.keep_options(state, self.hosts[host].1, |own| {
                        carried(host, own) >= least
                    })?;
                }
            }
        }
        Some(())
    }

    /// The most of a load that a variable's hosts can carry with an option.
    fn carried(&self, tables: &Tables, var: usize, option: usize, load: usize) -> f64 {
        let room = tables.vars[var].options[option].room[load];
        self.hosts_of[var].iter().map(|host| self.wanted[host * self.count + load].min(room)).sum()
    }

    /// c − μ·carried of an option of an open slot.
    pub fn priced(&self, tables: &Tables, state: &State, var: usize, option: usize) -> f64 {
        let price = state.price;
        let credit = if price.mu > 0.0 {
            price.mu * self.carried(tables, var, option, price.load)
        } else {
            0.0
        };
        tables.cost(state, var, option) - credit
    }

    /// What the open slots cost at least, by the node's price.
    pub fn least_cost(&self, tables: &Tables, state: &State) -> f64 {
        let least =
            |var| range(state.options(var).map(|own| self.priced(tables, state, var, own))).0;
        let total = self.totals.get(state.price.load).map_or(0.0, |own| state.price.mu * own);
        let terms = (tables.model.variables.len()..tables.vars.len()).map(least).chain([total]);
        terms.map(|own| own - SUM_ROUNDING * own.abs()).sum()
    }

    /// The price that gives about the best bound.
    pub fn best_price(&self, tables: &Tables, state: &State) -> Price {
        let open = tables.model.variables.len()..tables.vars.len();
        let cheapest = |var: usize| tables.cost(state, var, state.options[var][0] as usize);
        let mut best = (open.clone().map(cheapest).sum(), Price::default());
        let mut points = Vec::new();
        for load in (0..self.count).filter(|_| open.clone().any(|var| state.options[var].len() > 1))
        {
            points.clear();
            points.extend(open.clone().flat_map(|var| {
                state.options(var).map(move |own| {
                    (var, tables.cost(state, var, own), self.carried(tables, var, own, load))
                })
            }));
            let dearest = points
                .iter()
                .filter(|own| own.2 > 0.0)
                .map(|own| own.1 / own.2)
                .fold(0.0, f64::max);
            let (mut low, mut high) = (dearest / 256.0, dearest * 4.0);
            for _ in (0..PRICE_STEPS).filter(|_| dearest > 0.0) {
                let mu = (low * high).sqrt();
                let (mut bound, mut lacking) = (mu * self.totals[load], self.totals[load]);
                for options in points.chunk_by(|a, b| a.0 == b.0) {
                    let priced = options.iter().map(|own| (own.1 - mu * own.2, own.2));
                    let own =
                        priced.fold((f64::INFINITY, 0.0), |a, b| if b.0 < a.0 { b } else { a });
                    (bound, lacking) = (bound + own.0, lacking - own.1);
                }
                *(if lacking > 0.0 { &mut low } else { &mut high }) = mu;
                if bound > best.0 {
                    best = (bound, Price { load, mu });
                }
            }
        }
        best.1
    }
}

fn add(sums: &mut [f64], amounts: &[f64]) {
    sums.iter_mut().zip(amounts).for_each(|(sum, amount)| *sum += amount);
}
