"""Turns typed objects, shapely geometries and arrays into the keys of a problem file, which the engine validates."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ._errors import InputError
from ._problem import Item, Obstacle, Problem, Stock
from ._shapes import Shape

Keys = dict[str, Any]


def of_problem(problem: Problem | Mapping[str, Any]) -> Keys:
    keys = _given(_of_typed(problem) if isinstance(problem, Problem) else problem)
    if "container" in keys:
        keys["container"] = _entry(keys["container"], "problem['container']")
    for key in ("items", "stock"):
        if _is_list(keys.get(key)):
            keys[key] = [_entry(entry, f"problem[{key!r}][{index}]") for index, entry in enumerate(keys[key])]
    if _is_list(keys.get("distances")):
        keys["distances"] = [_given(vars(rule)) if hasattr(rule, "between") else rule for rule in keys["distances"]]
    return keys


def _of_typed(problem: Problem) -> Keys:
    keys = dict(vars(problem))
    keys["clearance"] = _given({"items": keys["clearance"], "wall": keys.pop("wall")}) or None
    obstacles = keys.pop("obstacles")
    if obstacles is not None:
        if problem.container is None:
            raise InputError("a problem's obstacles need a container; each kind of stock takes its own")
        keys["container"] = {"shape": problem.container, "obstacles": obstacles}
    return keys


def _entry(entry: Any, place: str) -> Keys:
    """An item, a container, a kind of stock or an obstacle; or a shape that stands for one."""
    if isinstance(entry, Item | Stock | Obstacle):
        entry = vars(entry)
    keys = _given(entry if isinstance(entry, Mapping) else {"shape": entry})
    shape = keys.get("shape", "")
    if isinstance(shape, Shape):
        keys = {**_given(shape._keys()), **_given({**keys, "shape": None})}
    elif not isinstance(shape, str):
        keys.update(shape="polygon", points=shape)
    if hasattr(keys.get("points"), "__geo_interface__"):
        keys["points"], *holes = _rings(keys["points"], place)
        if holes:
            keys["holes"] = [*holes, *keys.get("holes", [])]
    if _is_list(keys.get("holes")):
        keys["holes"] = [_hole(hole, place) for hole in keys["holes"]]
    if _is_list(keys.get("obstacles")):
        keys["obstacles"] = [_entry(obstacle, place) for obstacle in keys["obstacles"]]
    return keys


def _hole(hole: Any, place: str) -> Any:
    if not hasattr(hole, "__geo_interface__"):
        return hole
    ring, *islands = _rings(hole, place)
    if islands:
        raise InputError(f"{place}: a hole cannot have holes of its own")
    return ring


def _rings(geometry: Any, place: str) -> list[Any]:
    """The outer ring, then the holes."""
    mapping = geometry.__geo_interface__
    kind, rings = mapping["type"], mapping.get("coordinates", ())
    if kind == "MultiPolygon" and len(rings) == 1:
        kind, rings = "Polygon", rings[0]
    elif kind in ("LinearRing", "LineString") and rings and rings[0] == rings[-1]:
        kind, rings = "Polygon", [rings]
    if kind != "Polygon":
        raise InputError(f"{place}: expected one polygon, not a {kind}")
    if not rings:
        raise InputError(f"{place}: the polygon is empty")
    # A third number would be taken for the bulge of an arc.
    if any(len(point) != 2 for ring in rings for point in ring):
        raise InputError(f"{place}: the polygon has z coordinates; drop them, as with shapely.force_2d")
    return [ring[:-1] for ring in rings]


def _given(keys: Mapping[str, Any]) -> Keys:
    return {key: value for key, value in keys.items() if value is not None}


def _is_list(value: object) -> bool:
    """Also an array or a series of geometries."""
    return hasattr(value, "__iter__") and not isinstance(value, str | Mapping)
