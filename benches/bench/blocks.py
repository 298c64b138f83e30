"""A block's options and their figures, in closed form and independent of `bywire`.

Covers what the benchmark's studies use: alike hot units of which one is needed, with no repair.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]

GRADE_FACTORS = {"S": 0.25, "B": 1.0, "C": 10.0}
UNITS = {"h": 1.0, "y": 8760.0, "FIT": 1e-9}


def quantity(text: str) -> float:
    """A time in hours or a rate per hour."""
    number, unit = text.split()
    return float(number) * UNITS[unit]


@dataclass(frozen=True)
class Option:
    """One way to build a block."""

    part: str
    grade: str
    count: int
    cost: int
    rate: float
    coverage: float
    latent_coverage: float
    common_cause: float

    def hazard(self, time: float) -> float:
        """-ln R(t). With u = P(a unit has failed), R = e^(-b t) ((1 - u + c u)^n - (c u)^n)."""
        if self.count == 1:
            return self.rate * time
        shared = self.common_cause * self.rate
        failed = -math.expm1((shared - self.rate) * time)
        covered = self.coverage * failed
        down = covered**self.count - math.expm1(self.count * math.log1p(covered - failed))
        return shared * time - math.log1p(-down) if down < 1 else math.inf

    def lost(self, time: float) -> float:
        """P(every unit fails, covered, before a common cause), by Simpson's rule."""
        shared = self.common_cause * self.rate if self.count > 1 else 0.0
        own = self.rate - shared

        def density(at: float) -> float:
            others = (-math.expm1(-own * at)) ** (self.count - 1)
            return self.count * own * math.exp(-self.rate * at) * others

        return self.coverage**self.count * simpson(density, time, 1000)

    def single_point_excess(self, spfm: float) -> float:
        """The block's term in a sum that is at most 0 when its function meets `spfm`.

        For a block whose loss takes down a function that has no safe state.
        """
        return self.count * self.rate * (self._single_point_share() - (1 - spfm))

    def latent_excess(self, lfm: float) -> float:
        """Likewise for `lfm`."""
        latent = self.coverage * (1 - self.latent_coverage) if self.count > 1 else 0.0
        return self.count * self.rate * (latent - (1 - lfm) * (1 - self._single_point_share()))

    def _single_point_share(self) -> float:
        return 1 - self.coverage if self.count > 1 else 1.0


def simpson(function: Callable[[float], float], end: float, steps: int) -> float:
    """The integral from 0 to `end` over an even number of steps."""
    step = end / steps
    inner = math.fsum((4 if i % 2 else 2) * function(i * step) for i in range(1, steps))
    return (function(0) + inner + function(end)) * step / 3


def options(study: Json, name: str) -> Iterator[Option]:
    """Every option of the block `name`."""
    block = study["blocks"][name]
    for part_name in block["parts"]:
        part = study["parts"][part_name]
        for grade, offer in part["grades"].items():
            for count in range(block["count"]["min"], block["count"]["max"] + 1):
                yield Option(
                    part=part_name,
                    grade=grade,
                    count=count,
                    cost=count * offer["cost"] + (count - 1) * block["spare_cost"],
                    rate=quantity(part["failure"]["rate"]) * GRADE_FACTORS[grade],
                    coverage=part["coverage"],
                    latent_coverage=part["latent_coverage"],
                    common_cause=block["common_cause"],
                )


def series_mttf(design: list[Option]) -> float:
    """The integral of R(t) for blocks in series, up to where R is under e^-30."""

    def hazard(time: float) -> float:
        return sum(option.hazard(time) for option in design)

    end = 1000.0
    while hazard(end) < 30:
        end *= 1.5
    return simpson(lambda time: math.exp(-hazard(time)), end, 2000)
