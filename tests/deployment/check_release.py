#!/usr/bin/env python3
"""Runs studies from the files of `deploy/release`, with nothing else at hand. Usage: check_release.py FOLDER"""

import json
import sys
import tempfile
import zipfile
from pathlib import Path

from support import ROOT, passed, run

NOTICES = ("LICENSE-APACHE", "LICENSE-MIT", "LICENSE-THIRD-PARTY", "NOTICE")
CIRCLES = """
import phipack
problem = phipack.Problem(container=phipack.Circle(), items=[phipack.Item(phipack.Circle(1), 19)])
print(phipack.solve(problem, target=4.8638).value)
"""


def check_archive(archive: Path, scratch: Path) -> None:
    run("tar", "--extract", "--strip-components=1", f"--file={archive}", cwd=scratch)
    alone = {"cwd": scratch, "env": {"PATH": str(scratch / "bin")}}
    problem = "share/phipack/examples/circles-in-square-6.toml"
    run("coordinator", problem, "--starts=2", "--out=study", **alone)
    run("coordinator", "check", problem, "study/best.json", **alone)
    assert '"state":"finished"' in (scratch / "study/report.html").read_text()
    run("worker", "--join=study", "--patience=1s", **alone)
    passed("the archive's binaries run a study with its report")

    completing = """
        source share/bash-completion/completions/coordinator
        COMP_WORDS=(coordinator --dash) COMP_CWORD=1
        _coordinator coordinator --dash coordinator
        echo "${COMPREPLY[@]}"
    """
    assert run("bash", "-c", completing, cwd=scratch) == "--dashboard"
    passed("bash completes its flags")

    assert (scratch / "share/man/man1/coordinator-export.1").is_file()
    assert all((scratch / "share/phipack" / name).is_file() for name in NOTICES)
    third_party = (scratch / "share/phipack/LICENSE-THIRD-PARTY").read_text()
    assert "pounce-algorithm" in third_party and "Permission is hereby granted" in third_party
    passed("it holds the manual and the licences")


def check_wheel(wheel: Path, scratch: Path) -> None:
    assert "-abi3-" in wheel.name and "manylinux_2_17" in wheel.name
    assert set(NOTICES) <= {Path(name).name for name in zipfile.ZipFile(wheel).namelist()}
    passed("the wheel is for old systems, and holds the licences")

    run(sys.executable, "-m", "venv", scratch)
    alone = {"cwd": scratch, "env": {"PATH": str(scratch / "bin")}}
    run("pip", "install", "--no-index", wheel, **alone)
    run("coordinator", f"{ROOT}/examples/parts/gusset.dxf:4", "--sheet=1000x800", "--target=1", **alone)
    assert json.loads(run("coordinator", "status", "studies/gusset", "--json", **alone))["patterns"][0]["copies"] == 4
    assert abs(float(run("python", "-c", CIRCLES, **alone)) - (1 + 2**0.5 + 6**0.5)) < 1e-4
    passed("in a fresh environment it packs from the command line and from Python")


if __name__ == "__main__":
    for pattern, check in (("*.tar.gz", check_archive), ("*.whl", check_wheel)):
        (file,) = Path(sys.argv[1]).resolve().glob(pattern)
        with tempfile.TemporaryDirectory() as folder:
            check(file, Path(folder))
