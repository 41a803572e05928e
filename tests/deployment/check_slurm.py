#!/usr/bin/env python3
"""Runs studies on a real, throw-away SLURM cluster. Needs root. Usage: check_slurm.py [COORDINATOR]"""

import os
import pty
import signal
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from support import (
    COORDINATOR,
    DEPLOY,
    ENDLESS,
    INTERRUPTED,
    PATIENCE,
    PROBLEM,
    ROOT,
    passed,
    run,
    status,
    wait_for,
    wait_for_work,
)

# What a shell or SLURM's file patterns would misread.
AWKWARD_NAME = "it's $HOME; 100%j"


@contextmanager
def cluster(folder: Path) -> Iterator[None]:
    try:
        run(ROOT / "tests/deployment/slurm-local", "up", folder)
        os.environ.update(SLURM_CONF=f"{folder}/slurm.conf", PATH=f"{folder}/bin:{os.environ['PATH']}")
        yield
    except BaseException:
        for log in sorted(folder.parent.rglob("*.log")):
            print(f"--- {log}", *log.read_text().splitlines()[-30:], sep="\n")
        raise
    finally:
        run(ROOT / "tests/deployment/slurm-local", "down", folder)


def queue(*filters: str, field: str = "%i") -> list[str]:
    return run("squeue", "--noheader", "--array", f"--format={field}", *filters).split()


def job(number: str) -> dict[str, str]:
    return dict(field.split("=", 1) for field in run("scontrol", "show", "job", number).split() if "=" in field)


def on_login_node(study: Path, *flags: str) -> list[str]:
    # The cluster's network has only loopback, to which this machine's name may not resolve.
    common = ["--launch=slurm", "--advertise=127.0.0.1", f"--out={study}"]
    return ["in-cluster", COORDINATOR, str(PROBLEM), *common, *flags]


@contextmanager
def running(command: list[str], log: Path) -> Iterator[subprocess.Popen[bytes]]:
    with log.open("a") as file, subprocess.Popen(command, stdout=file, stderr=file) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def on_a_terminal(command: list[str]) -> Iterator[tuple[subprocess.Popen[bytes], bytearray]]:
    """A process whose controlling terminal is read, and what that has shown. The terminal closes at the end."""
    terminal, device = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    # The check itself may run under nohup.
    leader = ["env", "--default-signal=HUP,INT", "setsid", "--ctty", *command]
    process = subprocess.Popen(leader, stdin=device, stdout=device, stderr=device, env=environment)
    os.close(device)
    os.set_blocking(terminal, False)
    shown, closing = bytearray(), threading.Event()

    def read() -> None:
        while not closing.wait(0.05):
            with suppress(OSError):
                shown.extend(os.read(terminal, 1 << 16))

    reader = threading.Thread(target=read)
    reader.start()
    try:
        yield process, shown
    finally:
        closing.set()
        reader.join()
        os.close(terminal)


def check_terminal(scratch: Path) -> None:
    study = scratch / "terminal"
    command = on_login_node(study, "--workers=2", ENDLESS)
    with on_a_terminal(command) as (process, shown):
        wait_for_work(study, workers=2)
        wait_for("the progress line", lambda: b"2 workers" in shown)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 0
        wait_for("the result", lambda: b"best.json" in shown)
    wait_for("the jobs to be cancelled", lambda: not queue())
    passed("on a terminal there is a progress line, and Ctrl-C cancels the jobs")

    with on_a_terminal(command) as (process, _):
        before = wait_for_work(study, workers=2)
    assert process.wait(PATIENCE) == INTERRUPTED and status(study)["starts_done"] >= before["starts_done"]
    wait_for("the jobs to be cancelled", lambda: not queue())
    passed("when the terminal closes, the study is saved and its jobs are cancelled")


