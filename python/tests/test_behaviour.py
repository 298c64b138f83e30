"""Errors, warnings, threads and Ctrl-C."""

import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import bywire
from bywire import Study


def test_an_error_has_its_file_line_and_remedy():
    Path("s.yaml").write_text("version: 2\nmision: {lifetime: 8000 h}\n")
    with pytest.raises(bywire.InputError, match=r"s\.yaml:2:1: ") as caught:
        Study.load("s.yaml")
    typo = next(one for one in caught.value.diagnostics if one.line == 2)
    assert typo.file == "s.yaml" and "`mission`" in typo.remedy
    again = pickle.loads(pickle.dumps(caught.value))
    assert (again.file, again.remedy) == ("s.yaml", caught.value.diagnostics[0].remedy)


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: Study.load("d2cyber", lifetime=8000), "unit"),
        (lambda: Study.load("d2cyber").optimize(method="quick"), "quick"),
        (lambda: Study.load("d2cyber").optimize(time_limit=-1), "time-limit"),
        (lambda: Study.load("d2cyber").evaluate(), "to choose"),
        (lambda: Study.load("d2cyber").evaluate({"blocks": {"none": []}}), "none"),
        (lambda: Study.load("power-steering", asil="D").budget(), "holds no design"),
        (lambda: Study.load("d2cyber").report("report.pdf"), "print the HTML"),
        (lambda: bywire.fmeda("fmeda/controller.csv", lifetim="1 y"), "Did you mean `--lifetime`"),
    ],
)
def test_bad_input_is_refused(call, said):
    with pytest.raises(bywire.InputError, match=said):
        call()


def test_an_unknown_keyword_is_refused():
    with pytest.raises(TypeError, match="timelimit"):
        Study.load("d2cyber").optimize(timelimit=1)


def test_a_report_never_replaces_an_input():
    study = Study.load("d2cyber")
    Path("mine.json").write_text(text := bywire._flags.as_json(study.optimize().design))
    with pytest.raises(bywire.InputError):
        study.report("mine.json", design="mine.json")
    assert Path("mine.json").read_text() == text


def test_a_warning_is_pythons_and_points_at_the_caller():
    with pytest.warns(bywire.InputWarning, match="lower PMHF") as caught:
        best = Study.load("steer-by-wire").optimize()
    assert (caught[0].filename, caught[0].message.line) == (__file__, best.diagnostics[0].line)


def test_a_panic_is_an_exception_and_the_module_goes_on():
    with pytest.raises(bywire.Panic, match="on purpose"):
        bywire._native.panic("on purpose")
    assert Study.load("d2cyber").optimize().status == "optimal"


def test_ctrl_c_stops_a_search_with_its_best_design_while_other_threads_run(endless, monkeypatch):
    study, shown = Study.load(endless), threading.Event()

    class Terminal:
        def write(self, text):
            if "searching" in text:
                shown.set()

        def flush(self):
            pass

    def press_ctrl_c():
        shown.wait()
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(sys, "stderr", Terminal())
    threading.Thread(target=press_ctrl_c, daemon=True).start()
    with pytest.warns(UserWarning, match="Ctrl-C"):
        best = study.optimize(method="exhaustive", progress=True, time_limit="2 min")
    assert (best.status, best.stopped_by, best.meets_targets) == ("feasible", "interrupted", True)


def test_a_time_limit_stops_it_too(endless):
    assert (
        Study.load(endless).optimize(method="exhaustive", time_limit=0.2).stopped_by == "time_limit"
    )


def test_what_may_be_absent_is_a_record_where_it_is_present():
    ladder = Study.load("d2cyber").pareto().cheapest_by_asil
    assert all(step is None or step.cost.total > 0 for step in ladder.values())
    assert list(ladder.to_frame().index) == list(ladder)


def optimize():
    return Study.load("d2cyber").optimize()


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_process_is_refused_rather_than_left_to_hang():
    optimize()
    with (
        multiprocessing.get_context("fork").Pool(1) as pool,
        pytest.raises(RuntimeError, match="spawn"),
    ):
        pool.apply(optimize)


def test_importing_needs_nothing_else():
    code = "import bywire, sys; print([*{'pandas', 'numpy'} & set(sys.modules)])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
