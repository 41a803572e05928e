#!/usr/bin/env python3
"""Runs a study from the release archive, with nothing else at hand. Usage: check_archive.py [COORDINATOR]"""

import tempfile
from pathlib import Path

from support import COORDINATOR, DEPLOY, passed, run


def main(scratch: Path) -> None:
    archive = run(DEPLOY / "archive", Path(COORDINATOR).parent, scratch)
    run("tar", "--extract", "--strip-components=1", f"--file={archive}", cwd=scratch)
    alone = {"cwd": scratch, "env": {"PATH": str(scratch / "bin")}}
    problem = "share/phipack/deploy/kubernetes/problem.toml"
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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
