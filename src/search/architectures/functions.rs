//! What a function's targets rule out.
//!
//! Each way to make its decisions is a *case*, which is tried with every block at the best of its
//! options. Gates are monotone and the ratios are sums, so a case that fails so has no valid design. A
//! label goes if all its cases fail, and an option if it alone breaks a sum in every case. Where there
//! are too many cases, some choices count as perfect; that only lowers a hazard, but says nothing of
//! the ratios.

use super::state::{Labels, State, each};
use super::tables::Tables;
use crate::evaluate::Compiled;
use crate::reliability::metrics::Role;
use crate::reliability::{Gate, Node, Outcome, Structure, flattened};
use crate::search::ids::ConstraintId;
use crate::search::margins::GATE_ROUNDING;
use crate::search::model::{Constraint, Measured};
use crate::study::{BlockId, DecisionId, State as Health};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

/// The most cases that are tried at a time, and that are kept.
const MOST_CASES: u32 = 64;
const MOST_KEPT: usize = 50_000;
/// The most ways to fill a function's own variables that are kept.
const MOST_STEPS: usize = 300;
/// In place of a label: the choice counts as perfect.
const PERFECT: u8 = u8::MAX;

/// A variable's part in the function. Its figures have a column for each point of each constraint.
struct Member {
    var: usize,
    /// For each option, its terms; none if it is absent.
    terms: Vec<Vec<f64>>,
    /// Likewise its outcomes, if it is a block under a gate.
    outcomes: Vec<Vec<Outcome>>,
    /// The best of those among the options that are left. No terms if none is.
    least: Vec<f64>,
    best: Vec<Outcome>,
    /// For each column, the most that a term may lie above the least in some case that holds.
    slack: Vec<f64>,
    /// The visit in which `least` was last worked out, and that in which `slack` was.
    visits: (u64, u64),
}

struct Case {
    /// Of the open blocks.
    members: Vec<usize>,
    /// If they are not all in series: over them, and after them the perfect choices.
    structure: Option<Structure>,
    is_whole: bool,
}

pub struct Function {
    index: usize,
    /// Each with its first column.
    rows: Vec<(ConstraintId, usize)>,
    width: usize,
    /// Those of the open clusters.
    decisions: Vec<DecisionId>,
    /// First the model's variables that other functions have too, which are in every case.
    members: Vec<Member>,
    shared: usize,
    blocks: FxHashMap<(BlockId, [Health; 2], bool), usize>,
    cases: IndexMap<SmallVec<[u8; 16]>, Case, FxBuildHasher>,
    /// The model's variables that are in no other function.
    pub own: Vec<usize>,
    /// The cost and the terms of each way to fill them that no other beats, cheapest first.
    steps: Vec<(f64, Vec<f64>)>,
    visit: u64,
}

impl Function {
    pub fn new(tables: &Tables, index: usize) -> Self {
        let (mut rows, mut width) = (Vec::new(), 0);
        for id in tables.constraints_of(index) {
            rows.push((id, width));
            width += tables.model.constraints[id].points();
        }
        let open = tables.decisions.iter().map(|own| own.id);
        let decisions = open.filter(|&id| tables.functions_of[id].contains(&index)).collect();
        let (members, blocks, cases, own) = Default::default();
        let steps = vec![(0.0, vec![0.0; width])];
        let mut function = Self {
            index,
            rows,
            width,
            decisions,
            members,
            shared: 0,
            blocks,
            cases,
            own,
            steps,
            visit: 0,
        };
        for var in
            (0..tables.model.variables.len()).filter(|&v| tables.vars[v].functions.contains(&index))
        {
            function.take_on(tables, var);
        }
        function.shared = function.members.len();
        function
    }

    fn take_on(&mut self, tables: &Tables, var: usize) {
        let Some(variable) = tables.variable(var) else { return };
        let terms_of = |sums: &[f64]| {
            let mut terms = vec![0.0; self.width];
            for &(id, from) in &variable.constraints {
                if let Some(&(_, to)) = self.rows.iter().find(|row| row.0 == id) {
                    let points = tables.model.constraints[id].points();
                    terms[to..to + points].copy_from_slice(&sums[from..from + points]);
                }
            }
            terms
        };
        let terms = Vec::from_iter(variable.options.iter().map(|own| terms_of(&own.sums)));
        let is_own = tables.vars[var].functions.len() == 1;
        let options = variable.options.iter().map(|own| own.cost()).zip(&terms);
        match is_own.then(|| extended(&self.steps, options)).flatten() {
            Some(steps) => {
                self.steps = steps;
                self.own.push(var);
            }
            None => self.members.push(Member::new(var, terms, Vec::new())),
        }
    }

