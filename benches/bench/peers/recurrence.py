"""The chance of r lost cycles in a row within a radar's zone, in NumPy and in Numba.

F_j = F_(j-1) + (1 - P_(j-r)) P_(j-r+1) ... P_j (1 - F_(j-r-1)), with P_i = a + b sin(i * angle).
A zone is given as (cycles, r, angle).
"""

import math

import numba
import numpy as np

from . import timed

Zone = tuple[int, int, float]


def with_numpy(zones: list[Zone], a: float, b: float) -> tuple[float, list[float]]:
    return timed(lambda: [_by_arrays(*zone, a, b) for zone in zones])


def with_numba(zones: list[Zone], a: float, b: float) -> tuple[float, list[float]]:
    """Compiling is not charged."""
    compiled = numba.njit(_by_loop, error_model="numpy")
    compiled(10, 2, 0.1, a, b)
    return timed(lambda: [compiled(*zone, a, b) for zone in zones])


def _by_arrays(cycles: int, run: int, angle: float, a: float, b: float) -> float:
    """Sums the whole recurrence at once, and repeats that until F no longer changes."""
    loss = a + b * np.sin(np.arange(cycles + 1) * angle)
    loss[0] = 0
    window = loss[1:]
    width = 1
    for bit in f"{run:b}"[1:]:
        window = window[:-width] * window[width:]
        width *= 2
        if bit == "1":
            window = window[:-1] * loss[width + 1 :]
            width += 1
    starts = (1 - loss[:-run]) * window
    failed = np.cumsum(starts)
    while True:
        terms = starts.copy()
        terms[run + 1 :] *= 1 - failed[: -run - 1]
        before, failed = failed[-1], np.cumsum(terms)
        if abs(failed[-1] - before) <= 1e-11 * before:
            return float(failed[-1])


def _by_loop(cycles: int, run: int, angle: float, a: float, b: float) -> float:
    """Keeps a sliding product, and the last r values of P and of F in rings."""
    losses, earlier = np.ones(run), np.zeros(run)
    window, failed, slot = 1.0, 0.0, 0
    for cycle in range(1, cycles + 1):
        loss = a + b * math.sin(cycle * angle)
        oldest, losses[slot] = losses[slot], loss
        window *= loss / oldest
        survived, earlier[slot] = 1 - earlier[slot], failed
        failed += window if cycle == run else (1 - oldest) * window * survived
        slot = slot + 1 if slot + 1 < run else 0
    return failed
