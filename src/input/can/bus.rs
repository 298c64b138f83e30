//! A `protocol: can` bus in a study or a catalog.

use super::message_set::{caveats, check, read_database};
use super::names::find_message;
use super::table::with_length;
use super::values::{self, MOST_LENGTH, format_of};
use crate::study::can::{BurstSizes, CanBus, ErrorModel, Events, Format, Message, Traffic};
use crate::units::decimal::quoted;
use crate::units::{Span, parse};
use crate::yaml::{Fields, Node};
use serde_json::{Map, Value, json};
use std::sync::{Arc, OnceLock};

/// The keys that a CAN bus has beyond those of every bus.
pub const BUS_KEYS: &[&str] = &[
    "bitrate",
    "data_bitrate",
    "all_fd",
    "recovery_bits",
    "burst_share",
    "burst_p",
    "burst_sizes",
    "messages",
    "control_frame",
    "default_period",
];
/// The keys with which a network gives bursts and a message set to its CAN buses.
pub const NETWORK_KEYS: &[&str] = BUS_KEYS.split_at(4).1;
const BURST_KEYS: &[&str] = NETWORK_KEYS.split_at(3).0;
const TRAFFIC_KEYS: &[&str] = NETWORK_KEYS.split_at(3).1;
const MESSAGE_KEYS: &[&str] = &[
    "name",
    "id",
    "extended",
    "length",
    "fd",
    "brs",
    "period",
    "least_gap",
    "deadline",
    "jitter",
    "offset",
    "sender",
];

const UNKNOWN_GAP: &str = "unknown";

/// Reads [`BUS_KEYS`] from the fields of a bus.
pub fn read_bus(fields: Fields) -> Option<CanBus> {
    let nominal = fields.required("bitrate", values::bitrate);
    let data = fields.optional("data_bitrate", values::data_bitrate);
    let all_fd = fields.optional("all_fd", parse::flag).unwrap_or(false);
    let mut errors = read_bursts(fields);
    if let Some(bits) = fields.optional("recovery_bits", values::recovery_bits) {
        errors.recovery_bits = bits;
    }
    let has_traffic = TRAFFIC_KEYS.iter().any(|key| fields.has(key));
    let traffic = if has_traffic { Some(read_traffic(fields)?) } else { None };
    let rates = fields.node.accept(values::rates(nominal?, data).map_err(Into::into))?;
    Some(CanBus { rates, all_fd, errors, traffic, control_loop: OnceLock::new() })
}

/// Gives the bursts and the message set under the [`NETWORK_KEYS`] of `network` to each of its
/// candidate CAN buses that has none of its own. It is an error if one is left without messages.
pub fn complete_buses<'b>(
    network: Fields,
    candidates: impl IntoIterator<Item = (&'b str, &'b mut CanBus)>,
) {
    let mut buses: Vec<(&str, &mut CanBus)> = candidates.into_iter().collect();
    let lacks_bursts = |bus: &CanBus| bus.errors.burst_share.value() == 0.0;
    let is_taken = |keys: &[&str], lacking: bool| {
        let given = keys.iter().find_map(|key| network.get(key));
        if let Some(given) = given.filter(|_| !lacking) {
            let cause = format!("{} has no effect, as no CAN bus lacks its own", given.title());
            given.warn(cause, "Add such a bus to `buses`, or remove it.");
        }
        given.is_some() && lacking
    };
    let bursts = is_taken(BURST_KEYS, buses.iter().any(|(_, bus)| lacks_bursts(bus)))
        .then(|| read_bursts(network));
    let traffic = is_taken(TRAFFIC_KEYS, buses.iter().any(|(_, bus)| bus.traffic.is_none()))
        .then(|| read_traffic(network));
    for (name, bus) in &mut buses {
        if let Some(bursts) = bursts.clone().filter(|_| lacks_bursts(bus)) {
            bus.errors = ErrorModel { recovery_bits: bus.errors.recovery_bits, ..bursts };
        }
        match (&bus.traffic, &traffic) {
            (Some(_), _) => {}
            (None, Some(traffic)) => bus.traffic = traffic.clone(),
            (None, None) => network.node.error(
                format!("the CAN bus {} has no message set", quoted(name)),
                "Add `messages: FILE` and `control_frame: NAME` to the network or to the bus.",
            ),
        }
    }
}

