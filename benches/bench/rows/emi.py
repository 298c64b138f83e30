"""Routes under interference."""

import json
import math
from fractions import Fraction

from ..measure import Bench, Side, require, require_close
from ..places import input_file
from ..problems.recordings import SAMPLES_BETWEEN_ZONES, write_drive
from ..table import Row, linear_row, times

# A radar: the loss is A + B sin(2 pi t / period).
A, B = 0.01, 0.009
PERIOD_MS = 5000
RADAR = ("--radar", f"a={A},b={B},period={PERIOD_MS}ms")
OUTAGE_MS = 40
OUTAGE = ("--tolerated-outage", f"{OUTAGE_MS}ms")
CYCLES_MS = [Fraction(quarters, 4) for quarters in range(4, 41)]


def route(bench: Bench) -> list[Row]:
    short, long = _sweep_row(bench, 20), _sweep_row(bench, 2000)
    (longer,) = bench.race(_sweep(bench, 20_000))
    return [short, long, linear_row("A zone of 20,000 s over 37 cycles", long.ours, longer)]


def _sweep(bench: Bench, seconds: int) -> Side:
    radar = {"a": A, "b": B, "period": f"{PERIOD_MS} ms"}
    zone = {"duration": f"{seconds} s", "loss": {"radar": radar}}
    return bench.library("sweep", json.dumps({"zones": [zone]}), OUTAGE_MS, *map(float, CYCLES_MS))


def _sweep_row(bench: Bench, seconds: int) -> Row:
    zones = [
        (math.ceil(1000 * seconds / ms) + 2, OUTAGE_MS // ms + 1, math.tau * ms / PERIOD_MS)
        for ms in CYCLES_MS
    ]
    ours, *peers = bench.race(
        _sweep(bench, seconds),
        bench.peer("NumPy", "recurrence.with_numpy", zones, A, B),
        bench.peer("Numba", "recurrence.with_numba", zones, A, B),
    )
    for side in peers:
        for point, theirs in zip(ours.answer["points"], side.answer, strict=True):
            what = f"{side.name}'s figure at {point['cycle_ms']} ms"
            require_close(what, theirs, point["failure_probability"])
    best = min(peers, key=lambda side: side.seconds)
    work = f"A zone of {seconds:,} s over 37 cycles, through the library"
    return Row(work, ours, best, note=f"{times(peers)}.")


def zones(bench: Bench) -> list[Row]:
    """Runs are so rare here that their expected number is the probability."""
    link = ("--cycle", "1ms", *OUTAGE)
    varying = bench.time("emi", "route", "--duration", "100000s", *RADAR, *link)
    turn = [A + B * math.sin(math.tau * i / PERIOD_MS) for i in range(PERIOD_MS + OUTAGE_MS + 1)]
    runs = sum((1 - turn[i]) * math.prod(turn[i + 1 : i + OUTAGE_MS + 2]) for i in range(PERIOD_MS))
    expected = runs * 1e8 / PERIOD_MS
    require_close("the varying zone", varying.answer["failure_probability"], expected)
    constant = bench.time("emi", "route", "--duration", "1000000000s", "--loss", A, *link)
    expected = 1e12 * (1 - A) * A ** (OUTAGE_MS + 1)
    require_close("the constant zone", constant.answer["failure_probability"], expected)
    return [
        Row("A varying zone of 1e8 cycles", varying),
        Row("A constant zone of 1e12 cycles", constant),
    ]


def recording(bench: Bench) -> list[Row]:
    samples = 1_000_000
    path = input_file("drive.csv", lambda path: write_drive(path, samples))
    ours = bench.time("emi", "recording", path, "--loss", A)
    found = len(ours.answer["zones"])
    require(found == samples // SAMPLES_BETWEEN_ZONES, f"bywire found {found} zones")
    return [Row("A recording of a million rows", ours)]
