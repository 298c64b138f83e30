//! Message sets and logs.
