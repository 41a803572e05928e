#!/usr/bin/env python3
"""Builds the image, and runs the Compose file. Needs root and Docker. Usage: check_containers.py [COORDINATOR]"""

import json
import os
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

from support import COORDINATOR, DEPLOY, PROBLEM, image, passed, run, wait_for

MOST_MEGABYTES = 100


def check_image(name: str) -> None:
    [found] = json.loads(run("docker", "image", "inspect", name))
    assert found["Config"]["User"] == "65532:65532" and found["Size"] < MOST_MEGABYTES * 1e6
    assert run("docker", "run", "--rm", "--network=none", name, "--version").startswith("coordinator ")
    passed(f"the image runs, not as root, and takes {found['Size'] / 1e6:.0f} MB")


def count_workers(leader: str) -> int:
    command = ["docker", "exec", leader, "coordinator", "status", "/study", "--json"]
    done = subprocess.run(command, capture_output=True)
    return int(json.loads(done.stdout)["workers"]) if done.returncode == 0 else 0


def check_cut_link(leader: str, worker: str) -> None:
    wait_for("a worker", lambda: count_workers(leader))
    [network] = json.loads(run("docker", "inspect", worker))[0]["NetworkSettings"]["Networks"]
    run("docker", "network", "disconnect", network, worker)
    wait_for("the dead link to be noticed", lambda: count_workers(leader) == 0)
    run("docker", "network", "connect", network, worker)
    wait_for("the worker to rejoin", lambda: count_workers(leader))
    passed("a worker that was cut off from the network rejoins")


def check_compose(name: str, scratch: Path, cleanup: ExitStack) -> None:
    compose = ["docker-compose", f"--file={DEPLOY}/container/compose.yaml", f"--project-name={name}"]
    cleanup.callback(subprocess.run, [*compose, "down", "--volumes"], capture_output=True)
    cleanup.push(lambda failure, *_: print(run(*compose, "logs", "--tail=30")) if failure else None)

    def up(time: str) -> list[str]:
        os.environ.update(IMAGE=name, TIME=time)
        run(*compose, "up", "--detach")
        return [run(*compose, "ps", "--all", "--quiet", service) for service in ["coordinator", "worker"]]

    check_cut_link(*up("1h"))
    run(*compose, "down", "--volumes")
    leader, worker = up("10s")
    assert run("docker", "wait", leader, worker).split() == ["0", "0"]
    run("docker", "cp", f"{leader}:/study", scratch / "composed")
    run(COORDINATOR, "check", PROBLEM, scratch / "composed/best.json")
    passed("Compose runs a study to a valid packing, and ends with it")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, image() as built, ExitStack() as stack:
        check_image(built)
        check_compose(built, Path(folder), stack)