fn read_bursts(fields: Fields) -> ErrorModel {
    let usual = ErrorModel::default();
    let sizes = ["burst_p", "burst_sizes"];
    let given = sizes.iter().any(|key| fields.has(key)).then(|| fields.one_of(&sizes)).flatten();
    if let Some(given) = given.filter(|_| !fields.has("burst_share")) {
        let cause = format!(
            "{} describes bursts, and no `burst_share` says how many there are",
            given.title()
        );
        given.reject(cause, "Add the share of disturbances that are bursts, or remove it.");
    }
    let burst_sizes = given.and_then(|node| match node.key() {
        "burst_p" => node.parse(values::burst_law),
        _ => {
            let count = |entry: &Node| entry.parse(|count| values::burst_count(entry.key(), count));
            let counts = node.entries()?.iter().map(count).collect::<Option<_>>()?;
            node.accept(values::burst_histogram(counts).map_err(Into::into))
        }
    });
    ErrorModel {
        recovery_bits: usual.recovery_bits,
        burst_share: fields
            .optional("burst_share", parse::probability)
            .unwrap_or(usual.burst_share),
        burst_sizes: burst_sizes.unwrap_or(usual.burst_sizes),
    }
}

fn read_traffic(fields: Fields) -> Option<Arc<Traffic>> {
    let (set, control) = (fields.need("messages"), fields.need("control_frame"));
    let default_period = fields.optional("default_period", parse::positive_span);
    let set = set?;
    let mut messages = if set.as_text().is_some() {
        set.absorb(read_database(&set.path()?, &set.roles()))?.messages
    } else {
        set.list(read_message).filter(|messages| set.accept(check(messages)).is_some())?
    };
    let control = find_control(control?, &messages)?;
    if let Some(gap) = default_period {
        messages.iter_mut().for_each(|message| message.assume_period(gap));
    }
    let remedy = "A bus fits only if nothing with a deadline lies below: give `default_period`.";
    caveats(&messages, remedy).into_iter().for_each(|warning| set.record_warning(warning));
    Some(Arc::new(Traffic { messages, control }))
}

fn find_control(node: Node, messages: &[Message]) -> Option<usize> {
    let index = node.parse(|text| find_message(messages, text))?;
    if messages[index].period.is_none() {
        let cause = format!("the control frame {} has no period", quoted(&messages[index].name));
        return node.fail(cause, "Give it one in the message set.");
    }
    Some(index)
}

fn read_message(node: Node) -> Option<Message> {
    let fields = node.fields(MESSAGE_KEYS)?;
    let name = fields.need("name").and_then(Node::text);
    let extended = fields.optional("extended", parse::flag);
    let id = fields.required("id", |text| with_length(values::id(text)?, extended));
    let length = fields.need("length").and_then(|length| length.whole(0..=MOST_LENGTH));
    let (fd, switched) = (fields.optional("fd", parse::flag), fields.optional("brs", parse::flag));
    let period = fields.optional("period", parse::positive_span);
    let events = fields.optional("least_gap", |text| match text {
        UNKNOWN_GAP => Ok(Events::Unbounded),
        gap => parse::positive_span(gap).map(Events::Apart),
    });
    let events = events.unwrap_or_default();
    let deadline = fields.optional("deadline", parse::positive_span);
    let [jitter, offset] =
        ["jitter", "offset"].map(|key| fields.optional(key, parse::span).unwrap_or_default());
    Some(Message {
        name: name?.into(),
        id: id?,
        length: length?,
        format: format_of(length?, fd == Some(true), switched != Some(false), fd == Some(false)),
        period,
        period_assumed: false,
        events,
        deadline,
        jitter,
        offset,
        sender: fields.string("sender"),
        place: node.place(),
    })
}

/// The [`BUS_KEYS`] of a bus with its messages in place, which [`read_bus`] reads back.
pub fn write_bus(bus: &CanBus) -> Map<String, Value> {
    let rate = |bits: f64| format!("{bits} bit/s");
    let bursts = bus.errors.burst_share.value() > 0.0;
    let (law, measured) = match &bus.errors.burst_sizes {
        _ if !bursts => (None, None),
        BurstSizes::Law { p } => (Some(p), None),
        BurstSizes::Measured(sizes) => {
            let share = |&(size, share): &(u32, f64)| (size.to_string(), json!(share));
            (None, Some(sizes.iter().map(share).collect::<Map<_, _>>()))
        }
    };
    let traffic = bus.traffic.as_deref();
    given_keys(json!({
        "bitrate": rate(bus.rates.nominal),
        "data_bitrate": bus.rates.data.map(rate),
        "all_fd": bus.all_fd.then_some(true),
        "recovery_bits": bus.errors.recovery_bits,
        "burst_share": bus.errors.burst_share.value(),
        "burst_p": law,
        "burst_sizes": measured,
        "control_frame": traffic.map(control_name),
        "messages": traffic.map(|t| t.messages.iter().map(write_message).collect::<Vec<_>>()),
    }))
}

