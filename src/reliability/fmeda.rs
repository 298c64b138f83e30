//! A unit's failure modes as one function sees them, with its mechanisms applied.

use super::unit::UnitRates;
use crate::rates::RateTable;
use crate::study::{
    Assembly, Block, Build, Claim, Effect, Mechanism, Mode, Part, PartId, Study, Subject,
    Treatment, Variant,
};
use crate::units::{Probability, Span};

/// `coverage` and `latent_coverage` of a block or an item, in place of a part's.
type Coverages = [Option<Probability>; 2];

/// The units of one block, as one function sees them.
#[derive(Debug, Clone, Copy)]
pub struct Fmeda<'a> {
    pub study: &'a Study,
    pub rates: &'a RateTable,
    pub block: &'a Block,
    /// `None` where every function sees the same.
    pub function: Option<&'a str>,
    /// That of the function, if it has one.
    pub fault_tolerant_time: Option<Span>,
    /// Where its units vote, every function that needs it. Otherwise none.
    pub voting_for: &'a [String],
    /// Whether it stands under a `masks` gate of the function, and so votes with any number of units.
    pub is_under_masks: bool,
}

/// One mode of one piece of a unit.
#[derive(Debug, Clone, Copy)]
pub struct Line<'a> {
    pub piece: Piece<'a>,
    /// `None` for those that a part without `modes` has, and for a mechanism's.
    pub mode: Option<&'a str>,
    /// The same, with all that its part says of it.
    pub stated: Option<&'a Mode>,
    /// Of the piece, times its quantity.
    pub rate: f64,
    pub share: f64,
    pub treatment: Treatment,
    /// The mechanisms that give it its coverages, unless those are its own.
    pub covered_by: Option<&'a Mechanism>,
    pub revealed_by: Option<&'a Mechanism>,
}

#[derive(Debug, Clone, Copy)]
pub enum Piece<'a> {
    /// A plain part, or an item by its name.
    Part(Option<&'a str>, Variant),
    Mechanism(&'a Mechanism),
}

impl Line<'_> {
    pub fn add_to(&self, rates: &mut UnitRates) {
        rates.add(self.rate * self.share, self.treatment);
    }
}

impl<'a> Fmeda<'a> {
    /// The same in a block of so many units, which may be too few to vote.
    pub fn among(self, count: u32) -> Self {
        let votes = self.is_under_masks || (self.block.votes_for(self.function) && count >= 3);
        Self { voting_for: if votes { self.voting_for } else { &[] }, ..self }
    }

    pub fn rates(&self, variant: Variant) -> UnitRates {
        let mut rates = UnitRates::default();
        self.lines(variant).iter().for_each(|line| line.add_to(&mut rates));
        for (piece, quantity) in self.study.pieces(variant) {
            self.add_transients(&mut rates, piece.part, quantity);
        }
        rates
    }

