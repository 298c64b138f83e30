//! The one table of targets: what each bounds, how, and what it is called.
//!
//! Everything else reads [`Requirement::all`] and a target's [`Row`]. So a new target on a known
//! [`Figure`] is a [`Metric`] with its row, and a line each in [`Requirement::of_function`] and
//! [`keep_targets`], none of which compiles if it is forgotten.

use super::levels::{AsilLimits, sil_limit};
use crate::reliability::metrics::Faults;
use crate::study::can::ControlLoop;
use crate::study::{Protocol, Route, Study, Targets, Variant};
use crate::units::tolerance::{EQUAL, at_most, below};
use crate::units::{Probability, Span};

/// A kind of target that a function can have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Metric {
    /// The PMHF that the function's ASIL asks for.
    AsilPmhf,
    /// Likewise the SPFM.
    Spfm,
    /// The same limit, on transient faults.
    TransientSpfm,
    /// Likewise the LFM.
    Lfm,
    /// The level that the function's ASIL asks for against design faults.
    Capability,
    /// A target of the function's own, such as a supplier's budget.
    OwnSpfm,
    OwnLfm,
    Reliability,
    Mttf,
    Pmhf,
    Risk,
    /// The risk that the function's SIL asks for.
    Sil,
    /// The safe failure fractions and fault tolerances that the function's SIL asks for.
    SilHardware,
}

/// Something that a design must meet, with its subject. Indexes are into the study's lists.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Function(usize, Metric),
    Route(usize),
    /// The cycle fits the slots, the bus, the parts and the delay.
    Timing,
    Cost,
    Resource(usize),
    /// Every host offers what its tasks take of this load.
    Load(usize),
    /// The decisions of this group have no block in common.
    Apart(usize),
}

/// A figure of a function. Rates are per hour.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Figure {
    Pmhf,
    Risk,
    Spfm,
    TransientSpfm,
    Lfm,
    /// Reliabilities are compared by their complements.
    Unreliability,
    Mttf,
    /// The highest SIL that route 1H of IEC 61508-2 allows in every block; 0 for none.
    SilHardware,
    /// From 0 for QM to 4 for D.
    Capability,
}

impl Figure {
    pub const ALL: [Self; 9] = [
        Self::Pmhf,
        Self::Risk,
        Self::Spfm,
        Self::TransientSpfm,
        Self::Lfm,
        Self::Unreliability,
        Self::Mttf,
        Self::SilHardware,
        Self::Capability,
    ];

    pub fn is_worse(self, value: f64, other: f64) -> bool {
        if matches!(self, Self::Pmhf | Self::Risk | Self::Unreliability) {
            value > other
        } else {
            value < other
        }
    }

    /// For a metric that is one less a ratio of fault rates, those two rates.
    pub fn ratio(self) -> Option<fn(Faults) -> (f64, f64)> {
        match self {
            Self::Spfm => Some(|faults| (faults.single_point, faults.whole())),
            Self::TransientSpfm => Some(|faults| (faults.transient_residual, faults.transient)),
            Self::Lfm => Some(|faults| (faults.latent, faults.other)),
            Self::Pmhf
            | Self::Risk
            | Self::Unreliability
            | Self::Mttf
            | Self::SilHardware
            | Self::Capability => None,
        }
    }
}

/// How a figure must stand to its limit. Figures within a relative 1e-9 are equal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    /// A standard's "below", which equal misses.
    Below,
    AtMost,
    AtLeast,
}

/// The standard's level that a target comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Asil,
    Sil,
}

/// What there is to know of a [`Metric`].
#[derive(Debug, Clone, Copy)]
pub struct Row {
    /// Its name in JSON and CSV.
    pub key: &'static str,
    pub figure: Figure,
    pub relation: Relation,
    pub level: Option<Level>,
}

impl Metric {
    const ALL: [Self; 13] = {
        use Metric::*;
        [
            AsilPmhf,
            Spfm,
            TransientSpfm,
            Lfm,
            Capability,
            OwnSpfm,
            OwnLfm,
            Reliability,
            Mttf,
            Pmhf,
            Risk,
            Sil,
            SilHardware,
        ]
    };

