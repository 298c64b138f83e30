//! A study written out whole, so that it loads anywhere to the same bits.

use super::catalog::part::default_factor;
use super::study::{OBJECTIVES, mission, own_chain};
use super::temperature::Profile;
use super::{can, emi};
use crate::study::{
    Block, Count, Failure, Function, Gate, Grade, Mission, Network, Node, OwnChain, OwnRate, Part,
    Phase, Protocol, Schedule, Study, Tolerance,
};
use crate::units::{Probability, Span, parse, write};
use indexmap::IndexSet;
use serde_json::{Map, Value, json};

/// The study as YAML, with its catalogs, profiles, recordings and overrides written in.
///
/// It names no other file. Keys that have their default value are left out.
pub fn resolved_yaml(study: &Study) -> String {
    yaml(&resolved(study))
}

pub fn yaml(value: &impl serde::Serialize) -> String {
    serde_yaml::to_string(value).expect("every JSON value has a form in YAML")
}

fn resolved(study: &Study) -> Value {
    let own = &study.blocks[..study.blocks.len() - usize::from(study.network.is_some())];
    let metrics =
        [("pmhf", true), ("spfm", study.asil_metrics.spfm), ("lfm", study.asil_metrics.lfm)];
    let limits = study.resources.iter().map(|resource| (resource.name.as_str(), resource.limit));
    let limits = [("cost", study.cost_limit)].into_iter().chain(limits);
    tidy(json!({
        "version": study.version,
        "name": study.name,
        "description": study.description,
        "parts": parts(study, false),
        "buses": parts(study, true),
        "mission": write_mission(&study.mission),
        "blocks": named(own.iter().map(|one| (&one.name, block(one, study)))),
        "network": study.network.as_ref().map(|one| network(one, study)),
        "routes": named(study.routes.iter().map(|route| (&route.name, emi::write(route)))),
        "functions": named(study.functions.iter().map(|one| (&one.name, function(one, study)))),
        "asil_metrics": metrics.iter().filter(|(_, used)| *used).map(|(name, _)| *name).collect::<Value>(),
        "limits": named(limits.filter_map(|(name, limit)| Some((name, json!(limit?))))),
        "objective": OBJECTIVES.iter().find(|(_, one)| *one == study.objective).map(|(name, _)| name),
    }))
}

/// The study's parts and buses, as a catalog's file.
pub fn catalog(study: &Study) -> Value {
    let (parts, buses) = (parts(study, false), parts(study, true));
    tidy(json!({"version": 1, "description": study.description, "parts": parts, "buses": buses}))
}

/// The profile's file.
pub fn profile(profile: &Profile) -> Value {
    let Profile { description, source, .. } = profile;
    let temperature = phases(&profile.phases);
    tidy(
        json!({"version": 1, "description": description, "source": source, "temperature": temperature}),
    )
}

fn parts(study: &Study, are_buses: bool) -> Value {
    let parts = study.parts.iter().filter(|part| part.bus.is_some() == are_buses);
    // A resource that nothing uses is still named, so that its limit can be.
    let is_unused = |at| study.parts.iter().all(|part| part.uses[at] == 0.0);
    let unused: Vec<bool> = (0..study.resources.len()).map(is_unused).collect();
    named(parts.map(|one| (&one.name, part(one, study, &unused))))
}

fn part(part: &Part, study: &Study, unused: &[bool]) -> Value {
    let is_modelled = part.grades.iter().any(|grade| grade.rate.is_none());
    let graded = part.grades.iter().filter_map(|one| Some((one.name.as_ref()?, grade(one))));
    let uses = (0..unused.len()).filter(|&at| part.uses[at] != 0.0 || unused[at]);
    let mut written = json!({
        "description": part.description,
        "failure": is_modelled.then(|| failure(&part.failure)),
        "cost": part.grades[0].name.is_none().then_some(part.grades[0].cost),
        "grades": named(graded),
        "uses": named(uses.map(|at| (&study.resources[at].name, json!(part.uses[at])))),
        "safe_fraction": unless(part.safe_fraction, Probability::ZERO).map(probability),
        "coverage": part.coverage.map(probability),
        "latent_coverage": part.latent_coverage.map(probability),
        "self_heating": unless(part.self_heating, 0.0).map(|rise| write::quantity(rise, "K")),
        "min_cycle": part.min_cycle.map(time),
        "error_factor": part.error_factor,
    });
    if let Some(bus) = &part.bus {
        extend(
            &mut written,
            json!({
                "protocol": if matches!(bus.protocol, Protocol::Can(_)) { "can" } else { "tdma" },
                "channels": count(bus.channels),
                "susceptibility": unless(bus.susceptibility, 1.0),
                "diversity": unless(bus.diversity, 0.0),
            }),
        );
        extend(
            &mut written,
            match &bus.protocol {
                &Protocol::Tdma(Schedule { slot, idle, max_cycle, max_slots }) => json!({
                    "slot": time(slot),
                    "idle": unless(idle, Span::ZERO).map(time),
                    "max_cycle": max_cycle.map(time),
                    "max_slots": max_slots,
                }),
                Protocol::Can(bus) => can::write_bus(bus).into(),
            },
        );
    }
    extend(&mut written, json!({"source": part.source}));
    tidy(written)
}