def check_site_limits(scratch: Path) -> None:
    flags = ["--workers=10", ENDLESS, "--sbatch-arg=--begin=tomorrow"]
    with running(on_login_node(scratch / "many", *flags), scratch / "many.log") as process:
        wait_for("all the jobs", lambda: len(queue()) == 10)
        process.terminate()
        assert process.wait(PATIENCE) == INTERRUPTED
    wait_for("the jobs to be cancelled", lambda: not queue())
    passed("more jobs than MaxArraySize are submitted")

    flags = ["--workers=2", ENDLESS, "--sbatch-arg=--partition=brief", "--sbatch-arg=--time=2:00:00"]
    done = subprocess.run(on_login_node(scratch / "never", *flags), capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 2 and "PartitionTimeLimit" in done.stderr, done
    wait_for("the jobs to be cancelled", lambda: not queue())
    passed("jobs that can never start are reported with SLURM's reason")


def check_allocations(scratch: Path) -> None:
    # The nodes claim four cores each, but a worker starts no more solvers than the machine has cores.
    cores = len(os.sched_getaffinity(0))
    for request, granted in [
        ("--nodes=2 --exclusive", [4, 4]),
        ("--nodes=2 --ntasks=5", [4, 1]),
        ("--nodes=2 --ntasks-per-node=1 --cpus-per-task=2", [2, 2]),
        ("--nodes=2 --ntasks-per-node=2 --cpus-per-task=1", [2, 2]),
    ]:
        study, log = scratch / "allocated", scratch / f"{request}.log"
        arguments = [str(PROBLEM), f"--out={study}", "--advertise=127.0.0.1", "--log-format=json", ENDLESS]
        script = [str(DEPLOY / "slurm/study.sbatch"), *arguments]
        environment = {**os.environ, "COORDINATOR": COORDINATOR}
        number = run("sbatch", "--parsable", *request.split(), f"--output={log}", *script, env=environment)
        wait_for_work(study, workers=sum(min(on_node, cores) for on_node in granted))
        step = run("scontrol", "show", "step", f"{number}.0")
        assert f" CPUs={sum(granted)} " in step, step
        run("scancel", number)
        wait_for("the job to end", lambda: not queue())
        passed(f"{request} uses all {sum(granted)} cores")


def check_jobs(scratch: Path) -> None:
    study, log = scratch / AWKWARD_NAME, scratch / "jobs.log"
    bystander = run("sbatch", "--parsable", "--hold", "--output=/dev/null", "--wrap=true")
    command = on_login_node(study, "--workers=2", ENDLESS, "--sbatch-arg=--comment=passed-on")
    with running(command, log):
        wait_for_work(study, workers=2)
        assert queue("--states=RUNNING", field="%k") == ["passed-on"] * 2
        orphans = set(queue("--states=RUNNING"))
    passed("outside an allocation, sbatch starts the workers with the extra arguments")

    with running(command, log) as process:
        wait_for("the old jobs to go", lambda: not orphans & set(queue()))
        wait_for("two new jobs", lambda: len(queue("--states=RUNNING")) == 2)
        passed("after kill -9, the same command replaces the jobs of the dead coordinator")
        victim = queue("--states=RUNNING")[0]
        run("scancel", victim)
        wait_for("a replacement", lambda: len(now := queue("--states=RUNNING")) == 2 and victim not in now)
        wait_for_work(study, workers=2)
        passed("a job that ends is replaced")
        process.terminate()
        assert process.wait(PATIENCE) == INTERRUPTED
    wait_for("the jobs to be cancelled", lambda: queue() == [bystander])

    # Each job takes a whole node, so two of the five are still waiting when the study ends.
    short = scratch / "short"
    run(*on_login_node(short, "--workers=5", "--starts=2", "--sbatch-arg=--exclusive"))
    assert status(short)["starts_done"] == 2 and not set(queue("--states=PENDING")) - {bystander}
    wait_for("the jobs to be cancelled", lambda: queue() == [bystander])
    passed("an interrupted or finished study cancels its own jobs, and no other")
    run("scancel", bystander)

    for flags, cause in [(["--workers=1", "--sbatch-arg=--partition=none"], "invalid partition"), ([], "--workers")]:
        done = subprocess.run(on_login_node(scratch / "bad", *flags), capture_output=True, text=True, timeout=PATIENCE)
        assert done.returncode == 2 and cause in done.stderr, done
    passed("what cannot be submitted is reported with its cause")


def check_batch_script(scratch: Path) -> None:
    study = scratch / "requeued"

    def submit(limit: str) -> str:
        options = ["--parsable", "--nodes=2", "--ntasks=2", f"--output={scratch}/batch.log"]
        arguments = [str(PROBLEM), f"--out={study}", "--advertise=127.0.0.1", "--workers=2", limit]
        environment = {**os.environ, "COORDINATOR": COORDINATOR}
        return run("sbatch", *options, DEPLOY / "slurm/study.sbatch", *arguments, env=environment)

    def resumes(number: str, restarts: int) -> None:
        wait_for("the job to leave", lambda: job(number)["Restarts"] == str(restarts))
        wait_for("the job to come back", lambda: job(number)["JobState"] == "RUNNING")
        wait_for("its workers' step", lambda: len(steps(number)) == 1)

    def steps(number: str) -> list[str]:
        return [name for name in queue("--steps", f"--jobs={number}", field="%j") if name.startswith("phipack-")]

    number = submit(ENDLESS)
    before = wait_for_work(study, workers=2)
    assert queue() == [number] and len(steps(number)) == 1
    passed("inside an allocation, srun starts the workers")

    # SLURM's timers are too coarse for a test, so these send what it would at the time limit and on pre-emption.
    causes = {"its time limit": ["scancel", "--batch", "--signal=USR1"], "pre-emption": ["scontrol", "requeue"]}
    for restarts, (cause, command) in enumerate(causes.items(), start=1):
        run(*command, number)
        resumes(number, restarts)
        after = wait_for_work(study, workers=2)
        assert after["starts_done"] > before["starts_done"] and after["best"] <= before["best"]
        assert after["history"][0] == before["history"][0], "the study began afresh"
        before = after
        passed(f"a job is requeued at {cause}, and resumes")

    run("scancel", number)
    wait_for("the job to end", lambda: not queue())
    assert (job(number)["JobState"], job(number)["Restarts"]) == ("CANCELLED", "2")
    passed("a cancelled job stays cancelled")

    stopped = status(study)
    starts = stopped["starts_done"] + stopped["starts_open"] + 1
    number = submit(f"--starts={starts}")
    wait_for("the job to end", lambda: not queue())
    assert (job(number)["JobState"], job(number)["ExitCode"]) == ("COMPLETED", "0:0")
    assert status(study)["starts_done"] == starts
    passed("a job whose study finishes completes")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        os.chmod(name, 0o755)  # for munge
        os.chdir(name)
        with cluster(Path(name) / "cluster"):
            check_jobs(Path(name))
            check_terminal(Path(name))
            check_site_limits(Path(name))
            check_allocations(Path(name))
            check_batch_script(Path(name))
