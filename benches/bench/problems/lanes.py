"""The exact figures of a function made of blocks in series and pairs of lanes.

A violated block takes the function down wherever it stands, so R is the product of P(no block is
violated) and P(the gates are up | none is). The latter is a sum over the shared blocks' states.
"""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import product

from .blocks import ASIL, Json, Option, lifetime
from .linear import Column, totals


@dataclass(frozen=True)
class Lanes:
    """The function's shape and target."""

    alone: list[str]
    pairs: list[list[list[str]]]
    shared: list[str]
    asil: str
    hours: float

    @staticmethod
    def of(study: Json) -> "Lanes":
        (function,) = study["functions"].values()
        gates = [entry for entry in function["needs"] if not isinstance(entry, str)]
        pairs = [[lane["all"] for lane in gate["any"]] for gate in gates]
        uses = Counter(name for pair in pairs for lane in pair for name in lane)
        return Lanes(
            alone=[entry for entry in function["needs"] if isinstance(entry, str)],
            pairs=pairs,
            shared=[name for name, count in uses.items() if count > 1],
            asil=function["targets"]["asil"],
            hours=lifetime(study),
        )

    @property
    def allowed_hazard(self) -> float:
        return ASIL[self.asil][0] * self.hours

    def column(self, name: str, option: Option) -> Column:
        """An option's `hazard` in series, its chance to be `lost` in a lane, and its metrics."""
        critical = name in self.alone
        hazard = option.hazard(self.hours)
        odds = 0.0 if critical else option.lost(self.hours) * math.exp(hazard)
        terms = {"hazard": hazard - math.log1p(odds), "lost": odds / (1 + odds)}
        terms["spfm"], terms["lfm"] = option.metric_terms(self.asil, critical)
        return Column(option.cost, terms)

    def columns(self, design: dict[str, Option]) -> dict[str, Column]:
        return {name: self.column(name, option) for name, option in design.items()}

    def hazard(self, design: dict[str, Column]) -> float:
        """-ln R at the lifetime."""
        lost = {name: column.terms["lost"] for name, column in design.items()}
        down = 0.0
        for states in product([0.0, 1.0], repeat=len(self.shared)):
            known = dict(zip(self.shared, states, strict=True))
            chance = math.prod(lost[n] if state else 1 - lost[n] for n, state in known.items())
            down += chance * self._down(lost | known)
        return sum(column.terms["hazard"] for column in design.values()) - math.log1p(-down)

    def _down(self, lost: dict[str, float]) -> float:
        return _either(
            [math.prod(_either([lost[n] for n in lane]) for lane in pair) for pair in self.pairs]
        )

    def meets_target(self, design: dict[str, Option]) -> bool:
        columns = self.columns(design)
        sums = totals(columns.values())
        return max(sums["spfm"], sums["lfm"]) <= 0 and self.hazard(columns) < self.allowed_hazard


def _either(chances: list[float]) -> float:
    """The chance of at least one of these independent events."""
    total = 0.0
    for chance in chances:
        total += chance * (1 - total)
    return total
