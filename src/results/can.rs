//! The results of analysing, simulating and tracing a CAN bus.
