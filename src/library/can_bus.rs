//! CAN buses: worst-case analysis, simulation and recorded traffic.
