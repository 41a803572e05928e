#!/usr/bin/env python3
"""Drives the live page and the reports in headless Chromium. Usage: check_browser.py [COORDINATOR]

SCREENSHOTS names a folder to leave pictures in.
"""

import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, expect, sync_playwright
from support import COORDINATOR, PATIENCE, Json, passed, run, serving, wait_for

MARKUP = "</script><img src=x onerror=alert(1)><b>&amp; =1+1"
FLAT: Json = {
    "name": MARKUP,
    "container": {"shape": "rectangle", "height": 8},
    "items": [
        {"name": MARKUP, "shape": "ellipse", "a": 2, "b": 1, "count": 6},
        {"shape": "circle", "radius": 1, "count": 5},
    ],
}
SOLID: Json = {
    "container": {"shape": "cube"},
    "items": [
        {"name": MARKUP, "shape": "box", "width": 2, "depth": 1, "height": 1, "count": 3},
        {"shape": "sphere", "radius": 0.6, "count": 3},
    ],
}
RESIZED: Json = {"container": {"shape": "square", "side": 6}, "items": [{"shape": "circle", "radius": 1}]}
STACKED: Json = {
    "format": 1,
    "objective": "size",
    "value": 3.7,
    "container": {"shape": "cube", "side": 3.7},
    "scale": 1,
    "status": "feasible",
    "placements": [
        {"item": item, "position": [x, y, z], "quaternion": [0.5**0.5, 0, 0, 0.5**0.5]}
        for item, y, z in [(MARKUP, 1, 0.5), ("item2", 1, 1.6)]
        for x in [0.6, 1.85, 3.1]
    ],
}
# The share of a picture's pixels that have a strong colour, as the items do and nothing else on the stage.
COLOURED = """async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const canvas = new OffscreenCanvas(100, 100).getContext("2d");
    canvas.drawImage(image, 0, 0, 100, 100);
    const { data } = canvas.getImageData(0, 0, 100, 100);
    return data.filter((red, at) => at % 4 === 0 && Math.abs(red - data[at + 2]) > 45).length / 1e4;
}"""


@contextmanager
def visiting(browser: Browser, url: str, picture: str) -> Iterator[Page]:
    """A page that may load nothing from elsewhere, open no dialog and throw no error."""
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    page.set_default_timeout(1000 * PATIENCE)
    faults: list[object] = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: faults.append(dialog))
    page.on("console", lambda line: faults.append(line) if "Content Security" in line.text else None)
    page.on("request", lambda request: None if request.url.startswith(url) else faults.append(request))
    page.goto(url)
    yield page
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{picture}.png", full_page=True)
    assert not faults, faults
    page.close()


def coloured(page: Page) -> float:
    return float(page.evaluate(COLOURED, list(page.locator("#stage").screenshot())))


def check_contents(page: Page, study: Path) -> None:
    best = json.loads((study / "best.json").read_text())["value"]
    assert float(page.locator(".figure").first.inner_text()) == float(f"{best:.9g}")
    assert MARKUP in page.locator("#legend").inner_text() and page.locator("img").count() == 0


def check_gestures(page: Page) -> None:
    wait_for("the items to be drawn", lambda: coloured(page) > 0.03)
    stage, filled = page.locator("#stage"), coloured(page)
    stage.hover()
    page.mouse.wheel(0, 250)
    wait_for("the wheel to zoom out", lambda: coloured(page) < 0.6 * filled)
    before = stage.screenshot()
    page.mouse.down()
    page.mouse.move(500, 500)
    page.mouse.up()
    wait_for("a drag to move the view", lambda: stage.screenshot() != before)
    page.click("#reset")
    wait_for("the view to be reset", lambda: abs(coloured(page) - filled) < 0.01)


