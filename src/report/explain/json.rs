//! An explanation as JSON, and as CSV.

use crate::evaluate::{Check, Evaluation};
use crate::explain::{
    Contribution, Explanation, Margin, Percentiles, Reach, Source, Spread, Step, Uncertainty,
};
use crate::report::{Cell, Table, json, row, words};
use crate::study::Study;
use serde_json::{Value, json};

pub fn source(study: &Study, source: Source) -> Value {
    match source {
        Source::Block(block) => json!({"block": study.blocks[block].name}),
        Source::Route(route) => json!({"route": study.routes[route].name}),
    }
}

fn used(study: &Study, check: &Check) -> Value {
    json::joined(json::check(study, check), json!({"utilization": check.utilization()}))
}

fn step(study: &Study, step: &Step) -> Value {
    json!({
        "blocks": step.blocks.iter().map(|&b| study.blocks[b].name.as_str()).collect::<Value>(),
        "units": crate::report::json::units(study, &step.units),
        "new_cycle_ms": step.new_cycle.map(|cycle| cycle.milliseconds()),
        "extra_cost": step.extra_cost,
        "risk_per_h": step.risk,
        "meets_targets": step.meets_targets,
        "breaks": step.breaks.iter().map(|check| used(study, check)).collect::<Value>(),
    })
}

fn contribution(study: &Study, own: &Contribution) -> Value {
    let upgrade = own.upgrade.as_ref().map(|upgrade| {
        let gain = json!({"gain_per_h": upgrade.gain, "gain_per_cost": upgrade.gain_per_cost()});
        json::joined(step(study, &upgrade.step), gain)
    });
    let figures = json!({"risk_per_h": own.risk, "share": own.share, "birnbaum": own.birnbaum, "upgrade": upgrade});
    json::joined(source(study, own.source), figures)
}

fn reach(study: &Study, reach: Reach) -> Value {
    match reach {
        Reach::Until { value, target } => {
            let then =
                json!({"of": words::subject(study, target), "figure": words::key(study, target)});
            json!({"status": "limit", "value": value, "then_breaks": then})
        }
        Reach::Beyond(value) => json!({"status": "at_least", "value": value, "then_breaks": null}),
        Reach::Nowhere(_) => json!({"status": "never", "value": null, "then_breaks": null}),
    }
}

/// The keys that `explain` adds to an evaluation, but for the uncertainty.
pub fn explanation(study: &Study, explanation: &Explanation) -> Value {
    let Explanation { margins, savings, contributions, endurance } = explanation;
    let margin = |own: &Margin| {
        json::joined(used(study, &own.check), json!({"margin": own.left(), "binds": own.binds()}))
    };
    let of_function = |all: &Vec<_>| all.iter().map(|own| contribution(study, own)).collect();
    let names = study.functions.iter().map(|function| function.name.clone());
    let mut result = json!({
        "longest_lifetime_h": reach(study, endurance.lifetime),
        "largest_temperature_rise_k": endurance.temperature_rise.map(|rise| reach(study, rise)),
    });
    result["margins"] = margins.iter().map(margin).collect();
    result["savings"] = savings.iter().map(|saving| step(study, saving)).collect();
    result["importance"] =
        names.zip::<Vec<Value>>(contributions.iter().map(of_function).collect()).collect();
    result
}

