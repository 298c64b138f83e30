//! A control loop on a CAN bus, as a study's network sees it.

use super::analysis::{Analysis, Conditions, Risk, analyze};
use super::response::{BoundedErrors, Level};
use crate::study::can::{CanBus, ControlLoop, Format, Message, Traffic};
use crate::units::{Probability, Rate};

impl CanBus {
    /// `None` for a bus with no message set.
    pub fn control_loop(&self) -> Option<&ControlLoop> {
        self.control_loop.get_or_init(|| self.time(self.traffic.as_deref()?)).as_ref()
    }

    /// The probability that a control frame misses its deadline when disturbances come at `rate`.
    pub fn deadline_failure(&self, rate: Rate) -> Probability {
        let margin = self.control_loop().and_then(|control| control.margin);
        Risk::new(margin, rate, &self.errors).deadline_failure
    }

    /// The probability that errors hold a control frame back for `periods` periods beyond its
    /// deadline, so that it and that many after it are all late.
    pub fn stall(&self, periods: u64, rate: Rate) -> Probability {
        let margin = self.traffic.as_deref().and_then(|traffic| {
            let mut messages = self.messages_sent(traffic);
            let control = &mut messages[traffic.control];
            let period = traffic.messages[traffic.control].period?;
            control.deadline = Some(control.due()? + period.times(periods));
            let schedule = self.undisturbed().schedule(&messages);
            let item =
                |level: &Level| (level.task.message == traffic.control).then(|| level.margin());
            schedule.levels(item).flatten().next()?
        });
        Risk::new(margin, rate, &self.errors).deadline_failure
    }

    /// The analysis of one channel, with the risks under `error_rate` if given. The figures are in
    /// the order of the bus's messages. `None` for a bus with no message set.
    pub fn analysis(&self, error_rate: Option<Rate>) -> Option<Analysis> {
        let messages = self.messages_sent(self.traffic.as_deref()?);
        Some(analyze(&messages, &Conditions { error_rate, ..self.undisturbed() }))
    }

    fn time(&self, traffic: &Traffic) -> Option<ControlLoop> {
        let messages = self.messages_sent(traffic);
        let schedule = self.undisturbed().schedule(&messages);
        let (mut response, mut margin) = (None, None);
        let late = |level: &Level| {
            let in_time = level.in_time(BoundedErrors::default());
            if level.task.message == traffic.control {
                (response, margin) = (in_time, level.margin());
            }
            (in_time.is_none() && level.task.deadline.is_some()).then_some(level.task.message)
        };
        let late: Vec<usize> = schedule.levels(late).flatten().collect();
        let is_classic = self.rates.data.is_none() && !self.all_fd;
        let uncarried = messages.iter().find(|m| is_classic && m.format != Format::Classic);
        let fault = match (uncarried, late.first()) {
            (Some(message), _) => Some(format!("`{}` needs CAN FD", message.name)),
            (_, Some(&late)) => Some(format!("`{}` may miss its deadline", messages[late].name)),
            _ => None,
        };
        Some(ControlLoop {
            period: traffic.messages[traffic.control].period?,
            response: response.map(|ticks| schedule.clock.span(ticks)),
            margin,
            fault,
        })
    }

    fn undisturbed(&self) -> Conditions {
        Conditions::undisturbed(self.rates, self.errors.clone())
    }

    fn messages_sent(&self, traffic: &Traffic) -> Vec<Message> {
        let mut messages = traffic.messages.clone();
        messages.iter_mut().for_each(Message::send_on_events);
        if self.all_fd {
            messages.iter_mut().for_each(Message::send_as_fd);
        }
        messages
    }
}
