//! Starts a study's own workers. A new way to start them is a new variant of [`Launcher`].

mod slurm;

use std::path::Path;
use std::time::Duration;

use phipack_process::allowed_cores;
use phipack_worker::{Crew, Recipe};

use crate::arguments::{Launch, StudyArguments};
use crate::text::remark;
use slurm::Slurm;

/// Local workers die with their coordinator, so they have none to wait for.
const LOCAL_PATIENCE: Duration = Duration::from_secs(60);

/// What workers need in order to join.
pub struct Site<'a> {
    /// Holds the access file, which is written by now.
    pub folder: &'a Path,
    /// The coordinator's address as seen from its own machine.
    pub local_address: &'a str,
}

pub enum Launcher {
    /// `--workers 0`: someone else starts them.
    Outside,
    Local(Crew),
    Slurm(Slurm),
}

impl Launcher {
    /// Refuses what cannot work, before the study is touched.
    pub fn check(arguments: &StudyArguments) -> anyhow::Result<()> {
        if arguments.launch == Launch::Slurm { Slurm::check(arguments) } else { Ok(()) }
    }

    pub fn start(arguments: &StudyArguments, site: &Site) -> anyhow::Result<Self> {
        let count = arguments.workers.map_or_else(allowed_cores, usize::from);
        if count == 0 {
            let hint = format!("waiting for workers: `coordinator worker --join {}`", site.folder.display());
            // A terminal shows no log lines, only the progress.
            if arguments.log_format.is_interactive() {
                remark(&hint);
            }
            tracing::info!("{hint}");
            return Ok(Self::Outside);
        }
        if arguments.launch == Launch::Slurm {
            return Slurm::start(arguments, site).map(Self::Slurm);
        }
        let recipe = Recipe {
            subcommand: Some("worker"),
            join: site.folder.to_owned(),
            address: Some(site.local_address.to_owned()),
            patience: LOCAL_PATIENCE,
            log_format: arguments.log_format,
        };
        Ok(Self::Local(Crew::start(&recipe, count)?))
    }

    /// Returns if all the workers are gone for good while the study still runs. It is polled anew after every event,
    /// so it must be safe to cancel.
    pub async fn failed(&mut self) -> anyhow::Error {
        match self {
            Self::Outside => std::future::pending().await,
            Self::Local(crew) => anyhow::anyhow!("every local worker has stopped (exit code {})", crew.ended().await),
            Self::Slurm(slurm) => slurm.failed().await,
        }
    }

    /// Ends the workers. Those that were connected have been told to leave.
    pub async fn stop(self) {
        match self {
            Self::Outside => {}
            Self::Local(crew) => crew.stop().await,
            Self::Slurm(slurm) => slurm.stop().await,
        }
    }
}
