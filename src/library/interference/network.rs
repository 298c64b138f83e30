//! A network by plain numbers.

use crate::diagnostic::{Diagnostic, Error, Result};
use crate::emi::{Link, Timing};
use crate::library::plain;
use crate::study::Tolerance;
use crate::units::{Span, parse};
use std::collections::BTreeSet;
use std::time::Duration;

const MOST_COPIES: u64 = 1000;

/// How a frame is carried, and what the control loop tolerates. The default is one plain channel.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Network {
    /// How long the function can do without a frame.
    pub tolerated_outage: Option<Duration>,
    /// The same as a number of lost cycles in a row; only with a single cycle.
    pub tolerated_losses: Option<u64>,
    /// Scales every loss probability; below 1 for a shielded bus.
    pub susceptibility: f64,
    /// Each carries the frame.
    pub channels: u32,
    /// How independently they are disturbed, from 0 to 1.
    pub diversity: f64,
    /// The chance that a producer misses its slot.
    pub producer_loss: f64,
    /// The producers that each send the frame.
    pub replicas: u32,
    /// How independently they miss their slots, from 0 to 1.
    pub producer_diversity: f64,
    /// The sensor's sampling period. The pure delay is cycle + sampling − lead.
    pub sampling: Duration,
    /// The time that the schedule saves.
    pub lead: Duration,
    /// The longest pure delay allowed.
    pub max_delay: Option<Duration>,
}

impl Default for Network {
    fn default() -> Self {
        let (tolerated_outage, tolerated_losses, sampling, lead, max_delay) = Default::default();
        let (diversity, producer_loss, producer_diversity) = Default::default();
        Self {
            tolerated_outage,
            tolerated_losses,
            susceptibility: 1.0,
            channels: 1,
            diversity,
            producer_loss,
            replicas: 1,
            producer_diversity,
            sampling,
            lead,
            max_delay,
        }
    }
}

impl Network {
    pub(super) fn tolerance(&self) -> Result<Option<Tolerance>> {
        match (self.tolerated_outage, self.tolerated_losses) {
            (Some(_), Some(_)) => {
                Err(Error::new("both an outage and a number of losses are tolerated", "Keep one."))
            }
            (Some(outage), None) => {
                Ok(Some(Tolerance::Outage(plain::span("tolerated_outage", outage)?)))
            }
            (None, losses) => Ok(losses.map(Tolerance::Losses)),
        }
    }

    /// The link at each of `cycles`, shortest first.
    pub(super) fn links(&self, cycles: &[Duration]) -> Result<Vec<Link>> {
        let cycles: BTreeSet<Span> = cycles
            .iter()
            .map(|&duration| plain::positive_span("cycle", duration))
            .collect::<Result<_>>()?;
        let remedy = "Give --tolerated-outage, such as 40ms.";
        match (self.tolerance()?, cycles.len()) {
            (_, 0) => Err(Error::new("there is no cycle to try", "Give one.")),
            (None, _) => {
                Err(Error::new("the outage that the function tolerates is not given", remedy))
            }
            (Some(Tolerance::Losses(_)), 2..) => Err(Error::new(
                "with --tolerated-losses, a longer cycle would buy a longer outage",
                remedy,
            )),
            (Some(tolerance), _) => {
                cycles.iter().map(|&c| self.link(c, tolerance.losses(c))).collect()
            }
        }
    }

    pub(super) fn link(&self, cycle: Span, tolerated_losses: u64) -> Result<Link> {
        Ok(Link {
            cycle,
            tolerated_losses,
            susceptibility: plain::number("susceptibility", self.susceptibility, parse::amount)?,
            channels: plain::whole("channels", self.channels.into(), 1..=MOST_COPIES)? as u32,
            diversity: plain::number("diversity", self.diversity, parse::share)?,
            producer_loss: plain::number("producer_loss", self.producer_loss, parse::probability)?,
            replicas: plain::whole("replicas", self.replicas.into(), 1..=MOST_COPIES)? as u32,
            producer_diversity: plain::number(
                "producer_diversity",
                self.producer_diversity,
                parse::share,
            )?,
        })
    }

    pub(super) fn timing(&self) -> Result<Timing> {
        Ok(Timing {
            sampling: plain::span("sampling", self.sampling)?,
            lead: plain::span("lead", self.lead)?,
            max_delay: self.max_delay.map(|most| plain::span("max_delay", most)).transpose()?,
        })
    }

    /// The flags that have no effect without another.
    pub(super) fn warnings(&self) -> Vec<Diagnostic> {
        let (channels, replicas) = (self.channels > 1, self.replicas > 1);
        let (diverse, diverse_producers) = (self.diversity > 0.0, self.producer_diversity > 0.0);
        let lossy = self.producer_loss > 0.0;
        let needs = [
            (channels && !diverse, "--channels", "a --diversity above 0"),
            (diverse && !channels, "--diversity", "--channels 2 or more"),
            (replicas && !lossy, "--replicas", "a --producer-loss above 0"),
            (replicas && !diverse_producers, "--replicas", "a --producer-diversity above 0"),
            (diverse_producers && !replicas, "--producer-diversity", "--replicas 2 or more"),
        ];
        let idle = needs.into_iter().filter(|(idle, ..)| *idle);
        idle.map(|(_, flag, other)| {
            Diagnostic::new(format!("{flag} has no effect"), format!("Give {other} too."))
        })
        .collect()
    }
}
