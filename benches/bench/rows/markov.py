"""A stiff chain and a large one."""

from functools import partial

from ..measure import Bench, Measured, require_close
from ..places import input_file
from ..problems.chains import Group, exact, write
from ..table import Row

STIFF = [Group(units=3, failure=1e-9, repair=1e3)]
LARGE = [Group(units=10, failure=0.02 + at / 200, repair=0.2 + at / 20) for at in range(5)]


def chains(bench: Bench) -> list[Row]:
    return [
        _row(bench, "A stiff repairable chain", STIFF, 1e5),
        _row(bench, "A chain of 100,001 states", LARGE, 100),
    ]


def _row(bench: Bench, work: str, groups: list[Group], time: float) -> Row:
    path = input_file("chain.tra", partial(write, groups))
    ours, theirs = bench.race(
        bench.bywire("markov", path, "--target", "failed", "--time", time),
        bench.peer("Storm", "storm.solve", path, time),
    )
    right = exact(groups, time)
    for key, figure in right.items():
        require_close(f"bywire's {key}", ours.answer[key], figure)
    require_close("Storm's probability", theirs.answer["probability"], right["probability"], 1e-5)

    def errors(side: Measured) -> str:
        return " and ".join(f"{abs(side.answer[key] / right[key] - 1):.0e}" for key in right)

    note = (
        f"The probability is {right['probability']:.4g} and the mean time {right['mean_time']:.4g}."
        f" The relative errors are {errors(ours)} for bywire, and {errors(theirs)} for Storm."
    )
    return Row(work, ours, theirs, note=note)
