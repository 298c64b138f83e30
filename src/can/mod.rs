//! Analysis, simulation and observation of a CAN bus.
