"""How time and memory grow with the number of blocks."""

import math

from ..measure import Bench, Measured, require_close
from ..places import json_file
from ..problems import studies
from ..table import Row, linear_row
from .large import check_series_design

SIZES = (100, 1000, 10_000)
TIME_LIMIT = "30 s"


def growth(bench: Bench) -> list[Row]:
    searches, greedy, evaluations = [], [], []
    for blocks in SIZES:
        study = studies.vehicle(blocks, seed=1)
        path = json_file(f"vehicle-{blocks}", study)
        searches.append(bench.time("optimize", path, "--time-limit", TIME_LIMIT))
        greedy.append(bench.time("optimize", path, "--method", "greedy"))
        if searches[-1].answer["design"]:
            check_series_design(study, searches[-1].answer)
        check_series_design(study, greedy[-1].answer)
        design = json_file(f"design-{blocks}", greedy[-1].answer["design"])
        evaluations.append(bench.time("evaluate", path, "--design", design))
        risk = evaluations[-1].answer["risk_per_h"]
        require_close("the evaluated risk", risk, greedy[-1].answer["risk_per_h"])
    return [
        *map(_search_row, SIZES, searches),
        *_linear_rows("`--method greedy`", greedy),
        *_linear_rows("`evaluate`", evaluations),
    ]


def _search_row(blocks: int, search: Measured) -> Row:
    gap, outcome = math.inf, "no design"
    if search.answer["design"]:
        gap = search.answer["cost"]["total"] / search.answer["lower_bound"] - 1
        outcome = "proved" if search.answer["status"] == "optimal" else f"gap {100 * gap:.2g} %"
    work = f"{blocks:,} blocks, `optimize` for at most {TIME_LIMIT}: {outcome}"
    return Row(work, search)


def _linear_rows(work: str, sides: list[Measured]) -> list[Row]:
    *rows, last = [Row(f"{n:,} blocks, {work}", side) for n, side in zip(SIZES, sides, strict=True)]
    return [*rows, linear_row(last.work, sides[-2], sides[-1])]
