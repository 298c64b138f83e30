//! The variables as flat tables, with those that serve the same functions merged.

use crate::reliability::Outcome;
use crate::search::branch::Domains;
use crate::search::ids::{ConstraintId, OptionId, VariableId};
use crate::search::linear::range;
use crate::search::margins::ROUNDING;
use crate::search::model::{Measured, Model};
use index_vec::IndexVec;

/// The most options that a merge may make, and the most numbers that those may hold.
const MOST_PAIRS: usize = 4000;
const MOST_NUMBERS: usize = 200_000;

pub type Bounds = IndexVec<ConstraintId, f64>;

/// Rows of one length.
#[derive(Debug, Clone)]
pub struct Rows<T> {
    pub width: usize,
    pub cells: Vec<T>,
}

impl<T: Copy> Rows<T> {
    pub fn new(width: usize) -> Self {
        Self { width, cells: Vec::new() }
    }

    pub fn row(&self, row: usize) -> &[T] {
        &self.cells[row * self.width..][..self.width]
    }

    pub fn picked(&self, rows: &[usize]) -> Self {
        let mut cells = Vec::with_capacity(rows.len() * self.width);
        rows.iter().for_each(|&row| cells.extend_from_slice(self.row(row)));
        Self { width: self.width, cells }
    }
}

/// Some variables that are decided together, with a row for each of their options.
#[derive(Debug, Clone)]
pub struct Item {
    pub variables: Vec<VariableId>,
    /// The groups that it is in, rising.
    pub scope: Vec<usize>,
    pub options: Rows<OptionId>,
    /// The cost, each limited resource, and then the columns of each group. Once the items are merged,
    /// those of an MTTF hold −exp(−H) in place of each hazard H, so that a test only multiplies.
    pub sums: Rows<f64>,
    /// Only an item of one variable has any.
    pub leaves: Rows<Outcome>,
}

/// The constraints that can be broken, by what they belong to.
#[derive(Debug)]
pub struct Groups {
    /// The cost and the limited resources.
    pub amounts: Vec<ConstraintId>,
    /// Those of one function, or of the replicas: the quickest to test first.
    pub each: Vec<Vec<ConstraintId>>,
    /// For each constraint, its number of columns.
    pub points: IndexVec<ConstraintId, usize>,
}

impl Item {
    pub fn len(&self) -> usize {
        self.options.cells.len() / self.options.width
    }

    pub fn picked(&self, rows: &[usize]) -> Self {
        let (options, sums, leaves) =
            (self.options.picked(rows), self.sums.picked(rows), self.leaves.picked(rows));
        Self { variables: self.variables.clone(), scope: self.scope.clone(), options, sums, leaves }
    }

    fn least(&self, column: usize) -> f64 {
        range(self.sums.cells.iter().skip(column).step_by(self.sums.width).copied()).0
    }
}

impl Groups {
    /// Those of the risk are always kept, since their bounds may fall.
    pub fn new(model: &Model, bounds: &Bounds, domains: &Domains) -> Self {
        let matters = |&id: &ConstraintId| {
            let own = &model.constraints[id];
            let most = |&(variable, at): &(VariableId, usize)| {
                range(
                    domains[variable].iter().map(|&option| model.option(variable, option).sums[at]),
                )
                .1
            };
            let may_break =
                own.is_nonlinear() || own.members.iter().map(most).sum::<f64>() > bounds[id];
            own.is_risk() || (bounds[id].is_finite() && may_break)
        };
        let kept = model.constraints.indices().skip(1).filter(matters);
        let (limits, rest): (Vec<_>, Vec<_>) =
            kept.partition(|&id| matches!(model.constraints[id].measured, Measured::Resource(_)));
        let alike = rest
            .chunk_by(|&a, &b| model.constraints[a].subproblem == model.constraints[b].subproblem);
        let mut each = Vec::from_iter(alike.map(<[_]>::to_vec));
        let work = |&id: &ConstraintId| {
            (model.constraints[id].points(), model.constraints[id].tree.is_some())
        };
        each.iter_mut().for_each(|group| group.sort_by_key(work));
        let points = model.constraints.iter().map(|own| own.points()).collect();
        Self { amounts: [vec![ConstraintId::COST], limits].concat(), each, points }
    }