    /// Strikes out what no case allows within `budget` for the function's own variables. Returns the
    /// least that those cost, and `None` if no case is left.
    pub fn narrow(&mut self, tables: &Tables, state: &mut State, budget: f64) -> Option<f64> {
        if self.rows.is_empty() {
            return Some(0.0);
        }
        self.visit += 1;
        if self.cases.len() > MOST_KEPT {
            self.cases.clear();
        }
        let (mut key, tried) = self.first_case(state);
        let mut supported: SmallVec<[Labels; 8]> = tried.iter().map(|_| 0).collect();
        let mut needed: Option<SmallVec<[usize; 8]>> = None;
        let (mut least, mut sums) =
            (f64::INFINITY, SmallVec::<[f64; 8]>::from_elem(0.0, self.width));
        loop {
            let case = self.cases.get_index_of(&key).unwrap_or_else(|| {
                let case = self.case(tables, state, &key);
                self.cases.insert_full(key.clone(), case).0
            });
            // A case can tell nothing new once the least cost and every option stay whatever comes.
            let is_told =
                least <= self.steps[0].0 && needed.as_ref().is_some_and(SmallVec::is_empty);
            let is_new = tried.iter().zip(&supported).any(|(&at, own)| own >> key[at] & 1 == 0);
            if (is_new || !is_told)
                && let Some(cost) = self.try_case(tables, state, case, budget, &mut sums)
            {
                least = least.min(cost);
                tried.iter().zip(&mut supported).for_each(|(&at, own)| *own |= 1 << key[at]);
                let vars = (0..self.shared).chain(self.cases[case].members.iter().copied());
                let vars = vars.map(|member| self.members[member].var);
                needed
                    .get_or_insert_with(|| vars.clone().collect())
                    .retain(|own| vars.clone().any(|v| v == *own));
            }
            let mut all = tried.iter().zip(&supported);
            let is_done = is_told && all.all(|(&at, &own)| own == state.labels[self.decisions[at]]);
            if is_done || !self.next_case(state, &tried, &mut key) {
                break;
            }
        }
        for var in needed? {
            let has_room = |option: usize| {
                self.members
                    .iter()
                    .any(|own| own.var == var && own.visits.1 == self.visit && own.has_room(option))
            };
            tables.keep_options(state, var, has_room)?;
        }
        for (&at, labels) in tried.iter().zip(supported) {
            tables.keep_labels(state, self.decisions[at], labels)?;
        }
        Some(least)
    }

    /// With the places in it of the decisions whose labels are all tried: those with the fewest.
    fn first_case(&self, state: &State) -> (SmallVec<[u8; 16]>, SmallVec<[usize; 8]>) {
        let labels = |at: usize| state.labels[self.decisions[at]];
        let mut order = SmallVec::<[usize; 8]>::from_iter(
            (0..self.decisions.len()).filter(|&at| labels(at) != 0),
        );
        order.sort_by_key(|&at| labels(at).count_ones());
        let (mut key, mut cases) = (SmallVec::from_elem(PERFECT, self.decisions.len()), 1u32);
        order.retain(|&mut at| {
            cases = cases.saturating_mul(labels(at).count_ones());
            if cases <= MOST_CASES {
                key[at] = labels(at).trailing_zeros() as u8;
            }
            cases <= MOST_CASES && !labels(at).is_power_of_two()
        });
        (key, order)
    }

    /// False after the last.
    fn next_case(&self, state: &State, tried: &[usize], key: &mut [u8]) -> bool {
        tried.iter().any(|&at| {
            let labels = state.labels[self.decisions[at]];
            let next = each(labels).find(|&label| label > usize::from(key[at]));
            key[at] = next.map_or(labels.trailing_zeros() as u8, |label| label as u8);
            next.is_some()
        })
    }

