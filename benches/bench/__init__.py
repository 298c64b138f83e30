"""Measures `bywire` beside its peers. `scripts/bench` runs it."""