    pub fn lines(&self, variant: Variant) -> Vec<Line<'a>> {
        let Some((assembly, build)) = self.study.build(variant) else {
            let coverages = [self.block.coverage, self.block.latent_coverage];
            return self.own_lines(None, variant, 1, coverages);
        };
        let items = build.choices.iter().enumerate();
        let mut lines: Vec<Line> = items
            .flat_map(|(item, &at)| self.item_lines(assembly, item, at, &build.fitted))
            .collect();
        let related = self.related(assembly, &build);
        for at in (0..related.len()).filter(|&at| build.fitted[at]) {
            let mut line = self.mechanism_line(variant.part, at, &build.fitted);
            line.treatment.effect =
                if related[at] { Effect::MultiPoint } else { Effect::Unrelated };
            lines.push(line);
        }
        lines
    }

    /// A part whose modes are all unrelated has none.
    pub fn add_transients(&self, rates: &mut UnitRates, id: PartId, quantity: u32) {
        let part = &self.study.parts[id];
        let is_related = |mode: &Mode| self.treatment(mode).effect != Effect::Unrelated;
        if let Some(transient) = part.transient
            && (part.modes.is_empty() || part.modes.iter().any(is_related))
        {
            let rate = f64::from(quantity) * self.rates.transient(id);
            rates.transient += rate;
            rates.transient_uncovered +=
                rate * transient.safe_fraction.complement() * transient.coverage.complement();
        }
    }

    /// The best of the `fitted` mechanisms counts; they do not multiply.
    pub fn item_lines(
        &self,
        assembly: &'a Assembly,
        item: usize,
        choice: usize,
        fitted: &[bool],
    ) -> Vec<Line<'a>> {
        let mut lines = self.bare_item_lines(assembly, item, choice);
        for (mechanism, _) in assembly.mechanisms.iter().zip(fitted).filter(|(_, is)| **is) {
            for line in &mut lines {
                raise(line, item, mechanism, self.fault_tolerant_time);
            }
        }
        lines
    }

    /// The multi-point mode that a mechanism is, where it is related.
    pub fn mechanism_line(&self, assembly: PartId, at: usize, fitted: &[bool]) -> Line<'a> {
        let all = self.study.parts[assembly].mechanisms();
        let latent_coverage = all[at].own_latent_coverage;
        let mut line = Line {
            piece: Piece::Mechanism(&all[at]),
            mode: None,
            stated: None,
            rate: self.rates.mechanisms(assembly)[at],
            share: 1.0,
            treatment: Treatment { latent_coverage, ..Treatment::uncovered(Effect::MultiPoint) },
            covered_by: None,
            revealed_by: None,
        };
        for (other, _) in all.iter().zip(fitted).filter(|(_, is)| **is) {
            let is_it = |target: &Subject| *target == Subject::Mechanism(at);
            if raised(&mut line.treatment.latent_coverage, &other.reveals, is_it) {
                line.revealed_by = Some(other);
            }
        }
        line
    }

    /// Whether some figure of `mechanism` exceeds what this choice for an item has by itself.
    pub fn improves(
        &self,
        assembly: &'a Assembly,
        mechanism: &'a Mechanism,
        item: usize,
        choice: usize,
    ) -> bool {
        mechanism.concerns(item)
            && self
                .bare_item_lines(assembly, item, choice)
                .iter_mut()
                .any(|line| raise(line, item, mechanism, self.fault_tolerant_time))
    }

    /// A mechanism that does nothing for a function must not swell its divisors.
    fn related(&self, assembly: &'a Assembly, build: &Build) -> Vec<bool> {
        let (all, choices) = (&assembly.mechanisms, || build.choices.iter().enumerate());
        let improves =
            |at: usize| choices().any(|(item, &id)| self.improves(assembly, &all[at], item, id));
        let mut related: Vec<bool> =
            (0..all.len()).map(|at| build.fitted[at] && improves(at)).collect();
        loop {
            let helps = |claim: &Claim| match claim.target {
                Subject::Mechanism(other) => {
                    related[other] && exceeds(claim.figure, all[other].own_latent_coverage)
                }
                Subject::Item(_) | Subject::Mode(..) => false,
            };
            let is_new =
                |&at: &usize| build.fitted[at] && !related[at] && all[at].reveals.iter().any(helps);
            let Some(at) = (0..all.len()).find(is_new) else { return related };
            related[at] = true;
        }
    }

    fn bare_item_lines(&self, assembly: &'a Assembly, item: usize, choice: usize) -> Vec<Line<'a>> {
        let item = &assembly.items[item];
        let coverages = [item.coverage, item.latent_coverage];
        self.own_lines(Some(&item.name), item.variants[choice], item.quantity, coverages)
    }

    fn own_lines(
        &self,
        item: Option<&'a str>,
        variant: Variant,
        quantity: u32,
        coverages: Coverages,
    ) -> Vec<Line<'a>> {
        let part = self.study.part(variant);
        let rate = f64::from(quantity) * self.rates.mean(variant);
        let piece = Piece::Part(item, variant);
        let line = |stated: Option<&'a Mode>, share, treatment| Line {
            piece,
            mode: stated.map(|mode| mode.name.as_str()),
            stated,
            rate,
            share,
            treatment,
            covered_by: None,
            revealed_by: None,
        };
        if part.modes.is_empty() {
            let safe = part.safe_fraction;
            let mut lines = vec![line(None, safe.complement(), plain_treatment(part, coverages))];
            lines.extend(
                (safe.value() > 0.0)
                    .then(|| line(None, safe.value(), Treatment::uncovered(Effect::Safe))),
            );
            return lines;
        }
        let modes = part.modes.iter().zip(self.rates.mode_shares(variant));
        modes.map(|(mode, &share)| line(Some(mode), share, self.treatment(mode))).collect()
    }

    /// A dead unit cannot vote. So under a vote, a mode that violates one function takes the unit
    /// from all the others too, if harmlessly.
    fn treatment(&self, mode: &Mode) -> Treatment {
        let treatment = mode.to(self.function);
        let others = self.voting_for.iter().map(|function| mode.to(Some(function)));
        let violating = others.filter(|other| {
            other.effect == Effect::Violates && treatment.effect != Effect::Violates
        });
        let least = violating
            .map(|other| other.latent_coverage)
            .reduce(|a, b| if exceeds(a, b) { b } else { a });
        least.map_or(treatment, |latent_coverage| Treatment {
            effect: Effect::Violates,
            coverage: Probability::ONE,
            latent_coverage,
        })
    }
}

/// The one dangerous mode of a part without `modes`. What nobody states is full.
pub fn plain_treatment(part: &Part, [coverage, latent]: Coverages) -> Treatment {
    Treatment {
        effect: Effect::Violates,
        coverage: coverage.or(part.coverage).unwrap_or(Probability::ONE),
        latent_coverage: latent.or(part.latent_coverage).unwrap_or(Probability::ONE),
    }
}

/// Applies a mechanism to a line of `item`, and says whether that raised a coverage.
fn raise<'a>(
    line: &mut Line<'a>,
    item: usize,
    mechanism: &'a Mechanism,
    tolerated: Option<Span>,
) -> bool {
    let (mode, Treatment { effect, coverage, latent_coverage }) = (line.mode, &mut line.treatment);
    let is_it = |target: &Subject| target.includes(item, mode);
    let covers = *effect == Effect::Violates
        && mechanism.is_in_time(tolerated)
        && raised(coverage, &mechanism.covers, is_it);
    let reveals = matches!(effect, Effect::Violates | Effect::MultiPoint)
        && raised(latent_coverage, &mechanism.reveals, is_it);
    line.covered_by = covers.then_some(mechanism).or(line.covered_by);
    line.revealed_by = reveals.then_some(mechanism).or(line.revealed_by);
    covers || reveals
}

fn raised(figure: &mut Probability, claims: &[Claim], is_it: impl Fn(&Subject) -> bool) -> bool {
    let before = *figure;
    for claim in claims.iter().filter(|claim| is_it(&claim.target)) {
        *figure = if exceeds(claim.figure, *figure) { claim.figure } else { *figure };
    }
    *figure != before
}

fn exceeds(a: Probability, b: Probability) -> bool {
    a.complement() < b.complement()
}
