//! A lane's failure rates as a sum of small tables: one for each group of an item's modes, and one for each
//! mechanism. The evaluator's own FMEDA fills them.
//!
//! A table has a *case* for each way in which the few choices that it rests on can fall, such as the
//! item's part and the best mechanisms that cover and reveal the modes. It becomes a variable whose
//! options are its cases.

use super::builder::{Builder, Condition};
use super::crew::{Kit, Lane};
use crate::reliability::UnitRates;
use crate::reliability::fmeda::Fmeda;
use crate::search::control::Control;
use crate::search::problem::{Rank, VariableId};
use crate::search::proof::Stop;
use crate::study::{Assembly, Claim, Mechanism, PartId, Subject};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Debug, Clone, PartialEq)]
pub struct Case {
    /// The cases of a table exclude one another, and leave nothing out.
    conditions: Vec<Condition>,
    rates: UnitRates,
}

pub type Table = Vec<Case>;

/// A variable with the rates of each of its options.
pub type Factor = (VariableId, Vec<UnitRates>);

/// A variable that takes the one case of a table whose conditions hold.
pub fn factor(table: &Table, builder: &mut Builder) -> Factor {
    let variable = builder.variable(Rank::Piece, vec![0.0; table.len()]);
    let mut needing = BTreeMap::<&Condition, Vec<bool>>::new();
    for (at, case) in table.iter().enumerate() {
        for condition in &case.conditions {
            needing.entry(condition).or_insert_with(|| vec![false; table.len()])[at] = true;
        }
    }
    for (condition, marks) in needing {
        builder.imply(&builder.among(variable, |option| marks[option]), condition);
    }
    (variable, table.iter().map(|case| case.rates).collect())
}

/// The conditions that a case has taken for granted so far.
struct Known<'a>(&'a [Condition]);

/// Conditions of which exactly one holds, and of which none is known yet.
struct Unknown(Vec<Condition>);

impl Known<'_> {
    /// The place of the one that holds.
    fn which(&self, conditions: &[Condition]) -> Result<usize, Unknown> {
        let holds =
            |condition: &Condition| *condition == Condition::Always || self.0.contains(condition);
        conditions.iter().position(holds).ok_or_else(|| Unknown(conditions.to_vec()))
    }

    fn is(&self, condition: &Condition) -> Result<bool, Unknown> {
        Ok(self.which(&[condition.not(), condition.clone()])? == 1)
    }

    /// Marks the first of some mechanisms that is fitted.
    fn mark_first(
        &self,
        kit: &Kit,
        mechanisms: &[usize],
        fitted: &mut [bool],
    ) -> Result<(), Unknown> {
        for &mechanism in mechanisms {
            if self.is(&kit.fitted[mechanism])? {
                fitted[mechanism] = true;
                break;
            }
        }
        Ok(())
    }
}

/// Splits into cases until `rates` has all that it asks for.
fn tabulate(
    control: &Control,
    rates: impl Fn(Known) -> Result<UnitRates, Unknown>,
) -> Result<Table, Stop> {
    let (mut table, mut waiting) = (Vec::new(), vec![Vec::new()]);
    while let Some(conditions) = waiting.pop() {
        control.check()?;
        match rates(Known(&conditions)) {
            Ok(rates) => table.push(Case { conditions, rates }),
            Err(Unknown(ways)) => {
                waiting.extend(ways.into_iter().rev().map(|way| [&conditions[..], &[way]].concat()))
            }
        }
    }
    Ok(table)
}

/// The tables of a lane, as `fmeda` sees it. Those without a rate are left out.
pub fn tables(
    lane: &Lane,
    fmeda: Fmeda,
    builder: &mut Builder,
    control: &Control,
) -> Result<Vec<Table>, Stop> {
    let candidates = options_of(lane.candidate.variable, builder);
    let mut tables = vec![tabulate(control, |known| {
        let option = known.which(&candidates)?;
        let mut rates = UnitRates::default();
        match lane.candidate.parts[option] {
            Some(variant) if lane.kits[option].is_none() => rates = fmeda.rates(variant),
            Some(variant) => fmeda.add_transients(&mut rates, variant.part, 1),
            None => {}
        }
        Ok(rates)
    })?];
    for (variant, kit) in lane.candidate.parts.iter().zip(&lane.kits) {
        let (Some(variant), Some(kit)) = (variant, kit) else { continue };
        let Some(assembly) = fmeda.study.part(*variant).assembly.as_deref() else { continue };
        let of_kit = KitTables { fmeda, part: variant.part, assembly, kit, control };
        for item in 0..kit.items.len() {
            tables.extend(of_kit.of_item(item, builder)?);
        }
        tables.extend(of_kit.of_mechanisms(builder)?);
    }
    tables.retain(|table| table.iter().any(|case| case.rates != UnitRates::default()));
    Ok(tables)
}

fn options_of(variable: VariableId, builder: &Builder) -> Vec<Condition> {
    (0..builder.option_count(variable)).map(|option| builder.is(variable, option)).collect()
}

struct KitTables<'a> {
    fmeda: Fmeda<'a>,
    part: PartId,
    assembly: &'a Assembly,
    kit: &'a Kit,
    control: &'a Control,
}