    /// Each constraint of an item with this scope, and its first column there.
    pub fn columns(&self, scope: &[usize]) -> impl Iterator<Item = (ConstraintId, usize)> {
        let all = self.amounts.iter().chain(scope.iter().flat_map(|&group| &self.each[group]));
        all.scan(0, |next, &id| Some((id, std::mem::replace(next, *next + self.points[id]))))
    }

    fn width(&self, scope: &[usize]) -> usize {
        self.columns(scope).map(|own| self.points[own.0]).sum()
    }
}

struct Merger<'a> {
    model: &'a Model<'a>,
    bounds: &'a Bounds,
    groups: &'a Groups,
    items: Vec<Item>,
}

/// `None` if some item has no option that could be part of a valid design.
pub fn items(
    model: &Model,
    bounds: &Bounds,
    groups: &Groups,
    domains: &Domains,
) -> Option<Vec<Item>> {
    let items = model
        .variables
        .indices()
        .map(|own| of_variable(model, groups, own, &domains[own]))
        .collect();
    let mut merger = Merger { model, bounds, groups, items };
    (0..merger.items.len()).try_for_each(|item| merger.thin(item))?;
    while let Some((a, b)) = merger.next_pair() {
        let other = merger.items.remove(b);
        merger.items[a] = product(groups, &merger.items[a], &other);
        merger.thin(a)?;
    }
    for item in &mut merger.items {
        for (id, first) in
            groups.columns(&item.scope).filter(|own| model.constraints[own.0].grid().is_some())
        {
            let curves = item
                .sums
                .cells
                .chunks_mut(item.sums.width)
                .flat_map(|row| &mut row[first..first + groups.points[id]]);
            curves.for_each(|own| *own = -(-*own).exp());
        }
    }
    Some(merger.items)
}

fn of_variable(model: &Model, groups: &Groups, id: VariableId, options: &[OptionId]) -> Item {
    let variable = &model.variables[id];
    let offset =
        |constraint| variable.constraints.iter().find(|own| own.0 == constraint).map(|own| own.1);
    let is_in = |&group: &usize| groups.each[group].iter().any(|&own| offset(own).is_some());
    let scope = Vec::from_iter((0..groups.each.len()).filter(is_in));
    let places = Vec::from_iter(
        groups.columns(&scope).filter_map(|(own, to)| Some((offset(own)?, to, groups.points[own]))),
    );
    let width = groups.width(&scope);
    let mut sums = Rows { width, cells: vec![0.0; width * options.len()] };
    let mut leaves = Rows::new(variable.options[options[0]].leaves.len());
    for (row, &option) in sums.cells.chunks_mut(width).zip(options) {
        let effects = &variable.options[option];
        places.iter().for_each(|&(from, to, points)| {
            row[to..to + points].copy_from_slice(&effects.sums[from..from + points])
        });
        leaves.cells.extend_from_slice(&effects.leaves);
    }
    Item {
        variables: vec![id],
        scope,
        options: Rows { width: 1, cells: options.into() },
        sums,
        leaves,
    }
}

fn product(groups: &Groups, a: &Item, b: &Item) -> Item {
    let mut scope = [&a.scope[..], &b.scope].concat();
    scope.sort_unstable();
    scope.dedup();
    let width = groups.width(&scope);
    let widened = |item: &Item| {
        let place = |(id, from)| {
            (
                from,
                groups.columns(&scope).find(|own| own.0 == id).map_or(0, |own| own.1),
                groups.points[id],
            )
        };
        let (places, mut cells) =
            (Vec::from_iter(groups.columns(&item.scope).map(place)), vec![0.0; width * item.len()]);
        for (new, old) in cells.chunks_mut(width).zip(item.sums.cells.chunks(item.sums.width)) {
            places.iter().for_each(|&(from, to, points)| {
                new[to..to + points].copy_from_slice(&old[from..from + points])
            });
        }
        Rows { width, cells }
    };
    let (left, right) = (widened(a), widened(b));
    let (mut options, mut sums) = (Rows::new(a.options.width + b.options.width), Rows::new(width));
    for (x, y) in (0..a.len()).flat_map(|x| (0..b.len()).map(move |y| (x, y))) {
        options.cells.extend(a.options.row(x).iter().chain(b.options.row(y)));
        sums.cells.extend(left.row(x).iter().zip(right.row(y)).map(|(x, y)| x + y));
    }
    Item {
        variables: [&a.variables[..], &b.variables].concat(),
        scope,
        options,
        sums,
        leaves: Rows::new(0),
    }
}

