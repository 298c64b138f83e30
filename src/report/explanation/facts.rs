//! An explanation as a long table with one value in each row, which a spreadsheet can filter or pivot.

use crate::report::records::fields;
use crate::report::{Cell, Table, row};
use crate::results::{
    Contribution, Evaluation, Reasons, Step, Uncertainty, Units, Utilization, Worth,
};

pub struct Facts(pub Table);

impl Facts {
    pub fn new() -> Self {
        Self(Table::new(["section", "item", "of", "figure", "quantity", "value"]))
    }

    /// `about` fills the first four columns.
    pub fn add(&mut self, about: [&str; 4], quantities: &[&str], values: Vec<Cell>) {
        for (&quantity, value) in quantities.iter().zip(values) {
            let [section, item, of, figure] = about;
            self.0.push(row![section, item, of, figure, quantity, value]);
        }
    }

    fn check(
        &mut self,
        [section, item]: [&str; 2],
        Utilization { target, utilization }: &Utilization,
    ) {
        let values = row![target.limit, target.attained, *utilization, target.met];
        self.add(
            [section, item, &target.of, &target.figure],
            &["limit", "attained", "utilization", "met"],
            values,
        );
    }

    pub fn reasons(&mut self, reasons: &Reasons) {
        for margin in &reasons.margins {
            self.check(["margin", ""], &margin.used);
            let about = ["margin", "", &margin.used.target.of, &margin.used.target.figure];
            self.add(about, &["margin", "binds"], row![margin.margin, margin.binds]);
        }
        for step in reasons.savings.iter().flatten() {
            let item = format!("{}: {}", step.blocks.join(", "), units(step));
            let values = row![step.extra_cost, step.risk_per_h, step.meets_targets];
            self.add(
                ["saving", &item, "", ""],
                &["extra_cost", "risk_per_h", "meets_targets"],
                values,
            );
            step.breaks.iter().for_each(|check| self.check(["saving", &item], check));
        }
        for Worth { mechanism, without } in &reasons.mechanisms {
            let item = format!("{}: without {mechanism}", without.blocks.join(", "));
            let values = row![without.extra_cost, without.risk_per_h, without.meets_targets];
            self.add(
                ["mechanism", &item, "", ""],
                &["extra_cost", "risk_per_h", "meets_targets"],
                values,
            );
        }
        for (function, contributions) in reasons.importance.iter().flatten() {
            contributions.iter().for_each(|contribution| self.contribution(function, contribution));
        }
        let reaches = [
            ("longest_lifetime_h", &reasons.longest_lifetime_h),
            ("largest_temperature_rise_k", &reasons.largest_temperature_rise_k),
            ("longest_repair_h", &reasons.longest_repair_h),
        ];
        for (figure, reach) in reaches {
            let values = reach.iter().flat_map(fields).map(|(_, value)| value).collect();
            self.add(["endurance", "", "design", figure], &["status", "value"], values);
        }
    }

    fn contribution(&mut self, function: &str, share: &Contribution) {
        let about = ["importance", &share.source.to_string(), function, ""];
        self.add(
            about,
            &["risk_per_h", "share", "birnbaum"],
            row![share.risk_per_h, share.share, share.birnbaum],
        );
        if let Some(upgrade) = &share.upgrade {
            let values = row![units(&upgrade.step), upgrade.step.extra_cost, upgrade.gain_per_h];
            self.add(about, &["upgrade", "upgrade_extra_cost", "upgrade_gain_per_h"], values);
        }
    }

    pub fn after_a_fault(&mut self, evaluation: &Evaluation) {
        for (function, states) in &evaluation.degraded_states {
            let hours = evaluation.functions[function].emergency_operation_h;
            self.add(["endurance", "", function, "emergency_operation_h"], &["value"], row![hours]);
            for state in states {
                let item = format!(
                    "{}: {}",
                    state.block,
                    if state.is_lost { "lost" } else { "one unit short" }
                );
                self.add(
                    ["degraded", &item, function, ""],
                    &["rate_per_h", "risk_per_h"],
                    row![state.rate_per_h, state.risk_per_h],
                );
            }
        }
    }

    pub fn uncertainty(&mut self, drawn: &Uncertainty) {
        self.add(
            ["uncertainty", "", "design", ""],
            &["probability_all_met"],
            row![drawn.probability_all_met],
        );
        for odds in &drawn.targets {
            let about = ["uncertainty", "", &odds.target.of, &odds.target.figure];
            self.add(about, &["probability"], row![odds.probability]);
        }
        for (function, spread) in &drawn.functions {
            let figures = [
                ("unreliability", Some(spread.unreliability)),
                ("mttf_h", spread.mttf_h),
                ("pmhf_per_h", Some(spread.pmhf_per_h)),
                ("spfm", Some(spread.spfm)),
                ("lfm", Some(spread.lfm)),
                ("risk_per_h", Some(spread.risk_per_h)),
            ];
            for (figure, percentiles) in figures {
                for (quantity, value) in percentiles.iter().flat_map(fields) {
                    self.add(["uncertainty", "", function, figure], &[&quantity], vec![value]);
                }
            }
        }
    }
}

/// `2 x ecu (B)`, and the new cycle if the step needs one.
fn units(step: &Step) -> String {
    let cycle = step.new_cycle_ms.map(|cycle| format!(", cycle {cycle} ms"));
    Units::sum(&step.units) + &cycle.unwrap_or_default()
}
