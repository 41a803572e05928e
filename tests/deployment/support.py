"""What the checks of the deployments share."""

import json
import os
import re
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parents[2]
DEPLOY = ROOT / "deploy"
PROBLEM = DEPLOY / "kubernetes/problem.toml"
# The binary under test: the script's argument, or else the release build. Resolved before a check changes directory.
COORDINATOR = str(Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "target/release/coordinator").resolve())
INTERRUPTED = 75
# Under a time limit starts grow long. With this as the only limit they stay short, and the study never ends.
ENDLESS = "--starts=1000000000"
# Seconds. Only a failing check waits this long, so it can be generous enough for a busy machine.
PATIENCE = 180

Json = dict[str, Any]
Result = TypeVar("Result")


def run(*command: str | Path, **options: Any) -> str:
    """The output of a command that has to succeed."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, **options)
    assert done.returncode == 0, f"{command} exited with {done.returncode}:\n{done.stdout}{done.stderr}"
    return str(done.stdout).strip()


def wait_for(what: str, probe: Callable[[], Result | None]) -> Result:
    """The first true value of `probe`."""
    deadline = time.monotonic() + PATIENCE
    while not (result := probe()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.25)
    return result


def status(study: Path) -> Json:
    """The status of a study, with zeros while it has not begun."""
    done = subprocess.run([COORDINATOR, "status", study, "--json"], capture_output=True, timeout=PATIENCE)
    return dict(json.loads(done.stdout)) if done.returncode == 0 else {"starts_done": 0, "workers": 0, "best": None}


def wait_for_work(study: Path, workers: int) -> Json:
    """Waits until that many workers are connected and a further start has been done. Returns the status then."""
    wait_for(f"{workers} workers", lambda: status(study)["workers"] == workers)
    before = status(study)["starts_done"]
    return wait_for("a further start", lambda: now if (now := status(study))["starts_done"] > before else None)


@contextmanager
def serving(problem: Path, study: Path, *flags: str) -> Iterator[tuple[subprocess.Popen[bytes], str]]:
    """A long study, and the address that it logs for `--metrics` or `--dashboard`."""
    log = study.with_suffix(".log")
    command = [COORDINATOR, str(problem), f"--out={study}", ENDLESS, *flags]
    with log.open("w") as file, subprocess.Popen(command, stdout=file, stderr=file) as process:
        try:
            yield process, wait_for("an address", lambda: re.search(r"http://[0-9.:]+(?=/)", log.read_text()))[0]
        except BaseException:
            print(log.read_text())
            raise
        finally:
            process.terminate()


def fetch(url: str) -> str:
    """The body of a good answer, got without any proxy."""
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=PATIENCE) as answer:
        return str(answer.read().decode())


@contextmanager
def image() -> Iterator[str]:
    """The name of a container image of the binary under test."""
    name = f"phipack-check-{os.getpid()}"
    run(DEPLOY / "container/build", COORDINATOR, name)
    try:
        yield name
    finally:
        subprocess.run(["docker", "rmi", "--force", name], capture_output=True)


def passed(what: str) -> None:
    print(f"ok: {what}", flush=True)
