"""What phipack raises and warns of."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from types import FrameType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._solving import Result


class Error(Exception):
    """The base of phipack's errors."""


class InputError(Error, ValueError):
    """A file, a problem or an argument cannot be used. It prints as `path:line:column: cause`, as far as known."""

    def __init__(
        self, cause: str, path: Path | None = None, line: int | None = None, column: int | None = None
    ) -> None:
        place = ":".join(str(part) for part in (path, line, column) if part is not None)
        super().__init__(f"{place}: {cause}" if place else cause)
        self.cause = cause
        self.path = path
        self.line = line
        self.column = column


class InvalidPacking(Error):
    """A solution is no packing of its problem. `violations` has the worst first."""

    def __init__(self, violations: Sequence[str]) -> None:
        super().__init__(violations)
        self.violations = list(violations)

    def __str__(self) -> str:
        return "\n  ".join(["this is no packing of the problem", *self.violations])


class NoPacking(Error):
    """No packing of the kind that was asked for has been found."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C has stopped `solve`. `result` is the best so far, or None before the first packing."""

    def __init__(self, result: Result | None = None) -> None:
        super().__init__()
        self.result = result


class ReadingWarning(UserWarning):
    """Something in a file was mended, replaced or left out."""


class ResultWarning(UserWarning):
    """A result could be mistaken for what was asked for."""


def warn(messages: Iterable[str], category: type[Warning]) -> None:
    """Points at the line that called into this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    for message in messages:
        warnings.warn(message, category, stacklevel=level)
