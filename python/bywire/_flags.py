"""Python's values as the command's flags, so that the library reads and checks both alike."""

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from ._records import Record

File: TypeAlias = str | os.PathLike[str]
Flag: TypeAlias = File | float | Iterable[Any] | None

# Each pair of these is a flag of its own. Those of any other make one value.
REPEATED = ("--choose", "--column", "--set")


def flags(keywords: Mapping[str, Flag]) -> list[str]:
    """`time_limit="5s"` is `--time-limit=5s`, and `from_` is `--from`."""
    words = []
    for keyword, value in keywords.items():
        flag = "--" + keyword.rstrip("_").replace("_", "-")
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words += [f"{flag}={text}" for text in _values(flag, value)]
    return words


def _values(flag: str, value: Flag) -> list[str]:
    if isinstance(value, Mapping) and flag == "--column":
        return [f"{role}={title}" for role, titles in value.items() for title in each(titles)]
    if isinstance(value, Mapping):
        pairs = [f"{key}={as_text(item)}" for key, item in value.items()]
        return pairs if flag in REPEATED else [",".join(pairs)]
    items = each(value)
    if any(isinstance(item, Mapping) for item in items):
        return [text for item in items for text in _values(flag, item)]
    return [",".join(map(as_text, items))]


def each(value: object) -> list[Any]:
    """The items of a list, or one value as a list."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def as_text(value: object) -> str:
    return os.fspath(value) if isinstance(value, str | os.PathLike) else as_json(value)


def as_json(value: object, indent: int | None = None) -> str:
    return json.dumps(value, default=_plain, ensure_ascii=False, indent=indent)


def _plain(value: object) -> object:
    if isinstance(value, Record):
        return value.to_dict()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        return value.tolist()
    if isinstance(value, Iterable):
        return list(value)
    raise TypeError(f"bywire takes numbers, texts, lists and dicts, but not {value!r}")