fn grade(grade: &Grade) -> Value {
    let is_default = grade.name.as_deref().and_then(default_factor) == Some(grade.factor);
    let factor = (grade.rate.is_none() && !is_default).then_some(grade.factor);
    json!({"cost": grade.cost, "factor": factor, "rate": grade.rate.map(write::rate)})
}

fn failure(model: &Failure) -> Value {
    match model {
        Failure::Rate(rate) => json!({"rate": write::rate(*rate)}),
        Failure::Reliability(reliability) => json!({"reliability": probability(*reliability)}),
        Failure::Arrhenius { rate, at, activation_energy } => json!({"arrhenius": {
            "rate": write::rate(*rate),
            "at": write::temperature(*at),
            "activation_energy": write::quantity(*activation_energy, "eV"),
        }}),
        Failure::Handbook(part) => named([part.written()].into_iter()),
        Failure::Sum(terms) => json!({"sum": terms.iter().map(failure).collect::<Value>()}),
        Failure::Weibull { shape, scale } => {
            json!({"weibull": {"shape": shape, "scale": write::hours(*scale)}})
        }
    }
}

fn write_mission(mission: &Mission) -> Value {
    let usual = mission::usual();
    let phases = phases(&mission.temperature);
    let temperature = match (&mission.profile, &mission.temperature[..]) {
        (Some(name), _) => json!({"name": name, "phases": phases}),
        (None, [only]) if only.share == 1.0 => json!(write::temperature(only.at)),
        (None, _) => phases,
    };
    json!({
        "lifetime": write::hours(mission.lifetime),
        "temperature": temperature,
        "environment": mission.environment.code(),
        "rate_margin": unless(mission.rate_margin, usual.rate_margin),
    })
}

fn phases(phases: &[Phase]) -> Value {
    phases
        .iter()
        .map(|phase| json!({"share": phase.share, "at": write::temperature(phase.at)}))
        .collect()
}

fn block(block: &Block, study: &Study) -> Value {
    if let Some(original) = block.same_as {
        return json!({"same_as": study.blocks[original].name});
    }
    let parts: IndexSet<usize> = block.candidates.iter().map(|variant| variant.part).collect();
    let offered: usize = parts.iter().map(|&part| study.parts[part].grades.len()).sum();
    let grades: IndexSet<_> =
        block.candidates.iter().filter_map(|&v| study.grade(v).name.as_ref()).collect();
    let mut written = json!({
        "parts": parts.iter().map(|&part| study.parts[part].name.as_str()).collect::<Value>(),
        "grades": (block.candidates.len() < offered).then_some(grades),
        "count": count(block.count),
        "need": unless(block.need, 1),
        "mix": unless(block.mix, false),
        "voted": unless(block.voted, false),
        "dormancy": unless(block.dormancy, 1.0),
        "overhead": unless(block.overhead, 0.0),
        "spare_cost": unless(block.spare_cost, 0.0),
        "chain": block.chain.as_ref().map(chain),
    });
    extend(&mut written, fault_handling(block));
    written
}

fn fault_handling(block: &Block) -> Value {
    json!({
        "coverage": block.coverage.map(probability),
        "latent_coverage": block.latent_coverage.map(probability),
        "common_cause": block.common_cause.map(probability),
        "repair": block.repair.map(write::hours),
    })
}

fn chain(chain: &OwnChain) -> Value {
    let word =
        |state| own_chain::STATES.iter().find(|(_, one)| one == state).map(|(word, _)| *word);
    let transitions = chain.transitions.iter().map(|transition| {
        let (key, rate) = match transition.rate {
            OwnRate::Times(times) => ("times", json!(times)),
            OwnRate::Fixed(rate) => ("rate", json!(write::rate(rate))),
        };
        json!({"from": chain.states[transition.from].0, "to": chain.states[transition.to].0, key: rate})
    });
    json!({
        "states": named(chain.states.iter().map(|(name, state)| (name, json!(word(state))))),
        "initial": chain.states[chain.initial].0,
        "transitions": transitions.collect::<Value>(),
    })
}

