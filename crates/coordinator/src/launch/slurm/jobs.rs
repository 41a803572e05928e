//! Workers as batch jobs. They are the tasks of an array, so each starts as soon as there is room for it.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, ensure};
use tokio::time::sleep;

use super::arrays::{Arrays, Refusal};
use super::clusters;
use super::command::{command, is_transient, output};
use super::queue::{Job, Queue};
use super::request::{MOST_FALSE_STARTS, Request};
use crate::folder::replace;
use crate::text::printable;

/// Inside the study's folder: the jobs' script and logs.
const FOLDER: &str = "slurm";
const SCRIPT: &str = "worker.sh";
/// The queue is looked at soon, to catch jobs that cannot run, and then seldom, to spare the scheduler.
const FIRST_PAUSE: Duration = Duration::from_secs(5);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
/// After a time-out. It doubles with each further one.
const FIRST_RETRY: Duration = Duration::from_millis(500);
const CANCEL_RETRIES: u32 = 3;

struct Jobs {
    request: Request,
    count: usize,
    sbatch_arguments: Vec<OsString>,
    queue: Queue,
    arrays: Arrays,
    /// The arrays that this coordinator has submitted.
    own: BTreeSet<String>,
    /// What the user has been told, and is not told again.
    told: BTreeSet<String>,
}

/// Keeps `count` jobs in the queue until the study is over, and then cancels them.
pub(super) async fn keep(request: Request, count: usize, sbatch_arguments: Vec<OsString>) -> anyhow::Result<()> {
    let queue = Queue { name: request.name.clone(), clusters: clusters::named_in(&sbatch_arguments) };
    let (arrays, own, told) = Default::default();
    let mut jobs = Jobs { request, count, sbatch_arguments, queue, arrays, own, told };
    let kept = jobs.tend().await;
    let cancelled = jobs.cancel().await;
    kept?;
    cancelled.with_context(|| format!("the jobs named {} may still be queued", jobs.request.name))
}

impl Jobs {
    async fn tend(&mut self) -> anyhow::Result<()> {
        self.begin().await?;
        let mut pause = FIRST_PAUSE;
        // Counted only until jobs are first seen in the queue.
        let mut false_starts = Some(0);
        while self.request.is_wanted_after(pause).await {
            pause = LONGEST_PAUSE.min(2 * pause);
            // A scheduler that is down for a while must not end the study.
            let Ok(queued) = self.queue.jobs().await.inspect_err(warn_of_failure) else { continue };
            self.explain(&queued, false_starts.is_some())?;
            false_starts =
                false_starts.filter(|_| queued.is_empty()).map(|count| count + u32::from(!self.own.is_empty()));
            let logs = self.request.folder.join(FOLDER);
            ensure!(
                false_starts != Some(MOST_FALSE_STARTS),
                "the worker jobs keep ending at once; see {}",
                logs.display()
            );
            let _ = self.fill(queued.len()).await.inspect_err(warn_of_failure);
        }
        Ok(())
    }

    /// Replaces a killed predecessor's jobs by new ones, however long the controller takes to answer.
    async fn begin(&mut self) -> anyhow::Result<()> {
        let mut pause = FIRST_RETRY;
        let mut is_cleared = false;
        loop {
            let attempt = async {
                // A submission that timed out may have gone through.
                let queued = if is_cleared { self.queue.jobs().await?.len() } else { 0 };
                if !is_cleared {
                    self.queue.cancel(&BTreeSet::new()).await?;
                    is_cleared = true;
                }
                self.fill(queued).await
            };
            match attempt.await {
                Err(error) if is_transient(&format!("{error:#}")) => warn_of_failure(&error),
                // What the site has accepted is kept.
                Err(error) if !self.own.is_empty() => warn_of_failure(&error),
                outcome => return outcome,
            }
            if !self.request.is_wanted_after(pause).await {
                return Ok(());
            }
            pause = LONGEST_PAUSE.min(2 * pause);
        }
    }

