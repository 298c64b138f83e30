"""Repair across blocks, levels and programmes: a second opinion, and the time of a proof."""

import json
from collections.abc import Callable

from ..measure import Bench, Measured, require
from ..places import DATA, input_file, json_file
from ..problems import extras
from ..problems.blocks import Json
from ..table import Row

CASES = DATA / "cases"
SECONDS = 20
EXTRAS: dict[str, Callable[[Json], Json]] = {
    "a backup for a third of their functions": extras.with_backups,
    "levels": extras.with_levels,
    "three more missions and development costs": extras.with_programme,
}


def second_opinion(bench: Bench) -> list[Row]:
    """Storm solves the exported joint chain. The formula may lie 0.1 % below it, and 4 % above."""
    excesses = []
    for study in [
        *sorted((CASES / "operational").glob("*.yaml")),
        "dual-lane-steering",
        "electromechanical-brake",
    ]:
        best = bench.bywire("optimize", study)(False).answer
        if best["design"] is None:
            continue
        model = input_file("joint.prism", lambda path: path.unlink(missing_ok=True))
        bench.bywire("export", study, "--output", model)(False)
        hours = bench.bywire("rate", study)(False).answer["mission"]["lifetime_h"]
        for goal, (name, figures) in enumerate(best["functions"].items(), start=1):
            exact = bench.peer("Storm", "storm.pmhf", model, goal, hours)(False).answer
            excesses.append(figures["pmhf_per_h"] / exact - 1)
            require(-0.001 < excesses[-1] < 0.04, f"Storm contradicts {name} of {study}")
    note = (
        f"For {len(excesses)} functions of this and other studies with repair, the PMHF lies"
        f" {min(excesses):+.3%} to {max(excesses):+.3%} from Storm's for the exported chain."
    )
    brake = "electromechanical-brake"
    report = input_file("brake.html", lambda path: path.unlink(missing_ok=True))
    return [
        Row("The built-in brake, proved", bench.time("optimize", brake), note=note),
        Row("Its report", bench.time("report", brake, "--output", report)),
        Row(
            "A hybrid brake with levels, proved",
            bench.time("optimize", CASES / "capability" / "hybrid-brake.yaml"),
        ),
    ]


def hard(bench: Bench) -> list[Row]:
    rows = []
    for what, extend in EXTRAS.items():
        runs: list[tuple[str, Measured]] = []
        for path in sorted((CASES / "hard").glob("*-a.json")):
            study = json_file("extended", extend(json.loads(path.read_text())))
            runs.append(
                (path.name, bench.bywire("optimize", study, "--time-limit", f"{SECONDS}s")(True))
            )
        runs.sort(key=lambda run: run[1].seconds)
        unproved = [f"`{name}`" for name, run in runs if run.answer["stopped_by"]]
        note = f"Not proved in {SECONDS} s: {', '.join(unproved)}." if unproved else ""
        rows.append(
            Row(
                f"{len(runs)} hard studies with {what}: the median",
                runs[len(runs) // 2][1],
                note=note,
            )
        )
        rows.append(Row(f"The slowest of them, `{runs[-1][0]}`", runs[-1][1]))
    return rows
