//! Workers as one step of the allocation that the coordinator runs in.

use std::process::Stdio;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use rustix::process::{Pid, Signal, kill_process};
use tokio::process::{Child, Command};
use tokio::time::timeout;

use super::command::{command, is_transient, output};
use super::request::{MOST_FALSE_STARTS, Request};

const PAUSE: Duration = Duration::from_secs(2);
/// A step that lasted this long was no false start.
const STEADY: Duration = Duration::from_secs(30);
/// How long workers get to leave by themselves, which keeps "cancelled" out of the job's accounts.
const GRACE: Duration = Duration::from_secs(1);
const KILL_PATIENCE: Duration = Duration::from_secs(10);
/// How the job was asked for. `srun` and the workers would take it for the shape of the step.
const SHAPE_OF_THE_JOB: [&str; 12] = [
    "SLURM_NTASKS",
    "SLURM_NPROCS",
    "SLURM_NTASKS_PER_NODE",
    "SLURM_NTASKS_PER_SOCKET",
    "SLURM_NTASKS_PER_CORE",
    "SLURM_NTASKS_PER_GPU",
    "SLURM_CPUS_PER_TASK",
    "SRUN_CPUS_PER_TASK",
    "SLURM_TRES_PER_TASK",
    "SLURM_DISTRIBUTION",
    "SLURM_CPU_BIND",
    "SLURM_CPUS_ON_NODE",
];

/// Runs `srun`, and again whenever it ends, until the study is over.
pub(super) async fn keep(mut request: Request, job: String, count: Option<usize>) -> anyhow::Result<()> {
    if let Err(error) = cancel_leftovers(&request.name, &job).await {
        tracing::warn!("cannot look for the workers of an earlier run: {error:#}");
    }
    let mut false_starts = 0;
    loop {
        let started = Instant::now();
        tracing::info!(job, "starting workers with srun");
        let mut srun = srun(&request, count).spawn().context("cannot run srun, which --launch slurm needs")?;
        let last_words = tokio::spawn(request.log_format.relay(srun.stderr.take()));
        let status = tokio::select! {
            status = srun.wait() => status?,
            _ = request.stop.changed() => return end(srun).await,
        };
        if !request.is_wanted_after(PAUSE).await {
            return Ok(());
        }
        let last_words = timeout(GRACE, last_words).await.ok().and_then(Result::ok).unwrap_or_default();
        false_starts =
            if started.elapsed() < STEADY { false_starts + u32::from(!is_transient(&last_words)) } else { 0 };
        ensure!(false_starts < MOST_FALSE_STARTS, "srun keeps ending at once ({status}): {last_words}");
        tracing::warn!("srun ended ({status})");
    }
}

fn srun(request: &Request, count: Option<usize>) -> Command {
    let mut srun = command("srun");
    // The workers share the coordinator's core, and the loss of one task or node must not end the others.
    srun.args(["--overlap", "--no-kill", "--kill-on-bad-exit=0", "--wait=0", "--mpi=none", "--export=ALL"]);
    srun.arg(format!("--job-name={}", request.name));
    if let Some(count) = count {
        // Some versions of srun do not inherit this from the job.
        let cores = std::env::var("SLURM_CPUS_PER_TASK").unwrap_or("1".to_owned());
        srun.args([format!("--ntasks={count}"), format!("--cpus-per-task={cores}")]);
    } else {
        // One worker on each node, with all the cores that the job has there.
        for name in SHAPE_OF_THE_JOB {
            srun.env_remove(name);
        }
        let nodes = std::env::var("SLURM_JOB_NUM_NODES").unwrap_or("1".to_owned());
        srun.args([format!("--nodes={nodes}"), format!("--ntasks={nodes}")]);
        srun.args(["--ntasks-per-node=1", "--whole", "--cpu-bind=none"]);
    }
    srun.args(&request.worker).stderr(Stdio::piped());
    srun
}

/// On SIGTERM, srun takes its tasks with it.
async fn end(mut srun: Child) -> anyhow::Result<()> {
    let _ = timeout(GRACE, srun.wait()).await;
    if let Some(process) = srun.id().and_then(|id| Pid::from_raw(id as i32)) {
        kill_process(process, Signal::TERM)?;
        timeout(KILL_PATIENCE, srun.wait()).await.context("srun does not end")??;
    }
    Ok(())
}

async fn cancel_leftovers(name: &str, job: &str) -> anyhow::Result<()> {
    let steps = output(command("squeue").args(["--steps", "--noheader", "--format=%j %i", "--jobs", job])).await?;
    for step in steps.lines().filter_map(|line| line.strip_prefix(name)?.strip_prefix(' ')) {
        output(command("scancel").arg(step)).await?;
    }
    Ok(())
}