    pub fn row(self) -> Row {
        use Relation::{AtLeast, AtMost, Below};
        let (key, figure, relation, level) = match self {
            Self::AsilPmhf => ("asil_pmhf_per_h", Figure::Pmhf, Below, Some(Level::Asil)),
            Self::Spfm => ("asil_spfm", Figure::Spfm, AtLeast, Some(Level::Asil)),
            Self::Lfm => ("asil_lfm", Figure::Lfm, AtLeast, Some(Level::Asil)),
            Self::TransientSpfm => {
                ("asil_transient_spfm", Figure::TransientSpfm, AtLeast, Some(Level::Asil))
            }
            Self::Capability => ("asil_capability", Figure::Capability, AtLeast, Some(Level::Asil)),
            Self::OwnSpfm => ("spfm", Figure::Spfm, AtLeast, None),
            Self::OwnLfm => ("lfm", Figure::Lfm, AtLeast, None),
            Self::Reliability => ("unreliability", Figure::Unreliability, AtMost, None),
            Self::Mttf => ("mttf_h", Figure::Mttf, AtLeast, None),
            Self::Pmhf => ("pmhf_per_h", Figure::Pmhf, AtMost, None),
            Self::Risk => ("risk_per_h", Figure::Risk, AtMost, None),
            Self::Sil => ("sil_risk_per_h", Figure::Risk, Below, Some(Level::Sil)),
            Self::SilHardware => ("sil_hardware", Figure::SilHardware, AtLeast, Some(Level::Sil)),
        };
        Row { key, figure, relation, level }
    }
}

impl Target {
    /// Whose target it is: a function, a route, the network, the design, the hosts or some decisions.
    pub fn subject(self, study: &Study) -> &str {
        match self {
            Self::Function(function, _) => &study.functions[function].name,
            Self::Route(route) => &study.routes[route].name,
            Self::Timing => "network",
            Self::Cost | Self::Resource(_) => "design",
            Self::Load(_) => "hosts",
            Self::Apart(group) => &study.apart[group].name,
        }
    }

    /// The name of its figure in JSON and CSV.
    pub fn key(self, study: &Study) -> &str {
        match self {
            Self::Function(_, metric) => metric.row().key,
            Self::Route(_) => "failure_probability",
            Self::Timing => "timing_misfits",
            Self::Cost => "cost",
            Self::Resource(resource) => &study.resources[resource].name,
            Self::Load(load) => &study.loads[load].name,
            Self::Apart(_) => "shared_blocks",
        }
    }

    /// One of the kind that has this [`Self::subject`] and [`Self::key`], with the index 0.
    pub fn of_kind(subject: &str, key: &str) -> Self {
        match (Metric::ALL.into_iter().find(|metric| metric.row().key == key), key) {
            (Some(metric), _) => Self::Function(0, metric),
            (None, "failure_probability") => Self::Route(0),
            (None, "timing_misfits") => Self::Timing,
            (None, "shared_blocks") => Self::Apart(0),
            (None, _) if subject == "hosts" => Self::Load(0),
            (None, "cost") => Self::Cost,
            (None, _) => Self::Resource(0),
        }
    }

    /// `ASIL D` or `SIL 3`, if a level asks for it.
    pub fn level(self, study: &Study) -> Option<String> {
        let Self::Function(function, metric) = self else { return None };
        let targets = &study.functions[function].targets;
        match metric.row().level? {
            Level::Asil => targets.asil.map(|asil| format!("ASIL {asil}")),
            Level::Sil => targets.sil.map(|sil| format!("SIL {sil}")),
        }
    }

    /// The function and its figure, for a function's target.
    pub fn figure(self) -> Option<(usize, Figure)> {
        let Self::Function(function, metric) = self else { return None };
        Some((function, metric.row().figure))
    }

    /// Whether it is met or not, with no margin.
    pub fn is_yes_or_no(self) -> bool {
        matches!(self, Self::Timing | Self::Apart(_))
    }

    pub fn relation(self) -> Relation {
        match self {
            Self::Function(_, metric) => metric.row().relation,
            Self::Route(_)
            | Self::Timing
            | Self::Cost
            | Self::Resource(_)
            | Self::Load(_)
            | Self::Apart(_) => Relation::AtMost,
        }
    }

    /// The target as a study states it. An ASIL's are all one, which goes by its PMHF's name.
    pub fn stated(self) -> Self {
        match self {
            Self::Function(function, metric) if metric.row().level == Some(Level::Asil) => {
                Self::Function(function, Metric::AsilPmhf)
            }
            other => other,
        }
    }
}

