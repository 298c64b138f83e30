//! The rates of parts, and the summary of a checked study.
