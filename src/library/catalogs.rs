//! Catalogs and profiles: what they hold.
