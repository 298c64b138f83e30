//! A TDMA network under electromagnetic interference.
