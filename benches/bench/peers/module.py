"""The Python module, as its wheel installs it."""

import json
import warnings
from pathlib import Path
from typing import Any

import bywire

from . import timed


def evaluate(study_name: str, design_file: Path, calls: int) -> tuple[float, Any]:
    """Each call takes the design as a dict, and makes the whole result into Python's objects."""
    warnings.simplefilter("ignore", bywire.InputWarning)
    study, design = bywire.Study.load(study_name), json.loads(design_file.read_text())

    def work() -> bywire.results.Assessment:
        for _ in range(calls):
            result = study.evaluate(design)
        return result

    work()
    seconds, result = timed(work)
    return seconds, result.to_dict()
