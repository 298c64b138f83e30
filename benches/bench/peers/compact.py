"""HiGHS on the plain compact MILP of series functions with ASIL targets, assemblies included.

Each count of a block, part of an item and mechanism is a binary. Each mode has a continuous share
for each pair of mechanisms that cover and reveal it. SPFM and LFM are then exact rows, and the
hazard is taken to first order. So the optimum is a lower bound, and its design may miss a target.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

import highspy

from ..problems.blocks import ASIL, GRADE_FACTORS, Json, quantity
from . import timed

# Keeps the first-order hazard below the chain's.
SHRINK = 0.99
FIT = 1e-9

Terms = dict[int, float]


class Crew:
    """The sums over the modes of one unit, in FIT, for one count of a block."""

    def __init__(self) -> None:
        self.whole: Terms = defaultdict(float)
        self.uncovered: Terms = defaultdict(float)
        self.covered: Terms = defaultdict(float)
        self.covered_latent: Terms = defaultdict(float)
        self.multi_point_latent: Terms = defaultdict(float)


class Compact:
    """The program of one study."""

    def __init__(self, study: Json) -> None:
        self.study, self.solver = study, highspy.Highs()
        self.solver.setOptionValue("output_flag", False)
        self.solver.setOptionValue("mip_rel_gap", 0.0)
        self.crews = {name: self.block(block) for name, block in study["blocks"].items()}
        for function in study["functions"].values():
            self.targets(function)

    def column(self, cost: float = 0, whole: bool = True) -> int:
        self.solver.addCol(cost, 0, 1, 0, [], [])
        column = int(self.solver.getNumCol()) - 1
        if whole:
            self.solver.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        return column

    def row(self, terms: Terms, most: float = 0, least: float = -highspy.kHighsInf) -> None:
        self.solver.addRow(least, most, len(terms), list(terms), list(terms.values()))

    def share_out(self, shares: list[int], whole: int) -> None:
        self.row(dict.fromkeys(shares, 1.0) | {whole: -1}, 0, 0)

    def block(self, block: Json) -> dict[int, Crew]:
        crews, counts = {}, []
        for count in range(block["count"]["min"], block["count"]["max"] + 1):
            extra = block.get("overhead", 0) + (count - 1) * block["spare_cost"]
            counts.append(self.column(extra))
            crews[count] = Crew()
            self.piece(crews[count], block["parts"], count, counts[-1], {})
        self.row(dict.fromkeys(counts, 1.0), 1, 1)
        return crews

    def piece(self, crew: Crew, names: list[str], count: int, there: int, guards: Json) -> None:
        """`guards` has the claims on each mode, with the columns of their mechanisms."""
        picks = []
        for part in (self.study["parts"][name] for name in names):
            for grade, offer in part.get("grades", {"B": part}).items():
                picks.append(self.column(count * offer["cost"]))
                if "items" in part:
                    self.assembly(crew, part, count, picks[-1])
                    continue
                fit = quantity(part["failure"]["rate"]) / FIT * GRADE_FACTORS[grade]
                crew.whole[picks[-1]] += fit
                for name, mode in _violating_modes(part):
                    self.mode(crew, fit * mode["share"], mode, picks[-1], guards.get(name, []))
        self.share_out(picks, there)

    def assembly(self, crew: Crew, part: Json, count: int, there: int) -> None:
        """A mechanism's own failures count at least where one of its claims does."""
        mechanisms, related = part["mechanisms"], {}
        for name, mechanism in mechanisms.items():
            fitted, related[name] = self.column(count * mechanism["cost"]), self.column(whole=False)
            self.row({fitted: 1, there: -1})
            self.row({related[name]: 1, fitted: -1})

        def claims(*targets: str) -> list[tuple[str, float, int]]:
            return [
                (kind, figure, related[name])
                for name, mechanism in mechanisms.items()
                for kind in ("covers", "reveals")
                for target, figure in mechanism.get(kind, {}).items()
                if target in targets
            ]

        for name, item in part["items"].items():
            modes = {mode for own in item["parts"] for mode in self.study["parts"][own]["modes"]}
            guards = {mode: claims(name, f"{name}.{mode}") for mode in modes}
            self.piece(crew, item["parts"], count, there, guards)
        for name, mechanism in mechanisms.items():
            fit = quantity(mechanism["failure"]["rate"]) / FIT
            crew.whole[related[name]] += fit
            shares = []
            for figure, by in _ways(
                mechanism.get("own_latent_coverage", 0), "reveals", claims(name)
            ):
                shares.append(self.column(whole=False))
                crew.multi_point_latent[shares[-1]] += fit * (1 - figure)
                if by is not None:
                    self.row({shares[-1]: 1, by: -1})
            self.share_out(shares, related[name])

    def mode(
        self, crew: Crew, fit: float, mode: Json, there: int, claims: list[tuple[str, float, int]]
    ) -> None:
        covers = _ways(mode["coverage"], "covers", claims)
        reveals = _ways(mode["latent_coverage"], "reveals", claims)
        shares: list[int] = []
        users: dict[int, list[int]] = defaultdict(list)
        for (coverage, coverer), (latent, revealer) in product(covers, reveals):
            shares.append(self.column(whole=False))
            crew.uncovered[shares[-1]] += fit * (1 - coverage)
            crew.covered[shares[-1]] += fit * coverage
            crew.covered_latent[shares[-1]] += fit * coverage * (1 - latent)
            for mechanism in {coverer, revealer}:
                if mechanism is not None:
                    users[mechanism].append(shares[-1])
        self.share_out(shares, there)
        for mechanism, using in users.items():
            self.row(dict.fromkeys(using, 1.0) | {mechanism: -1})

    def targets(self, function: Json) -> None:
        pmhf, spfm, lfm = ASIL.get(function["targets"]["asil"], (1e-6, 0, 0))
        hazard: Terms = defaultdict(float)
        single: Terms = defaultdict(float)
        latent: Terms = defaultdict(float)
        for name in function["needs"]:
            beta = self.study["blocks"][name]["common_cause"]
            for count, crew in self.crews[name].items():
                is_bare = count == 1 and not function.get("safe_state")
                shared = beta if count > 1 else 0
                _add(hazard, crew.uncovered, SHRINK * (shared + count * (1 - shared)))
                _add(hazard, crew.covered, SHRINK * (1 if is_bare else shared))
                for faults in [crew.uncovered, crew.covered][: 1 + is_bare]:
                    _add(single, faults, count)
                    _add(latent, faults, count * (1 - lfm))
                _add(single, crew.whole, -count * (1 - spfm))
                _add(latent, crew.whole, -count * (1 - lfm))
                _add(latent, crew.covered_latent, 0 if is_bare else count)
                _add(latent, crew.multi_point_latent, count)
        self.row(hazard, pmhf / FIT)
        self.row(single)
        self.row(latent)


def _add(row: Terms, terms: Terms, factor: float) -> None:
    for column, term in terms.items():
        row[column] += factor * term


def _ways(
    own: float, kind: str, claims: list[tuple[str, float, int]]
) -> list[tuple[float, int | None]]:
    """Its own figure, and each better one with the mechanism that gives it."""
    return [
        (own, None),
        *((figure, by) for of, figure, by in claims if of == kind and figure > own),
    ]


def _violating_modes(part: Json) -> Iterator[tuple[str, Json]]:
    plain = part | {"share": 1 - part.get("safe_fraction", 0), "effect": "violates"}
    modes = part.get("modes", {"": plain})
    return ((name, mode) for name, mode in modes.items() if mode["effect"] == "violates")


def solve(study: Json, limit: float) -> tuple[float, Json]:
    """Only the search is charged, not the building of the model."""
    solver = Compact(study).solver
    solver.setOptionValue("time_limit", float(limit))
    seconds, _ = timed(solver.run)
    proved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return seconds, {"proved": proved, "bound": solver.getInfo().mip_dual_bound}
