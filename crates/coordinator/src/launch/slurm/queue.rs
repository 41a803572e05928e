//! A study's jobs as SLURM lists them.

use std::collections::BTreeSet;

use tokio::process::Command;

use super::command::{command, output};

/// The reasons of a job that only waits its turn.
const ORDINARY: [&str; 7] = ["", "None", "Priority", "Resources", "BeginTime", "Cleaning", "Prolog"];
/// Parts of the reasons that no wait cures: the job asks for what its partition, account or QOS never gives.
const HOPELESS: [&str; 12] = [
    "PartitionTimeLimit",
    "PartitionNodeLimit",
    "PartitionConfig",
    "BadConstraints",
    "DependencyNeverSatisfied",
    "InvalidAccount",
    "InvalidQOS",
    "NotAllowed",
    "PerJob",
    "PerNode",
    "QOSMin",
    "MaxMemPerLimit",
];

/// The jobs of one name.
pub struct Queue {
    pub name: String,
    /// Empty for the local cluster.
    pub clusters: BTreeSet<String>,
}

/// A job that is running or waiting to.
pub struct Job {
    pub array: String,
    /// SLURM's reason, if it waits for more than its turn.
    pub obstacle: Option<String>,
}

impl Job {
    pub fn is_hopeless(&self) -> bool {
        self.obstacle.as_ref().is_some_and(|reason| HOPELESS.iter().any(|part| reason.contains(part)))
    }

    /// `None` for a line that only names a cluster.
    fn parse(line: &str) -> Option<Self> {
        let (id, reason) = line.split_once(' ').unwrap_or((line, ""));
        let array = id.split('_').next().filter(|array| array.parse::<u64>().is_ok())?.to_owned();
        Some(Self {
            array,
            obstacle: Some(reason.trim()).filter(|reason| !ORDINARY.contains(reason)).map(str::to_owned),
        })
    }
}

impl Queue {
    pub async fn jobs(&self) -> anyhow::Result<Vec<Job>> {
        let mut jobs = Vec::new();
        for mut squeue in self.on_each_cluster("squeue") {
            let lines = output(squeue.args(["--all", "--array", "--noheader", "--format=%i %r"])).await?;
            jobs.extend(lines.lines().filter_map(Job::parse));
        }
        Ok(jobs)
    }

    /// Cancels these arrays, or with none named, every job. A cluster that fails does not keep the others' jobs.
    pub async fn cancel(&self, arrays: &BTreeSet<String>) -> anyhow::Result<()> {
        let mut outcome = Ok(());
        for mut scancel in self.on_each_cluster("scancel") {
            outcome = outcome.and(output(scancel.args(arrays)).await.map(drop));
        }
        outcome
    }

    /// One command for each, since `scancel` takes only one cluster.
    fn on_each_cluster(&self, program: &str) -> Vec<Command> {
        let about_ours = |cluster: Option<&String>| {
            let mut command = command(program);
            // A user's standing filters, such as SQUEUE_PARTITION, would hide jobs.
            let prefix = format!("{}_", program.to_uppercase());
            for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with(&prefix)) {
                command.env_remove(name);
            }
            command.arg(format!("--user={}", rustix::process::getuid().as_raw()));
            command.arg(format!("--name={}", self.name));
            command.args(cluster.map(|cluster| format!("--clusters={cluster}")));
            command
        };
        self.clusters.iter().map(Some).chain(self.clusters.is_empty().then_some(None)).map(about_ours).collect()
    }
}
