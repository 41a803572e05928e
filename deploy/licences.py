#!/usr/bin/env python3
"""Prints the licences of the crates that go into the binaries and the wheel. Equal texts are printed once."""

import json
import re
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
NOTICE_NAME = re.compile(r"licen[cs]e|copying|copyright|notice|unlicense", re.IGNORECASE)
RULE = "=" * 100


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=ROOT, encoding="utf-8")


def linked_crates() -> list[dict[str, Any]]:
    tree = cargo("tree", "--package=phipack-python", "--edges=normal,no-proc-macro", "--prefix=none", "--format={p}")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version=1", "--filter-platform=host-tuple"))["packages"]
    return [crate for crate in crates if crate["source"] and (crate["name"], f"v{crate['version']}") in linked]


def notices(crate: dict[str, Any]) -> list[str]:
    named = [path for path in Path(crate["manifest_path"]).parent.iterdir() if NOTICE_NAME.match(path.name)]
    files = sorted(file for path in named for file in [path, *path.rglob("*")] if file.is_file())
    return [file.read_text(encoding="utf-8", errors="replace").strip() for file in files]


def main() -> None:
    print("phipack includes Rust's standard library (MIT OR Apache-2.0), and these crates, unmodified.")
    print("The source of each is at https://crates.io under its name. Their own notices follow the list.\n")
    holders: dict[str, list[str]] = defaultdict(list)
    for crate in linked_crates():
        title = f"{crate['name']} {crate['version']}"
        authors = f"; by {', '.join(crate['authors'])}" if crate["authors"] else ""
        print(f"{title}: {crate['license'] or 'see its notice'}{authors}")
        for text in notices(crate):
            holders[text].append(title)
    for text, titles in holders.items():
        print(f"\n{RULE}\n{', '.join(titles)}\n{RULE}\n\n{text}")


if __name__ == "__main__":
    main()
