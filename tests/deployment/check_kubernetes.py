#!/usr/bin/env python3
"""Runs the commands of docs/kubernetes.md on a live cluster of one node. Needs root, Docker and cgroup v1.

Usage: check_kubernetes.py [COORDINATOR]
"""

import json
import os
import re
import shutil
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from support import COORDINATOR, DEPLOY, ENDLESS, PATIENCE, ROOT, Json, image, passed, run, wait_for

CLUSTER = ROOT / "tests/deployment/kubernetes-local"
LEADER = "phipack-coordinator-0"
EVICTIONS = 3


def kubectl(*words: str, **options: str) -> str:
    return run(CLUSTER, "kubectl", *words, **options)


def documented(part: str) -> str:
    """Runs the one command of the manual that has this part."""
    manual = (ROOT / "docs/kubernetes.md").read_text()
    [command] = {
        line for line in re.findall(r"(?:^|`)((?:kubectl|coordinator) [^`#\n]*)", manual, re.M) if part in line
    }
    prelude = 'kubectl() { "$CLUSTER" kubectl "$@"; }; coordinator() { "$COORDINATOR" "$@"; }'
    names = {"CLUSTER": str(CLUSTER), "COORDINATOR": COORDINATOR}
    return run("bash", "-o", "pipefail", "-c", f"{prelude}; {command}", env=os.environ | names)


def edit(file: str, old: str, new: str) -> None:
    text, count = re.subn(old, new, Path(file).read_text())
    assert count == 1, f"{file} has {old} {count} times"
    Path(file).write_text(text)


def pods(component: str) -> list[Json]:
    found = kubectl("get", "pods", f"--selector=app.kubernetes.io/component={component}", "--output=json")
    return list(json.loads(found)["items"])


def attempt(*words: str) -> str:
    """The output of a command that fails while a pod is being replaced."""
    done = subprocess.run([CLUSTER, "kubectl", *words], capture_output=True, text=True, timeout=PATIENCE)
    return done.stdout if done.returncode == 0 else ""


def status() -> Json:
    found = attempt("exec", LEADER, "--", "coordinator", "status", "/study/out", "--json")
    return dict(json.loads(found)) if found else {"starts_done": 0, "workers": 0, "state": None}


def wait_for_work(workers: int) -> Json:
    before = wait_for(f"{workers} workers", lambda: now if (now := status())["workers"] == workers else None)
    return wait_for("a start", lambda: now if (now := status())["starts_done"] > before["starts_done"] else None)


def wait_for_end(sign: str) -> None:
    wait_for(sign, lambda: sign in attempt("logs", LEADER))
    documented("wait --for")
    wait_for("the workers to go", lambda: not pods("worker"))


def check_logs(*names: str) -> None:
    for name in names:
        assert [json.loads(line)["level"] for line in kubectl("logs", name).splitlines()]


def evict(component: str) -> float:
    """The seconds until another pod runs in its place."""
    [old] = pods(component)
    name, began = old["metadata"]["name"], time.monotonic()
    eviction = {"apiVersion": "policy/v1", "kind": "Eviction", "metadata": {"name": name}}
    kubectl("create", f"--raw=/api/v1/namespaces/default/pods/{name}/eviction", "-f", "-", input=json.dumps(eviction))

    def is_replaced() -> bool:
        now = [(pod["metadata"]["uid"] == old["metadata"]["uid"], pod["status"]["phase"]) for pod in pods(component)]
        return now == [(False, "Running")]

    wait_for(f"another {component}", is_replaced)
    return time.monotonic() - began


def check_start() -> None:
    documented("coordinator access")
    documented("apply -k")
    wait_for_work(workers=1)
    assert "ovals" in documented("coordinator status")
    passed("the defaults run as they are")

    edit("coordinator.yaml", "--time=24h", ENDLESS)
    documented("apply -k")
    documented("rollout status")
    documented("kubectl scale")
    wait_for_work(workers=2)
    check_logs(LEADER, *(pod["metadata"]["name"] for pod in pods("worker")))
    documented("apply -k")
    wait_for("one worker", lambda: len(pods("worker")) == 1)
    passed("an edit is applied, the workers scale, and every line of the logs is JSON")


def check_evictions() -> None:
    before = wait_for_work(workers=1)
    for component in ["coordinator", "worker"]:
        seconds = []
        for _ in range(EVICTIONS):
            seconds.append(round(evict(component)))
            after = wait_for_work(workers=1)
            assert after["starts_done"] > before["starts_done"] and after["history"][0] == before["history"][0]
            before = after
        passed(f"an evicted {component} is replaced after {seconds} s, and the study goes on")


def check_end(limit: str, starts: int) -> str:
    """Ends the study after so many starts. Gives the new limit."""
    edit("coordinator.yaml", limit, f"--starts={starts}")
    documented("apply -k")
    documented("rollout status")
    wait_for_end("the study is over")
    assert status()["starts_done"] >= starts
    shutil.rmtree("out", ignore_errors=True)
    documented("coordinator bundle")
    run(COORDINATOR, "check", "problem.toml", "out/best.json")
    secret = json.loads(Path("access.json").read_text())["secret"].encode()
    assert not any(secret in file.read_bytes() for file in Path("out").iterdir())
    assert json.loads(run(COORDINATOR, "status", "out", "--json"))["starts_done"] == status()["starts_done"]
    check_logs(LEADER)
    return f"--starts={starts}"


def check_ends() -> None:
    limit = check_end(ENDLESS, 1)
    passed("the workers go when the study ends, and its results are fetched without the secret")
    documented("kubectl scale")
    wait_for_end("the study is over")
    passed("workers that come after the end are taken away")
    now = status()
    check_end(limit, now["starts_done"] + now["starts_open"] + 3)
    passed("a finished study is extended")


def check_bad_input() -> None:
    edit("problem.toml", "radius", "radios")
    documented("apply -k")
    wait_for_end("radios")
    [[state]] = [pod["status"]["containerStatuses"] for pod in pods("coordinator")]
    assert state["restartCount"] == 0 and not state["ready"]
    assert documented("kubectl logs").count('"ERROR"') == 1
    check_logs(LEADER)
    edit("problem.toml", "radios", "radius")
    documented("apply -k")
    documented("rollout status")
    passed("bad input fails once, with its message, and can be mended")


def main(scratch: Path, built: str, cleanup: ExitStack) -> None:
    os.environ["KUBE_DIR"] = str(scratch / "cluster")
    cleanup.callback(run, CLUSTER, "down")
    run(CLUSTER, "up")
    cleanup.push(lambda failure, *_: print(attempt("describe", "pods"), attempt("logs", LEADER)) if failure else None)
    run(CLUSTER, "load", built)
    os.chdir(shutil.copytree(DEPLOY / "kubernetes", scratch / "study", ignore=shutil.ignore_patterns("*.json")))
    edit("kustomization.yaml", "newName: phipack", f"newName: {built}")

    check_start()
    check_evictions()
    check_ends()
    check_bad_input()
    documented("delete -k")
    wait_for("everything to go", lambda: not kubectl("get", "pods,pvc", "--output=name"))
    passed("the study is deleted")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, image() as name, ExitStack() as stack:
        main(Path(folder), name, stack)
