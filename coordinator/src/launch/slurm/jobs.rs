//! Workers as batch jobs. They are the tasks of an array, so each starts as soon as there is room for it.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, ensure};
use tokio::process::Command;

use super::command::{command, output};
use super::request::{MOST_FALSE_STARTS, Request};
use crate::folder::replace;

/// Inside the study's folder: the jobs' script and logs.
const FOLDER: &str = "slurm";
const SCRIPT: &str = "worker.sh";
/// SLURM's default limit.
const LARGEST_ARRAY: usize = 1000;
/// The queue is looked at soon, to catch jobs that cannot run, and then seldom, to spare the scheduler.
const FIRST_PAUSE: Duration = Duration::from_secs(5);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

struct Jobs {
    request: Request,
    sbatch_arguments: Vec<OsString>,
    /// Set if the user's arguments sent the jobs to another cluster.
    cluster: Option<String>,
}

/// Keeps `count` jobs in the queue until the study is over, and then cancels them.
pub(super) async fn keep(request: Request, count: usize, sbatch_arguments: Vec<OsString>) -> anyhow::Result<()> {
    let mut jobs = Jobs { request, sbatch_arguments, cluster: None };
    output(&mut jobs.about_ours("scancel")).await?;
    let kept = jobs.replenish(count).await;
    let cancelled = output(&mut jobs.about_ours("scancel")).await;
    kept?;
    cancelled.map(drop).with_context(|| format!("the jobs named {} may still be queued", jobs.request.name))
}

impl Jobs {
    async fn replenish(&mut self, count: usize) -> anyhow::Result<()> {
        self.submit(count).await?;
        let mut pause = FIRST_PAUSE;
        // Counted only until jobs are first seen in the queue, or it cannot be read.
        let mut false_starts = Some(0);
        while self.request.is_wanted_after(pause).await {
            pause = LONGEST_PAUSE.min(2 * pause);
            let queued = self.queued().await;
            false_starts = false_starts.filter(|_| matches!(queued, Ok(0))).map(|count| count + 1);
            let logs = self.request.folder.join(FOLDER);
            ensure!(
                false_starts != Some(MOST_FALSE_STARTS),
                "the worker jobs keep ending at once; see {}",
                logs.display()
            );
            // A scheduler that is down for a while must not end the study.
            if let Err(error) = async { self.submit(count.saturating_sub(queued?)).await }.await {
                tracing::warn!("cannot replace the worker jobs that ended: {error:#}");
            }
        }
        Ok(())
    }

    async fn submit(&mut self, count: usize) -> anyhow::Result<()> {
        let folder = self.request.folder.join(FOLDER);
        for first in (0..count).step_by(LARGEST_ARRAY) {
            std::fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
            // The command comes as the script's arguments, so no path is ever read by a shell.
            replace(&folder.join(SCRIPT), b"#!/bin/sh\nexec \"$@\"\n")?;
            let size = LARGEST_ARRAY.min(count - first);
            let mut sbatch = command("sbatch");
            sbatch.args(["--ntasks=1", "--requeue", "--open-mode=append"]);
            sbatch.arg("--chdir").arg(&folder).arg("--output").arg(log_pattern(&folder));
            // The last of two arguments wins: the user may change those above, but not those below.
            sbatch.args(&self.sbatch_arguments);
            sbatch.args(["--parsable", &format!("--array=1-{size}"), &format!("--job-name={}", self.request.name)]);
            let answer = output(sbatch.arg(folder.join(SCRIPT)).args(&self.request.worker)).await?;
            let (array, cluster) = parse_submission(&answer);
            self.cluster = cluster.map(str::to_owned);
            tracing::info!(array, name = self.request.name, "submitted {size} worker jobs");
        }
        Ok(())
    }

    /// The jobs that are running or waiting to.
    async fn queued(&self) -> anyhow::Result<usize> {
        let ids = output(self.about_ours("squeue").args(["--all", "--array", "--noheader", "--format=%i"])).await?;
        Ok(ids.lines().filter(|line| line.starts_with(|first: char| first.is_ascii_digit())).count())
    }

    fn about_ours(&self, program: &str) -> Command {
        let mut command = command(program);
        // A user's standing filters, such as SQUEUE_PARTITION, would hide jobs.
        let prefix = format!("{}_", program.to_uppercase());
        for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with(&prefix)) {
            command.env_remove(name);
        }
        command.arg(format!("--user={}", rustix::process::getuid().as_raw()));
        command.arg(format!("--name={}", self.request.name));
        command.args(self.cluster.iter().map(|cluster| format!("--clusters={cluster}")));
        command
    }
}

/// `sbatch --parsable` prints the job's id, and after a semicolon its cluster if there are several.
fn parse_submission(answer: &str) -> (&str, Option<&str>) {
    let answer = answer.trim();
    answer.split_once(';').map_or((answer, None), |(id, cluster)| (id, Some(cluster)))
}

/// A log for each job. SLURM reads a `%` in the folder's path as a pattern, unless a backslash switches all patterns off.
fn log_pattern(folder: &Path) -> OsString {
    let path = folder.as_os_str().as_bytes();
    let (special, file) = if path.contains(&b'\\') { (b'\\', "/workers.log") } else { (b'%', "/%A_%a.log") };
    let doubled = path.iter().flat_map(|&byte| std::iter::repeat_n(byte, 1 + usize::from(byte == special)));
    OsString::from_vec(doubled.chain(file.bytes()).collect())
}
