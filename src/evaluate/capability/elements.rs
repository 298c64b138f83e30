//! The things that can have a design fault, and what such faults do to one block.

use crate::study::{
    Asil, Assembly, BlockId, DecisionId, Effect, Mechanism, PartId, Rigour, State, Study, Units,
    Variant,
};
use crate::units::tolerance::at_most;

/// From each coverage on, the highest level that a mechanism can have.
const SUPPORTED: [(f64, Asil); 4] =
    [(0.6, Asil::A), (0.9, Asil::B), (0.97, Asil::C), (0.99, Asil::D)];
/// With a `cross_check` of this or more, a good unit notices a wrong one.
const SURE_CROSS_CHECK: f64 = 0.99;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ElementId {
    /// All its copies.
    Part(PartId),
    /// Of an assembly, by its index.
    Mechanism(PartId, usize),
    Task(DecisionId),
}

/// Elements of one family share their design, and so their faults.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Family<'a> {
    /// All parts and tasks that state none.
    Unstated,
    Named(&'a str),
    /// A mechanism that states none.
    Own(ElementId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Element<'a> {
    pub id: ElementId,
    pub family: Family<'a>,
    pub level: Asil,
}

impl ElementId {
    pub fn name(self, study: &Study) -> String {
        match self {
            Self::Part(part) => study.parts[part].name.clone(),
            Self::Mechanism(part, at) => {
                format!("{}.{}", study.parts[part].name, study.parts[part].mechanisms()[at].name)
            }
            Self::Task(task) => study.decisions[task].name.clone(),
        }
    }
}

/// A part or a task whose design fault takes its unit down.
#[derive(Debug, Clone)]
pub struct Exposed<'a> {
    pub element: Element<'a>,
    pub fails_silent: bool,
    /// The mechanisms that each cover all that it can do wrong, in time.
    pub checkers: Vec<Element<'a>>,
}

/// What design faults have made of a unit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    Good,
    Silent,
    Wrong,
}

impl<'a> Exposed<'a> {
    pub fn unit(&self, fails: &impl Fn(&Element<'a>) -> bool) -> Unit {
        match fails(&self.element) {
            false => Unit::Good,
            true if self.fails_silent || !self.checkers.iter().all(fails) => Unit::Silent,
            true => Unit::Wrong,
        }
    }
}

/// How a block of some size deals with bad units.
#[derive(Debug, Clone, Copy)]
pub struct Quorum {
    count: u32,
    need: u32,
    votes: bool,
    compares: bool,
}

impl Quorum {
    /// The block's state, from those of its units with their numbers.
    pub fn state(self, units: impl IntoIterator<Item = (Unit, u32)>) -> State {
        let mut counts = [0; 3];
        for (unit, count) in units {
            counts[unit as usize] += count;
        }
        let [good, _, wrong] = counts;
        // A vote that wins with too few units is violated. Silencing more of them must not make that better.
        let may_win_short =
            self.votes && (wrong + 1).max(good) < self.need && 2 * wrong < self.count;
        let is_noticed =
            self.compares && good > 0 && !(self.votes && wrong > good) && !may_win_short;
        if wrong > 0 && !(self.votes && good > wrong) {
            return if is_noticed { State::Lost } else { State::Violated };
        }
        match (good >= self.need, wrong > 0) {
            (true, _) => State::Up,
            (false, true) => State::Violated,
            (false, false) => State::Lost,
        }
    }
}

/// A block with its units chosen.
#[derive(Debug, Clone)]
pub struct TrustedBlock<'a> {
    quorum: Quorum,
    /// Each kind of unit, with its number.
    pub units: Vec<(Vec<Exposed<'a>>, u32)>,
}

impl<'a> TrustedBlock<'a> {
    pub fn state(&self, fails: &impl Fn(&Element<'a>) -> bool) -> State {
        let of_kind = |(parts, count): &(Vec<Exposed<'a>>, u32)| {
            (parts.iter().map(|part| part.unit(fails)).max().unwrap_or(Unit::Good), *count)
        };
        self.quorum.state(self.units.iter().map(of_kind))
    }

    /// With repeats.
    pub fn elements(&self) -> impl Iterator<Item = Element<'a>> {
        let parts = self.units.iter().flat_map(|(parts, _)| parts);
        parts.flat_map(|part| [part.element].into_iter().chain(part.checkers.iter().copied()))
    }
}

/// The elements as one function sees them.
#[derive(Debug, Clone, Copy)]
pub struct Trust<'a> {
    pub study: &'a Study,
    pub function: usize,
}

