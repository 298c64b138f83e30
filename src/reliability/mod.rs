//! A block's chain, a function's gates and the ISO 26262 metrics.
