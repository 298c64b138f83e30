"""The commands that should feel immediate."""

import math
from pathlib import Path

from ..measure import Bench, require, require_close
from ..places import input_file, json_file
from ..problems import studies
from ..problems.blocks import chosen
from ..problems.lanes import Lanes
from ..table import Row


def built_in(bench: Bench) -> list[Row]:
    best, front = bench.time("optimize"), bench.time("pareto")
    require(best.answer["status"] == "optimal", "the built-in study is not proved")
    require(front.answer["complete"], "the built-in study's front is not complete")
    return [
        Row("The built-in study", best),
        Row("The built-in study's front", front),
    ]


def report(bench: Bench) -> list[Row]:
    path = input_file("report.html", lambda path: path.unlink(missing_ok=True))
    ours = bench.time("report", "--output", path)
    size = path.stat().st_size
    work = f"The built-in study's report: {size / 1000:.0f} kB"
    return [Row(work, ours)]


def bom(bench: Bench) -> list[Row]:
    """Chips with a rule each, resistors under one rule, and capacitors by MIL-HDBK-217F."""
    kinds = ["U{0},1,CHIP{0},SOIC-8", '"R{0}a,R{0}b",2,10k,R_0603', "C{0},1,100n,C_0603"]
    lines = [kinds[at % 3].format(at) for at in range(5000)]
    chips = [f"CHIP{at},,iec61709,{1 + at % 7},40 C,0 K" for at in range(0, 5000, 3)]
    tables = {
        "bom.csv": ["Reference,Qty,Value,Footprint", *lines],
        "bom-rules.csv": ["part,class,handbook,fit,at,rise", ",resistor,,0.5,,", *chips],
    }
    board, rules = (_text_file(name, rows) for name, rows in tables.items())
    flags = ["--quality", "commercial", "--stress", "60%", "--temperature", "40C"]
    ours = bench.time("bom", board, "--rules", rules, *flags)
    heat = math.exp(0.35 / 8.617e-5 * (1 / 298 - 1 / 313))
    capacitors = 1666 * 2 * heat * 0.1**0.09 * 2 * 10 * 20
    exact = sum(1 + at % 7 for at in range(0, 5000, 3)) + 1667 + capacitors
    require_close("the board's rate", ours.answer["fit"], exact)
    return [Row("A BOM of 5,000 lines, with 1,668 rules", ours)]


def _text_file(name: str, rows: list[str]) -> Path:
    return input_file(name, lambda path: path.write_text("\n".join(rows) + "\n"))


def evaluate(bench: Bench) -> list[Row]:
    return [_bridge(bench), _shared(bench)]


def _bridge(bench: Bench) -> Row:
    p = 0.9
    ours = bench.time("evaluate", json_file("bridge", studies.bridge(p)))
    exact = 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5
    require_close("the bridge's R", ours.answer["functions"]["f0"]["reliability"], exact)
    return Row("Evaluating a bridge", ours)


def _shared(bench: Bench) -> Row:
    # The first seed with which each of the 10 blocks serves more than one lane.
    study = studies.lanes(60, seed=205, shared=10)
    blocks = {
        name: [{"part": block["parts"][0], "grade": "B", "count": 2}]
        for name, block in study["blocks"].items()
    }
    design = {"blocks": blocks}
    paths = json_file("shared", study), json_file("shared-design", design)
    ours = bench.time("evaluate", paths[0], "--design", paths[1])
    shape = Lanes.of(study)
    exact = shape.hazard(shape.columns(chosen(study, design))) / shape.hours
    require_close("the PMHF", ours.answer["functions"]["f0"]["pmhf_per_h"], exact)
    return Row(f"Evaluating {len(blocks)} blocks, {len(shape.shared)} of them shared", ours)
