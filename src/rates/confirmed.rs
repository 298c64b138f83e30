//! How well a handbook's constant is confirmed, in the words that results show beside it.

pub const MEMORY: &str = "from memory";
pub const MATCHED: &str = "from memory, and give a published table's value";
pub const ONE: &str = "from one source";
pub const TWO: &str = "from two sources";
/// The user's own value.
pub const OWN: &str = "as given";
