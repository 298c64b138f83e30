//! Whether a cycle fits, and how the routes fare with it.

use crate::emi::{self, Link};
use crate::study::can::{CanBus, ControlLoop};
use crate::study::route::{Loss, Zone};
use crate::study::{
    Block, Bus, Design, Network, PartId, Protocol, Route, Schedule, Study, Tolerance, Units,
};
use crate::units::{Probability, Rate, Span};

/// One way to run the network.
#[derive(Debug, Clone, Copy)]
pub struct Setting<'a> {
    pub network: &'a Network,
    pub bus: &'a Bus,
    pub channels: u32,
    /// Of the control frame, from all producers together.
    pub replicas: u32,
    pub cycle: Span,
}

/// A reason why a cycle does not fit.
#[derive(Debug, Clone, PartialEq)]
pub enum Misfit {
    /// The slots and the idle time take this long, which is longer than the cycle.
    Slots(Span),
    /// It is longer than the bus allows; its `max_cycle` is given.
    MaxCycle(Span),
    /// It has this many slots, which is more than the bus's `max_slots`.
    MaxSlots(u64),
    /// A part cannot keep up; its `min_cycle` is given.
    Part(PartId, Span),
    /// The lead exceeds cycle and sampling, so the delay would be negative.
    Lead,
    /// The worst-case pure delay is this, which is above `max_delay`.
    Delay(Span),
    /// A CAN bus cannot carry its messages at this cycle. The text is a clause that says why.
    Can(String),
}

impl Misfit {
    /// How far off the cycle is, as a ratio above 1. One that no cycle's length measures counts as 2.
    pub fn ratio(&self, setting: &Setting) -> f64 {
        let (long, short) = match *self {
            Self::Slots(least) | Self::Part(_, least) => (least, setting.cycle),
            Self::MaxCycle(most) => (setting.cycle, most),
            Self::Delay(delay) => (delay, setting.network.max_delay.unwrap_or(delay)),
            Self::Lead => (setting.network.lead, setting.cycle + setting.network.sampling),
            Self::MaxSlots(_) | Self::Can(_) => return 2.0,
        };
        long.seconds() / short.seconds()
    }

