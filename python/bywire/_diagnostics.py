"""Errors as exceptions, and warnings as Python's."""

import json
import sys
import warnings
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Diagnostic:
    """An error, a warning, or a note on how something was read."""

    severity: Literal["error", "warning", "note"]
    file: str | None
    line: int | None
    column: int | None
    cause: str
    remedy: str | None
    message: str

    def __str__(self) -> str:
        return self.message


def read(messages: list[str]) -> list[Diagnostic]:
    return [Diagnostic(**json.loads(message)) for message in messages]


class _Located(Exception):  # noqa: N818
    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        first = diagnostics[0]
        self.diagnostics = list(diagnostics)
        self.file, self.line, self.column = first.file, first.line, first.column
        self.cause, self.remedy = first.cause, first.remedy

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class InputError(_Located, ValueError):
    """Bad input. `file`, `line`, `cause` and `remedy` are those of the first of `diagnostics`."""

    __module__ = "bywire"


class InputWarning(_Located, UserWarning):
    """A likely slip, with its `file`, `line`, `cause` and `remedy`."""

    __module__ = "bywire"


def warn_of(diagnostics: list[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        if diagnostic.severity == "warning":
            warn(InputWarning(diagnostic))


def warn(warning: Warning) -> None:
    """Warns at the caller's own line."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)
