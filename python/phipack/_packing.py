"""A packing that has passed the check."""

from __future__ import annotations

import json
import math
import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import InputError, ResultWarning, warn

if TYPE_CHECKING:
    import shapely


@dataclass(frozen=True)
class Placement:
    """Where one copy lies. Its x is negated if it is `mirrored`; it is then scaled, turned, and moved to `position`."""

    item: str
    position: tuple[float, ...]
    angle: float | None
    """In 2D: degrees, counter-clockwise."""
    quaternion: tuple[float, ...] | None
    """In 3D: `(w, x, y, z)`."""
    mirrored: bool
    container: int
    """The index in `Packing.containers` of the container in whose frame it lies."""


@dataclass(frozen=True)
class PackedContainer:
    """One container, with its `sizes` by name, and the name of its kind of `stock` if the problem has stock."""

    stock: str | None
    density: float
    sizes: dict[str, float]
    placements: list[Placement] = field(repr=False)


class Packing:
    """Where every copy lies. A notebook shows it as a picture."""

    def __init__(self, native: _native.Packing) -> None:
        self._native = native

    @property
    def value(self) -> float:
        """Of the problem's objective."""
        return self._native.value

    @property
    def density(self) -> float:
        """The share of the containers that the items fill."""
        return self._native.density

    @property
    def scale(self) -> float:
        """The factor on every item's size. It is 1 unless the objective is `scale`."""
        return self._native.scale

    @cached_property
    def containers(self) -> list[PackedContainer]:
        """Those that are used. A problem without stock has one."""
        containers = []
        for index, (stock, density, sizes, rows) in enumerate(self._native.containers()):
            placements = [
                Placement(item, tuple(position), angle, tuple(quaternion) if quaternion else None, mirrored, index)
                for item, position, angle, quaternion, mirrored in rows
            ]
            containers.append(PackedContainer(stock, density, dict(sizes), placements))
        return containers

    @cached_property
    def placements(self) -> list[Placement]:
        """Every copy, container by container."""
        return [placement for container in self.containers for placement in container.placements]

    @cached_property
    def left_over(self) -> dict[str, int]:
        """How many copies are not placed, by the name of each item that has any."""
        return dict(self._native.left_over())

    @cached_property
    def warnings(self) -> list[str]:
        """The ways in which it could be mistaken for what was asked for."""
        return self._native.warnings()

    def to_json(self) -> str:
        """The text of a solution file."""
        return self._native.json()

    def to_dict(self) -> dict[str, Any]:
        """The keys of a solution file."""
        return dict(json.loads(self.to_json()))

    def to_svg(self) -> str:
        """A picture, also of a 3D packing."""
        return self._native.svg()

    def to_shapely(self, tolerance: float | None = None) -> list[shapely.Polygon]:
        """A polygon for each of `placements`, in the frame of its container.

        Curves become chords that stray by at most `tolerance`, by default 1e-4 of the root of their outline's area.
        """
        return [_polygon(rings) for rings in self._native.copies(_checked(tolerance))]

    def containers_to_shapely(self, tolerance: float | None = None) -> list[shapely.Geometry]:
        """The room in each of `containers`, without its holes and obstacles. Curves are as in `to_shapely`."""
        rooms: list[shapely.Geometry] = []
        for rings, obstacles in self._native.rooms(_checked(tolerance)):
            room: shapely.Geometry = _polygon(rings)
            for obstacle in obstacles:
                room = _shapely().difference(room, _polygon(obstacle))
            rooms.append(room)
        return rooms

    def export(
        self, path: str | os.PathLike[str], *, format: str | None = None, each: bool = False, strict: bool = False
    ) -> list[Path]:
        """Writes what `coordinator export` writes, and gives the files.

        The `format` is dxf, r12, svg, csv, json, stl, 3mf or glb, and by default goes by the extension. With stock,
        `each` gives a numbered file for each container. `strict` parts the items, and proves that in exact arithmetic.
        """
        files, strays = self._native.export(path, format, each, strict)
        warn([strays] if strays else [], ResultWarning)
        return files

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __repr__(self) -> str:
        return f"<phipack.{type(self).__name__}: value {self.value:.10g}, density {100 * self.density:.2f} %>"


def _checked(tolerance: float | None) -> float | None:
    if tolerance is not None and not 0 < tolerance < math.inf:
        raise InputError(f"the tolerance must be a positive number, not {tolerance}")
    return tolerance


def _polygon(rings: list[list[list[float]]]) -> shapely.Polygon:
    polygon: shapely.Polygon = _shapely().Polygon(rings[0], rings[1:])
    return polygon


def _shapely() -> Any:
    try:
        import shapely
    except ImportError as error:
        raise ImportError("this needs shapely 2: pip install shapely") from error
    return shapely
