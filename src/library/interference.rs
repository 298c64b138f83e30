//! Interference on a TDMA network: zones, routes, cycles and fitted loss models.
