"""The large studies: a whole vehicle, an MTTF target, and lanes that share blocks."""

import json
import math
from collections.abc import Callable
from pathlib import Path

from ..measure import Bench, Measured, require, require_close
from ..places import DATA
from ..problems.blocks import Json, Option, chosen, options, series_mttf
from ..problems.lanes import Lanes
from ..problems.linear import Column, series_model, undominated
from ..problems.mttf import Quadrature
from ..table import Row, duration

Design = dict[str, Option]


def vehicle(bench: Bench) -> list[Row]:
    path, study = _study("vehicle-1000")
    model = series_model(study).reduced()
    ours, *peers = bench.race(
        bench.bywire("optimize", path),
        bench.peer("HiGHS", "highs.solve", model, bench.time_limit),
        bench.peer("CP-SAT", "cp_sat.solve", model, bench.time_limit),
    )
    check_series_design(study, ours.answer)
    best, note = _compare(ours, peers, model.cost)
    return [Row(f"`{path.name}`", ours, best, not best.answer["proved"], note)]


def check_series_design(study: Json, result: Json) -> None:
    """Requires that `bywire`'s design meets every target at the cost that it states."""
    require(result["design"] is not None, "bywire found no design")
    design = {name: [option] for name, option in chosen(study, result["design"]).items()}
    cost = series_model(study, design).cost([0] * len(design))
    require_close("the checked cost of bywire's design", cost, result["cost"]["total"])


def mttf(bench: Bench) -> list[Row]:
    path, study = _study("mttf-100")
    rule = Quadrature.of(study)
    offered, groups = _offers(study, lambda _, option: rule.column(option))
    ours, *peers = bench.race(
        bench.bywire("optimize", path),
        bench.peer("HiGHS with secants", "nonlinear.mttf", groups, rule, bench.time_limit),
    )
    design = list(chosen(study, ours.answer["design"]).values())
    exact, summed = series_mttf(design), 1 - rule.shortfall([rule.column(o) for o in design])
    require_close("the baseline's quadrature", summed * rule.target, exact, 5e-7)
    require_close("the MTTF", ours.answer["functions"]["f0"]["mttf_h"], exact, 1e-7)
    return [
        _nonlinear_row(
            path,
            study,
            offered,
            [ours, *peers],
            lambda design: series_mttf(list(design.values())) >= rule.target,
        )
    ]


def lanes(bench: Bench) -> list[Row]:
    path, study = _study("lanes-40")
    shape = Lanes.of(study)
    offered, groups = _offers(study, shape.column)
    ours, *peers = bench.race(
        bench.bywire("optimize", path),
        bench.peer("Linearized HiGHS", "nonlinear.lanes", groups, shape, bench.time_limit),
    )
    exact = shape.hazard(shape.columns(chosen(study, ours.answer["design"]))) / shape.hours
    require_close("the PMHF", ours.answer["functions"]["f0"]["pmhf_per_h"], exact)
    return [_nonlinear_row(path, study, offered, [ours, *peers], shape.meets_target)]


def assembly(bench: Bench) -> list[Row]:
    path, _ = _study("lane-12")
    alike = bench.time("optimize", path)
    mixed = bench.time("optimize", path, "--set", "blocks.lanes.mix=true")
    require(
        all(own.answer["status"] == "optimal" for own in (alike, mixed)), "a lane is not proved"
    )
    return [
        Row(f"`{path.name}`: lanes with 5e11 builds, proved", alike),
        Row("The same with `mix`, proved", mixed),
    ]


def placement(bench: Bench) -> list[Row]:
    path, _ = _study("zones-30")
    ours = bench.time("optimize", path)
    known = json.loads((path.parent / "answers.json").read_text())[path.name]
    require(ours.answer["status"] == "optimal", "the placement is not proved")
    require_close("the cost of the placement", ours.answer["cost"]["total"], known["cost"])
    return [Row(f"`{path.name}`: 30 tasks on 8 hosts, proved", ours)]


def _study(name: str) -> tuple[Path, Json]:
    path = DATA / "cases" / "large" / f"{name}.json"
    return path, json.loads(path.read_text())


def _offers(
    study: Json, column: Callable[[str, Option], Column]
) -> tuple[dict[str, list[Option]], dict[str, list[Column]]]:
    """Each block's undominated options, and their columns."""
    kept = {
        name: undominated(
            ((option, column(name, option)) for option in options(study, name)),
            lambda pair: (pair[1].cost, *pair[1].terms.values()),
        )
        for name in study["blocks"]
    }
    offered = {name: [option for option, _ in pairs] for name, pairs in kept.items()}
    return offered, {name: [each for _, each in pairs] for name, pairs in kept.items()}


def _nonlinear_row(
    path: Path,
    study: Json,
    offered: dict[str, list[Option]],
    sides: list[Measured],
    meets_target: Callable[[Design], bool],
) -> Row:
    def cost(design: Design) -> float:
        return sum(option.cost for option in design.values()) if meets_target(design) else math.inf

    def picked(picks: list[int]) -> float:
        return cost({name: offered[name][at] for name, at in zip(offered, picks, strict=True)})

    ours, *peers = sides
    checked = cost(chosen(study, ours.answer["design"]))
    require_close("the checked cost of bywire's design", checked, ours.answer["cost"]["total"])
    best, note = _compare(ours, peers, picked)
    return Row(f"`{path.name}`", ours, best, note=note)


def _compare(
    ours: Measured, peers: list[Measured], cost: Callable[[list[int]], float]
) -> tuple[Measured, str]:
    """The best peer, and what each found. No side's design may undercut another's bound."""
    ours_cost, ours_bound = ours.answer["cost"]["total"], ours.answer["lower_bound"]
    notes = [f"bywire's cost is {ours_cost:,.0f} ({ours.answer['status']})."]
    for side in peers:
        picks, bound = side.answer["picks"], side.answer["bound"]
        found = cost(picks) if picks else math.inf
        require(found >= ours_bound, f"{side.name} found {found} bywire's {ours_bound}")
        require(bound <= ours_cost + 1e-3, f"{side.name} proved {bound}, over bywire's {ours_cost}")
        if side.answer["proved"]:
            require_close(f"{side.name}'s checked optimum", found, bound, 1e-6)
            notes.append(f"{side.name} proves {found:,.0f} in {duration(side.seconds)}.")
        else:
            design = "no design" if math.isinf(found) else f"{found:,.0f}"
            proof = f"a bound of {bound:,.0f}" if bound > 0 else "no proof"
            notes.append(
                f"{side.name} ends after {duration(side.seconds)} with {design} and {proof}."
            )
    return min(peers, key=lambda side: (not side.answer["proved"], side.seconds)), " ".join(notes)
