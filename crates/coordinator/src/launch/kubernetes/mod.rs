//! The coordinator as a pod of a StatefulSet, with its workers in a Deployment.
//!
//! Jobs would suit a study that ends, but they wait twice as long after each eviction. These two replace a pod at once,
//! but also restart one that exits. So when its study is over the coordinator stays, and takes the workers away.

mod api;
mod trust;

use std::net::SocketAddr;
use std::time::Duration;

use phipack_process::{Signals, exit};
use serde_json::json;

use crate::monitor::metrics;
use api::Api;

pub const DEPLOYMENT: &str = "phipack-workers";
const POLL: Duration = Duration::from_secs(2);

pub struct Pod {
    /// The name of the workers' Deployment.
    pub deployment: String,
    /// Where the probes call.
    pub metrics: Option<SocketAddr>,
}

impl Pod {
    pub fn check() -> anyhow::Result<()> {
        api::address().map(drop)
    }

    /// Waits until the pod is deleted. `code` is how the study ended.
    pub fn stay(&self, code: u8) -> anyhow::Result<()> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async {
            let mut signals = Signals::listen()?;
            tracing::info!(code, "the study is over; this pod stays, so that its results and its log can be read");
            if let Some(address) = self.metrics {
                tokio::spawn(metrics::serve_probes(address, code == exit::DONE));
            }
            tokio::spawn(keep_workers_away(self.deployment.clone()));
            signals.next().await;
            Ok(())
        })
    }
}

async fn keep_workers_away(deployment: String) {
    let mut last_failure = String::new();
    loop {
        let failure = remove_workers(&deployment).await.err().map(|error| format!("{error:#}")).unwrap_or_default();
        if !failure.is_empty() && failure != last_failure {
            tracing::warn!("cannot stop the workers: {failure}; scale the Deployment {deployment} to 0 by hand");
        }
        last_failure = failure;
        tokio::time::sleep(POLL).await;
    }
}

async fn remove_workers(deployment: &str) -> anyhow::Result<()> {
    let api = Api::connect().await?;
    let path = format!("/apis/apps/v1/namespaces/{}/deployments/{deployment}/scale", api.namespace);
    // Kubernetes leaves a zero out.
    if api.get(&path).await?["spec"]["replicas"].as_u64().unwrap_or(0) == 0 {
        return Ok(());
    }
    // They may be meant for the pod that an edit is about to put in this one's place.
    tokio::time::sleep(POLL).await;
    api.patch(&path, &json!({ "spec": { "replicas": 0 } })).await?;
    tracing::info!("scaled the Deployment {deployment} to 0");
    Ok(())
}
