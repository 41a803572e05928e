//! The signals that stop a process in good order.

use tokio::signal::unix::{self, SignalKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// Ctrl-C: a person has seen enough.
    Cancel,
    /// SIGTERM or SIGUSR1: a scheduler wants the machine, and will start the process again.
    Preempt,
}

pub struct Signals {
    interrupt: unix::Signal,
    terminate: unix::Signal,
    user: unix::Signal,
}

impl Signals {
    pub fn listen() -> std::io::Result<Self> {
        // Once it has a handler, a file size limit is an error to report, like a full disk.
        drop(unix::signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw()))?);
        Ok(Self {
            interrupt: unix::signal(SignalKind::interrupt())?,
            terminate: unix::signal(SignalKind::terminate())?,
            user: unix::signal(SignalKind::user_defined1())?,
        })
    }

    pub async fn next(&mut self) -> Signal {
        tokio::select! {
            _ = self.interrupt.recv() => Signal::Cancel,
            _ = self.terminate.recv() => Signal::Preempt,
            _ = self.user.recv() => Signal::Preempt,
        }
    }
}
