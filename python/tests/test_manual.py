"""The examples of the manual's page run as they are printed."""

import re
import shutil

import pytest


@pytest.mark.filterwarnings("ignore::phipack.ResultWarning")
def test_the_examples_run(root, examples, coordinator):
    shutil.copytree(examples, "examples")
    coordinator("examples/circles-50.toml", "--starts=1")
    coordinator("examples/tree.toml", "--count=1..2", "--starts=1")
    blocks = re.findall(r"^```python\n(.*?)^```", (root / "docs/python.md").read_text(), re.MULTILINE | re.DOTALL)
    names = {}
    for block in blocks:
        exec(block, names)
    assert names["result"].placements and names["study"].best