impl<'a> Trust<'a> {
    fn exposed(
        id: ElementId,
        rigour: Option<Rigour>,
        family: Option<&'a str>,
        fails_silent: bool,
    ) -> Option<Exposed<'a>> {
        let Some(Rigour::Level(level)) = rigour else { return None };
        let element = Element { id, family: family.map_or(Family::Unstated, Family::Named), level };
        Some(Exposed { element, fails_silent, checkers: Vec::new() })
    }

    /// The names of a part's modes that violate the goal. The one of a part without `modes` has none.
    fn violating(self, variant: Variant) -> Vec<Option<&'a str>> {
        let (modes, name) =
            (&self.study.part(variant).modes, &self.study.functions[self.function].name);
        let violating = modes.iter().filter(|mode| mode.to(Some(name)).effect == Effect::Violates);
        violating
            .map(|mode| Some(mode.name.as_str()))
            .chain(modes.is_empty().then_some(None))
            .collect()
    }

    /// Without checkers. `None` if it has no level, or cannot violate the goal.
    pub fn part(self, variant: Variant) -> Option<Exposed<'a>> {
        let part = self.study.part(variant);
        Self::exposed(
            ElementId::Part(variant.part),
            self.study.rigour(variant),
            part.family.as_deref(),
            part.fails_silent,
        )
        .filter(|_| !self.violating(variant).is_empty())
    }

    pub fn task(self, id: DecisionId) -> Option<Exposed<'a>> {
        let task = &self.study.decisions[id];
        Self::exposed(ElementId::Task(id), task.asil, task.family.as_deref(), task.fails_silent)
    }

    /// The mechanisms of an assembly that would check one part in an item, each with its index.
    pub fn checkers(
        self,
        assembly: PartId,
        item: usize,
        part: Variant,
    ) -> Vec<(usize, Element<'a>)> {
        let (modes, time) =
            (self.violating(part), self.study.functions[self.function].fault_tolerant_time);
        let mut checkers = Vec::new();
        for (at, mechanism) in self.study.parts[assembly].mechanisms().iter().enumerate() {
            let is_covered = |&mode: &Option<&str>| {
                mechanism.covers.iter().any(|claim| claim.target.includes(item, mode))
            };
            if mechanism.is_in_time(time) && modes.iter().all(is_covered) {
                let id = ElementId::Mechanism(assembly, at);
                let family = mechanism.family.as_deref().map_or(Family::Own(id), Family::Named);
                checkers.push((at, Element { id, family, level: level_of(mechanism) }));
            }
        }
        checkers
    }

    pub fn quorum(self, block: BlockId, count: u32) -> Quorum {
        let (block, function) = (&self.study.blocks[block], &self.study.functions[self.function]);
        let compares = at_most(SURE_CROSS_CHECK, block.cross_check.value());
        Quorum {
            count,
            need: block.need,
            votes: block.votes_for(Some(&function.name)) && count >= 3,
            compares,
        }
    }

    /// Each of the `tasks` counts as a part of each unit.
    pub fn block(self, block: BlockId, units: &[Units], tasks: &[Exposed<'a>]) -> TrustedBlock<'a> {
        let mut kinds = Vec::new();
        for &Units { variant, count } in units {
            let mut parts = tasks.to_vec();
            parts.extend(self.part(variant));
            if let Some((assembly, build)) = self.study.build(variant) {
                parts.extend(self.items(variant.part, assembly, &build));
            }
            kinds.push((parts, count));
        }
        TrustedBlock { quorum: self.quorum(block, Units::total(units)), units: kinds }
    }

    fn items(
        self,
        id: PartId,
        assembly: &Assembly,
        build: &crate::study::Build,
    ) -> Vec<Exposed<'a>> {
        let mut parts = Vec::new();
        for (item, (_, variant)) in assembly.chosen(build).enumerate() {
            let Some(part) = self.part(variant) else { continue };
            let fitted =
                self.checkers(id, item, variant).into_iter().filter(|&(at, _)| build.fitted[at]);
            parts.push(Exposed { checkers: fitted.map(|(_, checker)| checker).collect(), ..part });
        }
        parts
    }
}

/// What it was developed to, but no more than its lowest coverage supports.
fn level_of(mechanism: &Mechanism) -> Asil {
    let lowest = mechanism.covers.iter().map(|claim| claim.figure.value()).fold(1.0, f64::min);
    let supported = SUPPORTED
        .into_iter()
        .rfind(|&(least, _)| at_most(least, lowest))
        .map_or(Asil::QM, |(_, level)| level);
    match mechanism.asil {
        Some(Rigour::Level(level)) => level.min(supported),
        Some(Rigour::Flawless) => supported,
        None => Asil::QM,
    }
}
