"""An MTTF target on blocks in series, as a quadrature of R(t) = e^-H(t) with H linear."""

import math
from dataclasses import dataclass

from .blocks import Json, Option, quantity
from .linear import Column, totals

# The trapezoid rule in u, with t = target * e^(u - e^-u). It suits functions that decay fast.
STEP = 0.3
NODES = range(-9, 11)
# A hazard above this leaves nothing of R.
CERTAIN = 50.0


@dataclass(frozen=True)
class Quadrature:
    """MTTF / target is the sum of weight * R(time) over the nodes."""

    target: float
    times: dict[str, float]
    weights: dict[str, float]

    @staticmethod
    def of(study: Json) -> "Quadrature":
        (function,) = study["functions"].values()
        target = quantity(function["targets"]["mttf"])
        times, weights = {}, {}
        for node in NODES:
            decay = math.exp(-node * STEP)
            share = math.exp(node * STEP - decay)
            times[f"t{node}"], weights[f"t{node}"] = target * share, STEP * share * (1 + decay)
        return Quadrature(target, times, weights)

    def column(self, option: Option) -> Column:
        hazards = {node: min(CERTAIN, option.hazard(time)) for node, time in self.times.items()}
        return Column(option.cost, hazards)

    def shortfall(self, design: list[Column]) -> float:
        """1 - MTTF / target."""
        hazards = totals(design)
        return 1 - sum(weight * math.exp(-hazards[node]) for node, weight in self.weights.items())
