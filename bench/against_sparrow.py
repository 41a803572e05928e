#!/usr/bin/env python3
"""Races phipack against sparrow on the same cores, one after the other. Needs `pip install spyrrow`.

Each problem is a JSON file of polygons without arcs or holes, in a rectangle of fixed height. sparrow gets the whole
time. phipack is then timed, from the start of its process to its exit, until it has a strip as short.
"""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import spyrrow


def strip_instance(path: Path) -> Any:
    problem = json.loads(path.read_text())
    items = []
    for index, item in enumerate(problem["items"]):
        points, rotation = item.get("points", []), item.get("rotation", "free")
        is_plain = points and all(len(point) == 2 for point in points) and not item.get("holes")
        if not is_plain or isinstance(rotation, dict):
            raise SystemExit(f"{path}: item {index + 1} is not a plain polygon with free or listed angles")
        angles = rotation if isinstance(rotation, list) else {"free": None, "none": [0.0]}[rotation]
        items.append(spyrrow.Item(str(index), [(x, y) for x, y in points], item.get("count", 1), angles))
    if problem["container"].keys() != {"shape", "height"} or {"clearance", "distances", "rotation"} & problem.keys():
        raise SystemExit(f"{path}: only a strip of fixed height is compared, with no rules but the items' own")
    return spyrrow.StripPackingInstance(path.stem, problem["container"]["height"], items)


def run_phipack(path: Path, seed: int, target: float, arguments: argparse.Namespace) -> tuple[float, float]:
    """The width reached, and the seconds."""
    with tempfile.TemporaryDirectory() as folder:
        flags = {"time": arguments.seconds, "workers": arguments.workers, "seed": seed, "target": target, "out": folder}
        command = [arguments.coordinator, *(f"--{name}={value}" for name, value in flags.items()), "--", str(path)]
        started = time.monotonic()
        subprocess.run(command, check=True, capture_output=True)
        seconds = time.monotonic() - started
        return json.loads(Path(folder, "best.json").read_text())["value"], seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="+", type=Path)
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seeds", default="1,2,3", help="phipack's; sparrow runs once, on the first")
    parser.add_argument("--coordinator", default="target/release/coordinator")
    arguments = parser.parse_args()
    seeds = [int(seed) for seed in arguments.seeds.split(",")]
    for path, instance in [(path, strip_instance(path)) for path in arguments.problems]:
        settings = spyrrow.StripPackingConfig(
            early_termination=False,
            total_computation_time=arguments.seconds,
            num_workers=arguments.workers,
            seed=seeds[0],
        )
        rival = instance.solve(settings)
        results = [run_phipack(path, seed, rival.width, arguments) for seed in seeds]
        times = [seconds if width <= rival.width else float("inf") for width, seconds in results]
        each = ", ".join(f"{width:.6g} in {seconds:.2f} s" for width, seconds in results)
        sooner = arguments.seconds / statistics.median(times)
        print(f"{path.stem}: sparrow {rival.width:.6g} ({rival.density:.2%}); phipack {each}; ", end="")
        print(f"{sooner:.1f} times sooner", flush=True)


if __name__ == "__main__":
    main()
