//! Workers as one step of the allocation that the coordinator runs in.

use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use rustix::process::{Pid, Signal, kill_process};
use tokio::process::{Child, Command};
use tokio::time::timeout;

use super::command::{command, output};
use super::request::{MOST_FALSE_STARTS, Request};

const PAUSE: Duration = Duration::from_secs(2);
/// A step that lasted this long was no false start.
const STEADY: Duration = Duration::from_secs(30);
/// How long workers get to leave by themselves, which keeps "cancelled" out of the job's accounts.
const GRACE: Duration = Duration::from_secs(1);
const KILL_PATIENCE: Duration = Duration::from_secs(10);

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
        let status = tokio::select! {
            status = srun.wait() => status?,
            _ = request.stop.changed() => return end(srun).await,
        };
        if !request.is_wanted_after(PAUSE).await {
            return Ok(());
        }
        false_starts = if started.elapsed() < STEADY { false_starts + 1 } else { 0 };
        ensure!(false_starts < MOST_FALSE_STARTS, "srun keeps ending at once ({status}); its messages are above");
        tracing::warn!("srun ended ({status})");
    }
}

fn srun(request: &Request, count: Option<usize>) -> Command {
    let mut srun = command("srun");
    // The workers share the coordinator's core, and the loss of one task or node must not end the others.
    srun.args(["--overlap", "--no-kill", "--kill-on-bad-exit=0", "--wait=0", "--mpi=none", "--export=ALL"]);
    srun.arg(format!("--job-name={}", request.name)).args(count.map(|count| format!("--ntasks={count}")));
    // Some versions of srun do not inherit this from the job.
    let cores = std::env::var("SLURM_CPUS_PER_TASK").ok().or(count.map(|_| "1".to_owned()));
    srun.args(cores.map(|cores| format!("--cpus-per-task={cores}"))).args(&request.worker);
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
