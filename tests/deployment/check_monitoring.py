#!/usr/bin/env python3
"""Checks the alert rules and the Grafana dashboard against a real study. Usage: check_monitoring.py [COORDINATOR]"""

import json
import re
import tempfile
from pathlib import Path

import yaml
from support import DEPLOY, PROBLEM, ROOT, fetch, passed, run, serving, wait_for

ALERTS = DEPLOY / "monitoring/alerts.yaml"
GRAFANA = DEPLOY / "monitoring/grafana.json"
DOCS = ROOT / "docs/monitoring.md"


def names(text: str) -> set[str]:
    return set(re.findall(r"\bphipack_\w+", text))


def scraped(study: Path, wanted: set[str], *flags: str) -> str:
    """The metrics of a study, once they include those wanted."""
    with serving(PROBLEM, study, "--metrics=127.0.0.1:0", *flags) as (_, address):
        wait_for(f"the metrics {sorted(wanted)}", lambda: wanted <= names(fetch(f"{address}/metrics")))
        return fetch(f"{address}/metrics")


def main(scratch: Path) -> None:
    run("promtool", "test", "rules", ALERTS.with_suffix(".test.yaml"))
    passed("every alert fires on its fault, and none on a healthy study")

    queries = [target["expr"] for panel in json.loads(GRAFANA.read_text())["panels"] for target in panel["targets"]]
    rules = [{"record": "query", "expr": query.replace("$__rate_interval", "1m")} for query in queries]
    (scratch / "queries.yaml").write_text(yaml.safe_dump({"groups": [{"name": "grafana", "rules": rules}]}))
    run("promtool", "check", "rules", "--lint=none", scratch / "queries.yaml")
    passed(f"the dashboard's {len(queries)} queries parse")

    # Two studies, since a time limit makes starts too long to wait for.
    used, limit = names(ALERTS.read_text() + GRAFANA.read_text()), {"phipack_time_limit_seconds"}
    scraped(scratch / "timed", limit, "--workers=0", "--time=1h")
    text = scraped(scratch / "working", used - limit, "--workers=1")
    passed(f"the coordinator exposes all {len(used)} metrics that they use")
    run("promtool", "check", "metrics", input=text)
    assert names(text) <= names(DOCS.read_text()), f"not in {DOCS}: {names(text) - names(DOCS.read_text())}"
    passed("its metrics are well formed and documented")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
