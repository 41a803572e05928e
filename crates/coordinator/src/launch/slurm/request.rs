//! What a step and a job have in common.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use phipack_process::LogFormat;
use tokio::sync::watch;
use tokio::time::timeout;

use crate::folder::Fence;

/// Workers that end at once so many times in a row will never run.
pub const MOST_FALSE_STARTS: u32 = 3;

/// A study's request for workers.
pub struct Request {
    pub name: String,
    /// The root, by the path that it has on every node.
    pub folder: PathBuf,
    pub root: Fence,
    pub log_format: LogFormat,
    /// The command line of one worker.
    pub worker: Vec<OsString>,
    /// True once the study no longer wants its workers.
    pub stop: watch::Receiver<bool>,
}

impl Request {
    /// Waits for so long, and says whether the workers are still wanted.
    pub async fn is_wanted_after(&mut self, pause: Duration) -> bool {
        timeout(pause, self.stop.wait_for(|&stop| stop)).await.is_err()
    }

    pub fn is_wanted(&self) -> bool {
        !*self.stop.borrow()
    }
}
