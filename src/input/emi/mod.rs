//! Routes, recordings and measurements.
