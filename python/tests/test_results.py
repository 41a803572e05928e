"""What a packing turns into, and the check."""

import itertools
import math
import shutil
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
import shapely
from shapely import affinity

import phipack
from phipack import Item, Problem

HOOK = shapely.Polygon([(0, 0), (5, 0), (5, 1), (1, 1), (1, 3), (0, 3)])
# Any packing will do here, and a start or two may not better the first.
pytestmark = pytest.mark.filterwarnings("ignore:this is only the first packing")


@pytest.fixture
def on_sheets(examples):
    shutil.copy(examples / "parts/gusset.dxf", ".")
    return phipack.solve(phipack.read("gusset.dxf:9", sheet="300x300", clearance=2), starts=1)


def test_shapely_agrees_with_the_placements_and_finds_no_overlap():
    clamp = phipack.Obstacle(phipack.Rectangle(2, 1), (4, 4), angle=30)
    sheet = phipack.Stock(shapely.box(0, 0, 8, 8), name="sheet", obstacles=[clamp])
    hooks = [Item(HOOK, 9, mirror=True), Item(HOOK, 3)]
    result = phipack.solve(Problem(stock=[sheet], items=hooks, clearance=0.1), starts=2)
    copies, rooms = result.to_shapely(), result.containers_to_shapely()
    assert len(rooms) == len(result.containers) > 1 and result.containers[0].stock == "sheet"
    assert rooms[0].area == pytest.approx(62)
    assert {placement.mirrored for placement in result.placements} == {False, True}
    for placement, copy in zip(result.placements, copies, strict=True):
        own = affinity.scale(HOOK, -1 if placement.mirrored else 1, origin=(0, 0))
        own = affinity.translate(affinity.rotate(own, placement.angle, origin=(0, 0)), *placement.position)
        assert shapely.hausdorff_distance(own, copy) < 1e-9
        assert rooms[placement.container].buffer(1e-6).contains(copy)
    for (first, one), (second, other) in itertools.combinations(zip(result.placements, copies, strict=True), 2):
        assert first.container != second.container or one.distance(other) > 0.1 - 1e-6


def test_curves_are_within_the_tolerance_at_the_packings_scale():
    washer = phipack.Polygon([[-2, 0, 1], [2, 0, 1]], holes=[[[-1, 0, 1], [1, 0, 1]]])
    problem = Problem(container=phipack.Square(20), items=[washer, phipack.Ellipse(3, 1.5)], objective="scale")
    result = phipack.solve(problem, starts=1)
    areas = [3 * math.pi * result.scale**2, 4.5 * math.pi * result.scale**2]
    for tolerance in (1e-2, 1e-5):
        for copy, area in zip(result.to_shapely(tolerance), areas, strict=True):
            assert abs(copy.area - area) < tolerance * copy.length
    assert [len(copy.interiors) for copy in result.to_shapely(1e9) if copy.is_valid] == [1, 0]
    with pytest.raises(phipack.InputError, match="tolerance"):
        result.to_shapely(0)


def test_a_notebook_gets_a_picture_in_which_names_stay_text(discs):
    discs["items"][0]["name"] = name = "<script>&'\""
    picture = ElementTree.fromstring(phipack.solve(discs, starts=4)._repr_svg_())
    assert not picture.findall(".//{*}script") and name in "".join(picture.itertext())


@pytest.mark.parametrize("format", ["dxf", "r12", "svg", "csv", "json"])
def test_an_export_is_that_of_the_command(on_sheets, coordinator, format):
    on_sheets.export("solution.json")
    flags = ["--sheet=300x300", "--clearance=2", f"--format={format}"]
    coordinator("export", "gusset.dxf:9", "solution.json", *flags, "--out=theirs")
    assert on_sheets.export("ours", format=format) == [Path("ours")]
    assert Path("ours").read_bytes() == Path("theirs").read_bytes()


def test_each_sheet_gets_a_file_and_strays_are_warned_of(on_sheets):
    Path("nest-99.dxf").touch()
    with pytest.warns(phipack.ResultWarning, match="nest-99.dxf"):
        files = on_sheets.export("nest.dxf", each=True)
    assert len(files) > 1 and {*files, Path("nest-99.dxf")} == set(Path().glob("nest*"))


def test_a_bad_export_is_refused_and_no_input_is_lost(on_sheets):
    before = Path("gusset.dxf").read_bytes()
    for path, cause in [("gusset.dxf", "overwritten"), ("nest.stl", "is 2D"), ("nest.pdf", "should end in")]:
        with pytest.raises(phipack.InputError, match=cause):
            on_sheets.export(path)
    with pytest.raises(FileNotFoundError, match="absent"):
        on_sheets.export("absent/nest.dxf")
    assert Path("gusset.dxf").read_bytes() == before


def test_a_strict_export_parts_circles_that_touch(discs):
    discs["items"][0]["count"] = 2
    placements = [{"item": "disc", "position": [x, 0], "angle": 0} for x in (-1, 1)]
    touching = phipack.check(discs, {"container": {"shape": "circle", "radius": 2}, "placements": placements})
    touching.export("strict.json", strict=True)
    first, second = phipack.check(discs, "strict.json").placements
    assert 2 < math.dist(first.position, second.position) < 2 + 1e-9


def test_a_solid_packing_has_quaternions_and_goes_to_a_slicer(examples):
    nut = phipack.File(examples / "meshes/nut.obj")
    result = phipack.solve(Problem(container=phipack.Box(), items=[Item(nut, 2)], separable=True), starts=2)
    assert all(math.hypot(*each.quaternion) == pytest.approx(1) and each.angle is None for each in result.placements)
    assert "3D/3dmodel.model" in zipfile.ZipFile(result.export("build.3mf")[0]).namelist()
    with pytest.raises(phipack.InputError, match="3D"):
        result.to_shapely()


def test_what_is_left_over_is_counted():
    problem = Problem(stock=[phipack.Square(4)], items=[Item(phipack.Circle(1), 6, name="disc")], objective="value")
    with pytest.warns(phipack.ResultWarning) as caught:
        assert phipack.solve(problem, starts=2).left_over == {"disc": 2}
    assert "left over: 2 × disc" in [str(warning.message) for warning in caught]


def test_the_check_names_what_is_wrong(discs):
    solution = phipack.solve(discs, starts=4).to_dict()
    assert phipack.check(discs, solution).value == solution["value"]
    solution["placements"][1]["position"] = solution["placements"][0]["position"]
    with pytest.raises(phipack.InvalidPacking, match="overlap") as caught:
        phipack.check(discs, solution)
    assert "disc" in caught.value.violations[0]
    solution["placements"][3]["position"] = "here"
    with pytest.raises(phipack.InputError, match=r"^solution\['placements'\]\[3\]: "):
        phipack.check(discs, solution)
