//! `--launch slurm`: a job step inside an allocation, and batch jobs outside one.
//!
//! Steps and jobs are named after the study's folder. A coordinator can so find and cancel those of a killed
//! predecessor without having stored anything.

mod jobs;
mod step;

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::process::Stdio;
use std::time::Duration;

use anyhow::{Context, ensure};
use tokio::process::Command;
use tokio::sync::watch;
use tokio::task::JoinSet;
use tokio::time::timeout;

use super::Site;
use crate::arguments::StudyArguments;

/// How long one of SLURM's commands may take.
const COMMAND_PATIENCE: Duration = Duration::from_secs(60);
/// Workers that end at once so many times in a row will never run.
const MOST_FALSE_STARTS: u32 = 3;

/// Keeps a study's workers running on SLURM.
pub struct Slurm {
    keeper: JoinSet<anyhow::Result<()>>,
    stop: watch::Sender<()>,
}

/// What a step and a job have in common.
struct Request {
    name: String,
    folder: PathBuf,
    /// The command line of one worker.
    worker: Vec<OsString>,
    /// Changes when the study no longer wants its workers.
    stop: watch::Receiver<()>,
}

/// The id of the job that this process runs in.
fn allocation() -> Option<String> {
    std::env::var("SLURM_JOB_ID").ok().filter(|id| !id.is_empty())
}

impl Slurm {
    pub fn check(arguments: &StudyArguments) -> anyhow::Result<()> {
        ensure!(
            arguments.workers.is_some() || allocation().is_some(),
            "outside an allocation, --launch slurm needs --workers, the number of jobs to submit"
        );
        Ok(())
    }

    pub fn start(arguments: &StudyArguments, site: &Site) -> anyhow::Result<Self> {
        let folder = site.folder.canonicalize().with_context(|| format!("cannot find {}", site.folder.display()))?;
        let program = std::env::current_exe().context("cannot find this program, to start workers from it")?;
        let mut worker = vec![program.into()];
        worker.extend(["worker", "--log-format", arguments.log_format.name(), "--join"].map(OsString::from));
        worker.push(folder.clone().into());
        let name = format!("phipack-{:08x}", crc32fast::hash(folder.as_os_str().as_bytes()));
        let (stop, mut keeper) = (watch::Sender::new(()), JoinSet::new());
        let request = Request { name, folder, worker, stop: stop.subscribe() };

        if let Some(job) = allocation() {
            if !arguments.sbatch_arg.is_empty() {
                tracing::warn!("--sbatch-arg has no effect inside an allocation, where srun starts the workers");
            }
            keeper.spawn(step::keep(request, job, arguments.workers));
        } else {
            keeper.spawn(jobs::keep(request, arguments.workers.map_or(1, usize::from), arguments.sbatch_arg.clone()));
        }
        Ok(Self { keeper, stop })
    }

    /// Returns if no worker can be started. It is safe to cancel.
    pub async fn failed(&mut self) -> anyhow::Error {
        match self.keeper.join_next().await {
            Some(Ok(Err(error))) => error,
            _ => anyhow::anyhow!("the SLURM launcher has stopped"),
        }
    }

    /// Returns once the workers are cancelled.
    pub async fn stop(mut self) {
        self.stop.send_replace(());
        if let Some(Ok(Err(error))) = self.keeper.join_next().await {
            tracing::warn!("{error:#}");
        }
    }
}

impl Request {
    /// Waits for so long, and says whether the workers are still wanted.
    async fn is_wanted_after(&mut self, pause: Duration) -> bool {
        timeout(pause, self.stop.changed()).await.is_err()
    }
}

/// One of SLURM's programs. It has a process group of its own, so that Ctrl-C reaches the coordinator alone.
fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    command.stdin(Stdio::null()).process_group(0).kill_on_drop(true);
    command
}

/// Runs a command to its end, and gives what it printed.
async fn output(command: &mut Command) -> anyhow::Result<String> {
    let program = command.as_std().get_program().display().to_string();
    let done =
        timeout(COMMAND_PATIENCE, command.output()).await.with_context(|| format!("{program} does not answer"))?;
    let done = done.with_context(|| format!("cannot run {program}, which --launch slurm needs"))?;
    ensure!(done.status.success(), "{program} failed: {}", String::from_utf8_lossy(&done.stderr).trim());
    Ok(String::from_utf8_lossy(&done.stdout).into_owned())
}
