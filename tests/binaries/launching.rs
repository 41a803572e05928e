//! `--launch slurm` against `mock-slurm`. The checks in `tests/deployment` use a real SLURM.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use rustix::process::Signal;

use crate::harness::{BINARY, Process, Scratch, signal, until};

const MOCK: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/binaries/mock-slurm");
/// A terminal shows only warnings, so the arguments of all other log lines are never evaluated.
const TERMINAL_LOG_LEVEL: &str = "warn";

/// Has the clusters `local` and `remote`.
struct Site {
    scratch: Scratch,
    /// Where the jobs are expected.
    queue: String,
}

impl Site {
    fn new(cluster: &str) -> Self {
        let scratch = Scratch::new();
        fs::create_dir(scratch.path("slurm")).unwrap();
        for program in ["sbatch", "squeue", "scancel"] {
            symlink(MOCK, scratch.path("slurm").join(program)).unwrap();
        }
        scratch.write("slurm/queue-local", "");
        scratch.write("slurm/queue-remote", "");
        Self { scratch, queue: format!("slurm/queue-{cluster}") }
    }

    fn launch(&self, flags: &str, settings: &[(&str, &str)]) -> Process {
        let mut command = Command::new(BINARY);
        command.args(format!("row.toml --time 1h --launch slurm --listen 127.0.0.1 --out study {flags}").split(' '));
        // No folder with a real SLURM comes before the mock.
        command.env("PATH", format!("{}:{}", self.scratch.path("slurm").display(), std::env::var("PATH").unwrap()));
        command.env("PHIPACK_LOG", TERMINAL_LOG_LEVEL).envs(settings.iter().copied());
        self.scratch
            .spawn(command.env_remove("SLURM_JOB_ID").env_remove("SBATCH_CLUSTERS").env_remove("SLURM_CLUSTERS"))
    }

    fn jobs(&self) -> String {
        self.scratch.read(&self.queue)
    }

    fn await_jobs(&self, count: usize) -> String {
        until(|| Some(self.jobs()).filter(|jobs| jobs.lines().count() == count))
    }

    fn assert_cancels(&self, coordinator: Process, sent: Signal) -> String {
        signal(coordinator.id(), sent);
        let printed = coordinator.expect(75);
        assert_eq!(self.jobs(), "", "{printed}");
        printed
    }
}

#[test]
fn jobs_are_replaced_and_cancelled_at_the_log_level_of_a_terminal() {
    let site = Site::new("local");
    let coordinator = site.launch("--workers 2", &[]);
    let submitted = site.await_jobs(2);
    let survivor = submitted.lines().next().unwrap();
    site.scratch.write(&site.queue, &format!("{survivor}\n"));
    assert!(site.await_jobs(2).starts_with(survivor));
    site.assert_cancels(coordinator, Signal::TERM);
}

#[test]
fn the_jobs_of_a_killed_coordinator_on_another_cluster_are_cancelled_by_the_next() {
    for cluster in ["--sbatch-arg=--clusters=remote", "--sbatch-arg=-M --sbatch-arg=remote"] {
        let site = Site::new("remote");
        site.scratch.write(&site.queue, "1_1\n1_2\n1_3\n");
        let coordinator = site.launch(&format!("--workers 2 {cluster}"), &[]);
        site.await_jobs(2);
        site.assert_cancels(coordinator, Signal::TERM);
    }
}

#[test]
fn a_closed_terminal_saves_and_cancels() {
    // Where the tests themselves run under `nohup`, so does the coordinator, and there is nothing to see.
    if Command::new("sh").args(["-c", "kill -HUP $$"]).status().unwrap().success() {
        return;
    }
    let site = Site::new("local");
    let coordinator = site.launch("--workers 2", &[]);
    site.await_jobs(2);
    site.assert_cancels(coordinator, Signal::HUP);
}

#[test]
fn time_outs_are_retried_and_submit_nothing_twice() {
    let site = Site::new("local");
    let time_out = |program: &str| site.scratch.write(&format!("slurm/time-out-{program}"), "");
    ["scancel", "sbatch"].into_iter().for_each(time_out);
    // The first array is queued though its submission times out, and so only one job is missing after it.
    let coordinator = site.launch("--workers 1001", &[]);
    site.await_jobs(1001);
    time_out("scancel");
    assert_eq!(site.assert_cancels(coordinator, Signal::TERM).matches("timed out").count(), 2);
}

#[test]
fn any_number_of_workers_fits_any_size_of_array() {
    for (workers, size) in [(3000, "1001"), (2500, "300"), (3, "1"), (3, "0")] {
        let site = Site::new("local");
        let coordinator = site.launch(&format!("--workers {workers}"), &[("MAX_ARRAY_SIZE", size)]);
        site.await_jobs(workers);
        site.assert_cancels(coordinator, Signal::TERM);
    }
}

#[test]
fn what_the_site_accepts_is_kept() {
    let site = Site::new("local");
    let coordinator = site.launch("--workers 5000", &[("MAX_SUBMIT_JOBS", "1234")]);
    coordinator.await_output("the site takes only 1234 of 5000 worker jobs");
    assert_eq!(site.jobs().lines().count(), 1234);
    assert!(site.assert_cancels(coordinator, Signal::TERM).contains("QOSMaxSubmitJobPerUserLimit"));
}

#[test]
fn jobs_that_do_not_start_are_reported_with_the_reason() {
    let [never, later] = ["local"; 2].map(Site::new);
    let hopeless = never.launch("--workers 2", &[("REASON", "PartitionTimeLimit")]);
    let held_up = later.launch("--workers 2", &[("REASON", "ReqNodeNotAvail, Reserved for maintenance")]);
    assert!(hopeless.expect(2).contains("can never start; SLURM's reason: PartitionTimeLimit"));
    assert_eq!(never.jobs(), "");
    held_up.await_output("SLURM's reason: ReqNodeNotAvail, Reserved for maintenance");
    later.assert_cancels(held_up, Signal::TERM);
}

#[test]
fn a_coordinator_that_has_lost_its_folder_cancels_only_its_own_jobs() {
    let site = Site::new("local");
    let coordinator = site.launch("--workers 2", &[]);
    let own = site.await_jobs(2);
    site.scratch.write(&site.queue, &format!("{own}1_1\n"));
    fs::rename(site.scratch.path("study"), site.scratch.path("moved")).unwrap();
    coordinator.expect(74);
    assert_eq!(site.jobs(), "1_1\n");
}