def check_flat(browser: Browser, scratch: Path) -> None:
    problem, study = scratch / "flat.json", scratch / "flat"
    problem.write_text(json.dumps(FLAT))
    with serving(problem, study, "--workers=0", "--dashboard=0") as (process, address):
        wait_for("the study to open", (study / "access.json").exists)
        with visiting(browser, f"{address}/", "live") as page:
            expect(page.locator("#stage")).to_have_text("No packing yet")
            expect(page.locator("#phase")).to_have_text("Running")
            with subprocess.Popen([COORDINATOR, "worker", f"--join={study}", "--processes=1"]) as worker:
                try:
                    expect(page.locator("#stage circle")).to_have_count(5)
                    expect(page.locator("#workers-key")).to_have_text("1 machine, 1 connected")
                    expect(page.locator("#optima rect").first).to_be_visible()
                finally:
                    worker.terminate()
            process.terminate()
            expect(page.locator("#phase")).to_contain_text("see report.html")
    passed("the live page follows a study from before its first packing to its end")

    alone = Path(shutil.copy(study / "report.html", scratch / "alone.html"))
    with visiting(browser, alone.as_uri(), "flat") as page:
        expect(page.locator("h1")).to_have_text(MARKUP)
        expect(page.locator("#phase")).to_have_text("Stopped")
        expect(page.locator("#warnings li")).to_have_count(0)
        check_contents(page, study)
        for drawn in ["#progress .best path", "#optima rect", "#worker-list li"]:
            assert page.locator(drawn).count(), drawn
        check_gestures(page)
    passed("a 2D report stands alone, shows names as text, zooms and moves")


def check_solid(browser: Browser, scratch: Path) -> None:
    problem, study = scratch / "solid.json", scratch / "solid"
    problem.write_text(json.dumps(SOLID))
    (scratch / "stacked.json").write_text(json.dumps(STACKED))
    run(COORDINATOR, problem, f"--out={study}", f"--from={scratch}/stacked.json", "--workers=0", "--time=1s")
    with visiting(browser, (study / "report.html").as_uri(), "solid") as page:
        check_contents(page, study)
        check_gestures(page)
        page.locator("#peel input").fill("0")
        wait_for("the items to be peeled away", lambda: coloured(page) == 0)
        page.click("#reset")
    passed("a 3D report turns, zooms and peels")


def check_removal(browser: Browser, scratch: Path) -> None:
    problem, study = scratch / "apart.json", scratch / "apart"
    problem.write_text(json.dumps(SOLID | {"separable": True}))
    run(COORDINATOR, problem, f"--out={study}", "--workers=1", "--starts=1")
    with visiting(browser, (study / "report.html").as_uri(), "apart") as page:
        wait_for("the items to be drawn", lambda: coloured(page))
        page.click("#play")
        wait_for("the items to be pulled out", lambda: coloured(page) == 0)
        expect(page.locator("#play")).to_have_text("Take apart")
    passed("a report plays the removal")


def check_warning(browser: Browser, scratch: Path) -> None:
    problem, study = scratch / "resized.json", scratch / "resized"
    problem.write_text(json.dumps(RESIZED))
    run(COORDINATOR, problem, f"--out={study}", "--workers=1", "--starts=1")
    with visiting(browser, (study / "report.html").as_uri(), "resized") as page:
        expect(page.locator("#warnings li")).to_be_visible()
        expect(page.locator("#warnings li")).to_contain_text("resized by a factor of 3")
    passed("a report warns of parts that are resized")


def check_table(browser: Browser, scratch: Path) -> None:
    problem, table, known = scratch / "discs.json", scratch / "table", scratch / "known.csv"
    disc = {"name": MARKUP, "shape": "circle", "radius": 1}
    problem.write_text(json.dumps({"name": MARKUP, "container": {"shape": "circle"}, "items": [disc]}))
    known.write_text("copies,radius\n5,2.701302\n6,2.9\n")
    run(COORDINATOR, problem, f"--out={table}", "--count=5..7", f"--known={known}", "--workers=1", "--time=1s")
    with visiting(browser, table.as_uri() + "/table.html", "table") as page:
        expect(page.locator("h1")).to_contain_text(MARKUP)
        expect(page.locator("img")).to_have_count(3)
        expect(page.locator("#n0006")).to_contain_text("behind")
    with visiting(browser, (table / "n0007/report.html").as_uri(), "entry") as page:
        expect(page.locator("#operator-list li").first).to_contain_text("of the work")
        expect(page.locator("#descent-rows tr").first).to_be_visible()
    passed("a table's page shows each entry and its gap, and a report the operators and the line of descent")


if __name__ == "__main__":
    expect.set_options(timeout=1000 * PATIENCE)
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        check_flat(chromium, Path(name))
        check_solid(chromium, Path(name))
        check_removal(chromium, Path(name))
        check_warning(chromium, Path(name))
        check_table(chromium, Path(name))
