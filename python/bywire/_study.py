"""A study, and the questions that it answers."""

from __future__ import annotations

import html
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

from . import _calls, _diagnostics, _flags, _native, results
from ._calls import R
from ._flags import File
from ._records import Record

if TYPE_CHECKING:
    from typing_extensions import Unpack

Design: TypeAlias = Record | Mapping[str, Any] | File
"""A design or a result that holds one, as a record, a dict or a file."""


class Search(TypedDict, total=False):
    """The keywords of every method that searches."""

    time_limit: float | str | None
    """Seconds, or a time such as "5 min". The result is then the best so far."""
    method: Literal["auto", "milp", "greedy", "exhaustive"]
    progress: bool | None
    """Default: in a notebook or on a terminal."""


class Report(results.Report):
    """The design report. A notebook shows the page itself."""

    def save(self, path: File) -> None:
        """Writes it as .html, .md (with its pictures beside it), .xlsx or .json."""
        outcome = self._outcome
        if not isinstance(outcome, _native.Report):
            raise TypeError("a copy of a report has only its figures; save the original")
        _calls.call(lambda: outcome.save(Path(path)))

    def _repr_html_(self) -> str | None:
        page = super()._repr_html_()
        frame = '<iframe title="Design report" width="100%" height="720" srcdoc="{}"></iframe>'
        return page and frame.format(html.escape(page))


