#!/usr/bin/env python3
"""Checks the Kubernetes manifests without a cluster. Usage: check_manifests.py [COORDINATOR]"""

import base64
import subprocess
import tempfile
from pathlib import Path

import yaml
from support import DEPLOY, INTERRUPTED, Json, manifests, named, passed

VERSIONS = ["1.31", "1.37"]


def count_valid(objects: list[Json], version: str, scratch: Path) -> int:
    """The validator exits 0 on a kind that it does not know, so its passes are counted."""
    file = scratch / "objects.yaml"
    file.write_text(yaml.safe_dump_all(objects))
    done = subprocess.run(["kubernetes-validate", "--strict", "-k", version, file], capture_output=True, text=True)
    print(done.stderr, end="")
    return done.stdout.count("passed for resource")


def check_job(job: Json, objects: list[Json]) -> None:
    pod = job["spec"]["template"]["spec"]
    [container] = pod["containers"]
    assert pod["restartPolicy"] == "Never", "a pod failure policy needs this"
    ignored = [rule for rule in job["spec"]["podFailurePolicy"]["rules"] if rule["action"] == "Ignore"]
    assert any(rule.get("onPodConditions") == [{"type": "DisruptionTarget", "status": "True"}] for rule in ignored)
    assert any(rule.get("onExitCodes") == {"operator": "In", "values": [INTERRUPTED]} for rule in ignored)
    assert "completions" not in job["spec"], "the first pod to finish has to end the job"
    assert pod["securityContext"]["runAsNonRoot"] and container["securityContext"]["readOnlyRootFilesystem"]

    assert {mount["name"] for mount in container["volumeMounts"]} == {volume["name"] for volume in pod["volumes"]}
    for volume in pod["volumes"]:
        if "secret" in volume:
            named(objects, "Secret", volume["secret"]["secretName"])
        elif "configMap" in volume:
            named(objects, "ConfigMap", volume["configMap"]["name"])
        else:
            named(objects, "PersistentVolumeClaim", volume["persistentVolumeClaim"]["claimName"])


def check_service(objects: list[Json], jobs: list[Json]) -> None:
    service = named(objects, "Service", "phipack-coordinator")["spec"]
    selector = service["selector"].items()
    [job] = [job for job in jobs if selector <= job["spec"]["template"]["metadata"]["labels"].items()]
    assert job["metadata"]["name"] == "phipack-coordinator" and job["spec"].get("parallelism", 1) == 1

    [container] = job["spec"]["template"]["spec"]["containers"]
    ports = {port["name"]: port["containerPort"] for port in container["ports"]}
    served = {port["name"]: ports[port["targetPort"]] for port in service["ports"]}
    assert f"--listen=0.0.0.0:{served['grpc']}" in container["args"]
    for probe in ["startupProbe", "readinessProbe", "livenessProbe"]:
        assert f"--metrics=0.0.0.0:{ports[container[probe]['httpGet']['port']]}" in container["args"]

    [secret] = [each for each in objects if each["kind"] == "Secret"]
    [grpc] = [port["port"] for port in service["ports"] if port["name"] == "grpc"]
    assert f"phipack-coordinator:{grpc}" in base64.b64decode(secret["data"]["access.json"]).decode()


def main(scratch: Path) -> None:
    objects = [*manifests(scratch), yaml.safe_load((DEPLOY / "kubernetes/results.yaml").read_text())]
    kinds = sorted(each["kind"] for each in objects)
    assert kinds == ["ConfigMap", "Job", "Job", "PersistentVolumeClaim", "Pod", "Secret", "Service"], kinds
    for version in VERSIONS:
        assert count_valid(objects, version, scratch) == len(objects)
        passed(f"all {len(objects)} objects fit the schemas of Kubernetes {version}")

    jobs = [each for each in objects if each["kind"] == "Job"]
    for job in jobs:
        check_job(job, objects)
    passed("evictions use up no retries, and every volume exists")
    check_service(objects, jobs)
    passed("the Service selects the coordinator alone, on the ports that it opens")

    jobs[0]["spec"]["backofLimit"] = 1
    assert count_valid(jobs[:1], VERSIONS[-1], scratch) == 0
    passed("the validator refuses a misspelt key")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
