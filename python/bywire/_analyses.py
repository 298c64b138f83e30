"""The analyses that need no study. Each takes its command's flags as keywords."""

import os
from collections.abc import Iterable, Mapping

from . import _calls, _flags, _native, results
from ._calls import R
from ._flags import File, Flag


def analyze(
    kind: type[R], command: str, operands: Iterable[File | None], keywords: Mapping[str, Flag]
) -> R:
    given = [os.fspath(operand) for operand in operands if operand is not None]
    arguments = [*command.split(), *_flags.flags(keywords), "--", *given]
    run = _native.Run([], None)
    outcome = _calls.watched(
        run, lambda: _native.analyze(run, arguments), progress=False, has_best=False
    )
    return _calls.result(kind, outcome)


def fmeda(sheet: File, **flags: Flag) -> results.Fmeda:
    """The metrics of an FMEDA sheet, as in `fmeda("chip.xlsx", asil="D", lifetime="10000 h")`."""
    return analyze(results.Fmeda, "fmeda", [sheet], flags)


def bom(file: File, **flags: Flag) -> results.Board:
    """A board's failure rate, as in `bom("board.csv", rules="rules.csv", temperature="85 C")`."""
    return analyze(results.Board, "bom", [file], flags)


def markov(model: File, **flags: Flag) -> results.Chain:
    """How likely a chain is to reach some states: `markov("m.tra", target="down", time=100)`."""
    return analyze(results.Chain, "markov", [model], flags)
