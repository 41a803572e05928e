//! Calls the cluster's API as the pod's service account.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, ensure};
use axum::body::{Body, to_bytes};
use axum::http::{Method, Request, header};
use serde_json::Value;
use tonic::codegen::Service;
use tonic::transport::{Channel, ClientTlsConfig};

use super::trust::Authorities;

const ACCOUNT: &str = "/var/run/secrets/kubernetes.io/serviceaccount";
const PATIENCE: Duration = Duration::from_secs(20);
const MOST_ANSWER_BYTES: usize = 1 << 20;

pub struct Api {
    /// The server speaks HTTP/2, so the client that gRPC brings will do.
    channel: Channel,
    token: String,
    pub namespace: String,
}

pub fn address() -> anyhow::Result<String> {
    let variable = |name: &str| {
        std::env::var(name).with_context(|| format!("--launch kubernetes runs in a pod, but {name} is not set"))
    };
    let host = variable("KUBERNETES_SERVICE_HOST")?;
    let port = variable("KUBERNETES_SERVICE_PORT")?;
    Ok(if host.contains(':') { format!("https://[{host}]:{port}") } else { format!("https://{host}:{port}") })
}

fn read(name: &str) -> anyhow::Result<String> {
    let text = std::fs::read_to_string(format!("{ACCOUNT}/{name}"));
    Ok(text.with_context(|| format!("cannot read {ACCOUNT}/{name}"))?.trim().to_owned())
}

impl Api {
    /// Reads the token anew, since it is replaced every hour or so.
    pub async fn connect() -> anyhow::Result<Self> {
        let authorities = Arc::new(Authorities::from_pem(&read("ca.crt")?)?);
        let endpoint = Channel::from_shared(address()?)?.connect_timeout(PATIENCE).timeout(PATIENCE);
        let channel = endpoint.tls_config_with_verifier(ClientTlsConfig::new(), authorities)?.connect().await?;
        Ok(Self { channel, token: read("token")?, namespace: read("namespace")? })
    }

    pub async fn get(&self, path: &str) -> anyhow::Result<Value> {
        self.call(Method::GET, path, Body::empty()).await
    }

    pub async fn patch(&self, path: &str, change: &Value) -> anyhow::Result<Value> {
        self.call(Method::PATCH, path, change.to_string().into()).await
    }

    async fn call(&self, method: Method, path: &str, body: Body) -> anyhow::Result<Value> {
        let request = Request::builder()
            .method(method)
            .uri(path)
            .header(header::AUTHORIZATION, format!("Bearer {}", self.token))
            .header(header::CONTENT_TYPE, "application/merge-patch+json")
            .body(tonic::body::Body::new(body))?;
        let mut channel = self.channel.clone();
        std::future::poll_fn(|context| channel.poll_ready(context)).await?;
        let (head, body) = channel.call(request).await?.into_parts();
        let bytes = tokio::time::timeout(PATIENCE, to_bytes(Body::new(body), MOST_ANSWER_BYTES)).await??;
        let answer = serde_json::from_slice::<Value>(&bytes);
        let message = answer.as_ref().ok().and_then(|answer| answer["message"].as_str()).unwrap_or_default();
        ensure!(head.status.is_success(), "Kubernetes answers {} {message}", head.status);
        Ok(answer?)
    }
}
