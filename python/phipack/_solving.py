"""A study on threads of this process."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from . import _native
from ._errors import InputError, Interrupted, ResultWarning, warn
from ._instance import ProblemLike, instance_of
from ._packing import Packing

_MOST_WORKERS = 2**16 - 1
_MOST = 2**64 - 1


class Result(Packing):
    """The best packing of a run, with its `starts`, its `elapsed` seconds and its `ending`.

    The ending is `time`, `starts`, `target`, `stopped`, or `failing` if every start failed.
    """

    def __init__(self, native: _native.Packing, ending: str, starts: int, elapsed: float, warnings: list[str]) -> None:
        super().__init__(native)
        self.ending = ending
        self.starts = starts
        self.elapsed = elapsed
        self._run_warnings = warnings

    @cached_property
    def warnings(self) -> list[str]:
        """The ways in which it could be mistaken for what was asked for."""
        return self._native.warnings() + self._run_warnings


@dataclass
class Progress:
    """A run as it stands. `improved` says whether `best` is better than at the last call."""

    elapsed: float
    starts: int
    best: Packing | None
    improved: bool
    _stopped: bool = field(default=False, init=False, repr=False)

    @property
    def value(self) -> float | None:
        """Of the best packing so far."""
        return None if self.best is None else self.best.value

    def stop(self) -> None:
        """Ends the run when the callback returns. `solve` then gives the best so far."""
        self._stopped = True


def solve(
    problem: ProblemLike,
    *,
    time: float | None = None,
    workers: int | None = None,
    starts: int | None = None,
    target: float | None = None,
    seed: int = 1,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Searches for the best packing of a path, a dict with a problem file's keys, a `Problem` or an `Instance`.

    The run ends at its first limit: `time` in seconds, a number of `starts`, or a `target` value. Without any it takes
    10 s. `workers` counts threads, by default one for each core. `progress` is called on this thread for each better
    packing, and otherwise about ten times a second. Ctrl-C raises `Interrupted`, which holds the best so far.
    """
    request = {
        "time": time,
        "target": target,
        "workers": _whole("workers", workers, 1, _MOST_WORKERS),
        "starts": _whole("starts", starts, 1, _MOST),
        "seed": _whole("seed", seed, 0, _MOST),
    }
    instance = instance_of(problem)
    best: Packing | None = None

    def look(elapsed: float, starts: int, fresh: _native.Packing | None) -> bool:
        nonlocal best
        if fresh is not None:
            best = Packing(fresh)
        shown = Progress(elapsed, starts, best, fresh is not None)
        if progress is not None:
            progress(shown)
        return not shown._stopped

    outcome, raised = _native.solve(instance._native, request, look)
    if isinstance(raised, KeyboardInterrupt):
        raise Interrupted(None if outcome is None else Result(*outcome)) from None
    if raised is not None:
        raise raised
    assert outcome is not None, "a run without a packing raises"
    result = Result(*outcome)
    warn(result.warnings, ResultWarning)
    return result


def _whole(name: str, value: int | None, least: int, most: int) -> int | None:
    if value is not None and not least <= operator.index(value) <= most:
        raise InputError(f"{name} must be from {least} to {most}, not {value}")
    return value
