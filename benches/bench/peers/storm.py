"""The Storm model checker on an explicit chain, and on an exported model."""

import math
from pathlib import Path

import stormpy

from . import timed


def solve(path: Path, time: float) -> tuple[float, dict[str, float]]:
    """Reads the files and finds both figures, with Storm's fast methods.

    Its default, sound ones do not finish the stiff chain in minutes.
    """
    fast = stormpy.environments.Environment()
    queries = {"probability": f'P=? [F<={time} "failed"]', "mean_time": 'T=? [F "failed"]'}
    properties = {key: stormpy.parse_properties(text)[0] for key, text in queries.items()}

    def work() -> dict[str, float]:
        chain = stormpy.build_model_from_explicit(str(path), str(path.with_suffix(".lab")))
        return {
            key: stormpy.model_checking(
                chain, p, only_initial_states=True, environment=fast
            ).get_value(0)
            for key, p in properties.items()
        }

    return timed(work)


def pmhf(path: Path, goal: int, hours: float) -> tuple[float, float]:
    """The PMHF of one goal of a model that `bywire export` wrote."""
    chosen = path.with_stem("goal")
    chosen.write_text(path.read_text().replace("const int goal;", f"const int goal = {goal};"))

    def work() -> float:
        program = stormpy.parse_prism_program(str(chosen), prism_compatibility=True)
        query = stormpy.parse_properties(path.with_suffix(".props").read_text(), program)
        chain = stormpy.build_model(program, query)
        violated = stormpy.model_checking(chain, query[0], only_initial_states=True).get_value(0)
        return -math.log1p(-violated) / hours

    return timed(work)
