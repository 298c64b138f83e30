//! The messages and signals that a user names.

use super::values;
use crate::can::database::Database;
use crate::can::trace::{Condition, Trigger};
use crate::diagnostic::{Diagnostic, suggest};
use crate::study::can::Message;
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};

/// The index of the message with this name, or else with this identifier.
pub fn find_message(messages: &[Message], text: &str) -> Parsed<usize> {
    let mut named = (0..messages.len()).filter(|&index| messages[index].name == text);
    let by_id = || values::id(text).ok().and_then(|id| messages.iter().position(|m| m.id == id));
    match (named.next().or_else(by_id), named.next()) {
        (Some(index), None) => Ok(index),
        (Some(_), Some(_)) => {
            let cause = format!("several messages are named {}", quoted(text));
            Err(Diagnostic::new(cause, "Give the identifier instead."))
        }
        (None, _) => {
            let remedy = suggest(text, messages.iter().map(|message| &*message.name));
            Err(Diagnostic::new(format!("there is no message {}", quoted(text)), remedy))
        }
    }
}

/// `[MESSAGE.]SIGNAL`, and optionally `=`, `>` or `<` with a value.
pub fn find_trigger(database: &Database, text: &str) -> Parsed<Trigger> {
    let (name, test) = text.split_at(text.find(['=', '>', '<']).unwrap_or(text.len()));
    let condition = match test.split_at_checked(1) {
        None => Condition::Changes,
        Some((">" | "<", value)) if value.starts_with('=') => {
            let cause = format!("{} has no known comparison", quoted(text));
            return Err(Diagnostic::new(cause, "Use `=`, `>` or `<`."));
        }
        Some((">", value)) => Condition::Above(parse::number(value)?),
        Some(("<", value)) => Condition::Below(parse::number(value)?),
        Some((_, value)) => Condition::Equals(parse::number(value.trim_start_matches('='))?),
    };
    let (message, signal) = find_signal(database, name.trim())?;
    Ok(Trigger { text: text.into(), message, signal, condition })
}

fn find_signal(database: &Database, name: &str) -> Parsed<(usize, usize)> {
    let (messages, name) = match name.split_once('.') {
        Some((message, name)) => (vec![find_message(&database.messages, message)?], name),
        None => ((0..database.messages.len()).collect(), name),
    };
    let signals = messages.iter().flat_map(|&message| {
        let signals = database.details[message].signals.iter().enumerate();
        signals.map(move |(index, signal)| ((message, index), signal.name.as_str()))
    });
    let mut named = signals.clone().filter(|&(_, other)| other == name).map(|(found, _)| found);
    match (named.next(), named.next()) {
        (Some(found), None) => Ok(found),
        (Some((message, _)), Some(_)) => Err(Diagnostic::new(
            format!("several signals are named {}", quoted(name)),
            format!("Name the message too, as in `{}.{name}`.", database.messages[message].name),
        )),
        (None, _) => Err(Diagnostic::new(
            format!("there is no signal {}", quoted(name)),
            suggest(name, signals.map(|(_, name)| name)),
        )),
    }
}
