#!/usr/bin/env python3
"""Times a large order on sheets: 5,000 parts of 50 kinds, with arcs, on about 100 sheets.

Usage: many_parts.py [COORDINATOR]
"""

import json
import math
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

KINDS, COPIES, SECONDS = 50, 100, 4


def outline(draw: random.Random) -> list[list[float]]:
    """A star-shaped polygon, some of whose edges are arcs."""
    corners, width, height = draw.randint(4, 14), draw.uniform(70, 280), draw.uniform(60, 200)
    points = []
    for corner in range(corners):
        angle, reach = math.tau * (corner + draw.uniform(0, 0.5)) / corners, draw.uniform(0.65, 1)
        points.append([width * reach * math.cos(angle), height * reach * math.sin(angle), draw.choice([0, 0, 0.1])])
    return points


def main(coordinator: str, folder: Path) -> None:
    draw = random.Random(1)
    problem = {
        "stock": [{"shape": "rectangle", "width": 2500, "height": 1250}],
        "clearance": {"items": 2, "wall": 2},
        "items": [{"shape": "polygon", "points": outline(draw), "count": COPIES} for _ in range(KINDS)],
    }
    file, best = folder / "order.json", folder / "study/best.json"
    file.write_text(json.dumps(problem))
    began = time.monotonic()
    command = [coordinator, str(file), f"--out={best.parent}", f"--time={SECONDS}", "--workers=2"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as study:
        while not best.exists() and study.poll() is None:
            time.sleep(0.01)
        print(
            f"first answer: {json.loads(best.read_text())['value']:.2f} sheets after {time.monotonic() - began:.1f} s"
        )
    print(f"last answer: {json.loads(best.read_text())['value']:.2f} sheets after {time.monotonic() - began:.1f} s")
    print(f"largest process: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:.0f} MB")
    subprocess.run([coordinator, "check", file, best], check=True, stdout=subprocess.DEVNULL)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1] if len(sys.argv) > 1 else "target/release/coordinator", Path(scratch))
