//! A part's failure rate under a mission.
