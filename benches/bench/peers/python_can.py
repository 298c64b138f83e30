"""python-can on a candump log."""

from collections import Counter
from pathlib import Path

import can

from . import timed


def count(path: Path) -> tuple[float, list[tuple[int, bool, int]]]:
    """The frames of each identifier, as (identifier, extended, count)."""
    with can.CanutilsLogReader(path) as log:
        seconds, counts = timed(lambda: Counter((m.arbitration_id, m.is_extended_id) for m in log))
    return seconds, sorted((*key, frames) for key, frames in counts.items())
