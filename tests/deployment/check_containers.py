#!/usr/bin/env python3
"""Builds the image, and runs the manifests' own commands and the Compose file in it. Needs root and Docker.

Usage: check_containers.py [COORDINATOR]
"""

import base64
import json
import os
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

from support import (
    COORDINATOR,
    DEPLOY,
    ENDLESS,
    INTERRUPTED,
    Json,
    fetch,
    manifests,
    named,
    passed,
    run,
    status,
    wait_for,
    wait_for_work,
)

# The image, the network, and the stem of every other name.
NAME = f"phipack-check-{os.getpid()}"
SERVICE = "phipack-coordinator"
MOST_MEGABYTES = 100


def inspect(name: str, kind: str = "container") -> Json:
    return dict(json.loads(run("docker", kind, "inspect", name))[0])


def quietly(*command: str) -> None:
    subprocess.run(command, capture_output=True)


def exit_code(container: str) -> int:
    return int(run("docker", "wait", container))


class Pods:
    """Runs a Job's pod as a container, with the user, limits and volumes that Kubernetes would give it."""

    def __init__(self, scratch: Path, cleanup: ExitStack) -> None:
        self.objects, self.volumes, self.cleanup = manifests(scratch), scratch / "volumes", cleanup
        run("docker", "network", "create", "--internal", NAME)
        cleanup.callback(quietly, "docker", "network", "rm", NAME)

    def spec(self, job: str) -> Json:
        return dict(named(self.objects, "Job", job)["spec"]["template"]["spec"])

    def lay_out(self, volume: Json, group: int) -> Path:
        folder, files, mode = self.volumes / volume["name"], {}, 0o644
        if secret := volume.get("secret"):
            data = named(self.objects, "Secret", secret["secretName"])["data"]
            files, mode = {name: base64.b64decode(text).decode() for name, text in data.items()}, secret["defaultMode"]
        elif "configMap" in volume:
            files = named(self.objects, "ConfigMap", volume["configMap"]["name"])["data"]
        if not folder.exists():
            folder.mkdir(parents=True)
            os.chown(folder, 0, group)
            folder.chmod(0o2775)
            for name, text in files.items():
                (folder / name).write_text(text)
                (folder / name).chmod(mode)
        return Path(folder)

    def start(self, job: str, limit: str = ENDLESS) -> str:
        pod = self.spec(job)
        [container], security = pod["containers"], pod["securityContext"]
        folders = {volume["name"]: self.lay_out(volume, security["fsGroup"]) for volume in pod["volumes"]}
        options = ["--read-only", "--cap-drop=ALL", "--security-opt=no-new-privileges", f"--network={NAME}"]
        options += [f"--network-alias={job}", f"--user={security['runAsUser']}:{security['runAsGroup']}"]
        # One core, so that a worker's pod is one worker on any machine.
        options += [f"--cpuset-cpus={min(os.sched_getaffinity(0))}"]
        for mount in container["volumeMounts"]:
            options += [
                f"--volume={folders[mount['name']]}:{mount['mountPath']}:{'ro' if 'readOnly' in mount else 'rw'}"
            ]
        arguments = [limit if argument.startswith("--time=") else argument for argument in container["args"]]
        started = run("docker", "run", "--detach", *options, NAME, *arguments)
        self.cleanup.callback(quietly, "docker", "rm", "--force", started)
        self.cleanup.push(lambda failure, *_: show_log(started) if failure else None)
        return started


def show_log(container: str) -> None:
    subprocess.run(["docker", "logs", "--tail=30", container])


def check_image(cleanup: ExitStack) -> None:
    run(DEPLOY / "container/build", COORDINATOR, NAME)
    cleanup.callback(quietly, "docker", "rmi", "--force", NAME)
    image = inspect(NAME, "image")
    assert image["Config"]["User"] == "65532:65532" and image["Size"] < MOST_MEGABYTES * 1e6
    assert run("docker", "run", "--rm", "--network=none", NAME, "--version").startswith("coordinator ")
    passed(f"the image runs, not as root, and takes {image['Size'] / 1e6:.0f} MB")


def check_pods(pods: Pods) -> None:
    study = pods.volumes / "study/out"
    leader, worker = pods.start(SERVICE), pods.start("phipack-workers")
    wait_for_work(study, workers=1)
    address = inspect(leader)["NetworkSettings"]["Networks"][NAME]["IPAddress"]
    [container] = pods.spec(SERVICE)["containers"]
    ports = {port["name"]: port["containerPort"] for port in container["ports"]}
    for probe in [container[kind]["httpGet"] for kind in ["startupProbe", "readinessProbe", "livenessProbe"]]:
        fetch(f"http://{address}:{ports[probe['port']]}{probe['path']}")
    passed("a worker joins with the Secret, and the probes answer")

    run("docker", "network", "disconnect", NAME, worker)
    wait_for("the dead link to be noticed", lambda: status(study)["workers"] == 0)
    run("docker", "network", "connect", NAME, worker)
    before = wait_for_work(study, workers=1)
    passed("a worker that was cut off from the network rejoins")

    run("docker", "stop", "--time=30", leader)
    assert exit_code(leader) == INTERRUPTED
    leader = pods.start(SERVICE)
    after = wait_for_work(study, workers=1)
    assert after["starts_done"] > before["starts_done"] and after["history"][0] == before["history"][0]
    passed("an evicted coordinator exits 75, and its successor resumes with the same worker")

    for evicted in [worker, leader]:
        run("docker", "stop", "--time=30", evicted)
        assert exit_code(evicted) == INTERRUPTED
    stopped = status(study)
    starts = stopped["starts_done"] + stopped["starts_open"] + 1
    leader, worker = pods.start(SERVICE, f"--starts={starts}"), pods.start("phipack-workers")
    assert (exit_code(leader), exit_code(worker)) == (0, 0) and status(study)["starts_done"] == starts
    passed("an evicted worker exits 75, and both exit 0 when the study ends")


def check_compose(scratch: Path, cleanup: ExitStack) -> None:
    os.environ.update(IMAGE=NAME, TIME="20s")
    compose = ["docker-compose", f"--file={DEPLOY}/container/compose.yaml", f"--project-name={NAME}"]
    cleanup.callback(quietly, *compose, "down", "--volumes")
    run(*compose, "up", "--detach")
    [leader], [worker] = (run(*compose, "ps", "--all", "--quiet", name).split() for name in ["coordinator", "worker"])
    cleanup.push(lambda failure, *_: any(map(show_log, [leader, worker])) if failure else None)
    assert (exit_code(leader), exit_code(worker)) == (0, 0)
    run("docker", "cp", f"{leader}:/study", scratch / "composed")
    run(COORDINATOR, "check", DEPLOY / "kubernetes/problem.toml", scratch / "composed/best.json")
    passed("Compose runs a study to a valid packing")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        check_image(stack)
        check_pods(Pods(Path(folder), stack))
        check_compose(Path(folder), stack)
