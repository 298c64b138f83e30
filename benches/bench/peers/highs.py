"""HiGHS on the plain model."""

import highspy

from ..problems.blocks import Json
from ..problems.linear import Model
from . import timed, total


def load(model: Model, whole: bool) -> highspy.Highs:
    """The model with binary columns, or if not `whole` its linear relaxation."""
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    rows = {row: index for index, row in enumerate(model.bounds)}
    for bound in model.bounds.values():
        solver.addRow(-highspy.kHighsInf, bound, 0, [], [])
    for group in model.groups:
        one_of = solver.getNumRow()
        solver.addRow(1, 1, 0, [], [])
        for column in group:
            entered = [one_of, *(rows[row] for row in column.terms)]
            solver.addCol(column.cost, 0, 1, len(entered), entered, [1, *column.terms.values()])
            if whole:
                solver.changeColIntegrality(solver.getNumCol() - 1, highspy.HighsVarType.kInteger)
    return solver


def solve(model: Model, limit: float) -> tuple[float, Json]:
    """Only the search is charged, not the building of the model."""
    solver = load(model, whole=True)
    solver.setOptionValue("time_limit", max(0.0, float(limit)))
    seconds, _ = timed(solver.run)
    picks = None
    if solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
        values = iter(solver.getSolution().col_value)
        picks = [[round(next(values)) for _ in group].index(1) for group in model.groups]
    ends = (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
    proved = solver.getModelStatus() in ends
    return seconds, {"picks": picks, "proved": proved, "bound": solver.getInfo().mip_dual_bound}


def solve_all(models: list[Model], limit: float) -> tuple[float, list[Json]]:
    return total([solve(model, limit) for model in models])


def ranges(model: Model, sums: list[list[float]]) -> tuple[float, list[tuple[float, float]]]:
    """The least and the most of each weighted sum of the columns, in the linear relaxation."""
    solver = load(model, whole=False)

    def least(weights: list[float]) -> float:
        solver.changeColsCost(len(weights), list(range(len(weights))), weights)
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise ArithmeticError(f"the relaxation ended as {solver.getModelStatus()}")
        return float(solver.getObjectiveValue())

    seconds, (lows, highs) = timed(
        lambda: ([least(s) for s in sums], [-least([-weight for weight in s]) for s in sums])
    )
    return seconds, list(zip(lows, highs, strict=True))
