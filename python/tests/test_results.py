"""The module and the wheel's command give what the binary gives."""

import json
import os
import pickle
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

import pytest

import bywire
from bywire import Study

ZONE = "--duration 2s --loss 0.01 --tolerated-outage 40ms"
ZONE_KEYS = {"duration": "2 s", "loss": 0.01, "tolerated_outage": "40 ms"}
CALLS = {
    "optimize power-steering --top 3": lambda: Study.load("power-steering").optimize(top=3),
    "optimize zonal --method milp": lambda: Study.load("zonal").optimize(method="milp"),
    "optimize power-steering --lifetime 9000h --choose layout=triplex --set parts.mcu.cost=14": (
        lambda: Study.load(
            "power-steering",
            lifetime="9000h",
            choose={"layout": "triplex"},
            set={"parts.mcu.cost": 14},
        ).optimize()
    ),
    "optimize power-steering --asil D": lambda: Study.load("power-steering", asil="D").optimize(),
    "evaluate d2cyber --design designs/one-core.yaml": lambda: Study.load("d2cyber").evaluate(
        "designs/one-core.yaml"
    ),
    "pareto power-steering --meeting-targets": lambda: Study.load("power-steering").pareto(
        meeting_targets=True
    ),
    "explain electromechanical-brake --top 2": lambda: Study.load(
        "electromechanical-brake"
    ).explain(top=2),
    "sweep d2cyber --over lifetime --values 1y,2y": lambda: Study.load("d2cyber").sweep(
        "lifetime", ["1y", "2y"]
    ),
    "budget power-steering --weight mcu=2": lambda: Study.load("power-steering").budget(
        weights={"mcu": 2}
    ),
    "check fmeda/study.yaml": lambda: Study.load(Path("fmeda/study.yaml")).summary(),
    "fmeda fmeda/controller.csv --asil D": lambda: bywire.fmeda("fmeda/controller.csv", asil="D"),
    "bom bom/board.csv --rules bom/rules.csv --temperature 85C": lambda: bywire.bom(
        "bom/board.csv", rules=Path("bom/rules.csv"), temperature="85C"
    ),
    "markov pair.tra --target down --time 100": lambda: bywire.markov(
        "pair.tra", target="down", time=100
    ),
    f"emi route {ZONE} --cycle 6ms": lambda: bywire.emi.route(cycle="6 ms", **ZONE_KEYS),
    "emi route --duration 2s --radio a=10,b=20,unit=4ms --cycle 6ms --tolerated-losses 5": (
        lambda: bywire.emi.route(
            duration="2s", radio={"a": 10, "b": 20, "unit": "4ms"}, cycle="6ms", tolerated_losses=5
        )
    ),
    f"emi sweep {ZONE} --target 1e-9 --from 2ms --to 8ms --step 1ms": lambda: bywire.emi.sweep(
        target=1e-9, from_="2ms", to="8ms", step="1ms", **ZONE_KEYS
    ),
    "emi map x-by-wire --cycle 4ms,6ms --losses 0.01,0.1 --tolerated-outage 40ms": (
        lambda: bywire.emi.map(
            "x-by-wire", cycle=["4ms", "6ms"], losses=[0.01, 0.1], tolerated_outage="40ms"
        )
    ),
    f"emi limits {ZONE} --target 1e-9 --cycle 6ms": lambda: bywire.emi.limits(
        target=1e-9, cycle="6ms", **ZONE_KEYS
    ),
    "emi risk x-by-wire=100h --cycle 6ms --tolerated-outage 40ms": lambda: bywire.emi.risk(
        "x-by-wire=100h", cycle="6ms", tolerated_outage="40ms"
    ),
    "emi recording emi/drive.csv --curve emi/loss-curve.csv": lambda: bywire.emi.recording(
        "emi/drive.csv", curve="emi/loss-curve.csv"
    ),
    "emi fit radar emi/airfield.csv": lambda: bywire.emi.fit("radar", "emi/airfield.csv"),
    "can analyze can/psa.csv --bitrate 250k": lambda: bywire.can.analyze(
        "can/psa.csv", bitrate="250k"
    ),
    "can simulate can/psa.csv --bitrate 250k --duration 1s --synchronous": (
        lambda: bywire.can.simulate("can/psa.csv", bitrate="250k", duration="1s", synchronous=True)
    ),
    "can trace can/drive.log": lambda: bywire.can.trace("can/drive.log"),
}


