"""Baselines for targets that are not linear, as sequences of models in HiGHS.

Only the time inside HiGHS is charged.
"""

import math
from collections.abc import Callable

from ..problems.blocks import Json
from ..problems.lanes import Lanes
from ..problems.linear import Column, Model
from ..problems.mttf import Quadrature
from . import highs

Groups = list[list[Column]]
# By what share a design misses its target; not above 0 if it meets it.
Excess = Callable[[list[Column]], float]

LINEARIZATIONS = 20
NARROWINGS = 12
# The proof admits designs that miss by this share, which is more than the quadrature's error.
MARGIN = 1e-6


def lanes(groups: dict[str, list[Column]], shape: Lanes, limit: float) -> tuple[float, Json]:
    """Successive linearization. It finds a design, and proves nothing."""

    def excess(design: list[Column]) -> float:
        return shape.hazard(dict(zip(groups, design, strict=True))) / shape.allowed_hazard - 1

    seconds, picks = _linearize(list(groups.values()), excess, ["spfm", "lfm"], limit)
    return seconds, {"picks": picks, "proved": False, "bound": 0}


def mttf(named: dict[str, list[Column]], rule: Quadrature, limit: float) -> tuple[float, Json]:
    """Successive linearization for a design, then a relaxation that proves or improves it."""
    groups = list(named.values())
    seconds, best = _linearize(groups, rule.shortfall, [], limit)
    if best is None:
        return seconds, {"picks": None, "proved": False, "bound": 0}
    taken, model = _secant_model(groups, rule, _cost(groups, best))
    seconds += taken
    while True:
        taken, answer = highs.solve(model, limit - seconds)
        seconds += taken
        if not answer["proved"]:
            return seconds, {"picks": best, "proved": False, "bound": 0}
        picks = answer["picks"]
        if _cost(groups, picks) >= _cost(groups, best):
            break
        if rule.shortfall(_design(groups, picks)) <= 0:
            best = picks
            break
        model = _keeping(model, picks, at_most=len(groups) - 1)
    return seconds, {"picks": best, "proved": True, "bound": _cost(groups, best)}


def _linearize(
    groups: Groups, excess: Excess, metrics: list[str], limit: float
) -> tuple[float, list[int] | None]:
    """The cheapest valid design on a walk from the dearest one, in ever shorter steps."""
    picks = [len(group) - 1 for group in groups]
    seconds, seen, valid = 0.0, [picks], []
    for step in range(LINEARIZATIONS):
        model = _tangent_model(groups, picks, excess, metrics)
        reach = max(4, round(len(groups) * 0.8**step))
        model = _with_row(model, lambda g, o, at=picks: o != at[g], reach)
        for earlier in seen:
            model = _keeping(model, earlier, at_most=len(groups) - 1)
        taken, answer = highs.solve(model, limit - seconds)
        seconds += taken
        picks = answer["picks"]
        if picks is None or picks in seen:
            break
        seen.append(picks)
        if excess(_design(groups, picks)) <= 0:
            valid.append(picks)
    return seconds, min(valid, key=lambda picks: _cost(groups, picks), default=None)


def _tangent_model(groups: Groups, picks: list[int], excess: Excess, metrics: list[str]) -> Model:
    """A model that is exact for every change of one block."""
    design = _design(groups, picks)
    now = excess(design)
    linear = [
        [Column(c.cost, {row: c.terms[row] for row in metrics}) for c in group] for group in groups
    ]
    model = Model(linear, dict.fromkeys(metrics, 0)).scaled()
    return _with_row(
        model, lambda g, o: excess([*design[:g], groups[g][o], *design[g + 1 :]]) - now, -now
    )


def _secant_model(groups: Groups, rule: Quadrature, budget: float) -> tuple[float, Model]:
    """A model that holds every valid design within `budget`.

    e^-H is convex, so over a range of H it lies below its secant. The secants give a valid row,
    which narrows the ranges, which tightens the secants.
    """
    bare = Model([[Column(column.cost, {}) for column in group] for group in groups], {})
    model = _with_row(bare, lambda g, o: groups[g][o].cost, budget)
    hazards = [[c.terms[node] for group in groups for c in group] for node in rule.weights]
    seconds = 0.0
    for _ in range(NARROWINGS):
        taken, ranges = highs.ranges(model, hazards)
        seconds += taken
        slopes, bound = {}, MARGIN - 1
        for (node, weight), (low, high) in zip(rule.weights.items(), ranges, strict=True):
            width = high - low + MARGIN
            slopes[node] = weight * math.exp(-low) * -math.expm1(-width) / width
            bound += weight * math.exp(-low) + slopes[node] * low
        terms = [[sum(s * c.terms[n] for n, s in slopes.items()) for c in g] for g in groups]
        model = _with_row(model, lambda g, o, terms=terms: terms[g][o], bound)
    return seconds, model


def _keeping(model: Model, picks: list[int], at_most: int) -> Model:
    """With a limit on the number of blocks that keep these picks."""
    return _with_row(model, lambda group, option: option == picks[group], at_most)


def _with_row(model: Model, term: Callable[..., float], bound: float) -> Model:
    """With one more row, whose `term` is a function of the group's and the option's index."""
    row = f"row {len(model.bounds)}"
    groups = [
        [Column(c.cost, c.terms | {row: float(term(g, o))}) for o, c in enumerate(group)]
        for g, group in enumerate(model.groups)
    ]
    return Model(groups, model.bounds | {row: bound})


def _design(groups: Groups, picks: list[int]) -> list[Column]:
    return [group[pick] for group, pick in zip(groups, picks, strict=True)]


def _cost(groups: Groups, picks: list[int]) -> float:
    return sum(column.cost for column in _design(groups, picks))
