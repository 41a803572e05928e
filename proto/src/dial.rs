//! The worker's side of opening a link.

use std::error::Error;
use std::time::Duration;

use tonic::codegen::tokio_stream::Stream;
use tonic::metadata::AsciiMetadataValue;
use tonic::transport::{Certificate, ClientTlsConfig, Endpoint};
use tonic::{Request, Status, Streaming};

use crate::wire::coordinator_client::CoordinatorClient;
use crate::wire::{Order, Report};
use crate::{Access, BUILD, KEEPALIVE, NAME_KEY, NODE_KEY, SECRET_KEY, TLS_NAME, VERSION_KEY, is_loopback};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);

/// Joins the coordinator at `address`. The connection is direct, whatever proxy the environment names.
pub async fn dial(
    access: &Access,
    address: &str,
    name: &str,
    node: &str,
    reports: impl Stream<Item = Report> + Send + 'static,
) -> Result<Streaming<Order>, Status> {
    let endpoint = match &access.certificate {
        Some(certificate) => {
            let pinned = ClientTlsConfig::new().ca_certificate(Certificate::from_pem(certificate));
            Endpoint::from_shared(format!("https://{address}"))
                .and_then(|endpoint| endpoint.tls_config(pinned.domain_name(TLS_NAME).timeout(CONNECT_TIMEOUT)))
        }
        None if is_loopback(address) => Endpoint::from_shared(format!("http://{address}")),
        None => return Err(Status::failed_precondition("the access file has no certificate for a remote address")),
    };
    let endpoint = endpoint
        .map_err(|error| Status::failed_precondition(causes(&error)))?
        .connect_timeout(CONNECT_TIMEOUT)
        .http2_keep_alive_interval(KEEPALIVE)
        .keep_alive_timeout(KEEPALIVE)
        .keep_alive_while_idle(true);
    let channel = endpoint.connect().await.map_err(|error| Status::unavailable(causes(&error)))?;

    let mut request = Request::new(reports);
    for (key, text) in [(SECRET_KEY, access.secret.as_str()), (VERSION_KEY, BUILD), (NAME_KEY, name), (NODE_KEY, node)]
    {
        let mut value = AsciiMetadataValue::try_from(text).map_err(|_| Status::failed_precondition(key))?;
        value.set_sensitive(key == SECRET_KEY);
        request.metadata_mut().insert(key, value);
    }
    let mut client = CoordinatorClient::new(channel).max_decoding_message_size(usize::MAX);
    Ok(client.work(request).await?.into_inner())
}

/// A transport error says little by itself; its causes say what happened.
fn causes(error: &dyn Error) -> String {
    let mut texts: Vec<String> =
        std::iter::successors(error.source(), |&cause| cause.source()).map(<_>::to_string).collect();
    texts.dedup();
    if texts.is_empty() { error.to_string() } else { texts.join(": ") }
}
