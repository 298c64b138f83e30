//! What a catalog holds.
