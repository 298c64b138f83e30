"""An evaluation from Python, beside the same one from Rust."""

from dataclasses import replace

from .. import prepare
from ..measure import Bench, require
from ..places import DATA, json_file
from ..table import Row, duration

STUDIES = ["d2cyber", "power-steering", "steer-by-wire-lanes", "electromechanical-brake"]
CALLS = 200


def evaluate(bench: Bench) -> list[Row]:
    prepare.install_wheel()
    rows = []
    for study in [*STUDIES, str(DATA / "cases" / "large" / "vehicle-100.json")]:
        design = json_file("module-design", bench.bywire("optimize", study)(False).answer["design"])
        python, rust = bench.race(
            bench.peer("Python", "module.evaluate", study, design, CALLS),
            bench.library("evaluate", study, design, CALLS),
        )
        require(python.answer == rust.answer, f"Python and Rust disagree on {study}")
        ratio, each = python.seconds / rust.seconds, duration(rust.seconds / CALLS)
        work = (
            f"Evaluating `{study.rpartition('/')[2]}` from Python: {ratio:.2f} times Rust's {each}"
        )
        rows.append(Row(work, replace(python, seconds=python.seconds / CALLS)))
    return rows
