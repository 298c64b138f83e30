"""The redundancy allocation problem of Fyffe, Hines and Lee (1968)."""

import csv
import math
from collections import defaultdict
from functools import cache
from itertools import combinations_with_replacement

from ..places import DATA
from .blocks import Json
from .linear import Column, Model, undominated

MOST_UNITS = 8
COST_LIMIT = 130
WEIGHT_LIMITS = range(159, 192)
HOURS = 1000
# The objective is -ln R times this, so that solvers' absolute tolerances do not matter.
SCALE = 1e6


def table(name: str) -> list[dict[str, float]]:
    """The numeric columns of a reference table."""
    with (DATA / "reference" / f"fyffe-{name}.csv").open() as file:
        return [
            {key: float(cell) for key, cell in row.items() if " " not in cell}
            for row in csv.DictReader(file)
        ]


def study(limits: dict[str, int]) -> Json:
    """The most reliable design within `limits`, as a study."""
    parts: Json = {}
    blocks = {}
    for index, choices in enumerate(_subsystems()):
        own = {
            f"s{index}c{choice['choice']:.0f}": {
                "failure": {"reliability": choice["reliability"]},
                "cost": choice["cost"],
                "uses": {"weight": choice["weight"]},
            }
            for choice in choices
        }
        parts |= own
        count = {"min": 1, "max": MOST_UNITS}
        blocks[f"s{index}"] = {"parts": list(own), "count": count, "mix": True}
    return {
        "version": 1,
        "mission": {"lifetime": f"{HOURS} h"},
        "parts": parts,
        "blocks": blocks,
        "functions": {"system": {"needs": list(blocks)}},
        "limits": limits,
        "objective": "risk",
    }


def model(weight_limit: int) -> Model:
    """The same as a plain model."""
    return Model(configurations(), {"cost": COST_LIMIT, "weight": weight_limit})


@cache
def configurations() -> list[list[Column]]:
    """Each subsystem's undominated mixes of parts, cheapest first."""
    return [
        undominated(
            (
                _column(mix)
                for count in range(1, MOST_UNITS + 1)
                for mix in combinations_with_replacement(choices, count)
            ),
            lambda column: (column.terms["cost"], column.terms["weight"], column.cost),
        )
        for choices in _subsystems()
    ]


def _column(mix: tuple[dict[str, float], ...]) -> Column:
    hazard = -math.log1p(-math.prod(1 - part["reliability"] for part in mix))
    return Column(SCALE * hazard, {key: sum(p[key] for p in mix) for key in ("cost", "weight")})


def _subsystems() -> list[list[dict[str, float]]]:
    subsystems = defaultdict(list)
    for row in table("components"):
        subsystems[row["subsystem"]].append(row)
    return list(subsystems.values())
