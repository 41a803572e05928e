"""The ways to state a problem, and what is said of a bad one."""

import json
import math
import pickle
from pathlib import Path

import numpy
import pytest
import shapely

import phipack
from phipack import Item, Problem

SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
FRAME = shapely.box(0, 0, 4, 4).difference(shapely.box(0.9, 0.9, 3.1, 3.1))


def test_a_path_a_dict_and_typed_objects_give_the_same_packing(discs):
    Path("discs.json").write_text(json.dumps(discs))
    typed = Problem(container=phipack.Circle(), items=[Item(phipack.Circle(1), 7, name="disc")])
    forms = ["discs.json", Path("discs.json"), discs, typed, phipack.read("discs.json")]
    results = [phipack.solve(form, starts=4) for form in forms]
    assert results[0].value == pytest.approx(3)
    assert all(result.placements == results[0].placements for result in results)


@pytest.mark.parametrize(
    "item",
    [
        {"shape": "polygon", "points": numpy.array(SQUARE), "count": numpy.int64(4)},
        {"shape": "polygon", "points": shapely.Polygon(SQUARE), "count": 4},
        {"shape": shapely.Polygon(SQUARE), "count": 4, "rotation": numpy.array([0, 90])},
        Item(numpy.array(SQUARE, dtype=numpy.float32), 4),
        Item(SQUARE, 4),
        Item(shapely.MultiPolygon([shapely.Polygon(SQUARE)]), 4),
        Item(phipack.Polygon(shapely.LinearRing(SQUARE)), 4),
    ],
)
def test_each_form_of_a_polygon_is_read(item):
    result = phipack.solve({"container": phipack.Square(), "items": [item]}, target=2.000001, time=60)
    assert (result.value, len(result.placements)) == (pytest.approx(2, rel=1e-6), 4)


@pytest.mark.parametrize(
    "frame", [FRAME, phipack.Polygon(shapely.box(0, 0, 4, 4), holes=[shapely.box(0.9, 0.9, 3.1, 3.1)])]
)
@pytest.mark.filterwarnings("ignore:this is only the first packing")
def test_holes_are_kept(frame):
    problem = Problem(container=phipack.Square(), items=[frame, shapely.box(0, 0, 2, 2)])
    assert phipack.solve(problem, target=4.000001, time=60).value == pytest.approx(4, rel=1e-6)


def test_an_array_of_geometries_is_a_list_of_items():
    items = shapely.box(0, 0, numpy.array([1.0, 2.0, 3.0]), 1)
    result = phipack.solve({"container": phipack.Rectangle(height=1), "items": items}, target=6.000001, time=60)
    assert result.value == pytest.approx(6, rel=1e-6)


@pytest.mark.parametrize(
    ("shape", "container", "content"),
    [
        (phipack.Ellipse(2, 1), phipack.Rectangle(9, 9), 2 * math.pi),
        (phipack.Segment(2, 0, 180), phipack.Rectangle(9, 9), 2 * math.pi),
        (phipack.Rectangle(2, 3), phipack.Square(9), 6),
        (numpy.array([[0, 0, 1], [2, 0, 1]]), phipack.Rectangle(9, 9), math.pi),
        (phipack.Sphere(1), phipack.Cube(9), 4 / 3 * math.pi),
        (phipack.Ellipsoid(1, 2, 3), phipack.Cube(9), 8 * math.pi),
        (phipack.Cylinder(1, 3), phipack.Box(9, 9, 9), 3 * math.pi),
        (phipack.Capsule(1, 2), phipack.Cube(9), 10 / 3 * math.pi),
        (phipack.Box(1, 2, 3), phipack.Cube(9), 6),
        (phipack.Polyhedron([numpy.vstack([numpy.zeros(3), 3 * numpy.eye(3)])]), phipack.Cube(9), 4.5),
    ],
)
def test_each_shape_has_its_true_content(shape, container, content):
    result = phipack.solve(Problem(stock=[container], items=[shape], objective="value"), starts=1)
    assert result.value == pytest.approx(content)


