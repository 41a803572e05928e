//! The signals that stop a process in good order.

use std::io::{IsTerminal, stderr};

use tokio::signal::unix::{self, SignalKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// Ctrl-C: a person has seen enough.
    Cancel,
    /// SIGTERM, SIGUSR1 or SIGHUP: a scheduler wants the machine, or the terminal is gone. The work is to go on later.
    Preempt,
}

pub struct Signals {
    interrupt: unix::Signal,
    terminate: unix::Signal,
    user: unix::Signal,
    hangup: Option<unix::Signal>,
}

impl Signals {
    pub fn listen() -> std::io::Result<Self> {
        // Once it has a handler, a file size limit is an error to report, like a full disk.
        drop(unix::signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw()))?);
        Ok(Self {
            interrupt: unix::signal(SignalKind::interrupt())?,
            terminate: unix::signal(SignalKind::terminate())?,
            user: unix::signal(SignalKind::user_defined1())?,
            hangup: (!ignores_hangup()).then(|| unix::signal(SignalKind::hangup())).transpose()?,
        })
    }

    pub async fn next(&mut self) -> Signal {
        tokio::select! {
            _ = self.interrupt.recv() => Signal::Cancel,
            _ = self.terminate.recv() => Signal::Preempt,
            _ = self.user.recv() => Signal::Preempt,
            Some(()) = async { self.hangup.as_mut()?.recv().await } => Signal::Preempt,
        }
    }
}

/// True under `nohup`, which a handler would undo. Without `/proc`, its sign is that it leaves no terminal to write to.
fn ignores_hangup() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let hangup = 1 << (SignalKind::hangup().as_raw_value() - 1);
    ignored.map_or(!stderr().is_terminal(), |ignored| ignored & hangup != 0)
}
