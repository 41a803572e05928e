import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def examples(root):
    return root / "examples"


@pytest.fixture
def discs():
    """Seven unit circles, which need a circle of radius 3."""
    return {"container": {"shape": "circle"}, "items": [{"name": "disc", "shape": "circle", "radius": 1, "count": 7}]}


@pytest.fixture
def program():
    """The command that came with the package."""
    return Path(sys.executable).with_name("coordinator")


@pytest.fixture
def coordinator(program):
    def run(*words, code=0):
        done = subprocess.run([program, *map(str, words)], capture_output=True, text=True, timeout=120)
        assert done.returncode == code, done.stdout + done.stderr
        return done.stdout + done.stderr

    return run
