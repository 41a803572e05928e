#!/usr/bin/env python3
"""Races phipack against sparrow on the same cores, one after the other. Needs `pip install spyrrow`.

Each problem is one of sparrow's own strips, as in data/input of its repository. sparrow gets the whole time. phipack
is then timed, from the start of its process to its exit, until it has a strip as short.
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


def strip_instance(path: Path, is_free: bool) -> Any:
    problem = json.loads(path.read_text())
    if "strip_height" not in problem or any(item["shape"]["type"] != "simple_polygon" for item in problem["items"]):
        raise SystemExit(f"{path}: this is no strip of simple polygons in sparrow's JSON")
    items = []
    for item in problem["items"]:
        points = [(x, y) for x, y in item["shape"]["data"]]
        angles = None if is_free else item.get("allowed_orientations")
        items.append(spyrrow.Item(str(item["id"]), points, item["demand"], angles))
    return spyrrow.StripPackingInstance(path.stem, problem["strip_height"], items)


def run_phipack(path: Path, arguments: argparse.Namespace, **flags: object) -> tuple[float, float]:
    """The width reached, and the seconds."""
    with tempfile.TemporaryDirectory() as folder:
        flags.update(time=arguments.seconds, workers=arguments.workers, out=folder)
        if arguments.free:
            flags.update(rotation="free")
        command = [arguments.coordinator, *(f"--{name}={value}" for name, value in flags.items()), "--", str(path)]
        started = time.monotonic()
        subprocess.run(command, check=True, capture_output=True)
        seconds = time.monotonic() - started
        return json.loads(Path(folder, "best.json").read_text())["value"], seconds


def time_to_match(path: Path, rival: float, seeds: list[int], arguments: argparse.Namespace) -> str:
    results = [run_phipack(path, arguments, seed=seed, target=rival) for seed in seeds]
    times = [seconds if width <= rival else float("inf") for width, seconds in results]
    each = ", ".join(f"{width:.6g} in {seconds:.2f} s" for width, seconds in results)
    return f"{each}; {arguments.seconds / statistics.median(times):.1f} times sooner"


def lead(path: Path, rival: float, seed: int, arguments: argparse.Namespace) -> str:
    width, _ = run_phipack(path, arguments, seed=seed)
    return f"{width:.6g}; lead {1 - width / rival:+.2%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="+", type=Path)
    parser.add_argument("--free", action="store_true", help="allow every angle, not only the file's")
    parser.add_argument("--equal-time", action="store_true", help="give phipack the whole time too, on the first seed")
    parser.add_argument("--seconds", type=int, default=30)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seeds", default="1,2,3", help="phipack's; sparrow runs once, on the first")
    parser.add_argument("--coordinator", default="target/release/coordinator")
    arguments = parser.parse_args()
    seeds = [int(seed) for seed in arguments.seeds.split(",")]
    settings = spyrrow.StripPackingConfig(
        early_termination=False, total_computation_time=arguments.seconds, num_workers=arguments.workers, seed=seeds[0]
    )
    for path, instance in [(path, strip_instance(path, arguments.free)) for path in arguments.problems]:
        rival = instance.solve(settings).width
        if arguments.equal_time:
            ours = lead(path, rival, seeds[0], arguments)
        else:
            ours = time_to_match(path, rival, seeds, arguments)
        print(f"{path.stem}: sparrow {rival:.6g}; phipack {ours}", flush=True)


if __name__ == "__main__":
    main()