/// A target with its limit, in hours, rates an hour, probabilities or amounts. That of the timing
/// is the number of ways in which the cycle may not fit: none.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Requirement {
    pub target: Target,
    pub limit: f64,
}

impl Requirement {
    pub const TIMING: Self = Self { target: Target::Timing, limit: 0.0 };

    /// Those of the functions, the routes, the timing, the cost, the resources, the loads and the
    /// groups under `apart`, in that order.
    pub fn all(study: &Study) -> Vec<Self> {
        let functions = 0..study.functions.len();
        let mut all: Vec<Self> = functions.flat_map(|f| Self::of_function(study, f)).collect();
        if study.network.is_some() {
            all.extend((0..study.routes.len()).filter_map(|route| Self::of_route(study, route)));
            all.push(Self::TIMING);
        }
        all.extend(study.cost_limit.map(|limit| Self { target: Target::Cost, limit }));
        for (index, resource) in study.resources.iter().enumerate() {
            all.extend(resource.limit.map(|limit| Self { target: Target::Resource(index), limit }));
        }
        all.extend((0..study.loads.len()).filter_map(|load| Self::of_load(study, load)));
        let groups = (0..study.apart.len()).filter(|&id| !study.apart[id].decisions.is_empty());
        all.extend(groups.map(|group| Self { target: Target::Apart(group), limit: 0.0 }));
        all
    }

    pub fn of_load(study: &Study, load: usize) -> Option<Self> {
        Some(Self { target: Target::Load(load), limit: study.loads[load].limit? })
    }

    pub fn of_function(study: &Study, function: usize) -> impl Iterator<Item = Self> + use<> {
        let Targets { asil, reliability, mttf, pmhf, spfm, lfm, risk, sil, sil_hardware } =
            study.functions[function].targets;
        let level = study.functions[function].least_capability();
        let asil = asil.and_then(|asil| AsilLimits::of(asil, study.asil_metrics));
        let limits = [
            (Metric::AsilPmhf, asil.map(|asil| asil.pmhf)),
            (Metric::Spfm, asil.and_then(|asil| asil.spfm)),
            (
                Metric::TransientSpfm,
                asil.and_then(|asil| asil.spfm).filter(|_| may_have_transients(study, function)),
            ),
            (Metric::Lfm, asil.and_then(|asil| asil.lfm)),
            (Metric::Capability, level.map(|level| f64::from(level as u8))),
            (Metric::Reliability, reliability.map(|least| least.complement())),
            (Metric::Mttf, mttf.map(|least| least.0)),
            (Metric::Pmhf, pmhf.map(|most| most.0)),
            (Metric::OwnSpfm, spfm.map(Probability::value)),
            (Metric::OwnLfm, lfm.map(Probability::value)),
            (Metric::Risk, risk.map(|most| most.0)),
            (Metric::Sil, sil.map(sil_limit)),
            (Metric::SilHardware, sil_hardware.map(f64::from)),
        ];
        limits.into_iter().filter_map(move |(metric, limit)| {
            Some(Self { target: Target::Function(function, metric), limit: limit? })
        })
    }

    pub fn of_route(study: &Study, route: usize) -> Option<Self> {
        Some(Self { target: Target::Route(route), limit: study.routes[route].target?.value() })
    }

    /// The verdict on one figure. No other code gives one.
    pub fn check(self, attained: f64) -> Check {
        let Self { target, limit } = self;
        let met = match target.relation() {
            Relation::Below => below(attained, limit),
            Relation::AtMost => at_most(attained, limit),
            Relation::AtLeast => at_most(limit, attained),
        };
        Check { target, limit, attained, met }
    }

    /// The figure at which [`Self::check`] turns from met to missed, for the search to bound with.
    pub fn edge(self) -> f64 {
        match self.target.relation() {
            Relation::AtMost => self.limit / (1.0 - EQUAL),
            Relation::Below | Relation::AtLeast => self.limit * (1.0 - EQUAL),
        }
    }
}