fn named(spread: &Spread) -> [(&'static str, Option<Percentiles>); 6] {
    [
        ("unreliability", Some(spread.unreliability)),
        ("mttf_h", spread.mttf),
        ("pmhf_per_h", Some(spread.pmhf)),
        ("spfm", Some(spread.spfm)),
        ("lfm", Some(spread.lfm)),
        ("risk_per_h", Some(spread.risk)),
    ]
}

pub fn uncertainty(study: &Study, evaluation: &Evaluation, uncertainty: &Uncertainty) -> Value {
    let percentiles = |[p5, p50, p95]: Percentiles| json!({"p5": p5, "p50": p50, "p95": p95});
    let functions = study.functions.iter().zip(&uncertainty.functions).map(|(function, spread)| {
        let figures = named(spread).map(|(key, values)| (key, values.map(percentiles)));
        (function.name.clone(), figures.into_iter().collect::<Value>())
    });
    let targets = evaluation.checks.iter().zip(&uncertainty.holds).map(|(check, share)| {
        let (of, figure) = (words::subject(study, check.target), words::key(study, check.target));
        json!({"of": of, "figure": figure, "probability": share})
    });
    let parts = uncertainty.parts.iter().map(|&part| &study.parts[part]);
    json!({
        "samples": uncertainty.sampling.samples,
        "seed": uncertainty.sampling.seed,
        "error_factors": parts.map(|part| (part.name.clone(), part.error_factor)).collect::<Value>(),
        "probability_all_met": uncertainty.all_hold,
        "targets": targets.collect::<Value>(),
        "functions": functions.collect::<Value>(),
    })
}

/// A long table with one value in each row, which a spreadsheet can filter or pivot.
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

    fn check(&mut self, study: &Study, [section, item]: [&str; 2], check: &Check) {
        let about =
            [section, item, words::subject(study, check.target), words::key(study, check.target)];
        let values = row![check.limit, check.attained, check.utilization(), check.met];
        self.add(about, &["limit", "attained", "utilization", "met"], values);
    }

    pub fn explanation(&mut self, study: &Study, explanation: &Explanation) {
        for margin in &explanation.margins {
            let target = margin.check.target;
            self.check(study, ["margin", ""], &margin.check);
            let about = ["margin", "", words::subject(study, target), words::key(study, target)];
            self.add(about, &["margin", "binds"], row![margin.left(), margin.binds()]);
        }
        for step in &explanation.savings {
            let blocks = super::words::step_blocks(study, step);
            let item = format!("{blocks}: {}", super::words::step_units(study, step));
            let values = row![step.extra_cost, step.risk, step.meets_targets];
            self.add(
                ["saving", &item, "", ""],
                &["extra_cost", "risk_per_h", "meets_targets"],
                values,
            );
            step.breaks.iter().for_each(|check| self.check(study, ["saving", &item], check));
        }
        for (function, contributions) in study.functions.iter().zip(&explanation.contributions) {
            contributions.iter().for_each(|own| self.contribution(study, &function.name, own));
        }
        let endurance = explanation.endurance;
        let rise = endurance.temperature_rise.map(|rise| ("largest_temperature_rise_k", rise));
        for (figure, own) in [("longest_lifetime_h", endurance.lifetime)].into_iter().chain(rise) {
            let own = reach(study, own);
            let values = row![own["status"].as_str(), own["value"].as_f64()];
            self.add(["endurance", "", "design", figure], &["status", "value"], values);
        }
    }

    fn contribution(&mut self, study: &Study, function: &str, own: &Contribution) {
        let about = ["importance", &super::words::source(study, own.source), function, ""];
        self.add(
            about,
            &["risk_per_h", "share", "birnbaum"],
            row![own.risk, own.share, own.birnbaum],
        );
        if let Some(upgrade) = &own.upgrade {
            let units = super::words::step_units(study, &upgrade.step);
            let values = row![units, upgrade.step.extra_cost, upgrade.gain];
            self.add(about, &["upgrade", "upgrade_extra_cost", "upgrade_gain_per_h"], values);
        }
    }

    pub fn uncertainty(&mut self, study: &Study, evaluation: &Evaluation, sample: &Uncertainty) {
        self.add(
            ["uncertainty", "", "design", ""],
            &["probability_all_met"],
            row![sample.all_hold],
        );
        for (Check { target, .. }, &share) in evaluation.checks.iter().zip(&sample.holds) {
            let about =
                ["uncertainty", "", words::subject(study, *target), words::key(study, *target)];
            self.add(about, &["probability"], row![share]);
        }
        for (function, spread) in study.functions.iter().zip(&sample.functions) {
            for (figure, values) in named(spread) {
                let values = values.into_iter().flatten().map(Cell::from).collect();
                self.add(
                    ["uncertainty", "", &function.name, figure],
                    &["p5", "p50", "p95"],
                    values,
                );
            }
        }
    }
}