fn network(network: &Network, study: &Study) -> Value {
    let block = &study.blocks[network.block];
    let producers: Vec<&String> =
        network.producers.iter().map(|&id| &study.blocks[id].name).collect();
    let mut written = json!({
        "buses": block.candidates.iter().map(|&bus| study.part(bus).name.as_str()).collect::<Value>(),
        "cycle": (!network.cycles.is_empty()).then(|| cycles(&network.cycles)),
        "producer": (!producers.is_empty()).then_some(producers),
        "producer_loss": unless(network.producer_loss, Probability::ZERO).map(probability),
        "producer_diversity": unless(network.producer_diversity, 0.0),
        "other_slots": unless(network.other_slots, 0),
        "sampling": unless(network.sampling, Span::ZERO).map(time),
        "lead": unless(network.lead, Span::ZERO).map(time),
        "max_delay": network.max_delay.map(time),
    });
    match network.tolerance {
        Some(Tolerance::Outage(outage)) => written["tolerated_outage"] = json!(time(outage)),
        Some(Tolerance::Losses(losses)) => written["tolerated_losses"] = json!(losses),
        None => {}
    }
    extend(&mut written, fault_handling(block));
    written
}

fn cycles(cycles: &[Span]) -> Value {
    match cycles {
        [only] => json!(time(*only)),
        [from, second, .., to]
            if cycles.windows(2).all(|pair| pair[1].0 - pair[0].0 == second.0 - from.0) =>
        {
            json!({"from": time(*from), "to": time(*to), "step": time(Span(second.0 - from.0))})
        }
        _ => cycles.iter().copied().map(time).collect(),
    }
}

fn function(function: &Function, study: &Study) -> Value {
    let (needs, targets) = (&function.needs, &function.targets);
    json!({
        "needs": if needs.is_series() && !needs.masks && !needs.independent { entries(needs, study) } else { gate(needs, study) },
        "safe_state": function.safe_state,
        "targets": {
            "asil": targets.asil,
            "reliability": targets.reliability.map(probability),
            "mttf": targets.mttf.map(write::hours),
            "pmhf": targets.pmhf.map(write::rate),
            "risk": targets.risk.map(write::rate),
            "sil": targets.sil,
        },
    })
}

fn gate(gate: &Gate, study: &Study) -> Value {
    let (entries, masks) = (entries(gate, study), unless(gate.masks, false));
    let independent = unless(gate.independent, false);
    match gate.need {
        _ if gate.is_series() => {
            json!({"all": entries, "masks": masks, "independent": independent})
        }
        1 => json!({"any": entries, "masks": masks, "independent": independent}),
        need => {
            json!({"at_least": need, "of": entries, "masks": masks, "independent": independent})
        }
    }
}

fn entries(of: &Gate, study: &Study) -> Value {
    let entry = |entry: &Node| match entry {
        Node::Block(block) => json!(study.blocks[*block].name),
        Node::Gate(inner) => gate(inner, study),
    };
    of.entries.iter().map(entry).collect()
}

fn count(count: Count) -> Value {
    if count.min == count.max {
        json!(count.min)
    } else {
        json!({"min": count.min, "max": count.max})
    }
}

fn time(span: Span) -> String {
    span.to_string()
}

/// A number where that has all its digits, else text.
fn probability(probability: Probability) -> Value {
    let text = write::probability(probability);
    let is_exact = |number: &f64| parse::probability(&number.to_string()) == Ok(probability);
    text.parse().ok().filter(is_exact).map_or(json!(text), |number| json!(number))
}

fn unless<T: PartialEq>(value: T, default: T) -> Option<T> {
    (value != default).then_some(value)
}

fn named(entries: impl Iterator<Item = (impl ToString, Value)>) -> Value {
    entries.map(|(name, value)| (name.to_string(), value)).collect::<Map<_, _>>().into()
}

fn extend(mapping: &mut Value, more: Value) {
    if let (Value::Object(mapping), Value::Object(more)) = (mapping, more) {
        mapping.extend(more);
    }
}

/// Drops the keys that hold nothing, and the `.0` of whole numbers.
fn tidy(value: Value) -> Value {
    match value {
        Value::Object(entries) => {
            let holds = |(_, value): &(String, Value)| !value.is_null() && *value != json!({});
            Value::Object(
                entries.into_iter().map(|(key, value)| (key, tidy(value))).filter(holds).collect(),
            )
        }
        Value::Array(items) => items.into_iter().map(tidy).collect(),
        Value::Number(number) => match number.as_f64() {
            Some(whole) if whole.fract() == 0.0 && whole.abs() < 1e15 => json!(whole as i64),
            _ => Value::Number(number),
        },
        other => other,
    }
}
