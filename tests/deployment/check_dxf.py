#!/usr/bin/env python3
"""Audits exported DXF files with ezdxf, and measures what it reads in them. Usage: check_dxf.py [COORDINATOR]"""

import json
import math
import tempfile
from pathlib import Path

from ezdxf import recover
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.math import area
from ezdxf.path import make_path
from support import COORDINATOR, passed, run

# Every kind of curve, two reds, a filled letter, a dashed line, and a text and a layer that are not ASCII.
DRAWING = """<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">
<g id="Zuschnitt/außen" fill="none" stroke="#c62127">
<rect x="5" y="5" width="60" height="40" rx="4"/><circle cx="15" cy="15" r="3"/>
<path d="M10 60C10 50 40 50 40 60C40 90 10 90 10 60Z"/><ellipse cx="70" cy="70" rx="20" ry="9"/></g>
<g id="marks"><path d="M30 15h10v10h-10z m2 2v6h6v-6z" fill="#0000ff"/><path d="M9 30H60" stroke="#d72328"/>
<path d="M9 35H60" stroke="lime" stroke-dasharray="1"/><text x="10" y="42" font-size="4">Ø5 é</text></g></svg>"""
HOLES = 2 * math.pi * 3**2


def enclosed(entity: DXFGraphic) -> float:
    return abs(float(area(make_path(entity).flattening(1e-4))))


def check(file: Path, version: str, kinds: set[str], expected_area: float) -> None:
    document, auditor = recover.readfile(file)
    assert not auditor.errors and not auditor.fixes, [each.message for each in auditor.errors + auditor.fixes]
    assert document.dxfversion == version
    entities = list(document.modelspace())
    assert {entity.dxftype() for entity in entities} == kinds

    cuts = [entity for entity in entities if entity.dxf.layer.lower().startswith("zuschnitt")]
    assert math.isclose(sum(map(enclosed, cuts)) - 2 * HOLES, expected_area, rel_tol=1e-3)
    numbers = {
        document.layers.get(each.dxf.layer).color if each.dxf.color == 256 else each.dxf.color for each in entities
    }
    assert len(numbers) == 6, "the container, two reds, blue, green and black each have a number"
    assert sum(entity.dxf.linetype == "DASHED" for entity in entities) == 2
    assert {entity.dxf.text for entity in entities if entity.dxftype() == "TEXT"} <= {"Ø5 é", "%%c5 é"}
    passed(f"ezdxf finds no fault in {file.name}, and the same parts")


def main(scratch: Path) -> None:
    (scratch / "parts.svg").write_text(DRAWING, encoding="utf-8")
    expected_area = json.loads(run(COORDINATOR, "inspect", "parts.svg", "--count=2", "--json", cwd=scratch))["area"]
    run(COORDINATOR, "parts.svg", "--count=2", "--starts=1", "--workers=1", "--out=study", cwd=scratch)
    run(COORDINATOR, "export", "study", "--out=nest.dxf", cwd=scratch)
    run(COORDINATOR, "export", "study", "--out=old.dxf", "--format=r12", cwd=scratch)
    modern = {"LWPOLYLINE", "CIRCLE", "SPLINE", "ELLIPSE", "HATCH", "TEXT"}
    check(scratch / "nest.dxf", "AC1021", modern, expected_area)
    check(scratch / "old.dxf", "AC1009", {"POLYLINE", "CIRCLE", "TEXT"}, expected_area)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
