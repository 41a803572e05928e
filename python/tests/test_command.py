"""The `coordinator` that comes with the package, and the folders that it leaves."""

import json
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

import phipack


def test_it_has_the_packages_version_and_its_own_exit_codes(coordinator):
    assert coordinator("--version").startswith(f"coordinator {phipack.__version__} (commit ")
    assert "absent.toml" in coordinator("absent.toml", code=2)


def test_a_moved_study_opens_without_its_input_and_is_not_written_to(examples, coordinator):
    shutil.copy(examples / "parts/flange.dxf", ".")
    coordinator("flange.dxf:3", "--sheet=1000x800", "--starts=1", "--out=there")
    coordinator("export", "there", "--out=theirs.dxf")
    Path("flange.dxf").unlink()
    folder = Path("there").rename("here")
    before = {path: path.read_bytes() for path in folder.iterdir()}

    study = phipack.open_study(folder)
    assert (study.state, study.status["starts_done"]) == ("finished", 1)
    assert study.best.to_dict() == json.loads(before[folder / "best.json"])
    assert phipack.check(study.problem, folder / "best.json").value == study.best.value
    assert study.best.export("ours.dxf")[0].read_bytes() == Path("theirs.dxf").read_bytes()
    with pytest.raises(phipack.InputError, match="overwritten"):
        study.best.export(folder / "best.json")
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_study_with_outside_workers_opens_while_it_runs_and_after_ctrl_c(program, discs):
    Path("discs.json").write_text(json.dumps(discs))
    serving = ["env", "--default-signal=INT", program, "discs.json", "--workers=0", "--starts=1000000000", "--out=run"]
    joining = [program, "worker", "--join=run", "--processes=2"]
    with subprocess.Popen(serving) as server, subprocess.Popen(joining) as worker:
        try:
            deadline = time.monotonic() + 120
            while not Path("run/best.json").exists():
                assert time.monotonic() < deadline
                time.sleep(0.05)
            running = phipack.open_study("run")
            server.send_signal(signal.SIGINT)
            assert server.wait(120) == 0
        finally:
            server.kill()
            worker.kill()
    stopped = phipack.open_study("run")
    assert (running.state, stopped.state) == ("running", "stopped")
    assert 3 - 1e-6 < stopped.best.value <= running.best.value


def test_ctrl_c_ends_the_command_before_its_study_begins(program):
    os.mkfifo("slow.toml")
    process = subprocess.Popen(["env", "--default-signal=INT", program, "inspect", "slow.toml"])
    with process, open("slow.toml", "w"):
        process.send_signal(signal.SIGINT)
        assert process.wait(120) == -signal.SIGINT


def test_a_table_opens_as_its_studies(coordinator, discs):
    discs["items"][0]["count"] = 1
    Path("disc.json").write_text(json.dumps(discs))
    coordinator("disc.json", "--count=1..3", "--starts=2", "--out=table")
    values = [study.best.value for study in phipack.open_studies("table")]
    assert values == pytest.approx([1, 2, 1 + 2 / 3**0.5])
    with pytest.raises(phipack.InputError, match="open_studies"):
        phipack.open_study("table")


def test_the_studies_of_the_first_release_open(root):
    folders = [file.parent for file in (root / "tests/released").rglob("study") if file.is_file()]
    assert folders
    with pytest.warns(phipack.ResultWarning, match="batch/resized: the parts are resized"):
        studies = [phipack.open_study(folder) for folder in folders]
    for study in studies:
        assert study.best.value == pytest.approx(study.status["best"])


def test_a_folder_without_a_sound_study_is_refused(coordinator, examples):
    with pytest.raises(phipack.InputError, match="holds no study"):
        phipack.open_study(".")
    coordinator(examples / "circles-in-square-6.toml", "--starts=1", "--out=run")
    Path("run/study").write_text("damaged")
    with pytest.raises(phipack.InputError, match="salvage"):
        phipack.open_study("run")
