"""The commands that should feel immediate."""

from ..measure import Bench, require, require_close
from ..places import input_file, json_file
from ..problems import studies
from ..problems.blocks import chosen
from ..problems.lanes import Lanes
from ..table import Row


def built_in(bench: Bench) -> list[Row]:
    best, front = bench.time("optimize"), bench.time("pareto")
    require(best.answer["status"] == "optimal", "the built-in study is not proved")
    require(front.answer["complete"], "the built-in study's front is not complete")
    return [
        Row("The built-in study", best),
        Row("The built-in study's front", front),
    ]


def report(bench: Bench) -> list[Row]:
    path = input_file("report.html", lambda path: path.unlink(missing_ok=True))
    ours = bench.time("report", "--output", path)
    size = path.stat().st_size
    work = f"The built-in study's report: {size / 1000:.0f} kB"
    return [Row(work, ours)]


def evaluate(bench: Bench) -> list[Row]:
    return [_bridge(bench), _shared(bench)]


def _bridge(bench: Bench) -> Row:
    p = 0.9
    ours = bench.time("evaluate", json_file("bridge", studies.bridge(p)))
    exact = 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5
    require_close("the bridge's R", ours.answer["functions"]["f0"]["reliability"], exact)
    return Row("Evaluating a bridge", ours)


def _shared(bench: Bench) -> Row:
    # The first seed with which each of the 10 blocks serves more than one lane.
    study = studies.lanes(60, seed=205, shared=10)
    blocks = {
        name: [{"part": block["parts"][0], "grade": "B", "count": 2}]
        for name, block in study["blocks"].items()
    }
    design = {"blocks": blocks}
    paths = json_file("shared", study), json_file("shared-design", design)
    ours = bench.time("evaluate", paths[0], "--design", paths[1])
    shape = Lanes.of(study)
    exact = shape.hazard(shape.columns(chosen(study, design))) / shape.hours
    require_close("the PMHF", ours.answer["functions"]["f0"]["pmhf_per_h"], exact)
    return Row(f"Evaluating {len(blocks)} blocks, {len(shape.shared)} of them shared", ours)
