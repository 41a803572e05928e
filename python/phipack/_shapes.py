"""The shapes of items, containers and obstacles. In a container, a size that is left out is for phipack to choose."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from os import PathLike
from typing import Any, Protocol, TypeAlias


class Array(Protocol):
    """Such as a NumPy array."""

    def tolist(self) -> Any: ...


class Geometry(Protocol):
    """Such as a shapely polygon."""

    @property
    def __geo_interface__(self) -> Mapping[str, Any]: ...


Points: TypeAlias = Sequence[Sequence[float]] | Array | Geometry


@dataclass(frozen=True)
class Shape:
    """The base of the shapes."""

    def _keys(self) -> dict[str, Any]:
        """As in a problem file."""
        given = {key.metadata.get("key", key.name): getattr(self, key.name) for key in fields(self)}
        kind = next(kind for kind in type(self).__mro__ if kind.__module__ == __name__)
        return {"shape": kind.__name__.lower(), **given}


ShapeLike: TypeAlias = Shape | Points


@dataclass(frozen=True)
class Circle(Shape):
    radius: float | None = None


@dataclass(frozen=True)
class Ellipse(Shape):
    """With half axes `a` along x and `b` along y."""

    a: float
    b: float


@dataclass(frozen=True)
class Rectangle(Shape):
    width: float | None = None
    height: float | None = None


@dataclass(frozen=True)
class Square(Shape):
    """Only as a container."""

    side: float | None = None


@dataclass(frozen=True)
class Segment(Shape):
    """The counter-clockwise arc between two angles in degrees, closed by its chord."""

    radius: float
    start: float = field(metadata={"key": "from"})
    end: float = field(metadata={"key": "to"})


@dataclass(frozen=True)
class Polygon(Shape):
    """Each point is `[x, y]`, or `[x, y, bulge]` where an arc leads to the next. Only a container has a `scale`."""

    points: Points
    holes: Sequence[Points] | None = None
    scale: float | None = None


@dataclass(frozen=True)
class Hull(Shape):
    """Only as a container: the convex hull, or a convex polygon of at most so many `vertices`."""

    vertices: int | None = None


@dataclass(frozen=True)
class Sphere(Shape):
    radius: float | None = None


@dataclass(frozen=True)
class Ellipsoid(Shape):
    """With half axes along x, y and z."""

    a: float
    b: float
    c: float


@dataclass(frozen=True)
class Cylinder(Shape):
    """Around the z axis."""

    radius: float | None = None
    height: float | None = None


@dataclass(frozen=True)
class Capsule(Shape):
    """With `length` along z between the centres of its two caps."""

    radius: float
    length: float


@dataclass(frozen=True)
class Box(Shape):
    """With sizes along x, y and z."""

    width: float | None = None
    depth: float | None = None
    height: float | None = None


@dataclass(frozen=True)
class Cube(Shape):
    """Only as a container."""

    side: float | None = None


@dataclass(frozen=True)
class Polyhedron(Shape):
    """The union of the convex hulls of its `parts`, each a list of `[x, y, z]`."""

    parts: Sequence[Sequence[Sequence[float]] | Array]


@dataclass(frozen=True)
class File(Shape):
    """The parts of a drawing or a mesh. `options` has further keys of a problem file, such as `marking_layers`."""

    path: str | PathLike[str]
    options: Mapping[str, Any] | None = None

    def _keys(self) -> dict[str, Any]:
        return {"shape": "file", "path": self.path, **(self.options or {})}