class Study:
    """The parts, blocks, functions and targets of a system. `Study.load` makes one."""

    def __init__(self, native: _native.Study) -> None:
        self._native = native

    @classmethod
    def load(
        cls,
        source: File | Mapping[str, Any],
        *,
        asil: str | None = None,
        lifetime: str | None = None,
        temperature: File | None = None,
        grade: str | Iterable[str] | None = None,
        rate_margin: float | None = None,
        choose: Mapping[str, str] | None = None,
        set: Mapping[str, Any] | None = None,
        column: Mapping[str, str | Iterable[str]] | None = None,
    ) -> Study:
        """Reads a built-in study by its name, a YAML or JSON file, or a dict with a file's keys.

        The keywords change it as the command's flags do: `lifetime="12000 h"`,
        `choose={"layout": "duplex"}`, `set={"parts.mcu.cost": 14}`.
        """
        changes = _flags.flags(
            {
                "asil": asil,
                "lifetime": lifetime,
                "temperature": temperature,
                "grade": grade,
                "rate_margin": rate_margin,
                "choose": choose,
                "set": set,
                "column": column,
            }
        )
        given = _flags.as_json(source, indent=1) if isinstance(source, Mapping) else Path(source)
        study = cls(_calls.call(lambda: _native.Study(given, changes)))
        _diagnostics.warn_of(study.diagnostics)
        return study

    @property
    def name(self) -> str:
        return self._native.name

    @property
    def diagnostics(self) -> list[_diagnostics.Diagnostic]:
        """The warnings and notes that came with reading it."""
        return _diagnostics.read(self._native.messages)

    def __repr__(self) -> str:
        return f"<bywire.Study {self.name!r}>"

    def _repr_html_(self) -> str | None:
        return self.summary()._repr_html_()

    def summary(self) -> results.Summary:
        """What the study was understood to say, as `bywire check` shows it."""
        return _calls.result(results.Summary, _calls.call(self._native.summary))

    def resolved(self) -> str:
        """The study as one YAML file, with its catalogs, profiles and changes written in."""
        return _calls.call(self._native.resolved)

    def optimize(self, *, top: int = 1, **search: Unpack[Search]) -> results.Solution:
        """The best design that meets the targets, with its proof, and the next up to rank `top`.

        That none meets them is no error: `status` is then "infeasible", and `conflict` says why.
        """
        next_best = _next_best(top)
        return self._search(
            results.Solution, lambda run: self._native.optimize(run, next_best), search
        )

    def evaluate(
        self, design: Design | None = None, *, cut_sets: int = 1000, mttf: bool = True
    ) -> results.Assessment:
        """The figures, cut sets and verdict of a design.

        Without one the study must leave nothing to choose. `mttf=False` skips each MTTF that has
        no target.
        """
        given = None if design is None else _source(design)
        outcome = _calls.call(lambda: self._native.evaluate(given, cut_sets, mttf))
        return _calls.result(results.Assessment, outcome)

    def pareto(
        self,
        *,
        meeting_targets: bool = False,
        with_resource: str | None = None,
        **search: Unpack[Search],
    ) -> results.Front:
        """The exact front of cost against risk, and the cheapest design of each ASIL."""
        return self._search(
            results.Front,
            lambda run: self._native.pareto(run, meeting_targets, with_resource),
            search,
        )

    def explain(
        self,
        design: Design | None = None,
        *,
        top: int = 1,
        samples: int | None = None,
        seed: int | None = None,
        **search: Unpack[Search],
    ) -> results.Explanation:
        """The margins, savings and sources of risk of a design, or else of the best one."""
        given, next_best = None if design is None else _source(design), _next_best(top)
        return self._search(
            results.Explanation,
            lambda run: self._native.explain(run, given, next_best, (samples, seed)),
            search,
        )

    def sweep(
        self,
        over: str,
        values: Iterable[Any] = (),
        *,
        designs: Mapping[str, Design] | None = None,
        **search: Unpack[Search],
    ) -> results.Sweep:
        """The best design at each value, or else the figures of the named `designs`.

        `over` is "lifetime", "temperature", "grade", "asil", "volume", a decision, or a path such
        as "parts.mcu.cost". Only a path needs `values`.
        """
        texts = [_flags.as_text(value) for value in _flags.each(values)]
        given = [(name, _source(design)) for name, design in (designs or {}).items()]
        return self._search(
            results.Sweep, lambda run: self._native.sweep(run, over, texts, given), search
        )

    def budget(
        self,
        design: Design | None = None,
        *,
        weights: Mapping[str, float] | None = None,
        **search: Unpack[Search],
    ) -> results.Budget:
        """The rate, SPFM and LFM to ask of each supplier, for a design or else for the best one.

        Each part's claim on the slack is 1, unless `weights` has another.
        """
        given = _source(self.optimize(**search) if design is None else design)
        claims = list((weights or {}).items())
        return self._search(
            results.Budget, lambda run: self._native.budget(run, given, claims), search
        )

    def report(
        self,
        output: File | None = None,
        *,
        design: Design | None = None,
        front: bool | None = None,
        samples: int | None = None,
        seed: int | None = None,
        **search: Unpack[Search],
    ) -> Report:
        """The report on a design, or else on the best one. It is saved as `output`, if given.

        By default it has the front unless the study is large.
        """
        given = None if design is None else _source(design)
        report = self._search(
            Report, lambda run: self._native.report(run, given, front, (samples, seed)), search
        )
        if output is not None:
            report.save(output)
        return report

    def _search(
        self,
        kind: type[R],
        work: Callable[[_native.Run], _native.Outcome | _native.Report],
        search: Search,
    ) -> R:
        for keyword in search.keys() - Search.__optional_keys__:
            raise TypeError(f"got an unexpected keyword argument {keyword!r}")
        flags = _flags.flags(
            {"method": search.get("method"), "time_limit": search.get("time_limit")}
        )
        run = _calls.call(lambda: _native.Run(flags, self._native))
        outcome = _calls.watched(
            run, lambda: work(run), progress=search.get("progress"), has_best=True
        )
        return _calls.result(kind, outcome)


def _next_best(top: int) -> int:
    if not 1 <= top <= 1000:
        raise ValueError(f"`top` is {top}; give a number from 1 to 1000")
    return top - 1


def _source(design: Design) -> str | Path:
    if isinstance(design, str | os.PathLike):
        return Path(design)
    data = design._data if isinstance(design, Record) else design
    # The rest of a result would only take time.
    return _flags.as_json({"design": data["design"]} if "design" in data else data)
