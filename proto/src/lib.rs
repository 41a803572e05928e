//! The protocol between a coordinator and its workers. It is internal: both sides must be of the same build.

mod access;
mod convert;
mod dial;
mod tasks;

use std::time::Duration;

pub use access::{Access, AccessError, is_loopback};
pub use convert::{decode, encode, report_limit};
pub use dial::dial;
pub use prost::bytes::Bytes;
pub use tasks::{task_from_wire, task_to_wire};

/// The messages and the service of `phipack.proto`. `cargo run -p phipack-proto-generator` writes them.
#[allow(clippy::large_enum_variant, reason = "nearly every order is an assignment")]
pub mod wire {
    include!("generated/phipack.rs");
}

/// The version and a fingerprint of the sources, which changes whenever the encoding or the meaning of a message, a
/// checkpoint or a branch can have changed. A worker names it in [`VERSION_KEY`].
pub const BUILD: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("PHIPACK_FINGERPRINT"));
pub const VERSION_KEY: &str = "phipack-version";
pub const SECRET_KEY: &str = "authorization";
pub const NAME_KEY: &str = "phipack-worker";
/// Names the worker's parent, by which a node that keeps failing is known.
pub const NODE_KEY: &str = "phipack-node";

/// The name in every certificate. A certificate is pinned, so it need not name a host and holds at any address.
pub const TLS_NAME: &str = "phipack";

/// Each side pings a silent link after this long, and drops it if the answer takes as long again.
pub const KEEPALIVE: Duration = Duration::from_secs(10);
