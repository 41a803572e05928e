//! The access file: where a coordinator listens, and what lets a worker in.

use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

/// It has no `Debug`, so that the secret cannot slip into a log.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Access {
    pub format: u32,
    /// `HOST:PORT`, tried in order.
    pub addresses: Vec<String>,
    pub secret: String,
    /// In PEM. With a certificate the link is TLS, and no other certificate is trusted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<String>,
    /// The certificate's private key, which only the coordinator needs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub key: Option<String>,
    /// The study is over, so a worker that comes late need not wait.
    #[serde(default)]
    pub ended: bool,
}

#[derive(Debug, thiserror::Error)]
pub enum AccessError {
    #[error("cannot read {0}: {1}")]
    Unreadable(PathBuf, std::io::Error),
    #[error("{0} is not an access file: {1}")]
    Invalid(PathBuf, String),
}

impl Access {
    pub const FORMAT: u32 = 1;
    /// The file's name in a study folder.
    pub const FILE: &str = "access.json";

    /// Reads an access file, or the one in a study folder.
    pub fn read(place: &Path) -> Result<Self, AccessError> {
        let path = if place.is_dir() { place.join(Self::FILE) } else { place.to_owned() };
        let bytes = std::fs::read(&path).map_err(|error| AccessError::Unreadable(path.clone(), error))?;
        let fault = match serde_json::from_slice::<Self>(&bytes) {
            // The parser's own message may quote the file, and so the secret.
            Err(error) => format!("unexpected content at line {}, column {}", error.line(), error.column()),
            Ok(access) if access.format != Self::FORMAT => format!("its format {} is unknown", access.format),
            Ok(access) if access.addresses.is_empty() => "it names no address".to_owned(),
            Ok(access) if access.secret.is_empty() || !access.secret.bytes().all(|byte| byte.is_ascii_graphic()) => {
                "its secret is empty or not plain ASCII".to_owned()
            }
            Ok(access) => return Ok(access),
        };
        Err(AccessError::Invalid(path, fault))
    }
}

/// Whether `HOST:PORT` is on this machine's loopback interface.
pub fn is_loopback(address: &str) -> bool {
    address.starts_with("localhost:") || address.parse::<SocketAddr>().is_ok_and(|socket| socket.ip().is_loopback())
}
