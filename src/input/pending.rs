//! Refuses CAN buses in studies.
use super::yaml::Fields;
use crate::study::can::CanBus;
pub const BUS_KEYS: &[&str] = &[];
pub const NETWORK_KEYS: &[&str] = &[];
pub fn read_bus(fields: Fields) -> Option<CanBus> {
    fields.node.fail("CAN buses are not implemented yet", "Use `tdma`.")
}
pub fn complete_buses(_: Fields, _: Vec<(&str, &mut CanBus)>) {}
pub fn write_bus(_: &CanBus) -> serde_json::Map<String, serde_json::Value> {
    serde_json::Map::new()
}
