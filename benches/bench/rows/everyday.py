"""Studies of the size and shape that an engineer would write."""

import json
import math
from dataclasses import replace
from pathlib import Path

from ..measure import Bench, Measured, require
from ..places import DATA, input_file, json_file
from ..problems import everyday
from ..problems.blocks import Json
from ..table import Row, duration

FOLDER = DATA / "cases" / "everyday"
STUDIES = 200
# Every so many also get a report, and are given to the general methods for this long.
CHECKED_EVERY, CHECK_SECONDS = 5, 3


def named(bench: Bench) -> list[Row]:
    rows = []
    for name, known in json.loads((FOLDER / "answers.json").read_text()).items():
        ours = bench.time("optimize", FOLDER / name)
        cost = ours.answer["cost"]["total"]
        is_right = ours.answer["status"] == "optimal" and cost <= known["cost_at_most"]
        require(is_right, f"{name} is not proved at a cost of at most {known['cost_at_most']}")
        _check(bench, FOLDER / name, ours.answer)
        rows.append(Row(f"`{name}`, proved at {cost:,.0f}", ours))
    path = FOLDER / "front-18.json"
    front = bench.time("pareto", path)
    require(front.answer["complete"], "the front of 18 blocks is not complete")
    output = input_file("front-18.html", lambda path: path.unlink(missing_ok=True))
    report = bench.time("report", path, "--output", output)
    require("the exact front has" in output.read_text(), "the report has no front")
    return [
        *rows,
        Row(f"The front of `{path.name}`: {len(front.answer['points'])} points", front),
        Row("Its report, with both fronts", report),
    ]


def generated(bench: Bench) -> list[Row]:
    runs: list[Measured] = []
    reports: list[Measured] = []
    confirmed = 0
    for seed in range(1, STUDIES + 1):
        plain = everyday.study(seed)
        optimum = bench.bywire("optimize", json_file("everyday-plain", plain))(False).answer
        path = json_file(f"everyday-{seed}", everyday.tightened(plain, optimum, seed))
        runs.append(bench.bywire("optimize", path, "--time-limit", f"{bench.time_limit}s")(True))
        require(runs[-1].answer["proof"] is not None, f"{path.name} is not proved")
        if seed % CHECKED_EVERY == 0:
            confirmed += _check(bench, path, runs[-1].answer)
            reports.append(_report(bench, path))
    runs.sort(key=lambda run: run.seconds)
    quick = sum(run.seconds <= 1 for run in runs)
    infeasible = sum(run.answer["status"] == "infeasible" for run in runs)
    note = (
        f"{quick} take at most a second, and 95 % at most "
        f"{duration(runs[math.ceil(0.95 * STUDIES) - 1].seconds)}. {infeasible} are infeasible, "
        f"and their times include the search for the conflict. `--method milp` contradicts none "
        f"of {STUDIES // CHECKED_EVERY}, and proves {confirmed} of those within {CHECK_SECONDS} s."
    )
    return [
        Row(f"{STUDIES} everyday studies, all proved: the median", runs[STUDIES // 2], note=note),
        Row("The slowest of them", runs[-1]),
        *_report_rows(reports),
    ]


def _report(bench: Bench, path: Path) -> Measured:
    """Its answer is whether both fronts are complete."""
    output = input_file("everyday-report.json", lambda path: path.unlink(missing_ok=True))
    run = bench.bywire("report", path, "--output", output)(True)
    report = json.loads(output.read_text())
    fronts = report["front"], report["front_meeting_targets"]
    return replace(run, answer=all(front["complete"] for front in fronts))


def _report_rows(reports: list[Measured]) -> list[Row]:
    reports = sorted(reports, key=lambda run: run.seconds)
    whole, quick = sum(run.answer for run in reports), sum(run.seconds <= 10 for run in reports)
    note = f"{whole} have both fronts complete, and {quick} take at most 10 s."
    work = f"The reports of {len(reports)} of them: the median"
    return [
        Row(work, reports[len(reports) // 2], note=note),
        Row("The slowest report", reports[-1]),
    ]


def _check(bench: Bench, path: Path, ours: Json) -> bool:
    """Our cost must lie between the general methods' bound and their best. Whether they ended."""
    flags = ["--method", "milp", "--time-limit", f"{CHECK_SECONDS}s"]
    theirs = bench.bywire("optimize", path, *flags)(False).answer
    cost, best = (own["cost"]["total"] if own["cost"] else math.inf for own in (ours, theirs))
    bound = math.inf if theirs["lower_bound"] is None else theirs["lower_bound"]
    require(bound * (1 - 1e-9) <= cost <= best * (1 + 1e-9), f"the methods disagree on {path.name}")
    return theirs["proof"] is not None
