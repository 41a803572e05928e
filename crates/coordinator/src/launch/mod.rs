//! Starts a study's own workers. A new way to start them is a new variant of [`Workers`] and of [`Launcher`].

pub mod kubernetes;
mod slurm;

use std::ffi::OsString;
use std::time::Duration;

use phipack_process::{LogFormat, allowed_cores};
use phipack_worker::{Crew, Recipe};

use crate::folder::Fence;
use crate::text::announce;
use slurm::Slurm;

/// Local workers die with their coordinator, so they have none to wait for.
const LOCAL_PATIENCE: Duration = Duration::from_secs(60);

/// Who starts the workers, and how many. Without a count there is one for each core, or each task of an allocation.
pub enum Workers {
    /// Someone else starts them.
    Outside,
    /// A Deployment starts them.
    Kubernetes,
    Local {
        count: Option<usize>,
    },
    Slurm {
        count: Option<usize>,
        sbatch_arguments: Vec<OsString>,
    },
}

impl Workers {
    /// Refuses what cannot work, before the study is touched.
    pub fn check(&self) -> anyhow::Result<()> {
        match self {
            Self::Outside | Self::Local { .. } => Ok(()),
            Self::Kubernetes => kubernetes::Pod::check(),
            Self::Slurm { count, .. } => Slurm::check(*count),
        }
    }
}

/// What workers need in order to join.
pub struct Site<'a> {
    /// Holds the access file, which is written by now.
    pub root: &'a Fence,
    /// The coordinator's address as seen from its own machine.
    pub local_address: &'a str,
    pub log_format: LogFormat,
}

pub enum Launcher {
    Outside,
    Local(Crew),
    Slurm(Slurm),
}

impl Launcher {
    pub fn start(workers: &Workers, site: &Site) -> anyhow::Result<Self> {
        let &Site { root, local_address, log_format } = site;
        let folder = root.folder();
        match workers {
            Workers::Outside => {
                announce(log_format, &format!("waiting for workers: `coordinator worker --join {}`", folder.display()));
                Ok(Self::Outside)
            }
            Workers::Kubernetes => Ok(Self::Outside),
            Workers::Local { count } => {
                let recipe = Recipe {
                    subcommand: Some("worker"),
                    join: folder.to_owned(),
                    address: Some(local_address.to_owned()),
                    patience: LOCAL_PATIENCE,
                    log_format,
                };
                Ok(Self::Local(Crew::start(&recipe, count.unwrap_or_else(allowed_cores))?))
            }
            Workers::Slurm { count, sbatch_arguments } => {
                Slurm::start(root, log_format, *count, sbatch_arguments).map(Self::Slurm)
            }
        }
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
