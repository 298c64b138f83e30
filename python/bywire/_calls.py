"""Calls of the library: their errors, their warnings, their progress and Ctrl-C."""

import json
import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from . import _diagnostics, _native
from ._records import Record

T = TypeVar("T")
R = TypeVar("R", bound=Record)

# Seconds. A call that ends sooner than QUIET shows no progress.
QUIET, TICK = 0.4, 0.1
# The process whose threads the library uses, once it has been called.
_owner: int | None = None


def call(work: Callable[[], T]) -> T:
    global _owner
    _owner = _owner or os.getpid()
    if _owner != os.getpid():
        raise RuntimeError(
            "bywire's threads do not survive a fork. Use threads, which run in parallel here,"
            ' or multiprocessing.get_context("spawn").'
        )
    try:
        return work()
    except _native.Refusal as refusal:
        raise _diagnostics.InputError(*_diagnostics.read(refusal.args[0])) from None


def result(kind: type[R], outcome: _native.Outcome | _native.Report) -> R:
    record = kind(json.loads(outcome.json), outcome)
    _diagnostics.warn_of(record.diagnostics)
    return record


def watched(run: _native.Run, work: Callable[[], T], *, progress: bool | None, has_best: bool) -> T:
    """Does `work` in a thread of its own, since only a waiting thread can notice Ctrl-C.

    If the work `has_best` so far, the first Ctrl-C returns that and the second raises.
    """
    future: Future[T] = Future()

    def settle() -> None:
        try:
            future.set_result(call(work))
        except BaseException as error:
            future.set_exception(error)

    if progress is None:
        progress = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    try:
        threading.Thread(target=settle, name="bywire", daemon=True).start()
        _wait(future, run, progress)
    except KeyboardInterrupt:
        if not has_best:
            raise
        run.stop()
        _wait(future, run, progress)
        _diagnostics.warn(UserWarning("Ctrl-C stopped the search; this is its best so far."))
    finally:
        run.stop()
    return future.result()


def _wait(future: Future[T], run: _native.Run, shows_progress: bool) -> None:
    started, line = time.monotonic(), ""
    try:
        while not wait([future], TICK).done:
            seconds = time.monotonic() - started
            if shows_progress and seconds > QUIET:
                news = f"searching {seconds:.0f} s: {run.progress()} (Ctrl-C stops)"
                if news != line.rstrip():
                    line = news.ljust(len(line))
                    print("\r" + line, end="", file=sys.stderr, flush=True)
    finally:
        if line:
            print("\r" + " " * len(line) + "\r", end="", file=sys.stderr, flush=True)