def assert_attributes_reach(view, data):
    """Every key of the JSON is a declared attribute, and every object has a view."""
    if isinstance(view, bywire.Record):
        for key, value in data.items():
            assert_attributes_reach(getattr(view, key if hasattr(view, key) else key + "_"), value)
    elif isinstance(data, dict):
        assert isinstance(view, Mapping) and view is not data and list(view) == list(data)
        for key, value in data.items():
            assert_attributes_reach(view[key], value)
    elif isinstance(data, list):
        for item, value in zip(view, data, strict=True):
            assert_attributes_reach(item, value)
    else:
        assert view == data


@pytest.mark.filterwarnings("ignore::bywire.InputWarning")
@pytest.mark.parametrize("arguments", CALLS)
def test_a_call_gives_the_json_of_its_command(binary, arguments):
    Path("pair.tra").write_text("ctmc\n0 1 0.002\n1 0 0.1\n1 2 0.001\n")
    Path("pair.lab").write_text("#DECLARATION\ninit down\n#END\n0 init\n2 down\n")
    result, expected = CALLS[arguments](), binary(arguments)
    assert result.to_dict() == expected
    assert_attributes_reach(result, expected)
    assert len(repr(result)) > 40 and result._repr_html_().startswith('<div class="bywire">')
    assert pickle.loads(pickle.dumps(result)) == result


def test_a_report_is_the_file_that_the_binary_writes():
    report = Study.load("power-steering").report("ours.html")
    report.save("ours.xlsx")
    for form in ["html", "xlsx", "json"]:
        subprocess.run(
            [os.environ["BYWIRE"], "report", "power-steering", "-o", f"theirs.{form}"], check=True
        )
    for form in ["html", "xlsx"]:
        assert Path(f"ours.{form}").read_bytes() == Path(f"theirs.{form}").read_bytes()
    assert_attributes_reach(report, json.loads(Path("theirs.json").read_text()))
    assert report._repr_html_().startswith("<iframe")


@pytest.mark.parametrize(
    "arguments",
    [
        "optimize",
        "optimize power-steering --asil D",
        "check absent.yaml --format json",
        "--version",
    ],
)
def test_the_wheels_command_is_the_binary(arguments):
    commands = [Path(sys.executable).with_name("bywire"), os.environ["BYWIRE"]]
    ours, theirs = (
        subprocess.run([command, *arguments.split()], capture_output=True) for command in commands
    )
    assert (ours.returncode, ours.stdout, ours.stderr) == (
        theirs.returncode,
        theirs.stdout,
        theirs.stderr,
    )


def test_a_design_is_a_result_a_point_a_dict_or_a_file():
    study = Study.load("power-steering")
    best = study.optimize()
    Path("best.json").write_text(json.dumps(best.to_dict()))
    for design in [best, best.design, best.design.to_dict(), best.to_dict(), "best.json"]:
        assert study.evaluate(design).cost == best.cost
    point = study.pareto().points[-1]
    assert study.evaluate(point).risk_per_h == point.risk_per_h
    swept = study.sweep("lifetime", ["8000 h"], designs={"best": best})
    assert swept.points[0].risk_per_h == best.risk_per_h


def test_a_study_is_a_dict_too():
    import numpy

    study = {
        "mission": {"lifetime": "1000 h"},
        "parts": {"ü": {"failure": {"rate": "5000 FIT"}, "cost": numpy.int64(6)}},
        "blocks": {"items": {"parts": ("ü",), "count": {"min": 1, "max": 3}}},
        "functions": {"steer": {"needs": ["items"], "targets": {"reliability": 0.9999}}},
    }
    best = Study.load(study).optimize()
    assert (best.cost.total, best.design.blocks["items"][0].count) == (12, 2)
    assert best.design.network is None
    with pytest.raises(AttributeError, match="cots"):
        _ = best.cots


def test_points_become_a_frame():
    front = Study.load("power-steering").pareto()
    frame = front.points.to_frame()
    assert list(frame["cost.total"]) == [point.cost.total for point in front.points]
    assert list(front.points[0].functions.to_frame().index) == [
        "no_self_steering",
        "no_loss_of_assist",
    ]
    assert "<svg" in front._repr_html_()


def test_the_types_are_those_of_the_schemas(project):
    made = subprocess.check_output(
        [sys.executable, project / "python/tools/stubs.py", os.environ["BYWIRE"]]
    )
    assert made == Path(bywire.results.__file__).read_bytes(), "run python/tools/stubs.py"


@pytest.mark.skipif(sys.platform != "linux", reason="it reads Linux's list of loaded libraries")
def test_the_wheel_needs_no_library_beyond_the_systems_own():
    needed = subprocess.check_output(["ldd", bywire._native.__file__], text=True).splitlines()
    outside = {
        line.split()[0].split(".")[0]
        for line in needed
        if "=>" in line and "bywire.libs" not in line
    }
    assert outside <= {"libc", "libm", "libgcc_s", "libstdc++", "libdl", "libpthread", "librt"}
