"""Runs the sides of a comparison in turn, and takes their times and peak memory."""

import json
import math
import pickle
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import prepare
from .places import VENV

# A side is not run again once its runs have taken this many seconds.
PATIENCE = 15.0


class BenchmarkError(Exception):
    """A side failed, or the answers disagree."""


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise BenchmarkError(complaint)


def require_close(what: str, got: float, wanted: float, tolerance: float = 1e-9) -> None:
    require(math.isclose(got, wanted, rel_tol=tolerance), f"{what} is {got}, not {wanted}")


@dataclass(frozen=True)
class Measured:
    """What a side answered, and what it took."""

    name: str
    seconds: float
    megabytes: float
    answer: Any
    runs: int = 1


# Runs once. The argument says whether to take the peak memory, which adds a little time.
Side = Callable[[bool], Measured]


@dataclass(frozen=True)
class Bench:
    """The settings of one invocation."""

    binary: Path
    runs: int
    time_limit: int

    def bywire(self, *arguments: object) -> Side:
        """One whole process, from its start to its exit. The answer is its JSON or its text."""
        command = [self.binary, *arguments]
        if arguments[0] not in ("report", "import", "export"):
            command += ["--format", "json"]

        def run(weigh: bool) -> Measured:
            seconds, megabytes, output = _execute(command, b"", weigh, statuses=(0, 1))
            answer = json.loads(output) if "json" in command else output.decode()
            return Measured("bywire", seconds, megabytes, answer)

        return run

    def library(self, *arguments: object) -> Side:
        """Calls of the library, which `benches/library.rs` times."""
        command = [prepare.build("--bench", "library"), *arguments]

        def run(weigh: bool) -> Measured:
            _, megabytes, output = _execute(command, b"", weigh, statuses=(0,))
            seconds, answer = json.loads(output)
            return Measured("bywire", seconds, megabytes, answer)

        return run

    def program(self, name: str, *command: object) -> Side:
        """Another tool as a whole process. The answer is what it prints."""

        def run(weigh: bool) -> Measured:
            seconds, megabytes, output = _execute(command, b"", weigh, statuses=(0,))
            return Measured(name, seconds, megabytes, output.decode())

        return run

    def peer(self, name: str, function: str, *arguments: object) -> Side:
        """`module.function` of `bench.peers`, which times itself, in a process of its own."""
        deadline = 2 * self.time_limit + 60

        def run(weigh: bool) -> Measured:
            with tempfile.NamedTemporaryFile() as reply:
                command = [
                    VENV / "bin" / "python",
                    "-m",
                    "bench.peers",
                    function,
                    reply.name,
                    deadline,
                ]
                _, megabytes, _ = _execute(command, pickle.dumps(arguments), weigh, statuses=(0,))
                seconds, answer = json.load(reply)
            return Measured(name, seconds, megabytes, answer)

        return run

    def race(self, *sides: Side) -> list[Measured]:
        """Each side's median time, with the peak memory and the answer of its first run."""
        taken = [[side(True)] for side in sides]
        for _ in range(1, self.runs):
            for side, runs in zip(sides, taken, strict=True):
                if sum(run.seconds for run in runs) < PATIENCE:
                    runs.append(side(False))
        return [_summary(runs) for runs in taken]

    def time(self, *arguments: object) -> Measured:
        """`bywire` with no peer beside it."""
        return self.race(self.bywire(*arguments))[0]


def one_after_another(sides: Sequence[Side]) -> Side:
    """Several runs as one, whose answer is the list of theirs."""

    def run(weigh: bool) -> Measured:
        runs = [side(weigh) for side in sides]
        seconds, megabytes = sum(r.seconds for r in runs), max(r.megabytes for r in runs)
        return Measured(runs[0].name, seconds, megabytes, [r.answer for r in runs])

    return run


def _summary(runs: list[Measured]) -> Measured:
    median = statistics.median(run.seconds for run in runs)
    return Measured(runs[0].name, median, runs[0].megabytes, runs[0].answer, len(runs))


def _execute(
    command: Sequence[object], given: bytes, weigh: bool, statuses: tuple[int, ...]
) -> tuple[float, float, bytes]:
    """Seconds, megabytes and standard output.

    The memory comes from GNU time, because a direct child would inherit this process's own peak.
    """
    words = [str(word) for word in command]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        prefix = ["time", "--format", "\n%M"] if weigh else []
        start = time.perf_counter()
        done = subprocess.run(prefix + words, input=given, stdout=output, stderr=errors)
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        said = errors.read().decode()
        require(done.returncode in statuses, f"`{' '.join(words)}` failed:\n{said}")
        return seconds, int(said.split()[-1]) * 1024 / 1e6 if weigh else 0, output.read()
