//! A CAN bus and its messages.

/// What a `protocol: can` bus adds.
#[derive(Debug, Clone)]
pub struct CanBus {}
