"""Markov chains of independent repairable groups in series, solved with 100 digits."""

import math
from dataclasses import dataclass
from decimal import Decimal, localcontext
from itertools import product
from pathlib import Path

Matrix = list[list[Decimal]]

# The first time of the grid is this many halvings below the mission time.
HALVINGS = 70
POINTS_PER_DOUBLING = 4


@dataclass(frozen=True)
class Group:
    """Hot units that are repaired one at a time. The group fails for good once all are down."""

    units: int
    failure: float
    repair: float

    def moves(self, down: int) -> list[tuple[int, float]]:
        """The change in the number of units down, and its rate."""
        return [(1, (self.units - down) * self.failure)] + [(-1, self.repair)] * (down > 0)


def write(groups: list[Group], path: Path) -> None:
    """Writes the chain and its labels in Storm's explicit format. The last state is `failed`."""
    strides = [math.prod(g.units for g in groups[at + 1 :]) for at in range(len(groups))]
    failed = math.prod(group.units for group in groups)
    with path.open("w") as file:
        file.write("ctmc\n")
        for state, downs in enumerate(product(*(range(group.units) for group in groups))):
            rates: dict[int, float] = {}
            for group, down, stride in zip(groups, downs, strides, strict=True):
                for change, rate in group.moves(down):
                    to = failed if down + change == group.units else state + change * stride
                    rates[to] = rates.get(to, 0) + rate
            file.writelines(f"{state} {to} {rates[to]:.12g}\n" for to in sorted(rates))
        file.write(f"{failed} {failed} 1\n")
    labels = f"#DECLARATION\ninit failed\n#END\n0 init\n{failed} failed\n"
    path.with_suffix(".lab").write_text(labels)


def exact(groups: list[Group], time: float) -> dict[str, float]:
    """The probability of failure by `time`, and the mean time: the trapezoid rule in ln t."""
    with localcontext(prec=100):
        grids = [
            _survival(groups, Decimal(time) * 2 ** (Decimal(at) / POINTS_PER_DOUBLING - HALVINGS))
            for at in range(POINTS_PER_DOUBLING)
        ]
        area = sum(at * survival for grid in grids for at, survival in grid)
        return {
            "probability": float(1 - grids[0][HALVINGS][1]),
            "mean_time": float(area) * math.log(2) / POINTS_PER_DOUBLING,
        }


def _survival(groups: list[Group], time: Decimal) -> list[tuple[Decimal, Decimal]]:
    """R(t) at `time`, twice that, and so on until nothing is left."""
    steps = [_short_step(group, time) for group in groups]
    points: list[tuple[Decimal, Decimal]] = []
    while len(points) <= HALVINGS or points[-1][1] > 1e-30:
        points.append((time, Decimal(math.prod(sum(step[0]) for step in steps))))
        steps = [_times(step, step) for step in steps]
        time *= 2
    return points


def _short_step(group: Group, time: Decimal) -> Matrix:
    """e^(Q t) among the working states, by its series."""
    states = range(group.units)
    flow = [[Decimal(0) for _ in states] for _ in states]
    for down in states:
        for change, rate in group.moves(down):
            share = Decimal(f"{rate:.12g}") * time
            flow[down][down] -= share
            if down + change < group.units:
                flow[down][down + change] += share
    total = term = [[Decimal(i == j) for j in states] for i in states]
    for order in range(1, 12):
        term = [[entry / order for entry in row] for row in _times(term, flow)]
        total = [[total[i][j] + term[i][j] for j in states] for i in states]
    return total


def _times(left: Matrix, right: Matrix) -> Matrix:
    columns = list(zip(*right, strict=True))
    return [[sum(map(Decimal.__mul__, row, col), Decimal(0)) for col in columns] for row in left]