fn control_name(traffic: &Traffic) -> String {
    let Message { name, id, .. } = &traffic.messages[traffic.control];
    let unique = traffic.messages.iter().filter(|message| message.name == *name).count() == 1;
    if unique { name.clone() } else { format!("{id}{}", if id.extended { "x" } else { "" }) }
}

fn write_message(message: &Message) -> Map<String, Value> {
    let text = |span: Span| (span > Span::ZERO).then(|| span.to_string());
    let fd = match message.format {
        Format::Fd { .. } => Some(true),
        Format::Classic if message.length > 8 => Some(false),
        _ => None,
    };
    given_keys(json!({
        "name": message.name,
        "id": message.id.value,
        "extended": message.id.extended.then_some(true),
        "length": message.length,
        "fd": fd,
        "brs": (message.format == Format::Fd { switched: false }).then_some(false),
        "period": message.period.and_then(text),
        "least_gap": match message.events {
            Events::None => None,
            Events::Apart(gap) => text(gap),
            Events::Unbounded => Some(UNKNOWN_GAP.into()),
        },
        "deadline": message.deadline.and_then(text),
        "jitter": text(message.jitter),
        "offset": text(message.offset),
        "sender": message.sender,
    }))
}

fn given_keys(object: Value) -> Map<String, Value> {
    let Value::Object(object) = crate::input::emi::write::without_nulls(object) else {
        return Map::new();
    };
    object
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Result;
    use crate::input::can::{bus_schema, network_schema};
    use crate::yaml::Document;
    use std::path::Path;

    fn read(text: &str) -> Result<CanBus> {
        let document = Document::parse(text, "bus.yaml", Path::new(env!("CARGO_MANIFEST_DIR")))?;
        Ok(document.read(|node| read_bus(node.fields(BUS_KEYS)?))?.value)
    }

    #[test]
    fn a_written_bus_reads_back_the_same() {
        let in_place = "{bitrate: 83.333 kbit/s, data_bitrate: 2 Mbit/s, burst_share: 10 %,
            burst_sizes: {2: 3, 5: 1}, control_frame: 0x10x, messages: [
            {name: a, id: 0x10, extended: true, length: 12, fd: true, brs: no, period: 5 ms},
            {name: a, id: 7, length: 20, fd: false, jitter: 1 ms, offset: 2 ms, sender: ecu}]}";
        let by_path = "{bitrate: 250k, messages: examples/can/psa.csv, control_frame: m2}";
        for text in [in_place, by_path] {
            let bus = read(text).unwrap();
            let again = read(&Value::from(write_bus(&bus)).to_string()).unwrap();
            assert_eq!((bus.rates, &bus.errors), (again.rates, &again.errors));
            let [before, after] = [bus, again].map(|bus| {
                let Traffic { messages, control } = Arc::unwrap_or_clone(bus.traffic.unwrap());
                let unplaced = |message| Message { place: Default::default(), ..message };
                (messages.into_iter().map(unplaced).collect::<Vec<_>>(), control)
            });
            assert_eq!(before, after);
        }
    }

    #[test]
    fn a_control_frame_must_exist_and_have_a_period() {
        let with = |control| {
            let set = "[{name: steer, id: 1, length: 8}]";
            read(&format!("{{bitrate: 500k, messages: {set}, control_frame: {control}}}"))
        };
        assert!(with("ster").unwrap_err().to_string().contains("Did you mean `steer`?"));
        assert!(with("steer").unwrap_err().to_string().contains("has no period"));
    }

    #[test]
    fn the_schema_has_every_key() {
        let schema = bus_schema();
        assert!(schema.as_object().unwrap().keys().eq(BUS_KEYS));
        assert!(network_schema().as_object().unwrap().keys().eq(NETWORK_KEYS));
        let message = &schema["messages"]["oneOf"][1]["items"]["properties"];
        assert!(message.as_object().unwrap().keys().eq(MESSAGE_KEYS));
    }
}
