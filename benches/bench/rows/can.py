"""CAN: response times, logs and simulation."""

import csv

from ..measure import Bench, require, require_close
from ..places import DATA, ROOT, input_file
from ..problems.recordings import write_candump
from ..table import Row

BITS_PER_MS = 500
FRAMES = 5_000_000


def analyze(bench: Bench) -> list[Row]:
    path = DATA / "can" / "messages-1000.csv"
    with path.open() as file:
        messages = [
            (55 + 10 * int(row["length"]), BITS_PER_MS * int(row["period_ms"]))
            for row in csv.DictReader(file)
        ]
    ours, theirs = bench.race(
        bench.bywire("can", "analyze", path, "--bitrate", f"{BITS_PER_MS}kbit/s"),
        bench.peer("response-time-analysis", "rta.response_times", messages),
    )
    for message, bits in zip(ours.answer["messages"], theirs.answer, strict=True):
        require_close(f"{message['name']}'s time", message["response_ms"], bits / BITS_PER_MS)
    return [Row("1,000 CAN messages", ours, theirs)]


def trace(bench: Bench) -> list[Row]:
    path = input_file("traffic.log", lambda path: write_candump(path, FRAMES))
    ours, theirs = bench.race(
        bench.bywire("can", "trace", path), bench.peer("python-can", "python_can.count", path)
    )
    path.unlink()
    counts = sorted([each["id"], each["extended"], each["count"]] for each in ours.answer["ids"])
    require(counts == theirs.answer, "the frames of each identifier differ")
    rate = FRAMES / ours.seconds / 1e6
    work = f"A candump log of 5 million frames: {rate:.1f} million a second"
    return [Row(work, ours, theirs)]


def simulate(bench: Bench) -> list[Row]:
    path = ROOT / "examples" / "can" / "psa.csv"
    ours = bench.time("can", "simulate", path, "--bitrate", "250kbit/s", "--duration", "5h")
    with path.open() as file:
        due = sum(5 * 3_600_000 / float(row["period_ms"]) for row in csv.DictReader(file))
    require_close("the number of frames", ours.answer["frames"], due, 1e-4)
    for message in ours.answer["messages"]:
        require(message["max_ms"] <= message["bound_ms"], f"{message['name']} exceeds its bound")
    rate = ours.answer["frames"] / ours.seconds / 1e6
    work = f"Simulating 5 hours of CAN: {rate:.1f} million frames a second"
    return [Row(work, ours)]
