//! The network edge: lets workers in, turns their reports into events and the core's orders into messages.

mod endpoint;
mod incoming;
mod input;
mod orders;
mod refusal;
mod reports;
mod subject;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use phipack_proto::wire::Report;
use phipack_proto::wire::coordinator_server::{Coordinator, CoordinatorServer};
use phipack_proto::{BUILD, KEEPALIVE, NAME_KEY, NODE_KEY, SECRET_KEY, VERSION_KEY, report_limit};
use phipack_study::WorkerId;
use subtle::ConstantTimeEq;
use tokio::sync::mpsc;
use tonic::transport::{Identity, Server, ServerTlsConfig};
use tonic::{Request, Response, Status, Streaming};

pub use endpoint::{Endpoint, certify, new_access, write_access};
pub use input::Input;
pub use orders::Mail;
pub use refusal::{REFUSED, Refusal};
pub use subject::Subject;

use orders::Orders;

const LONGEST_NAME: usize = 100;

struct Service {
    secret: String,
    subjects: Arc<[Subject]>,
    inputs: mpsc::Sender<Input>,
    joined: AtomicU64,
}

/// Serves until the runtime ends. `subjects` are in the order of the dispatcher's studies.
pub fn serve(endpoint: &mut Endpoint, subjects: Arc<[Subject]>, inputs: mpsc::Sender<Input>) -> anyhow::Result<()> {
    let mut server =
        Server::builder().http2_keepalive_interval(Some(KEEPALIVE)).http2_keepalive_timeout(Some(KEEPALIVE));
    if let (Some(certificate), Some(key)) = (&endpoint.access.certificate, &endpoint.access.key) {
        let tls = ServerTlsConfig::new().identity(Identity::from_pem(certificate, key)).timeout(KEEPALIVE);
        server =
            server.tls_config(tls).map_err(|error| anyhow::Error::new(error).context("bad key in the access file"))?;
    }
    let limit = subjects.iter().map(|subject| report_limit(&subject.problem)).max().unwrap_or_default();
    let service = Service { secret: endpoint.access.secret.clone(), subjects, inputs, joined: AtomicU64::new(0) };
    let incoming = incoming::incoming(endpoint.listen()?);
    let router = server.add_service(CoordinatorServer::new(service).max_decoding_message_size(limit));
    tokio::spawn(router.serve_with_incoming(incoming));
    Ok(())
}

#[tonic::async_trait]
impl Coordinator for Service {
    type WorkStream = Orders;

    async fn work(&self, request: Request<Streaming<Report>>) -> Result<Response<Orders>, Status> {
        let header = |key: &str| request.metadata().get(key).and_then(|value| value.to_str().ok()).unwrap_or_default();
        let peer = request.remote_addr().map(|address| address.ip().to_string()).unwrap_or_default();
        if !bool::from(header(SECRET_KEY).as_bytes().ct_eq(self.secret.as_bytes())) {
            return Err(Refusal::Secret.refuse(&peer, "the secret is not this study's"));
        }
        let build = header(VERSION_KEY);
        if build != BUILD {
            let cause = format!(
                "the coordinator is build {BUILD} and the worker {build:.LONGEST_NAME$}; build both from the same sources"
            );
            return Err(Refusal::Version.refuse(&peer, &cause));
        }
        let [name, node] = [NAME_KEY, NODE_KEY].map(|key| header(key).chars().take(LONGEST_NAME).collect::<String>());
        let worker = WorkerId(self.joined.fetch_add(1, Ordering::Relaxed));
        let (mailbox, mail) = mpsc::unbounded_channel();
        let reader = reports::Reader::new(worker, name, self.subjects.clone());
        tokio::spawn(reader.run(node, request.into_inner(), self.inputs.clone(), mailbox));
        Ok(Response::new(Orders::new(mail, self.subjects.clone())))
    }
}