impl KitTables<'_> {
    /// The mechanisms with such a claim on a subject, the best figure first.
    fn by_figure(
        &self,
        claims: impl Fn(&Mechanism) -> &[Claim],
        is_it: impl Fn(&Subject) -> bool,
    ) -> Vec<usize> {
        let mut ranked = Vec::new();
        for (at, mechanism) in self.assembly.mechanisms.iter().enumerate() {
            let misses = claims(mechanism)
                .iter()
                .filter(|claim| is_it(&claim.target))
                .map(|claim| claim.figure.complement());
            ranked.extend(misses.reduce(f64::min).map(|missed| (missed, at)));
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().map(|(_, at)| at).collect()
    }

    /// The index among the item's variants of one of its options.
    fn choice(&self, item: usize, option: usize) -> Option<usize> {
        let part = (*self.kit.items[item].parts.get(option)?)?;
        self.assembly.items[item].variants.iter().position(|&other| other == part)
    }

    /// A table for each mode that some mechanism names, and one for the other modes and the transients.
    fn of_item(&self, item: usize, builder: &Builder) -> Result<Vec<Table>, Stop> {
        let mut named = BTreeSet::new();
        for mechanism in &self.assembly.mechanisms {
            for claim in mechanism.covers.iter().chain(&mechanism.reveals) {
                if let Subject::Mode(of, name) = &claim.target
                    && *of == item
                {
                    named.insert(name.as_str());
                }
            }
        }
        let options = options_of(self.kit.items[item].variable, builder);
        let mut tables = Vec::new();
        for group in named.iter().copied().map(Some).chain([None]) {
            let mut covers = self.by_figure(|it| &it.covers, |target| target.includes(item, group));
            covers.retain(|&at| {
                self.assembly.mechanisms[at].is_in_time(self.fmeda.fault_tolerant_time)
            });
            let reveals = self.by_figure(|it| &it.reveals, |target| target.includes(item, group));
            tables.push(tabulate(self.control, |known| {
                let mut rates = UnitRates::default();
                let Some(choice) = self.choice(item, known.which(&options)?) else {
                    return Ok(rates);
                };
                let mut fitted = vec![false; self.kit.fitted.len()];
                known.mark_first(self.kit, &covers, &mut fitted)?;
                known.mark_first(self.kit, &reveals, &mut fitted)?;
                for line in self.fmeda.item_lines(self.assembly, item, choice, &fitted) {
                    if line.mode.filter(|name| named.contains(name)) == group {
                        line.add_to(&mut rates);
                    }
                }
                if group.is_none() {
                    let item = &self.assembly.items[item];
                    self.fmeda.add_transients(
                        &mut rates,
                        item.variants[choice].part,
                        item.quantity,
                    );
                }
                Ok(rates)
            })?);
        }
        Ok(tables)
    }

    /// A table for each mechanism's own failures.
    fn of_mechanisms(&self, builder: &mut Builder) -> Result<Vec<Table>, Stop> {
        let mut tables = Vec::new();
        let all = 0..self.assembly.mechanisms.len();
        for mechanism in all.filter(|&at| self.fmeda.rates.mechanisms(self.part)[at] > 0.0) {
            let is_related = self.is_related(mechanism, &mut Vec::new(), builder);
            let reveals =
                self.by_figure(|it| &it.reveals, |target| *target == Subject::Mechanism(mechanism));
            tables.push(tabulate(self.control, |known| {
                let mut rates = UnitRates::default();
                if known.is(&is_related)? {
                    let mut fitted = vec![false; self.kit.fitted.len()];
                    known.mark_first(self.kit, &reveals, &mut fitted)?;
                    self.fmeda.mechanism_line(self.part, mechanism, &fitted).add_to(&mut rates);
                }
                Ok(rates)
            })?);
        }
        Ok(tables)
    }

    /// That a mechanism is fitted and improves on an item, or on a related mechanism outside `path`.
    fn is_related(&self, at: usize, path: &mut Vec<usize>, builder: &mut Builder) -> Condition {
        let (mechanisms, is_fitted) = (&self.assembly.mechanisms, self.kit.fitted[at].clone());
        let mut ways = Vec::new();
        for (item, piece) in
            self.kit.items.iter().enumerate().filter(|&(item, _)| mechanisms[at].concerns(item))
        {
            // While the mechanism is fitted the item is there, so its option 0 may go either way.
            let improves = |option: usize| {
                let choice = self.choice(item, option.max(1));
                choice.is_some_and(|choice| {
                    self.fmeda.improves(self.assembly, &mechanisms[at], item, choice)
                })
            };
            ways.push(builder.among(piece.variable, improves));
        }
        path.push(at);
        for claim in &mechanisms[at].reveals {
            if let Subject::Mechanism(other) = claim.target
                && claim.figure.complement() < mechanisms[other].own_latent_coverage.complement()
                && !path.contains(&other)
                && !ways.contains(&Condition::Always)
                && !self.control.must_stop()
            {
                ways.push(self.is_related(other, path, builder));
            }
        }
        path.pop();
        let improves = builder.any_of(&ways);
        builder.all_of(&[is_fitted, improves])
    }
}
