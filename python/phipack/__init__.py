"""Dense packing with continuous rotation.

>>> import phipack
>>> problem = {"container": {"shape": "circle"}, "items": [{"shape": "circle", "radius": 1, "count": 7}]}
>>> round(phipack.solve(problem, time=1).value, 6)
3.0
"""

from ._errors import Error, InputError, Interrupted, InvalidPacking, NoPacking, ReadingWarning, ResultWarning
from ._instance import Instance, check, read
from ._native import VERSION as _VERSION
from ._packing import PackedContainer, Packing, Placement
from ._problem import Distance, Item, Obstacle, Problem, Stock
from ._shapes import (
    Box,
    Capsule,
    Circle,
    Cube,
    Cylinder,
    Ellipse,
    Ellipsoid,
    File,
    Hull,
    Polygon,
    Polyhedron,
    Rectangle,
    Segment,
    Shape,
    Sphere,
    Square,
)
from ._solving import Progress, Result, solve
from ._study import Study, open_studies, open_study

__version__: str = _VERSION

__all__ = [
    "Box",
    "Capsule",
    "Circle",
    "Cube",
    "Cylinder",
    "Distance",
    "Ellipse",
    "Ellipsoid",
    "Error",
    "File",
    "Hull",
    "InputError",
    "Instance",
    "Interrupted",
    "InvalidPacking",
    "Item",
    "NoPacking",
    "Obstacle",
    "PackedContainer",
    "Packing",
    "Placement",
    "Polygon",
    "Polyhedron",
    "Problem",
    "Progress",
    "ReadingWarning",
    "Rectangle",
    "Result",
    "ResultWarning",
    "Segment",
    "Shape",
    "Sphere",
    "Square",
    "Stock",
    "Study",
    "check",
    "open_studies",
    "open_study",
    "read",
    "solve",
]
