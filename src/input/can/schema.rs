//! The JSON Schema of the keys of a CAN bus.

use super::values::{LEAST_BURST_P, MOST_LENGTH, MOST_RECOVERY_BITS};
use serde_json::{Value, json};

/// The `properties` that [`super::BUS_KEYS`] add to a bus.
pub fn bus_schema() -> Value {
    let mut properties = json!({
        "bitrate": key(["string", "number"], "The nominal bit rate of a CAN bus, as `500 kbit/s`."),
        "data_bitrate": key(["string", "number"], "Makes it a CAN FD bus with this data bit rate."),
        "all_fd": key(["boolean"], "Send every message as a CAN FD frame. Default: false."),
        "recovery_bits": {
            "type": "integer", "minimum": 1, "maximum": MOST_RECOVERY_BITS,
            "description": "The bit times that signalling one error takes. Default: 31.",
        },
    });
    if let (Value::Object(all), Value::Object(traffic)) = (&mut properties, network_schema()) {
        all.extend(traffic);
    }
    properties
}

/// The `properties` that [`super::NETWORK_KEYS`] add to a network.
pub fn network_schema() -> Value {
    json!({
        "burst_share": key(["string", "number"], "The share of disturbances that are bursts."),
        "burst_p": {
            "type": ["string", "number"], "minimum": LEAST_BURST_P, "maximum": 1,
            "description": "A burst holds 2/p - 1 errors on average. Default: 0.04.",
        },
        "burst_sizes": {
            "type": "object", "additionalProperties": {"type": "number", "minimum": 0},
            "description": "In place of `burst_p`: how often a burst of each size was measured.",
        },
        "messages": {
            "description": "The CAN messages: the path of a DBC file or a table, or a list.",
            "oneOf": [{"type": "string"}, {"type": "array", "minItems": 1, "items": message()}],
        },
        "control_frame": key(["string", "integer"], "The name or identifier of the control message."),
        "default_period": key(["string"], "The least gap of the messages that have no period."),
    })
}

fn message() -> Value {
    json!({
        "type": "object",
        "required": ["name", "id", "length"],
        "additionalProperties": false,
        "properties": {
            "name": {"type": "string"},
            "id": key(["integer", "string"], "In decimal, or as `0x123`."),
            "extended": key(["boolean"], "Whether the identifier has 29 bits."),
            "length": {"type": "integer", "minimum": 0, "maximum": MOST_LENGTH},
            "fd": key(["boolean"], "Whether it is a CAN FD frame."),
            "brs": key(["boolean"], "Whether a CAN FD frame uses the data bit rate. Default: true."),
            "period": key(["string"], "The period or least gap, as `10 ms`."),
            "least_gap": key(["string"], "If events send it too, the least time between two instances, or `unknown`."),
            "deadline": key(["string"], "Default: the period."),
            "jitter": key(["string"], "The longest time from the event until it is queued."),
            "offset": key(["string"], "The time from its sender's start to its first event."),
            "sender": {"type": "string"},
        },
    })
}

fn key<const N: usize>(types: [&str; N], description: &str) -> Value {
    json!({"type": &types[..], "description": description})
}
