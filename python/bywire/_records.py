"""Views of a result's JSON, with the names and types that `bywire.results` declares."""

from __future__ import annotations

import copy
import functools
import importlib.util
import pprint
import types
import typing
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from . import _diagnostics

if TYPE_CHECKING:
    import pandas

    from . import _native

T = TypeVar("T")


class Record:
    """A result, or a part of one. It has the keys of the command's JSON as attributes."""

    def __init__(
        self, data: dict[str, Any], outcome: _native.Outcome | _native.Report | None = None
    ) -> None:
        self._data, self._outcome = data, outcome

    if not TYPE_CHECKING:  # A type checker should know only the declared names.

        def __getattr__(self, name: str) -> object:
            kinds = _kinds(type(self))
            if name not in kinds:
                cause = f"{type(self).__name__} has no attribute {name!r}"
                raise AttributeError(cause, name=name, obj=self)
            return _viewed(kinds[name], self._data.get(name.removesuffix("_")))

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *typing.get_type_hints(type(self))]

    def __getitem__(self, key: str) -> Any:  # noqa: ANN401
        """The plain JSON under a key."""
        return self._data[key]

    def __contains__(self, key: object) -> bool:
        return key in self._data

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._data == other._data

    def __reduce__(self) -> tuple[type[Record], tuple[dict[str, Any]]]:
        return type(self), (self._data,)

    def __repr__(self) -> str:
        if self._outcome is None:
            return f"{type(self).__name__}({pprint.pformat(self._data, sort_dicts=False)})"
        return self._outcome.text()

    def _repr_html_(self) -> str | None:
        return None if self._outcome is None else self._outcome.html()

    @property
    def diagnostics(self) -> list[_diagnostics.Diagnostic]:
        """The warnings and notes that came with the result."""
        return [] if self._outcome is None else _diagnostics.read(self._outcome.messages)

    def to_dict(self) -> dict[str, Any]:
        """A copy of the JSON, as the command prints it under `--format json`."""
        return copy.deepcopy(self._data)


class _Table(Generic[T]):
    def __init__(self, kind: object, data: Any) -> None:  # noqa: ANN401
        self._kind, self._data = kind, data

    def __len__(self) -> int:
        return len(self._data)

    def __eq__(self, other: object) -> bool:
        return bool(self._data == (other._data if isinstance(other, _Table) else other))

    def __repr__(self) -> str:
        return pprint.pformat(self._data, sort_dicts=False)

    def _repr_html_(self) -> str | None:
        if importlib.util.find_spec("pandas") is None:
            return None
        return self.to_frame().to_html(max_rows=60, max_cols=20)

    def to_frame(self) -> pandas.DataFrame:
        """A pandas frame, with a row for each record and columns such as `cost.total`."""
        import pandas

        if isinstance(self._data, list):
            return pandas.json_normalize(self._data)
        records = [record or {} for record in self._data.values()]
        return pandas.json_normalize(records).set_axis(list(self._data))


class Rows(_Table[T], Sequence[T]):
    """A list of records."""

    @overload
    def __getitem__(self, at: int) -> T: ...
    @overload
    def __getitem__(self, at: slice) -> Rows[T]: ...
    def __getitem__(self, at: int | slice) -> T | Rows[T]:
        if isinstance(at, slice):
            return Rows(self._kind, self._data[at])
        return typing.cast(T, _viewed(self._kind, self._data[at]))


class Named(_Table[T], Mapping[str, T]):
    """Records by the names that the study gives them."""

    def __getitem__(self, name: str) -> T:
        return typing.cast(T, _viewed(self._kind, self._data[name]))

    def __iter__(self) -> Iterator[str]:
        yield from self._data


@functools.cache
def _kinds(record: type) -> dict[str, object]:
    """The declared type of each attribute."""
    return typing.get_type_hints(record)


def _viewed(kind: object, value: object) -> object:
    if not isinstance(value, dict | list):
        return value
    if typing.get_origin(kind) in (typing.Union, types.UnionType):
        kind = typing.get_args(kind)[0]  # The rest is "or None".
    container, arguments = typing.get_origin(kind), typing.get_args(kind)
    if container in (Rows, Named):
        return container(arguments[0], value)
    if container is dict and isinstance(value, dict):
        return {name: _viewed(arguments[1], item) for name, item in value.items()}
    if container is list:
        return [_viewed(arguments[0], item) for item in value]
    if isinstance(value, dict) and isinstance(kind, type) and issubclass(kind, Record):
        return kind(value)
    return value
