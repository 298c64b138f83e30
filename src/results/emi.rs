//! The results for zones, routes and cycles.
