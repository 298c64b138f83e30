//! A block's own `chain`.

use crate::input::plausible;
use crate::study::{OwnChain, OwnRate, OwnTransition, State};
use crate::units::Rate;
use crate::units::decimal::quoted;
use crate::yaml::Node;

use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use serde_json::{Value, json};

pub const KEYS: Keys<OwnChain> = keys!(OwnChain {
    states => named(json!({"enum": STATES.map(|(word, _)| word)}));
    initial => name("Default: the first state.");
    transitions => list(object(TRANSITION_KEYS.schema(), &["from", "to"]));
});
const TRANSITION_KEYS: Keys<OwnTransition> = keys!(OwnTransition {
    from => name("A state that is up.");
    to => name("Another state.");
    times => number("The rate, as a multiple of the part's dangerous rate.");
    rate => quantity("A fixed rate", "0.05 /h");
    after => quantity("A fixed mean time", "20 h");
});
pub const STATES: [(&str, State); 3] =
    [("up", State::Up), ("lost", State::Lost), ("violated", State::Violated)];
/// The chain is solved as a dense matrix for every candidate.
pub const MOST_STATES: usize = 200;

pub fn read(node: Node) -> Option<OwnChain> {
    let fields = node.fields(KEYS.names)?;
    let list = fields.need("transitions");
    let states = states(fields.need("states")?)?;
    let initial = fields.get("initial").map_or(Some(0), |name| find(name, &states));
    let transitions = list?.list(|node| transition(node, &states))?;
    let chain = OwnChain { initial: initial?, transitions, states };
    if let (name, State::Lost | State::Violated) = &chain.states[chain.initial] {
        let cause = format!("the chain starts in {}, which is not up", quoted(name));
        return node.fail(cause, "Name a state that is up as `initial`.");
    }
    warn_of_unreached(&chain, node);
    Some(chain)
}

fn states(node: Node) -> Option<Vec<(String, State)>> {
    let entries = node.entries()?;
    if !(2..=MOST_STATES).contains(&entries.len()) {
        let remedy = format!("Give from 2 to {MOST_STATES}; `bywire markov` solves larger chains.");
        return node.fail(format!("the chain has {} states", entries.len()), remedy);
    }
    let state = |node: Node| Some((node.key().to_owned(), node.choice(&STATES)?));
    let states: Vec<_> = entries.into_iter().map(state).collect();
    states.into_iter().collect()
}

fn find(node: Node, states: &[(String, State)]) -> Option<usize> {
    let (name, names) = (node.text()?, || states.iter().map(|(name, _)| name.as_str()));
    names().position(|known| known == name).or_else(|| node.unknown("state", name, names()))
}

fn transition(node: Node, states: &[(String, State)]) -> Option<OwnTransition> {
    let fields = node.fields(TRANSITION_KEYS.names)?;
    let [from, to] = ["from", "to"].map(|key| find(fields.need(key)?, states));
    let rate = fields.one_of(&["times", "rate", "after"])?;
    let rate = match rate.key() {
        "times" => OwnRate::Times(rate.parse(plausible::number(0.0..=plausible::MOST_FACTOR))?),
        "rate" => OwnRate::Fixed(rate.parse(plausible::rate)?),
        _ => OwnRate::Fixed(Rate((1.0 / (DURATION.read)(rate)?.0).min(plausible::MOST_RATE))),
    };
    let (from, to) = (from?, to?);
    let name = quoted(&states[from].0);
    if states[from].1 != State::Up {
        let cause = format!("a transition leaves {name}, but lost and violated states are final");
        return node.fail(cause, "Remove it, or mark the state as up.");
    }
    if from == to {
        return node.fail(format!("a transition leads from {name} to itself"), "Remove it.");
    }
    Some(OwnTransition { from, to, rate })
}

fn warn_of_unreached(chain: &OwnChain, node: Node) {
    let mut reached = vec![false; chain.states.len()];
    let mut pending = vec![chain.initial];
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut reached[state], true) {
            pending.extend(chain.transitions.iter().filter(|t| t.from == state).map(|t| t.to));
        }
    }
    for ((name, _), _) in chain.states.iter().zip(&reached).filter(|(_, reached)| !**reached) {
        let cause = format!("the state {} is never reached", quoted(name));
        node.warn(cause, "Add a transition to it, or remove it.");
    }
    if chain.states.iter().all(|(_, state)| *state == State::Up) {
        node.warn("every state is up, so the block never fails", "Mark one lost or violated.");
    }
}

pub fn write(chain: &OwnChain) -> Value {
    let word = |state| STATES.iter().find(|(_, one)| one == state).map(|(word, _)| *word);
    let transitions = chain.transitions.iter().map(|transition| {
        let (key, rate) = match transition.rate {
            OwnRate::Times(times) => ("times", json!(times)),
            OwnRate::Fixed(rate) => ("rate", (RATE.write)(rate)),
        };
        json!({"from": chain.states[transition.from].0, "to": chain.states[transition.to].0, key: rate})
    });
    json!({
        "states": mapping(chain.states.iter().map(|(name, state)| (name, json!(word(state))))),
        "initial": chain.states[chain.initial].0,
        "transitions": transitions.collect::<Value>(),
    })
}
