"""NSGA-II of pymoo on a front of cost against hazard, with a gene for each block."""

from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

from ..problems.linear import Column
from . import timed

POPULATION = 200


def front(groups: list[list[Column]], weight_limit: int, seconds: float) -> tuple[float, Any]:
    """The last generation's undominated points, as [cost, scaled hazard]."""
    tables = [np.array([[c.terms["cost"], c.cost, c.terms["weight"]] for c in g]) for g in groups]

    def evaluate(genes: np.ndarray, out: dict[str, Any]) -> None:
        sums = np.sum([table[genes[:, at].astype(int)] for at, table in enumerate(tables)], axis=0)
        out["F"] = np.column_stack([sums[:, 0], np.log(sums[:, 1])])
        out["G"] = sums[:, 2] - weight_limit

    last = np.array([len(group) - 1 for group in groups])
    problem = Problem(n_var=len(groups), n_obj=2, n_ieq_constr=1, xl=0, xu=last, vtype=int)
    problem._evaluate = lambda genes, out, *_, **__: evaluate(genes, out)
    algorithm = NSGA2(
        pop_size=POPULATION,
        sampling=IntegerRandomSampling(),
        crossover=UniformCrossover(),
        mutation=PM(eta=20, vtype=float, repair=RoundingRepair()),
    )
    taken, result = timed(
        lambda: minimize(problem, algorithm, TimeBasedTermination(seconds), seed=1)
    )
    points = [] if result.F is None else result.F.tolist()
    return taken, [[cost, float(np.exp(logarithm))] for cost, logarithm in points]
