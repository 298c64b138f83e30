"""OR-Tools CP-SAT on the plain model."""

from collections import defaultdict

from ortools.sat.python import cp_model

from ..problems.blocks import Json
from ..problems.linear import Model
from . import timed, total

# CP-SAT takes whole numbers. Fractions are multiplied by these, and rounded.
ROW_SCALE = 10**9
COST_SCALE = 10**4


def solve(model: Model, limit: float) -> tuple[float, Json]:
    """Only the search is charged, not the building of the model. It has every core."""
    problem = cp_model.CpModel()
    choices = [[problem.new_bool_var("") for _ in group] for group in model.groups]
    columns = [column for group in model.groups for column in group]
    whole_rows = all(term % 1 == 0 for column in columns for term in column.terms.values())
    row_scale = 1 if whole_rows else ROW_SCALE
    cost_scale = 1 if all(column.cost % 1 == 0 for column in columns) else COST_SCALE
    cost, rows = [], defaultdict(list)
    for group, variables in zip(model.groups, choices, strict=True):
        problem.add_exactly_one(variables)
        for column, variable in zip(group, variables, strict=True):
            cost.append(round(column.cost * cost_scale) * variable)
            for row, term in column.terms.items():
                rows[row].append(round(term * row_scale) * variable)
    for row, bound in model.bounds.items():
        problem.add(cp_model.LinearExpr.sum(rows[row]) <= round(bound * row_scale))
    problem.minimize(cp_model.LinearExpr.sum(cost))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    seconds, status = timed(lambda: solver.solve(problem))
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return seconds, {
        "picks": [[solver.value(v) for v in group].index(1) for group in choices]
        if found
        else None,
        "proved": status == cp_model.OPTIMAL,
        "bound": solver.best_objective_bound / cost_scale,
    }


def solve_all(models: list[Model], limit: float) -> tuple[float, list[Json]]:
    return total([solve(model, limit) for model in models])
