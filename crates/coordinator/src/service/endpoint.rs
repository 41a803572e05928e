//! Where the coordinator listens, and the access file that leads workers there.

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::path::Path;

use anyhow::{Context, ensure};
use phipack_process::host_name;
use phipack_proto::{Access, TLS_NAME};
use tokio::net::{TcpListener, TcpSocket};

use crate::folder::{Care, Fence, replace_with};
use crate::place::{Listening, Place};

/// Room for every worker of a large study to connect at once.
const BACKLOG: u32 = 4096;

pub struct Endpoint {
    pub access: Access,
    /// The address as seen from this machine.
    pub local_address: String,
    socket: Option<TcpSocket>,
}

impl Endpoint {
    /// Takes a port. The secret and the certificate are those of `--access`, or else those that the folder has.
    pub fn open(listening: &Listening, folder: &Path) -> anyhow::Result<Self> {
        let given = listening.access.as_deref().map(read_given).transpose()?;
        let former = Access::read(&folder.join(Access::FILE)).ok();
        let advertised = listening.advertise.clone().or_else(|| given.as_ref()?.addresses[0].parse().ok());
        let listen = match (&listening.listen, &advertised) {
            (Some(listen), _) => listen.clone(),
            (None, Some(place)) if !place.is_loopback() => Place::new("0.0.0.0"),
            (None, Some(place)) => place.clone(),
            (None, None) => Place::new("127.0.0.1"),
        };
        let socket = match listen.port.or(advertised.as_ref().and_then(|place| place.port)) {
            Some(port) => bind(&listen, port)?,
            // The last run's port keeps copies of the access file good.
            None => {
                let last_port = former.as_ref().and_then(|access| access.addresses[0].parse::<Place>().ok()?.port);
                bind(&listen, last_port.unwrap_or(0)).or_else(|_| bind(&listen, 0))?
            }
        };
        let mut local = socket.local_addr()?;
        let advertised =
            advertised.unwrap_or_else(|| if listen.is_unspecified() { Place::new(host_name()) } else { listen });
        ensure!(
            !advertised.is_unspecified(),
            "workers cannot reach {}; advertise this machine's name",
            advertised.host
        );
        let address = advertised.at(advertised.port.unwrap_or(local.port()));

        let mut access = given.or(former).unwrap_or_else(|| new_access(String::new()));
        access.addresses = vec![address];
        access.ended = false;
        let is_private = local.ip().is_loopback() && advertised.is_loopback();
        if access.key.is_none() && (!is_private || access.certificate.is_some()) {
            certify(&mut access)?;
        }
        if local.ip().is_unspecified() {
            local.set_ip(if local.is_ipv4() { Ipv4Addr::LOCALHOST.into() } else { Ipv6Addr::LOCALHOST.into() });
        }
        Ok(Self { access, local_address: local.to_string(), socket: Some(socket) })
    }

    pub(super) fn listen(&mut self) -> anyhow::Result<TcpListener> {
        let socket = self.socket.take().context("the endpoint is listening already")?;
        socket.listen(BACKLOG).with_context(|| format!("cannot listen on {}", self.local_address))
    }

    /// Writes the folder's access file.
    pub fn announce(&self, fence: &Fence, ended: bool) -> anyhow::Result<()> {
        fence.replace_with(Access::FILE, &file_of(&Access { ended, ..self.access.clone() })?, Care::Secret)
    }
}

pub fn new_access(address: String) -> Access {
    let secret = rand::random::<[u8; 32]>().iter().map(|byte| format!("{byte:02x}")).collect();
    Access { format: Access::FORMAT, addresses: vec![address], secret, certificate: None, key: None, ended: false }
}

/// Adds a new self-signed certificate and its key.
pub fn certify(access: &mut Access) -> anyhow::Result<()> {
    let made = rcgen::generate_simple_self_signed([TLS_NAME.to_owned()]).context("cannot make a certificate")?;
    (access.certificate, access.key) = (Some(made.cert.pem()), Some(made.signing_key.serialize_pem()));
    Ok(())
}

pub fn write_access(path: &Path, access: &Access) -> anyhow::Result<()> {
    replace_with(path, &file_of(access)?, Care::Secret)
}

fn file_of(access: &Access) -> anyhow::Result<Vec<u8>> {
    Ok(format!("{}\n", serde_json::to_string_pretty(access)?).into_bytes())
}

fn read_given(path: &Path) -> anyhow::Result<Access> {
    let access = Access::read(path)?;
    let is_complete = access.certificate.is_some() && access.key.is_some();
    ensure!(is_complete, "{} lacks a certificate or its key; make one with `coordinator access`", path.display());
    Ok(access)
}

fn bind(place: &Place, port: u16) -> anyhow::Result<TcpSocket> {
    let bind_to = |address: SocketAddr| {
        let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
        // A restart must not wait for the old connections to fade.
        socket.set_reuseaddr(port != 0)?;
        socket.bind(address).map(|()| socket)
    };
    let addresses = (place.host.as_str(), port).to_socket_addrs();
    let first =
        addresses.and_then(|all| all.min_by_key(SocketAddr::is_ipv6).ok_or(std::io::ErrorKind::NotFound.into()));
    first.and_then(bind_to).with_context(|| format!("cannot listen on {}", place.at(port)))
}
