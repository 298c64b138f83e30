"""A block's options and their figures, in closed form and independent of `bywire`.

Covers what the benchmark's studies use: alike hot units of which one is needed, with no repair.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]

GRADE_FACTORS = {"S": 0.25, "B": 1.0, "C": 10.0}
# The highest PMHF an hour, and the least SPFM and LFM.
ASIL = {"B": (1e-7, 0.9, 0.6), "C": (1e-7, 0.97, 0.8), "D": (1e-8, 0.99, 0.9)}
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

    def metric_terms(self, asil: str, critical: bool) -> tuple[float, float]:
        """The block's terms in two sums that are at most 0 where SPFM and LFM meet `asil`.

        A block is `critical` if its loss alone takes down the function, which has no safe state.
        """
        _, spfm, lfm = ASIL[asil]
        bare = critical and self.count == 1
        single_point = 1.0 if bare else 1 - self.coverage
        latent = 0.0 if bare else self.coverage * (1 - self.latent_coverage)
        rate = self.count * self.rate
        return rate * (single_point - (1 - spfm)), rate * (latent - (1 - lfm) * (1 - single_point))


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


def chosen(study: Json, design: Json) -> dict[str, Option]:
    """The options that a design in `bywire`'s JSON names, in the study's order."""

    def find(name: str) -> Option:
        (units,) = design["blocks"][name]
        wanted = (units["part"], units["grade"], units["count"])
        return next(o for o in options(study, name) if (o.part, o.grade, o.count) == wanted)

    return {name: find(name) for name in study["blocks"]}


def lifetime(study: Json) -> float:
    """The mission's hours."""
    return quantity(study["mission"]["lifetime"])


def series_mttf(design: list[Option]) -> float:
    """The integral of R(t) for blocks in series, up to where R is under e^-30."""

    def hazard(time: float) -> float:
        return sum(option.hazard(time) for option in design)

    end = 1000.0
    while hazard(end) < 30:
        end *= 1.5
    return simpson(lambda time: math.exp(-hazard(time)), end, 2000)
