//! Takes as many connections as there are files to spare. A worker that is turned away tries again.

use std::io;
use std::os::fd::AsRawFd;
use std::sync::Once;

use phipack_process::open_files;
use tokio::net::{TcpListener, TcpStream};
use tokio_stream::{Stream, StreamExt};
use tonic::transport::server::TcpIncoming;

pub fn incoming(listener: TcpListener) -> impl Stream<Item = io::Result<TcpStream>> {
    let reserve_from = open_files::reserve_from();
    let warning = Once::new();
    TcpIncoming::from(listener).with_nodelay(Some(true)).filter(move |link| {
        // A new descriptor gets the lowest free number, so a high one means that all below it are in use.
        let has_room = link.as_ref().is_ok_and(|link| (link.as_raw_fd() as usize) < reserve_from);
        if link.is_ok() && !has_room {
            warning
                .call_once(|| tracing::warn!("the limit on open files (ulimit -n) is reached; further workers wait"));
        }
        has_room
    })
}
