"""A problem as typed objects. Each field has the meaning and the default of the problem file's key."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias

from ._shapes import Array, ShapeLike

Rotation: TypeAlias = Literal["free", "none", "axes", "upright"] | Sequence[float] | Array | Mapping[str, float]
Objective: TypeAlias = Literal["size", "area", "volume", "perimeter", "scale", "clearance", "cost", "value"]


@dataclass(frozen=True)
class Item:
    """A shape, in `count` copies. `wall` is its own clearance from the container."""

    shape: ShapeLike
    count: int | Literal["any"] | None = None
    _: KW_ONLY
    name: str | None = None
    rotation: Rotation | None = None
    mirror: bool | None = None
    wall: float | None = None
    value: float | None = None
    required: int | None = None


@dataclass(frozen=True)
class Obstacle:
    """A shape that stays where it is in its container."""

    shape: ShapeLike
    position: Sequence[float] | Array | None = None
    _: KW_ONLY
    angle: float | None = None
    quaternion: Sequence[float] | Array | None = None


@dataclass(frozen=True)
class Stock:
    """A kind of container with every size given, such as a sheet, a remnant or a print chamber."""

    shape: ShapeLike
    count: int | None = None
    _: KW_ONLY
    name: str | None = None
    cost: float | None = None
    obstacles: Sequence[Obstacle] | None = None


@dataclass(frozen=True)
class Distance:
    """The least and the greatest distance between the copies of two items, by their names."""

    between: tuple[str, str]
    _: KW_ONLY
    min: float | None = None
    max: float | None = None


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Items, and either a `container` with its `obstacles` or `stock`.

    `clearance` is the least distance between items, and `wall` that from an item to its container.
    """

    items: Sequence[Item | ShapeLike]
    container: ShapeLike | None = None
    obstacles: Sequence[Obstacle] | None = None
    stock: Sequence[Stock | ShapeLike] | None = None
    name: str | None = None
    objective: Objective | None = None
    max_scale: float | None = None
    rotation: Rotation | None = None
    mirror: bool | None = None
    separable: bool | None = None
    clearance: float | None = None
    wall: float | None = None
    distances: Sequence[Distance] | None = None
    unit: str | None = None
