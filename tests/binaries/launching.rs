//! `--launch slurm` against `mock-slurm`. The checks in `tests/deployment` use a real SLURM.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use rustix::process::Signal;

use crate::harness::{BINARY, Process, Scratch, signal, until};

const MOCK: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/binaries/mock-slurm");
/// A terminal shows only warnings, so the arguments of all other log lines are never evaluated.
const TERMINAL_LOG_LEVEL: &str = "warn";

/// Starts a study with two worker jobs, on a site with the clusters `local` and `remote`.
fn launch(scratch: &Scratch, flags: &[&str]) -> Process {
    fs::create_dir(scratch.path("slurm")).unwrap();
    for program in ["sbatch", "squeue", "scancel"] {
        symlink(MOCK, scratch.path("slurm").join(program)).unwrap();
    }
    scratch.write("slurm/queue-local", "");
    scratch.write("slurm/queue-remote", "");
    let mut command = Command::new(BINARY);
    command.args("row.toml --time 1h --workers 2 --launch slurm --listen 127.0.0.1".split(' ')).args(flags);
    // No folder with a real SLURM comes before the mock.
    command.env("PATH", format!("{}:{}", scratch.path("slurm").display(), std::env::var("PATH").unwrap()));
    scratch.spawn(command.env("PHIPACK_LOG", TERMINAL_LOG_LEVEL).env_remove("SLURM_JOB_ID"))
}

fn assert_jobs_are_replaced_and_cancelled(cluster: &str, flags: &[&str]) {
    let scratch = Scratch::new();
    let coordinator = launch(&scratch, flags);
    let queue = format!("slurm/queue-{cluster}");
    let await_two_jobs = || until(|| Some(scratch.read(&queue)).filter(|jobs| jobs.lines().count() == 2));

    let submitted = await_two_jobs();
    let survivor = submitted.lines().next().unwrap();
    scratch.write(&queue, &format!("{survivor}\n"));
    assert!(await_two_jobs().starts_with(survivor));

    signal(coordinator.id(), Signal::TERM);
    let printed = coordinator.expect(75);
    assert_eq!(scratch.read(&queue), "", "{printed}");
}

#[test]
fn jobs_are_replaced_and_cancelled_at_the_log_level_of_a_terminal() {
    assert_jobs_are_replaced_and_cancelled("local", &[]);
}

#[test]
fn so_are_jobs_on_another_cluster() {
    assert_jobs_are_replaced_and_cancelled("remote", &["--sbatch-arg=--clusters=remote"]);
}
