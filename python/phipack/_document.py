"""Keys as JSON text, so that the engine reads a dict with the same code and the same messages as a file."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

from ._errors import InputError

Read = TypeVar("Read")


def read_as_text(keys: Mapping[str, Any], name: str, read: Callable[[str], Read]) -> Read:
    """An error names its place in the dict called `name`, such as `problem['items'][2]`."""
    lines = list(_lines(keys, name))
    try:
        return read("\n".join(text for _, text in lines))
    except InputError as error:
        raise InputError(f"{lines[(error.line or 1) - 1][0]}: {error.cause}") from None


def _lines(keys: Mapping[str, Any], name: str) -> Iterator[tuple[str, str]]:
    """Each line with its place. Every key has a line of its own, and so has each entry of a list."""
    yield name, "{"
    for count, (key, value) in enumerate(keys.items()):
        place = f"{name}[{key!r}]"
        head = f"{',' if count else ''}{json.dumps(str(key))}:"
        if not isinstance(value, list):
            yield place, head + _text(value, place)
            continue
        yield place, head + "["
        for index, entry in enumerate(value):
            entry_place = f"{place}[{index}]"
            yield entry_place, ("," if index else "") + _text(entry, entry_place)
        yield place, "]"
    yield name, "}"


def _text(value: object, place: str) -> str:
    try:
        return json.dumps(value, default=_plain, allow_nan=False)
    except TypeError as error:
        raise InputError(f"{place}: {error}") from None
    except ValueError as error:
        raise InputError(f"{place}: every number must be finite ({error})") from None


def _plain(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"cannot use a value of type {type(value).__name__}")
