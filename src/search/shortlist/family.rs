//! The builds of one assembly, in one number of units, as a sum of small tables.
//!
//! An item's cost and terms depend only on its own choice and on the mechanisms that concern it, and
//! a mechanism's only on those that reveal it. So each is a *factor*: a table over those mechanisms.

use super::rows::{Lanes, Row};
use crate::evaluate::Evaluator;
use crate::reliability::UnitRates;
use crate::reliability::fmeda::Fmeda;
use crate::search::proof::Stop;
use crate::study::{BlockId, Build, Builds, Subject, Units};

/// The most optional mechanisms that one factor may depend on.
const MOST_IN_SCOPE: usize = 14;

/// A cost, and a term for each row.
#[derive(Debug, Clone)]
pub struct Entry {
    /// For an item, the index of its variant.
    pub choice: usize,
    pub cost: f64,
    pub terms: Vec<f64>,
}

#[derive(Debug)]
pub struct Factor {
    /// Optional mechanisms, rising.
    pub scope: Vec<usize>,
    /// For each way to fit those, with the first as the highest bit, the entries to choose from.
    pub table: Vec<Vec<Entry>>,
}

#[derive(Debug)]
pub struct Family<'a> {
    pub builds: Builds<'a>,
    pub count: u32,
    /// The items', then the mechanisms', then one for what every build has.
    pub factors: Vec<Factor>,
}

impl<'a> Family<'a> {
    /// Of all the `blocks` that `same_as` ties together.
    pub fn new(
        evaluator: &'a Evaluator,
        rows: &[Row],
        blocks: &[BlockId],
        builds: Builds<'a>,
        lanes: Lanes,
    ) -> Result<Self, Stop> {
        let (study, assembly, count) = (evaluator.study, builds.assembly, lanes.count);
        let maker = Maker { evaluator, rows, blocks, builds: &builds, lanes };
        let mut factors = Vec::new();
        for item in 0..assembly.items.len() {
            factors.push(maker.factor(
                |at| assembly.mechanisms[at].concerns(item),
                |fitted| maker.item(item, fitted),
            )?);
        }
        for own in 0..assembly.mechanisms.len() {
            let reveals = |at: usize| {
                assembly.mechanisms[at]
                    .reveals
                    .iter()
                    .any(|claim| claim.target == Subject::Mechanism(own))
            };
            factors.push(maker.factor(
                |at| at == own || reveals(at),
                |fitted| vec![maker.mechanism(own, fitted)],
            )?);
        }
        let (part, block) = (&study.parts[builds.part], &study.blocks[blocks[0]]);
        let mut fixed = maker.entry(
            part.grades[0].cost,
            |resource| part.uses[resource],
            |_| Default::default(),
        );
        fixed.cost += blocks.len() as f64
            * (block.overhead + f64::from(count - block.need) * block.spare_cost);
        factors.push(Factor { scope: Vec::new(), table: vec![vec![fixed]] });
        Ok(Self { builds, count, factors })
    }

    /// The build with these mechanisms, and these entries of the factors.
    pub fn units(&self, fitted: &[bool], entries: &[&Entry]) -> Units {
        let Builds { assembly, part, .. } = self.builds;
        let choices = entries[..assembly.items.len()].iter().map(|entry| entry.choice).collect();
        Units {
            variant: assembly.variant(part, &Build { choices, fitted: fitted.into() }),
            count: self.count,
        }
    }

    /// No build costs more.
    pub fn dearest(&self) -> f64 {
        let most =
            |factor: &Factor| factor.table.iter().flatten().map(|own| own.cost).fold(0.0, f64::max);
        self.factors.iter().map(most).sum()
    }
}

/// A bound on λ: every fault of the weakest build, Λ, and P ≤ Λ²·T/2.
pub fn most_rate(evaluator: &Evaluator, block: BlockId, builds: &Builds) -> f64 {
    let (rates, lifetime) = (evaluator.fmeda(block, 0).rates, evaluator.study.mission.lifetime);
    let items = builds.assembly.items.iter().map(|item| {
        let each = item
            .variants
            .iter()
            .map(|&own| rates.hazard(own).mean_rate(lifetime).0 + rates.transient(own.part));
        f64::from(item.quantity) * each.fold(0.0, f64::max)
    });
    let all: f64 = items.chain(rates.mechanisms(builds.part).iter().copied()).sum();
    all + all * all * lifetime.0 / 2.0
}

