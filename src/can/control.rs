//! A control loop on a CAN bus, as the search sees it.

use super::analysis::{Analysis, Conditions, Margin, analyze};
use super::response::BoundedErrors;
use crate::study::can::{CanBus, ErrorModel, Format, Message, Traffic};
use crate::units::{Probability, Rate, Span};

/// What a bus offers its control frame. It is worked out once for each bus.
#[derive(Debug, Clone)]
pub struct ControlLoop {
    /// The control frame's period.
    pub period: Span,
    /// The control frame's deadline.
    pub deadline: Span,
    /// Why the bus cannot carry its message set, as a clause, if it cannot.
    pub fault: Option<String>,
    margin: Margin,
    errors: ErrorModel,
}

impl ControlLoop {
    /// `None` for a bus with no message set.
    pub fn on(bus: &CanBus) -> Option<Self> {
        let traffic = bus.traffic.as_deref()?;
        let control = &traffic.messages[traffic.control];
        let messages = bus.messages_sent(traffic);
        let schedule = Conditions::undisturbed(bus.rates, bus.errors.clone()).schedule(&messages);
        let margin = schedule
            .levels(|level| (level.task.message == traffic.control).then(|| Margin::at(level)))
            .flatten()
            .next();
        let late = schedule
            .levels(|level| {
                let late = level.in_time(BoundedErrors::default()).is_none();
                (late && level.task.deadline.is_some()).then_some(level.task.message)
            })
            .flatten()
            .next();
        let fault = match (bus.uncarried(traffic), late) {
            (Some(message), _) => Some(format!("`{}` needs CAN FD", message.name)),
            (_, Some(late)) => Some(format!("`{}` may miss its deadline", messages[late].name)),
            _ => None,
        };
        Some(Self {
            period: control.period?,
            deadline: control.due()?,
            fault,
            margin: margin.unwrap_or_default(),
            errors: bus.errors.clone(),
        })
    }

    /// The probability that one control frame misses its deadline when disturbances come at `rate`.
    pub fn deadline_failure(&self, rate: Rate) -> Probability {
        self.margin.risk(rate, &self.errors).deadline_failure
    }
}

impl CanBus {
    /// The analysis of one channel, with the risks under `error_rate` if given. The figures are in
    /// the order of the bus's messages. `None` for a bus with no message set.
    pub fn analysis(&self, error_rate: Option<Rate>) -> Option<Analysis> {
        let undisturbed = Conditions::undisturbed(self.rates, self.errors.clone());
        let messages = self.messages_sent(self.traffic.as_deref()?);
        Some(analyze(&messages, &Conditions { error_rate, ..undisturbed }))
    }

    fn messages_sent(&self, traffic: &Traffic) -> Vec<Message> {
        let mut messages = traffic.messages.clone();
        if self.all_fd {
            messages.iter_mut().for_each(Message::send_as_fd);
        }
        messages
    }

    /// A CAN FD message on a classic bus.
    fn uncarried<'a>(&self, traffic: &'a Traffic) -> Option<&'a Message> {
        let classic = self.rates.data.is_none() && !self.all_fd;
        traffic.messages.iter().find(|message| classic && message.format != Format::Classic)
    }
}
