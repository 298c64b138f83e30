"""Studies of whole vehicles: the named ones, and freshly drawn ones of the same kinds."""

import json
import math
from pathlib import Path

from ..measure import Bench, Measured, require
from ..places import DATA, input_file, json_file
from ..problems import everyday, vehicles
from ..problems.blocks import Json
from ..table import Row, duration

FOLDER = DATA / "cases" / "hard"
# Those whose functions are series of blocks with alike units, which the compact MILP can state.
SERIES = ["lanes-a.json", "vehicle-a.json"]
# The search was not tuned on these.
SEEDS = range(101, 106)
DRAWN_SECONDS = 10


def named(bench: Bench) -> list[Row]:
    rows = []
    for name, known in json.loads((FOLDER / "answers.json").read_text()).items():
        path = FOLDER / name
        sides = [bench.bywire("optimize", path)]
        if name in SERIES:
            study = json.loads(path.read_text())
            sides.append(bench.peer("Compact HiGHS", "compact.solve", study, bench.time_limit))
        ours, *peers = bench.race(*sides)
        cost, most = ours.answer["cost"]["total"], known.get("cost", known.get("cost_at_most"))
        require(ours.answer["status"] == "optimal" and cost <= most + 1e-9, f"{name} is not proved")
        note = ""
        for peer in peers:
            require(peer.answer["bound"] <= cost + 1e-6, f"{peer.name} contradicts {name}")
            note = f"The peer proves only a bound, of {peer.answer['bound']:,.2f}."
        work = f"`{name}`, proved at {cost:,.2f}"
        if ours.seconds > 1:
            work += f"; {_excess_after_a_second(bench, path, cost):.1%} more after 1 s"
        rows.append(Row(work, ours, next(iter(peers), None), note=note))
    return rows


def _excess_after_a_second(bench: Bench, path: Path, least: float) -> float:
    early = bench.bywire("optimize", path, "--time-limit", "1s")(False).answer
    return early["cost"]["total"] / least - 1 if early["cost"] else math.inf


def drawn_study(bench: Bench, kind: str, seed: int) -> Json:
    study = vehicles.KINDS[kind](seed)
    if kind != "domains":
        return study
    optimum = bench.bywire("optimize", json_file("vehicle-plain", study))(False).answer
    return everyday.tightened(study, optimum, seed)


def drawn(bench: Bench) -> list[Row]:
    runs: list[Measured] = []
    gaps = []
    for kind in vehicles.KINDS:
        for seed in SEEDS:
            path = json_file(f"{kind}-{seed}", drawn_study(bench, kind, seed))
            runs.append(bench.bywire("optimize", path, "--time-limit", f"{DRAWN_SECONDS}s")(True))
            result = runs[-1].answer
            require(result["status"] != "unknown", f"{path.name} gets no design")
            if result["status"] == "feasible":
                gap = 1 - result["lower_bound"] / result["cost"]["total"]
                gaps.append(f"`{path.stem}` {gap:.1%}")
    runs.sort(key=lambda run: run.seconds)
    note = (
        f"{sum(run.seconds <= 1 for run in runs)} are proved within 1 s, and "
        f"{sum(run.seconds <= 5 for run in runs)} within 5 s."
    )
    if gaps:
        note += f" After {DRAWN_SECONDS} s these gaps to the bound are left: {', '.join(gaps)}."
    return [
        Row(f"{len(runs)} drawn vehicles: the median", runs[len(runs) // 2], note=note),
        Row("The slowest of them", runs[-1]),
    ]


def padded(bench: Bench) -> list[Row]:
    paths = [*FOLDER.glob("*-a.json"), *(FOLDER.parent / "everyday").glob("*-[0-9]*.json")]
    ratios = []
    for path in sorted(paths):
        more = json_file("padded", vehicles.padded(json.loads(path.read_text()), 30, 12))
        plain, with_more = bench.race(*(bench.bywire("optimize", file) for file in (path, more)))
        costs = [side.answer["cost"]["total"] for side in (plain, with_more)]
        require(math.isclose(*costs), f"padding changes the optimum of {path.name}")
        ratios.append((with_more.seconds / plain.seconds, path.name, with_more))
    ratio, name, slowest = max(ratios, key=lambda each: each[0])
    work = f"{len(ratios)} studies with 30 functions and 12 blocks that change nothing: at worst"
    return [Row(f"{work} {ratio:.1f} times as long, for `{name}`", slowest)]


def questions(bench: Bench) -> list[Row]:
    """The other questions about each named study that is proved in half a second."""
    rows = []
    limit = ["--time-limit", f"{DRAWN_SECONDS}s"]
    for path in sorted(FOLDER.glob("*-a.json")):
        if bench.bywire("optimize", path, *limit)(False).seconds > 0.5:
            continue
        output = input_file("hard-report.json", lambda file: file.unlink(missing_ok=True))
        explained = bench.bywire("explain", path, *limit)(False)
        report = bench.bywire("report", path, "--front", "always", "--output", output, *limit)(True)
        front = json.loads(output.read_text())["front"]
        ending = "complete" if front["complete"] else "cut short"
        work = (
            f"The report of `{path.name}`, with a front of {len(front['points'])} points, {ending}"
        )
        rows.append(Row(f"{work}; `explain` takes {duration(explained.seconds)}", report))
    return rows