    fn case(&mut self, tables: &Tables, state: &State, key: &[u8]) -> Case {
        let study = tables.model.space.study();
        let mut choices = state.choices();
        for (&decision, &label) in self.decisions.iter().zip(key) {
            choices[decision] = (label != PERFECT).then_some(label.into());
        }
        let is_open = |block: BlockId| match block.checked_sub(study.blocks.len()) {
            Some(gate) => {
                study.gates[gate].decision().is_some_and(|own| self.decisions.contains(&own))
            }
            None => tables.var_of[block].is_some(),
        };
        let has_open = |entry: &Node| {
            let mut has = false;
            entry.visit(&mut |block| has |= is_open(block));
            has
        };
        let entries = flattened(&Gate::of(study, self.index, &choices)).entries;
        let needs = Gate::all(entries.into_iter().filter(has_open).collect());
        // Gates that are too entangled rule nothing out here, and stop the search at their leaf.
        let Ok(compiled) = Compiled::new(study, self.index, needs) else {
            return Case { members: Vec::new(), structure: None, is_whole: false };
        };
        let is_nested = compiled.needs.is_nested();
        let real = compiled.members().zip(compiled.structure.effects());
        let real = real.filter(|((block, _), _)| *block < study.blocks.len());
        let members = Vec::from_iter(real.map(|((block, role), effects)| {
            self.member(tables, block, (role, effects), is_nested)
        }));
        let is_whole = members.len() == compiled.roles.len();
        Case { members, structure: is_nested.then_some(compiled.structure), is_whole }
    }

    /// Where the block's view hangs on other functions' decisions, it has the best of them all.
    fn member(
        &mut self,
        tables: &Tables,
        block: BlockId,
        standing: (Role, [Health; 2]),
        is_nested: bool,
    ) -> usize {
        if let Some(&known) = self.blocks.get(&(block, standing.1, is_nested)) {
            return known;
        }
        let (space, var) = (tables.model.space, tables.var_of[block].expect("its cluster is open"));
        let views = || space.evaluator.views_of(self.index, block);
        let columns = || {
            let constraints = self.rows.iter().map(|row| &tables.model.constraints[row.0]);
            constraints.flat_map(|own| (0..own.points()).map(|point| (&own.measured, point)))
        };
        let choices =
            tables.vars[var].options.iter().map(|own| own.choice.filter(|own| own.has_units()));
        let (mut terms, mut outcomes) = (Vec::new(), Vec::new());
        for choice in choices {
            let term = |(measured, point): (&Measured, usize)| {
                let choice = choice?;
                views()
                    .map(|view| measured.term(space, choice, view, standing, point))
                    .reduce(f64::min)
            };
            let outcome = |(measured, point): (&Measured, usize)| {
                let choice = choice.filter(|_| is_nested)?;
                Some(Outcome::best(
                    views().map(|view| measured.outcome(space, choice, view, point)),
                ))
            };
            terms.push(columns().filter_map(term).collect());
            outcomes.push(columns().filter_map(outcome).collect());
        }
        self.members.push(Member::new(var, terms, outcomes));
        self.blocks.insert((block, standing.1, is_nested), self.members.len() - 1);
        self.members.len() - 1
    }

    /// What the function's own variables cost at least if the case holds.
    fn try_case(
        &mut self,
        tables: &Tables,
        state: &State,
        case: usize,
        budget: f64,
        sums: &mut [f64],
    ) -> Option<f64> {
        let Self { members, cases, rows, steps, visit, shared, .. } = self;
        let case = &cases[case];
        let all = || (0..*shared).chain(case.members.iter().copied());
        sums.fill(0.0);
        for at in all() {
            let least = members[at].renew(state, *visit)?;
            sums.iter_mut().zip(least).for_each(|(sum, term)| *sum += term);
        }
        let rows = || {
            let rows = rows
                .iter()
                .map(|&(id, column)| (&tables.model.constraints[id], tables.bounds[id], column));
            rows.filter(|row| case.is_whole || row.0.measured.measure().is_some())
        };
        let gated = case.structure.as_ref().map(|structure| {
            let mut gated = sums.to_vec();
            let (mut inputs, mut scratch) =
                (vec![Outcome::UP; structure.blocks().len()], Vec::new());
            for (constraint, _, first) in rows() {
                let Some(measure) = constraint.measured.measure() else { continue };
                for (column, gated) in
                    gated.iter_mut().enumerate().skip(first).take(constraint.points())
                {
                    inputs
                        .iter_mut()
                        .zip(&case.members)
                        .for_each(|(own, &at)| *own = members[at].best[column]);
                    let hazard = structure.outcome(&inputs, &mut scratch).hazard(measure);
                    let others: f64 = members[..*shared].iter().map(|own| own.least[column]).sum();
                    // An infinite hazard may be no more than a survival that underflows.
                    *gated = gated.max(others + if hazard < 600.0 { hazard } else { 600.0 });
                }
            }
            gated
        });
        let whole = gated.as_deref().unwrap_or(sums);
        let affordable = &steps[..steps.partition_point(|step| step.0 <= budget)];
        let first = affordable.iter().position(|(_, terms)| {
            rows().all(|(own, bound, first)| holds(own, bound, &whole[first..], &terms[first..]))
        })?;
        for at in all() {
            members[at].begin_slack(*visit);
        }
        let mut slack = SmallVec::<[f64; 8]>::from_elem(f64::INFINITY, sums.len());
        for (_, bound, column) in rows().filter(|row| row.0.grid().is_none()) {
            let own =
                affordable[first..].iter().map(|step| step.1[column]).fold(f64::INFINITY, f64::min);
            let size =
                bound + own.abs() + all().map(|at| members[at].least[column].abs()).sum::<f64>();
            slack[column] = bound - sums[column] - own + GATE_ROUNDING * size;
        }
        for at in all() {
            members[at].slack.iter_mut().zip(&slack).for_each(|(most, &own)| *most = most.max(own));
        }
        Some(affordable[first].0)
    }
}

