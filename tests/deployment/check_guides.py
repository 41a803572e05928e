#!/usr/bin/env python3
"""Runs the commands of each guide as they are printed. Needs root, for SLURM. Usage: check_guides.py [COORDINATOR]"""

import os
import re
import shutil
import tempfile
from pathlib import Path

from check_slurm import cluster
from support import COORDINATOR, ROOT, passed, run

# What each guide says that its commands leave behind.
RESULTS = {
    "sheets": ["seen.svg", "studies/order/report.html", "nest-1.dxf", "nest-2.dxf", "parts-on-sheets.csv"],
    "chamber": ["studies/build/report.html", "build.3mf"],
    "records": ["trees/table.html", "trees/summary.csv", "submission/n0001.json", "submission/n0025.json"],
}


def follow(guide: Path, folder: Path) -> None:
    text = guide.read_text()
    for name in ("examples", "deploy"):
        shutil.copytree(ROOT / name, folder / name)
    for commands in re.findall(r"^```sh\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        run("bash", "-euo", "pipefail", "-c", commands, cwd=folder)
    missing = [result for result in RESULTS[guide.stem] if not (folder / result).is_file()]
    assert not missing, f"{guide.name} did not leave {missing}"
    (picture,) = re.findall(r"!\[.*\]\((.*)\)", text)
    assert (guide.parent / picture).is_file()
    passed(f"the commands of {guide.name}")


def main(scratch: Path) -> None:
    os.environ["PATH"] = f"{Path(COORDINATOR).parent}:{os.environ['PATH']}"
    # The cluster's network has only loopback, to which this machine's name may not resolve.
    in_job = scratch / "coordinator-on-loopback"
    in_job.write_text('#!/bin/sh\nexec coordinator "$@" --advertise=127.0.0.1\n')
    in_job.chmod(0o755)
    os.environ["COORDINATOR"] = str(in_job)
    with cluster(scratch / "cluster"):
        for guide in RESULTS:
            follow(ROOT / f"docs/guides/{guide}.md", scratch / guide)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        os.chmod(folder, 0o755)  # for munge
        main(Path(folder))