    /// As a clause.
    pub fn reason(&self, study: &Study) -> String {
        match self {
            Self::Slots(slots) => format!("its slots take {slots}"),
            Self::MaxCycle(most) => format!("the bus allows a cycle of at most {most}"),
            Self::MaxSlots(slots) => {
                format!("its {slots} slots are more than the bus's `max_slots`")
            }
            Self::Part(part, least) => {
                format!("`{}` needs at least {least}", study.parts[*part].name)
            }
            Self::Lead => "`lead` is longer than cycle and sampling together".into(),
            Self::Delay(delay) => format!("the delay of {delay} is above `max_delay`"),
            Self::Can(reason) => reason.clone(),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct RouteFigures {
    /// For one trip, with all channels and replicas working.
    pub failure: Probability,
    /// With one of each.
    pub degraded: Probability,
}

/// The network of a design.
#[derive(Debug, Clone)]
pub struct NetworkFigures {
    pub replicas: u32,
    /// The worst-case pure delay; `None` if it would be negative.
    pub delay: Option<Span>,
    /// Empty if the cycle fits.
    pub misfits: Vec<Misfit>,
    pub routes: Vec<RouteFigures>,
    /// What the routes add to the risk an hour of a function that needs the network.
    pub risk: f64,
}

/// The cycles that a bus may run at, rising. A CAN bus has one: its control frame's period.
pub fn cycles(network: &Network, bus: &Bus) -> Vec<Span> {
    match &bus.protocol {
        Protocol::Tdma(_) => network.cycles.clone(),
        Protocol::Can(can) => {
            can.control_loop().map(|control| control.period).into_iter().collect()
        }
    }
}

/// The replicas that one producer sends: ⌊n/k⌋, or one if its spares are not hot.
pub fn replicas(producer: &Block, units: &[Units]) -> u32 {
    let most = Units::total(units) / producer.need;
    if producer.dormancy == 1.0 { most } else { most.min(1) }
}

/// What a route that fails with `failure` on each trip adds to the risk an hour.
pub fn route_risk(route: &Route, failure: Probability) -> f64 {
    route.every.map_or(0.0, |every| failure.hazard() / every.0)
}

impl<'a> Setting<'a> {
    /// `None` if the study has no network.
    pub fn of(study: &'a Study, design: &Design) -> Option<Self> {
        let network = study.network.as_ref()?;
        let channels = design.blocks[network.block][0];
        let producers = study.producers(&design.choices).into_iter();
        let sent =
            producers.map(|producer| replicas(&study.blocks[producer], &design.blocks[producer]));
        Some(Self {
            network,
            bus: study.part(channels.variant).bus.as_ref()?,
            channels: channels.count,
            replicas: sent.sum::<u32>().max(1),
            cycle: design.cycle?,
        })
    }

    /// The worst-case pure delay; `None` if it would be negative. On CAN, where the control frame
    /// has no slot of its own, it includes that frame's worst-case response time.
    pub fn delay(&self) -> Option<Span> {
        let response = match &self.bus.protocol {
            Protocol::Tdma(_) => None,
            Protocol::Can(can) => can.control_loop().and_then(|control| control.response),
        };
        let Network { sampling, lead, max_delay, .. } = *self.network;
        emi::Timing { sampling, lead, max_delay }.delay(self.cycle + response.unwrap_or_default())
    }

    /// Why the cycle does not fit, whatever the parts are.
    pub fn misfits(&self) -> Vec<Misfit> {
        let mut misfits = Vec::new();
        match &self.bus.protocol {
            Protocol::Tdma(Schedule { slot, idle, max_cycle, max_slots }) => {
                let slots = u64::from(self.replicas) + u64::from(self.network.other_slots);
                let busy = slot.times(slots) + *idle;
                misfits.extend((busy > self.cycle).then_some(Misfit::Slots(busy)));
                misfits.extend(max_cycle.filter(|&most| self.cycle > most).map(Misfit::MaxCycle));
                let too_many = max_slots.is_some_and(|most| slots > u64::from(most));
                misfits.extend(too_many.then_some(Misfit::MaxSlots(slots)));
            }
            Protocol::Can(can) => misfits.extend(self.can_fault(can).map(Misfit::Can)),
        }
        match (self.delay(), self.network.max_delay) {
            (None, _) => misfits.push(Misfit::Lead),
            (Some(delay), Some(most)) if delay > most => misfits.push(Misfit::Delay(delay)),
            _ => {}
        }
        misfits
    }

    fn can_fault(&self, can: &CanBus) -> Option<String> {
        match can.control_loop() {
            None => Some("the bus has no message set".into()),
            Some(ControlLoop { period, .. }) if *period != self.cycle => {
                Some(format!("the control frame's period is {period}"))
            }
            // A longer period would otherwise buy a longer outage.
            Some(ControlLoop { period, .. })
                if matches!(self.network.tolerance, Some(Tolerance::Losses(_)))
                    && self.network.cycles.iter().any(|cycle| cycle < period) =>
            {
                Some(format!(
                    "`tolerated_losses` counts cycles shorter than the period of {period}"
                ))
            }
            Some(control) => control.fault.clone(),
        }
    }

    pub fn link(&self) -> Link {
        Link {
            cycle: self.cycle,
            tolerated_losses: self.network.tolerated_losses(self.cycle).unwrap_or(0),
            susceptibility: self.bus.susceptibility,
            channels: self.channels,
            diversity: self.bus.diversity,
            producer_loss: self.network.producer_loss,
            replicas: self.replicas,
            producer_diversity: self.network.producer_diversity,
        }
    }

    /// The probability that one trip along `route` fails.
    pub fn route_failure(&self, route: &Route) -> Probability {
        emi::any_of(route.zones.iter().map(|zone| self.zone_failure(zone)))
    }

    /// The probability that the control loop fails while in `zone`.
    ///
    /// In a zone with an error rate, a CAN channel loses a period when its control frame misses its
    /// deadline. A zone with only a loss does not say how long a disturbance lasts, so CAN gets no
    /// credit for sending a frame again, and loses it as often as a TDMA channel.
    pub fn zone_failure(&self, zone: &Zone) -> Probability {
        let (Protocol::Can(can), Some(rate)) = (&self.bus.protocol, zone.error_rate) else {
            return emi::zone_failure(zone, &self.link());
        };
        let rate = Rate(rate.0 * self.bus.susceptibility);
        let link = Link { susceptibility: 1.0, ..self.link() };
        let with = |each: Probability| Zone::new(zone.duration, Loss::Constant(each.value()));
        let run = emi::zone_failure(&with(can.deadline_failure(rate)), &link);
        let losses = link.tolerated_losses;
        if can.errors.burst_share.value() == 0.0 || !(1..zone.cycles(self.cycle)).contains(&losses)
        {
            return run;
        }
        // Periods are no longer independent: one long burst can take the whole run.
        let once = Link { tolerated_losses: 0, producer_loss: Probability::ZERO, ..link };
        run.or(emi::zone_failure(&with(can.stall(losses, rate)), &once))
    }
}

/// `None` if the study has no network.
pub fn figures(study: &Study, design: &Design) -> Option<NetworkFigures> {
    let setting = Setting::of(study, design)?;
    let mut misfits = setting.misfits();
    let slowest = study.slowest(design.blocks.iter().flatten());
    let too_slow = slowest.filter(|&(least, _)| least > setting.cycle);
    misfits.extend(too_slow.map(|(least, part)| Misfit::Part(part, least)));
    let degraded = Setting { channels: 1, replicas: 1, ..setting };
    let route = |route| RouteFigures {
        failure: setting.route_failure(route),
        degraded: degraded.route_failure(route),
    };
    let routes: Vec<RouteFigures> = study.routes.iter().map(route).collect();
    let trips = study.routes.iter().zip(&routes);
    let risk = trips.fold(0.0, |sum, (route, figures)| sum + route_risk(route, figures.failure));
    Some(NetworkFigures {
        replicas: setting.replicas,
        delay: setting.delay(),
        misfits,
        routes,
        risk,
    })
}
