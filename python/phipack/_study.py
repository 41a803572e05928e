"""The folders that `coordinator` leaves, on this machine or on a cluster."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _native
from ._errors import ResultWarning, warn
from ._instance import Instance, PathLike
from ._packing import Packing


@dataclass(frozen=True)
class Study:
    """A study as it stood when it was opened. `status` has the keys of `coordinator status --json`."""

    folder: Path
    state: str
    """`queued`, `running`, `finished`, or `stopped` if it was interrupted or killed."""
    best: Packing | None
    problem: Instance = field(repr=False)
    status: dict[str, Any] = field(repr=False)

    def _repr_svg_(self) -> str | None:
        return None if self.best is None else self.best.to_svg()


def open_study(folder: PathLike) -> Study:
    """Reads a running, finished or killed study. It needs nothing but the folder, and never writes to it."""
    text, instance, best = _native.read_study(folder)
    status = json.loads(text)
    warn([f"{folder}: {warning}" for warning in status["warnings"]], ResultWarning)
    return Study(Path(folder), status["state"], None if best is None else Packing(best), Instance(instance), status)


def open_studies(folder: PathLike) -> list[Study]:
    """Reads each study of a batch or a table, in the order of their folders' names."""
    return [open_study(member) for member in _native.members(folder)]