fn may_have_transients(study: &Study, function: usize) -> bool {
    study.possible_in(function).blocks.into_iter().any(|block| {
        let has = |variant: &Variant| study.part(*variant).transient.is_some();
        let items = |variant: &Variant| {
            study.part(*variant).assembly.iter().flat_map(|assembly| &assembly.items)
        };
        let mut candidates = study.blocks[block].candidates.iter();
        candidates
            .any(|variant| has(variant) || items(variant).any(|item| item.variants.iter().any(has)))
    })
}

/// The verdict on a route outside any study. One without a target meets it.
pub fn meets_target(route: &Route, failure: Probability) -> bool {
    let requirement = route
        .target
        .map(|probability| Requirement { target: Target::Route(0), limit: probability.value() });
    requirement.is_none_or(|requirement| requirement.check(failure.value()).met)
}

/// A requirement beside what a design attains.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Check {
    pub target: Target,
    pub limit: f64,
    pub attained: f64,
    pub met: bool,
}

impl Check {
    /// The share of the target's allowance that the design uses: above 1 it is missed. For SPFM and
    /// LFM the allowance is the uncovered share, and for MTTF its inverse.
    pub fn utilization(&self) -> f64 {
        let (used, allowed) = match self.target.figure().map(|(_, figure)| figure) {
            Some(Figure::Spfm | Figure::TransientSpfm | Figure::Lfm) => {
                (1.0 - self.attained, 1.0 - self.limit)
            }
            Some(Figure::Mttf) => (self.limit, self.attained),
            // Each level stands for a factor of ten.
            Some(Figure::SilHardware | Figure::Capability) => {
                (10f64.powf(self.limit - self.attained), 1.0)
            }
            Some(Figure::Pmhf | Figure::Risk | Figure::Unreliability) | None => {
                (self.attained, self.limit)
            }
        };
        if used == 0.0 { 0.0 } else { used / allowed }
    }
}

/// Takes out of `study` every target that `keeps` refuses. It is asked of [`Target::stated`] ones.
pub fn keep_targets(study: &mut Study, keeps: impl Fn(Target) -> bool) {
    for (index, function) in study.functions.iter_mut().enumerate() {
        let keeps = |metric| keeps(Target::Function(index, metric));
        let Targets { asil, reliability, mttf, pmhf, spfm, lfm, risk, sil, sil_hardware } =
            function.targets;
        function.targets = Targets {
            asil: asil.filter(|_| keeps(Metric::AsilPmhf)),
            reliability: reliability.filter(|_| keeps(Metric::Reliability)),
            mttf: mttf.filter(|_| keeps(Metric::Mttf)),
            pmhf: pmhf.filter(|_| keeps(Metric::Pmhf)),
            spfm: spfm.filter(|_| keeps(Metric::OwnSpfm)),
            lfm: lfm.filter(|_| keeps(Metric::OwnLfm)),
            risk: risk.filter(|_| keeps(Metric::Risk)),
            sil: sil.filter(|_| keeps(Metric::Sil)),
            sil_hardware: sil_hardware.filter(|_| keeps(Metric::SilHardware)),
        };
    }
    for (index, route) in study.routes.iter_mut().enumerate() {
        route.target.take_if(|_| !keeps(Target::Route(index)));
    }
    for (index, resource) in study.resources.iter_mut().enumerate() {
        resource.limit.take_if(|_| !keeps(Target::Resource(index)));
    }
    for (index, load) in study.loads.iter_mut().enumerate() {
        load.limit.take_if(|_| !keeps(Target::Load(index)));
    }
    for (index, group) in study.apart.iter_mut().enumerate() {
        group.decisions.retain(|_| keeps(Target::Apart(index)));
    }
    study.cost_limit.take_if(|_| !keeps(Target::Cost));
    if !keeps(Target::Timing) {
        let_every_cycle_fit(study);
    }
}

/// Changes nothing that a route's failure probability depends on.
fn let_every_cycle_fit(study: &mut Study) {
    let Some(network) = &mut study.network else { return };
    (network.lead, network.max_delay) = (Span::ZERO, None);
    for part in &mut study.parts {
        part.min_cycle = None;
        match part.bus.as_mut().map(|bus| &mut bus.protocol) {
            Some(Protocol::Tdma(schedule)) => *schedule = Default::default(),
            Some(Protocol::Can(can)) => {
                let control = can.control_loop().cloned();
                can.control_loop =
                    control.map(|control_loop| ControlLoop { fault: None, ..control_loop }).into();
            }
            None => {}
        }
    }
}