/// Whether a constraint holds with the sum of two terms at each of its points.
fn holds(constraint: &Constraint, bound: f64, a: &[f64], b: &[f64]) -> bool {
    match constraint.grid() {
        Some(grid) => {
            -grid.share_of_target(|point| a[point] + b[point]).ln() <= bound + GATE_ROUNDING
        }
        None => a[0] + b[0] <= bound + GATE_ROUNDING * (a[0].abs() + b[0].abs()),
    }
}

/// Each step with each option, without those that another beats. `None` if too many are left.
fn extended<'t>(
    steps: &[(f64, Vec<f64>)],
    options: impl Iterator<Item = (f64, &'t Vec<f64>)>,
) -> Option<Vec<(f64, Vec<f64>)>> {
    let with = |(cost, terms): (f64, &'t Vec<f64>)| {
        steps.iter().map(move |step| {
            (step.0 + cost, Vec::from_iter(step.1.iter().zip(terms).map(|(a, b)| a + b)))
        })
    };
    let mut all = Vec::from_iter(options.flat_map(with).take(100 * MOST_STEPS + 1));
    Some(()).filter(|()| all.len() <= 100 * MOST_STEPS)?;
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut kept: Vec<(f64, Vec<f64>)> = Vec::new();
    for step in all {
        if !kept.iter().rev().any(|other| other.1.iter().zip(&step.1).all(|(a, b)| a <= b)) {
            Some(()).filter(|()| kept.len() < MOST_STEPS)?;
            kept.push(step);
        }
    }
    Some(kept)
}

impl Member {
    fn new(var: usize, terms: Vec<Vec<f64>>, outcomes: Vec<Vec<Outcome>>) -> Self {
        let (least, best, slack, visits) = Default::default();
        Self { var, terms, outcomes, least, best, slack, visits }
    }

    /// Its least terms; `None` if it cannot be there.
    fn renew(&mut self, state: &State, visit: u64) -> Option<&[f64]> {
        if std::mem::replace(&mut self.visits.0, visit) != visit {
            let options = || state.options(self.var).filter(|&own| !self.terms[own].is_empty());
            self.least.clear();
            self.best.clear();
            let first = options().next()?;
            self.least.extend_from_slice(&self.terms[first]);
            for terms in options().skip(1).map(|own| &self.terms[own]) {
                self.least
                    .iter_mut()
                    .zip(terms)
                    .for_each(|(least, &term)| *least = least.min(term));
            }
            let columns = 0..self.outcomes.get(first).map_or(0, Vec::len);
            self.best.extend(
                columns.map(|at| Outcome::best(options().map(|own| self.outcomes[own][at]))),
            );
        }
        Some(&self.least[..]).filter(|least| !least.is_empty())
    }

    fn begin_slack(&mut self, visit: u64) {
        if std::mem::replace(&mut self.visits.1, visit) != visit {
            self.slack.clear();
            self.slack.resize(self.least.len(), f64::NEG_INFINITY);
        }
    }

    fn has_room(&self, option: usize) -> bool {
        let mut columns = self.terms[option].iter().zip(&self.least).zip(&self.slack);
        !self.terms[option].is_empty()
            && columns
                .all(|((term, least), slack)| term - least <= slack + GATE_ROUNDING * term.abs())
    }
}
