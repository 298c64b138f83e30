"""The Fyffe problems: 33 optima and one front; and a front of three objectives."""

import math

from ..measure import Bench, require, require_close
from ..places import DATA, json_file
from ..problems import fyffe
from ..problems.blocks import Json
from ..table import Row, times

FRONT_WEIGHT = 191
GENETIC_SECONDS = 20


def optima(bench: Bench) -> list[Row]:
    weights = fyffe.WEIGHT_LIMITS
    studies = [fyffe.study({"cost": fyffe.COST_LIMIT, "weight": weight}) for weight in weights]
    paths = [json_file(f"fyffe-{study['limits']['weight']}", study) for study in studies]
    models = [fyffe.model(weight) for weight in weights]
    ours, *peers = bench.race(
        bench.library("optimize", *paths),
        bench.peer("HiGHS", "highs.solve_all", models, bench.time_limit),
        bench.peer("CP-SAT", "cp_sat.solve_all", models, bench.time_limit),
    )
    for at, (weight, model) in enumerate(zip(weights, models, strict=True)):
        require(ours.answer[at]["status"] == "optimal", f"bywire proved nothing at {weight}")
        for side in peers:
            require(side.answer[at]["proved"], f"{side.name} proved nothing at {weight}")
            theirs = model.cost(side.answer[at]["picks"])
            require_close(f"{side.name}'s optimum at {weight}", theirs, _hazard(ours.answer[at]))
    best = min(peers, key=lambda side: side.seconds)
    note = f"{times(peers)}."
    return [Row("The 33 Fyffe problems, through the library", ours, best, note=note)]


def three_objectives(bench: Bench) -> list[Row]:
    path = DATA / "cases" / "large" / "three-objectives.yaml"
    ours = bench.time("pareto", path, "--with", "weight")
    require(ours.answer["complete"] and len(ours.answer["points"]) == 6112, "points are missing")
    return [Row("Taboada and Coit's front of three objectives: 6,112 points", ours)]


def front(bench: Bench) -> list[Row]:
    path = json_file("fyffe-front", fyffe.study({"weight": FRONT_WEIGHT}))
    ours, theirs = bench.race(
        bench.bywire("pareto", path),
        bench.peer("NSGA-II", "nsga2.front", fyffe.configurations(), FRONT_WEIGHT, GENETIC_SECONDS),
    )
    points = {point["cost"]["total"]: _hazard(point) for point in ours.answer["points"]}
    known = {row["cost"]: row["reliability"] for row in fyffe.table(f"front-w{FRONT_WEIGHT}")}
    require(ours.answer["complete"] and points.keys() == known.keys(), "the front's costs differ")
    for cost, hazard in points.items():
        require_close(f"R at cost {cost}", math.exp(-hazard / fyffe.SCALE), known[cost], 1e-11)
    found = set()
    for cost, hazard in theirs.answer:
        least = min(ours for price, ours in points.items() if price <= cost)
        require(hazard >= least * (1 - 1e-9), f"NSGA-II beats the front at cost {cost}")
        if math.isclose(hazard, points.get(cost, 0)):
            found.add(cost)
    note = f"bywire finds all {len(points)} points, and NSGA-II {len(found)} of them."
    return [Row("The Fyffe front", ours, theirs, note=note)]


def _hazard(result: Json) -> float:
    """-ln R, in the scale of the plain model."""
    return -math.log1p(-result["functions"]["system"]["unreliability"]) * fyffe.SCALE
