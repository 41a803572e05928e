//! `--launch slurm`: a job step inside an allocation, and batch jobs outside one.
//!
//! Steps and jobs are named after the study's folder. A coordinator can so find and cancel those of a killed
//! predecessor without having stored anything.

mod arrays;
mod clusters;
mod command;
mod jobs;
mod queue;
mod request;
mod step;

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;

use anyhow::{Context, ensure};
use phipack_process::LogFormat;
use tokio::sync::watch;
use tokio::task::JoinSet;

use crate::folder::Fence;
use request::Request;

/// Keeps a study's workers running on SLURM.
pub struct Slurm {
    task: JoinSet<anyhow::Result<()>>,
    stop: watch::Sender<bool>,
}

/// The id of the job that this process runs in.
fn allocation() -> Option<String> {
    std::env::var("SLURM_JOB_ID").ok().filter(|id| !id.is_empty())
}

impl Slurm {
    pub fn check(count: Option<usize>) -> anyhow::Result<()> {
        ensure!(
            count.is_some() || allocation().is_some(),
            "outside an allocation, --launch slurm needs --workers, the number of jobs to submit"
        );
        Ok(())
    }

    pub fn start(
        root: &Fence,
        log_format: LogFormat,
        count: Option<usize>,
        sbatch_arguments: &[OsString],
    ) -> anyhow::Result<Self> {
        let folder = root.folder();
        let folder = folder.canonicalize().with_context(|| format!("cannot find {}", folder.display()))?;
        let program = phipack_process::own_program().context("cannot find this program, to start workers from it")?;
        let mut worker = vec![program.into()];
        worker.extend(["worker", "--log-format", log_format.name(), "--join"].map(OsString::from));
        worker.push(folder.clone().into());
        let name = format!("phipack-{:08x}", crc32fast::hash(folder.as_os_str().as_bytes()));
        let stop = watch::Sender::new(false);
        let request = Request { name, folder, root: root.clone(), log_format, worker, stop: stop.subscribe() };

        let mut task = JoinSet::new();
        if let Some(job) = allocation() {
            if !sbatch_arguments.is_empty() {
                tracing::warn!("--sbatch-arg has no effect inside an allocation, where srun starts the workers");
            }
            task.spawn(step::keep(request, job, count));
        } else {
            task.spawn(jobs::keep(request, count.unwrap_or(1), sbatch_arguments.to_vec()));
        }
        Ok(Self { task, stop })
    }

    /// Returns if no worker can be started. It is safe to cancel.
    pub async fn failed(&mut self) -> anyhow::Error {
        match self.task.join_next().await {
            Some(Ok(Err(error))) => error,
            _ => anyhow::anyhow!("the SLURM launcher has stopped"),
        }
    }

    /// Returns once the workers are cancelled.
    pub async fn stop(mut self) {
        self.stop.send_replace(true);
        if let Some(Ok(Err(error))) = self.task.join_next().await {
            tracing::warn!("{error:#}");
        }
    }
}
