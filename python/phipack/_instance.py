"""Reading problems, and checking solutions against them."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from . import _keys, _native
from ._document import read_as_text
from ._errors import InputError, ReadingWarning, ResultWarning, warn
from ._packing import Packing
from ._problem import Problem

PathLike: TypeAlias = str | os.PathLike[str]
Flag: TypeAlias = PathLike | float | Sequence[PathLike | float] | None

# These take one value for each kind of stock. The other flags take a list as one value with commas.
_REPEATED = ("sheet", "chamber")


class Instance:
    """A valid problem, as `read` gives it. `notes` says what was mended, replaced or left out in its files."""

    def __init__(self, native: _native.Instance, notes: Sequence[str] = ()) -> None:
        self._native = native
        self.name: str = native.name
        self.dimension: int = native.dimension
        self.notes: list[str] = list(notes)

    def __repr__(self) -> str:
        return f"<phipack.Instance {self.name!r}>"


ProblemLike: TypeAlias = PathLike | Mapping[str, Any] | Problem | Instance


def read(*paths: PathLike, **flags: Flag) -> Instance:
    """Reads a problem file, or drawings, meshes, lists and folders of them.

    The `flags` are those by which `coordinator` reads files, such as `sheet="2500x1250"`, `clearance=2`, `mirror=True`
    or `ignore_layers=["frame"]`.
    """
    if not paths:
        raise InputError("there is no file to read")
    return _announced(*_native.Instance.read(paths, list(_words(flags))))


def check(problem: ProblemLike, solution: PathLike | Mapping[str, Any] | Packing) -> Packing:
    """Verifies a solution against the true shapes, and gives it as a packing. Raises `InvalidPacking` if it fails."""
    native = instance_of(problem)._native
    if isinstance(solution, Packing):
        solution = solution.to_dict()
    if isinstance(solution, Mapping):
        packing = Packing(read_as_text(solution, "solution", lambda text: native.verify("solution.json", text)))
    else:
        packing = Packing(native.verify(solution))
    warn(packing.warnings, ResultWarning)
    return packing


def instance_of(problem: ProblemLike) -> Instance:
    if isinstance(problem, Instance):
        return problem
    if isinstance(problem, str | os.PathLike):
        return read(problem)
    if isinstance(problem, Problem | Mapping):
        return _announced(*read_as_text(_keys.of_problem(problem), "problem", _native.Instance.parse))
    raise TypeError(f"a problem is a path, a dict, a Problem or an Instance, not {type(problem).__name__}")


def _announced(native: _native.Instance, notes: list[str]) -> Instance:
    warn(notes, ReadingWarning)
    return Instance(native, notes)


def _words(flags: Mapping[str, Flag]) -> Iterator[str]:
    for name, value in flags.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            yield flag
        elif value is False and name == "separable":
            # A chamber turns it on.
            yield "--no-separable"
        elif value is not False and value is not None:
            values = [str(each) for each in (value if isinstance(value, list | tuple) else [value])]
            yield from (f"{flag}={each}" for each in (values if name in _REPEATED else [",".join(values)]) if values)
