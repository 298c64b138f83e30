"""The plain model: one binary for each option, one option for each block, and linear rows."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from .blocks import ASIL, Json, Option, lifetime, options

T = TypeVar("T")

# Figures within this relative distance are equal.
EQUAL = 1e-9


@dataclass(frozen=True)
class Column:
    """An option's cost, and its term in each row that it enters."""

    cost: float
    terms: dict[str, float]


@dataclass(frozen=True)
class Model:
    """Minimize the cost of one column from each group, with each row's sum within its bound."""

    groups: list[list[Column]]
    bounds: dict[str, float]

    def cost(self, picks: Sequence[int]) -> float:
        """The cost of these columns, or infinity if they break a row."""
        columns = [group[pick] for group, pick in zip(self.groups, picks, strict=True)]
        sums = totals(columns)
        if any(sums[row] > bound + EQUAL * abs(bound) for row, bound in self.bounds.items()):
            return math.inf
        return math.fsum(column.cost for column in columns)

    def reduced(self) -> "Model":
        """Without hopeless or dominated options, and with each row scaled to about 1."""
        least = [
            Column(0, {row: min(column.terms[row] for column in group) for row in group[0].terms})
            for group in self.groups
        ]
        used = totals(least)
        groups = []
        for group, best in zip(self.groups, least, strict=True):
            room = {row: self.bounds[row] - used[row] + term for row, term in best.terms.items()}
            fitting = (c for c in group if all(c.terms[row] <= room[row] for row in room))
            groups.append(undominated(fitting, lambda c: (c.cost, *c.terms.values())))
        return Model(groups, self.bounds).scaled()

    def scaled(self) -> "Model":
        """With each row divided by its bound or, if that is 0, by its largest term."""
        scale = dict(self.bounds)
        for column in (column for group in self.groups for column in group):
            for row, term in column.terms.items():
                if self.bounds[row] == 0:
                    scale[row] = max(scale[row], abs(term))
        groups = [
            [Column(c.cost, {row: t / scale[row] for row, t in c.terms.items()}) for c in group]
            for group in self.groups
        ]
        return Model(groups, {row: bound / scale[row] for row, bound in self.bounds.items()})


def totals(columns: Iterable[Column]) -> dict[str, float]:
    """Each row's sum."""
    sums: dict[str, float] = defaultdict(float)
    for column in columns:
        for row, term in column.terms.items():
            sums[row] += term
    return sums


def undominated(items: Iterable[T], figures: Callable[[T], tuple[float, ...]]) -> list[T]:
    """The items that no other matches or beats in every figure, by rising first figure."""
    kept: list[tuple[tuple[float, ...], T]] = []
    for own, item in sorted(((figures(item), item) for item in items), key=lambda pair: pair[0]):
        if not any(all(a <= b for a, b in zip(other, own, strict=True)) for other, _ in kept):
            kept.append((own, item))
    return [item for _, item in kept]


def series_model(study: Json, offered: dict[str, list[Option]] | None = None) -> Model:
    """The model of series functions that each have an ASIL and a reliability target."""
    hours = lifetime(study)
    bounds: dict[str, float] = {}
    served = defaultdict(list)
    for name, function in study["functions"].items():
        asil, reliability = function["targets"]["asil"], function["targets"]["reliability"]
        hazard = min(ASIL[asil][0] * hours, -math.log(reliability))
        bounds |= {f"{name} hazard": hazard, f"{name} spfm": 0, f"{name} lfm": 0}
        for block in function["needs"]:
            served[block].append((name, asil))

    def column(block: str, option: Option) -> Column:
        terms = {}
        for name, asil in served[block]:
            terms[f"{name} hazard"] = option.hazard(hours)
            terms[f"{name} spfm"], terms[f"{name} lfm"] = option.metric_terms(asil, critical=True)
        return Column(option.cost, terms)

    offered = offered or {block: list(options(study, block)) for block in study["blocks"]}
    return Model([[column(block, o) for o in group] for block, group in offered.items()], bounds)