def test_clearances_and_distances_hold():
    problem = Problem(
        container=phipack.Rectangle(height=3),
        items=[Item(phipack.Circle(1), name=name) for name in "ab"],
        clearance=0.25,
        wall=0.5,
        distances=[phipack.Distance(("a", "b"), min=2)],
    )
    assert phipack.solve(problem, starts=4).value == pytest.approx(7)


@pytest.mark.filterwarnings("ignore:this is only the first packing")
def test_files_are_read_with_the_flags_of_the_command(examples, coordinator):
    flags = {"sheet": ["300x200:1", "1000x800"], "clearance": 2, "mirror": True, "rotation": [0, 90], "fill": False}
    result = phipack.solve(phipack.read(f"{examples}/parts/gusset.dxf:5", **flags), starts=1)
    words = ["--sheet=300x200:1", "--sheet=1000x800", "--clearance=2", "--mirror", "--rotation=0,90"]
    coordinator(f"{examples}/parts/gusset.dxf:5", *words, "--starts=1", "--out=study")
    assert result.to_dict() == json.loads(Path("study/best.json").read_text())


def test_what_is_left_out_of_a_file_is_announced_at_the_callers_line(examples):
    Path("broken.dxf").write_text("no drawing")
    with pytest.warns(phipack.ReadingWarning, match="broken.dxf") as caught:
        instance = phipack.read(examples / "parts/gusset.dxf", "broken.dxf", skip_bad=True)
    assert caught[0].filename == __file__
    assert (instance.dimension, instance.notes) == (2, [str(warning.message) for warning in caught])


def test_an_error_in_a_file_names_its_line_and_column():
    Path("bad.toml").write_text('container = { shape = "circle" }\nitems = [{ shape = "circle", radius = -1 }]\n')
    with pytest.raises(phipack.InputError, match=r"^bad\.toml:2:\d+: .*radius") as caught:
        phipack.solve("bad.toml")
    assert (caught.value.path, caught.value.line) == (Path("bad.toml"), 2)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (str(copy), copy.line) == (str(caught.value), 2)


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        ({"shape": "circle", "radius": -1}, "radius"),
        ({"shape": "circle", "radios": 1}, '"radius"'),
        ({"shape": "circle", "radius": math.nan}, "finite"),
        ({"shape": "circle", "radius": object()}, "type object"),
        (phipack.Circle(), "radius"),
        (phipack.File("absent.dxf"), "absent.dxf"),
        (shapely.Polygon([(0, 0), (1, 1), (1, 0), (0, 1)]), "crosses"),
        (shapely.Polygon(), "empty"),
        (shapely.Point(0, 0), "not a Point"),
        (shapely.LineString(SQUARE), "not a LineString"),
        (shapely.force_3d(shapely.Polygon(SQUARE), 1), "z coordinates"),
        (shapely.MultiPolygon([shapely.box(0, 0, 1, 1), shapely.box(2, 0, 3, 1)]), "not a MultiPolygon"),
        (numpy.zeros((4, 5)), "point"),
    ],
)
def test_an_error_in_a_dict_names_its_entry(discs, item, cause):
    discs["items"].append(item)
    with pytest.raises(phipack.InputError, match=r"^problem\['items'\]\[1\]: ") as caught:
        phipack.solve(discs)
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("read", "cause"),
    [
        (lambda: phipack.solve("absent.toml"), "absent.toml"),
        (lambda: phipack.solve({}), "problem: "),
        (lambda: phipack.read(), "no file"),
        (lambda: phipack.read("a.dxf", sheets="1x1"), "--sheet"),
        (lambda: phipack.read("a.dxf", clearance=-1), "0 or more"),
        (lambda: phipack.solve(Problem(items=[], stock=[], obstacles=[])), "need a container"),
    ],
)
def test_other_bad_input_is_refused(read, cause):
    with pytest.raises(phipack.InputError, match=cause):
        read()
