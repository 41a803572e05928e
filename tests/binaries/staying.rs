//! What a pod of Kubernetes needs. tests/deployment/check_kubernetes.py has the live cluster.

use std::process::Command;

use rustix::process::Signal;

use crate::harness::{BINARY, Scratch, signal};

/// No service account is mounted, so nothing is ever sent there.
const IN_POD: &str = "export KUBERNETES_SERVICE_HOST=127.0.0.1 KUBERNETES_SERVICE_PORT=0";

#[test]
fn a_pod_says_once_what_is_wrong_and_stays() {
    let scratch = Scratch::new();
    for (words, cause) in [("missing.toml", "missing.toml"), ("row.toml --time soon", "soon")] {
        let mut pod = scratch.start_after(IN_POD, &format!("{words} --launch kubernetes --log-format json"));
        pod.await_output("this pod stays");
        assert!(pod.is_running() && signal(pod.id(), Signal::TERM));
        let output = pod.expect(2);
        assert_eq!(output.lines().filter(|line| line.contains("ERROR") && line.contains(cause)).count(), 1, "{output}");
        assert!(output.lines().all(|line| serde_json::from_str::<serde_json::Value>(line).is_ok()), "{output}");
    }
    let outside = scratch.start_after("unset KUBERNETES_SERVICE_HOST", "row.toml --launch kubernetes").expect(2);
    assert!(outside.contains("runs in a pod"), "{outside}");
}

#[test]
fn a_bundle_of_a_running_study_has_no_secret_and_resumes() {
    let scratch = Scratch::new();
    let _study = scratch.start("mixed.toml --out run --workers 1 --starts 1000000");
    scratch.await_status("run", "starts_done", 2);
    let bundle = Command::new(BINARY).arg("bundle").arg(scratch.path("run")).output().unwrap();
    tar::Archive::new(bundle.stdout.as_slice()).unpack(scratch.path("copy")).unwrap();

    assert!(scratch.path("run/access.json").exists() && !scratch.path("copy/run/access.json").exists());
    let status = scratch.status("copy/run");
    let starts = status["starts_done"].as_u64().unwrap() + status["starts_open"].as_u64().unwrap() + 1;
    assert!(starts > 2);
    scratch.run(&format!("copy/run --workers 1 --starts {starts}"), 0);
    scratch.run("check mixed.toml copy/run/best.json", 0);
    assert!(scratch.run("bundle copy/none", 2).contains("copy/none"));
}