    /// Passes SLURM's reasons on. It is an error if none of the study's first jobs can ever start.
    fn explain(&mut self, queued: &[Job], are_first: bool) -> anyhow::Result<()> {
        let reasons: BTreeSet<&str> = queued.iter().filter_map(|job| job.obstacle.as_deref()).collect();
        let is_hopeless = are_first && !queued.is_empty() && queued.iter().all(Job::is_hopeless);
        ensure!(
            !is_hopeless,
            "the worker jobs can never start; SLURM's reason: {}",
            Vec::from_iter(reasons).join(", ")
        );
        for reason in reasons.into_iter().filter(|reason| self.told.insert(reason.to_string())) {
            tracing::warn!("worker jobs cannot start for now; SLURM's reason: {reason}");
        }
        Ok(())
    }

    /// Submits the jobs that are missing, or as many as the site takes.
    async fn fill(&mut self, mut queued: usize) -> anyhow::Result<()> {
        while queued < self.count && self.request.is_wanted() {
            let (size, indices) = self.arrays.next(self.count - queued);
            let Err(error) = self.submit(size, indices).await else {
                self.arrays.note_success();
                queued += size;
                continue;
            };
            match self.arrays.note_refusal(size, &format!("{error:#}")) {
                Refusal::TrySmaller => {}
                Refusal::Other => return Err(error),
                Refusal::Full => {
                    if self.told.insert(error.to_string()) {
                        tracing::warn!(
                            "the site takes only {queued} of {} worker jobs for now; --sbatch-arg=--cpus-per-task=N gives \
                            each job more cores ({})",
                            self.count,
                            printable(&error.to_string())
                        );
                    }
                    break;
                }
            }
        }
        Ok(())
    }

    async fn submit(&mut self, size: usize, indices: Option<String>) -> anyhow::Result<()> {
        self.request.root.ensure_held()?;
        let folder = self.request.folder.join(FOLDER);
        std::fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
        // The command comes as the script's arguments, so no path is ever read by a shell.
        replace(&folder.join(SCRIPT), b"#!/bin/sh\nexec \"$@\"\n")?;
        let mut sbatch = command("sbatch");
        sbatch.args(["--ntasks=1", "--requeue", "--open-mode=append"]);
        sbatch.arg("--chdir").arg(&folder).arg("--output").arg(log_pattern(&folder));
        // The last of two arguments wins: the user may change those above, but not those below.
        sbatch.args(&self.sbatch_arguments);
        sbatch.arg("--parsable").args(indices).arg(format!("--job-name={}", self.request.name));
        let answer = output(sbatch.arg(folder.join(SCRIPT)).args(&self.request.worker)).await?;
        let (array, cluster) = parse_submission(&answer);
        self.queue.clusters.extend(cluster.map(str::to_owned));
        self.own.insert(array.to_owned());
        tracing::info!(array, name = self.request.name, "submitted {size} worker jobs");
        Ok(())
    }

    async fn cancel(&mut self) -> anyhow::Result<()> {
        let mut pause = FIRST_RETRY;
        for _ in 0..CANCEL_RETRIES {
            match self.try_to_cancel().await {
                Err(error) if is_transient(&format!("{error:#}")) => sleep(pause).await,
                outcome => return outcome,
            }
            pause *= 2;
        }
        self.try_to_cancel().await
    }

    async fn try_to_cancel(&self) -> anyhow::Result<()> {
        if self.request.root.ensure_held().is_ok() {
            return self.queue.cancel(&BTreeSet::new()).await;
        }
        // Whoever has the folder now gives its jobs the same name.
        let queued = self.queue.jobs().await?.into_iter().map(|job| job.array);
        let own: BTreeSet<String> = queued.filter(|array| self.own.contains(array)).collect();
        if own.is_empty() { Ok(()) } else { self.queue.cancel(&own).await }
    }
}

fn warn_of_failure(error: &anyhow::Error) {
    tracing::warn!("cannot keep up the worker jobs, and will try again: {}", printable(&format!("{error:#}")));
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