impl Merger<'_> {
    fn is_replicas(&self, group: usize) -> bool {
        self.model.constraints[self.groups.each[group][0]].measured.function().is_none()
    }

    /// Two items without leaves that serve the same functions. Those that the replicas tie come
    /// first, since few of their pairs agree; then the smallest.
    fn next_pair(&self) -> Option<(usize, usize)> {
        let sends = |item: &Item| item.scope.first().is_some_and(|&group| self.is_replicas(group));
        let pairs = (0..self.items.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        let rated = pairs.filter_map(|(a, b)| {
            let (x, y) = (&self.items[a], &self.items[b]);
            let are_alike = x.scope[usize::from(sends(x))..] == y.scope[usize::from(sends(y))..];
            let pairs = x.len() * y.len();
            let fits =
                pairs <= MOST_PAIRS && pairs * x.sums.width.max(y.sums.width) <= MOST_NUMBERS;
            (are_alike && fits && x.leaves.width + y.leaves.width == 0).then_some((
                !(sends(x) && sends(y)),
                pairs,
                a,
                b,
            ))
        });
        rated.min().map(|own| (own.2, own.3))
    }

    /// Drops the options that break a sum with every other item at its best, and those that another
    /// matches or beats. A group of replicas that lies within the item is then settled.
    fn thin(&mut self, at: usize) -> Option<()> {
        let (item, groups) = (&self.items[at], self.groups);
        let others = || self.items.iter().enumerate().filter(|own| own.0 != at).map(|own| own.1);
        let (mut limits, mut compared) = (Vec::new(), vec![true; item.sums.width]);
        for (id, column) in
            groups.columns(&item.scope).skip(1).filter(|own| groups.points[own.0] == 1)
        {
            let terms = others().filter_map(|other| {
                Some(other.least(groups.columns(&other.scope).find(|own| own.0 == id)?.1))
            });
            let (count, least, size) = terms
                .fold((0, 0.0, 0.0), |sum, own: f64| (sum.0 + 1, sum.1 + own, sum.2 + own.abs()));
            limits.push((column, self.bounds[id] - least + ROUNDING * size));
            let constraint = &self.model.constraints[id];
            compared[column] = count > 0 || constraint.is_risk() || constraint.is_nonlinear();
        }
        let fits =
            |&row: &usize| limits.iter().all(|&(column, most)| item.sums.row(row)[column] <= most);
        let mut rows = Vec::from_iter((0..item.len()).filter(fits));
        let mut keys = Rows::new(compared.iter().filter(|&&is| is).count());
        for row in item.sums.cells.chunks(item.sums.width) {
            keys.cells.extend(row.iter().zip(&compared).filter(|own| *own.1).map(|own| *own.0));
        }
        // A stable order, so that of equal options the first stays: that with the longest cycle.
        rows.sort_by(|&a, &b| {
            keys.row(a).partial_cmp(keys.row(b)).unwrap_or(std::cmp::Ordering::Equal)
        });
        let mut kept: Vec<usize> = Vec::new();
        for row in rows {
            let beats = |&rival: &usize| {
                keys.row(rival)[1..].iter().zip(&keys.row(row)[1..]).all(|(a, b)| a <= b)
            };
            // The model has thinned the options of a variable with leaves already.
            if item.leaves.width > 0 || !kept.iter().rev().any(beats) {
                kept.push(row);
            }
        }
        self.items[at] = item.picked(&kept);
        (!kept.is_empty()).then_some(())
    }
}
