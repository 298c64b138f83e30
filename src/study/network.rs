//! The network: candidate buses, cycles, and what the control loop tolerates.

use super::can::CanBus;
use super::{BlockId, Choices, Count, DecisionId, Study};
use crate::units::{Probability, Span};

/// What makes a part a bus. Its cost and rate are those of one channel.
#[derive(Debug, Clone)]
pub struct Bus {
    pub protocol: Protocol,
    pub channels: Count,
    /// Scales a zone's loss probability.
    pub susceptibility: f64,
    /// How independently the channels are disturbed, from 0 to 1.
    pub diversity: f64,
}

#[derive(Debug, Clone)]
pub enum Protocol {
    Tdma(Schedule),
    Can(CanBus),
}

/// What a TDMA bus asks of a cycle. The default asks nothing.
#[derive(Debug, Clone, Copy, Default)]
pub struct Schedule {
    pub slot: Span,
    /// The time in each cycle that no slot can use.
    pub idle: Span,
    pub max_cycle: Option<Span>,
    pub max_slots: Option<u32>,
}

/// The timing of the network. For permanent faults it is a block that needs one channel.
#[derive(Debug, Clone, Default)]
pub struct Network {
    /// The block named `network`, whose candidates are the buses.
    pub block: BlockId,
    /// The TDMA cycles to choose from: above zero, distinct and rising.
    pub cycles: Vec<Span>,
    /// Each sends replicas of the control frame.
    pub producers: Vec<Producer>,
    pub producer_loss: Probability,
    pub producer_diversity: f64,
    pub other_slots: u32,
    /// Present whenever the study has routes.
    pub tolerance: Option<Tolerance>,
    /// The shortest among the functions that may need it. No longer outage is tolerated.
    pub fault_tolerant_time: Option<Span>,
    pub sampling: Span,
    pub lead: Span,
    pub max_delay: Option<Span>,
}

impl Network {
    /// The lost cycles in a row that every function survives.
    pub fn tolerated_losses(&self, cycle: Span) -> Option<u64> {
        let stated = self.tolerance?.losses(cycle);
        Some(self.fault_tolerant_time.map_or(stated, |time| stated.min(time.div_floor(cycle))))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Producer {
    Block(BlockId),
    /// Whichever block hosts it.
    Task(DecisionId),
}

impl Study {
    /// The blocks that send if they are there, each once, rising.
    pub(crate) fn producers(&self, choices: &Choices) -> Vec<BlockId> {
        self.producing(|task| Vec::from_iter(self.host(task, choices)))
    }

    /// Those that do in some architecture.
    pub(crate) fn possible_producers(&self) -> Vec<BlockId> {
        self.producing(|task| self.decisions[task].hosts.clone())
    }

    fn producing(&self, hosts: impl Fn(DecisionId) -> Vec<BlockId>) -> Vec<BlockId> {
        let producers = self.network.iter().flat_map(|network| &network.producers);
        let mut blocks = Vec::from_iter(producers.flat_map(|producer| match *producer {
            Producer::Block(block) => vec![block],
            Producer::Task(task) => hosts(task),
        }));
        blocks.sort_unstable();
        blocks.dedup();
        blocks
    }
}

/// How long the control loop can do without a frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tolerance {
    Outage(Span),
    /// Lost cycles in a row; only with a single cycle.
    Losses(u64),
}

impl Tolerance {
    /// The number of lost cycles in a row that the function survives. It fails at one more.
    pub fn losses(self, cycle: Span) -> u64 {
        match self {
            Self::Outage(outage) => outage.div_floor(cycle),
            Self::Losses(losses) => losses,
        }
    }
}
