//! The fronts of cost against risk, and the cheapest design of each ASIL.

use super::options::Options;
use crate::diagnostic::{Error, Result};
use crate::evaluate::{Evaluation, Evaluator, omissions};
use crate::results::Front;
use crate::search::{Control, Groundwork, Ladder, Rules};
use crate::study::Study;
use crate::units::decimal::listed;
use std::thread::ScopedJoinHandle;

impl Study {
    /// Traces the exact front of cost against risk, and finds the cheapest design of each ASIL.
    pub fn pareto(&self, options: &Options) -> Result<Front> {
        let with = options.with.as_deref().map(|name| self.resource(name)).transpose()?;
        if let Some(resource) = with {
            Error::unless_empty(omissions::of_objective(self, resource))?;
        }
        let rules = Rules { meeting_targets: options.meeting_targets, with };
        let front = fronts(&Evaluator::new(self)?, rules, options.both_fronts, &options.control())?;
        Ok(Front { inputs: self.inputs.clone(), ..front })
    }

    fn resource(&self, name: &str) -> Result<usize> {
        self.resources.iter().position(|resource| resource.name == name).ok_or_else(|| {
            let remedy = match self.resources[..] {
                [] => "Give the parts `uses`, as in `uses: {weight: 120}`.".into(),
                _ => {
                    format!(
                        "The parts use {}.",
                        listed(self.resources.iter().map(|resource| &resource.name))
                    )
                }
            };
            Error::new(format!("no part uses the resource `{name}`"), remedy)
        })
    }
}

/// The ladder and each front have a thread of their own, so that under a time limit none starves another.
pub(super) fn fronts(
    evaluator: &Evaluator,
    rules: Rules,
    both: bool,
    control: &Control,
) -> Result<Front> {
    fn joined<T>(thread: ScopedJoinHandle<T>) -> T {
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
    let may_differ = both && !rules.meeting_targets && evaluator.study.has_aims();
    let groundwork = &Groundwork::new(evaluator, control)?;
    let valid = || {
        groundwork.front(evaluator, Rules { meeting_targets: true, ..rules }, &control.unobserved())
    };
    std::thread::scope(|scope| {
        let ladder = scope.spawn(|| Ladder::of(groundwork, evaluator, rules, control));
        let meeting = may_differ.then(|| scope.spawn(valid));
        let all = groundwork.front(evaluator, rules, control)?;
        let differs = all.stop.is_some() || !all.points.iter().all(Evaluation::meets_targets);
        let meeting = meeting.map(joined).transpose()?.filter(|_| differs);
        let mut front = Front::of(evaluator, &all, rules.meeting_targets);
        if let Some(meeting) = meeting.map(|meeting| Front::of(evaluator, &meeting, true)) {
            let more = Vec::from_iter(
                meeting.left_out.iter().filter(|part| !front.left_out.contains(part)).copied(),
            );
            front.left_out.extend(more);
            front.front_meeting_targets = Some(meeting.into());
        }
        front.add_ladder(evaluator, &joined(ladder)?);
        Ok(front)
    })
}