struct Maker<'m, 'a> {
    evaluator: &'a Evaluator<'a>,
    rows: &'m [Row],
    blocks: &'m [BlockId],
    builds: &'m Builds<'a>,
    lanes: Lanes,
}

/// Rates that a piece has, and whether it may instead have none.
type Doubtful = (UnitRates, bool);

impl<'a> Maker<'_, 'a> {
    fn factor(
        &self,
        matters: impl Fn(usize) -> bool,
        entries: impl Fn(&[bool]) -> Vec<Entry>,
    ) -> Result<Factor, Stop> {
        let mut fitted = self.builds.always();
        let scope: Vec<usize> =
            (0..fitted.len()).filter(|&at| !fitted[at] && matters(at)).collect();
        if scope.len() > MOST_IN_SCOPE {
            return Err(Stop::TooLarge);
        }
        let table = (0..1usize << scope.len()).map(|bits| {
            scope.iter().rev().enumerate().for_each(|(bit, &at)| fitted[at] = bits >> bit & 1 == 1);
            entries(&fitted)
        });
        Ok(Factor { table: table.collect(), scope })
    }

    /// `price` and `uses` are for one unit of one block.
    fn entry(
        &self,
        price: f64,
        uses: impl Fn(usize) -> f64,
        rates: impl Fn(Fmeda<'a>) -> Doubtful,
    ) -> Entry {
        let (evaluator, count) = (self.evaluator, self.lanes.count);
        let (leader, units) = (self.blocks[0], self.blocks.len() as f64 * f64::from(count));
        let in_view = |view| rates(evaluator.fmeda(leader, view).among(count));
        let viewed: Vec<Doubtful> = (0..evaluator.views(leader).len()).map(in_view).collect();
        let term = |row: &Row| {
            let of_block = |&block: &BlockId| {
                let (rates, is_doubtful) = &viewed[row.view(evaluator, block)?];
                let floor = row.floor(evaluator, Lanes { block, ..self.lanes }, rates);
                Some(if *is_doubtful { floor.min(0.0) } else { floor })
            };
            row.resource().map_or_else(
                || self.blocks.iter().filter_map(of_block).sum(),
                |own| units * uses(own),
            )
        };
        Entry { choice: 0, cost: units * price, terms: self.rows.iter().map(term).collect() }
    }

    fn item(&self, at: usize, fitted: &[bool]) -> Vec<Entry> {
        let (study, assembly) = (self.evaluator.study, self.builds.assembly);
        let (item, quantity) = (&assembly.items[at], f64::from(assembly.items[at].quantity));
        let entry = |&choice: &usize| {
            let variant = item.variants[choice];
            let rates = |fmeda: Fmeda<'a>| {
                let mut rates = UnitRates::default();
                fmeda
                    .item_lines(assembly, at, choice, fitted)
                    .iter()
                    .for_each(|line| line.add_to(&mut rates));
                fmeda.add_transients(&mut rates, variant.part, item.quantity);
                (rates, false)
            };
            let uses = |resource| quantity * study.part(variant).uses[resource];
            Entry { choice, ..self.entry(quantity * study.grade(variant).cost, uses, rates) }
        };
        self.builds.allowed[at]
            .iter()
            .filter(|&&choice| self.builds.permits(at, choice, fitted))
            .map(entry)
            .collect()
    }

    /// Whether it is related to a function may depend on the items. Then each row gets the lesser term.
    fn mechanism(&self, at: usize, fitted: &[bool]) -> Entry {
        let Builds { assembly, part, ref allowed, .. } = *self.builds;
        let mechanism = &assembly.mechanisms[at];
        let rates = |fmeda: Fmeda<'a>| {
            let improves = |item: usize| {
                allowed[item].iter().map(move |&own| fmeda.improves(assembly, mechanism, item, own))
            };
            let may_be_related = (0..allowed.len()).any(|item| improves(item).any(|is| is))
                || mechanism.reveals.iter().any(|claim| claim.target.item().is_none());
            let mut rates = UnitRates::default();
            if fitted[at] && may_be_related {
                fmeda.mechanism_line(part, at, fitted).add_to(&mut rates);
            }
            (rates, !(0..allowed.len()).any(|item| improves(item).all(|is| is)))
        };
        self.entry(if fitted[at] { mechanism.cost } else { 0.0 }, |_| 0.0, rates)
    }
}
