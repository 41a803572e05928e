//! What a step and a job have in common.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use tokio::sync::watch;
use tokio::time::timeout;

/// Workers that end at once so many times in a row will never run.
pub const MOST_FALSE_STARTS: u32 = 3;

/// A study's request for workers.
pub struct Request {
    pub name: String,
    pub folder: PathBuf,
    /// The command line of one worker.
    pub worker: Vec<OsString>,
    /// Changes when the study no longer wants its workers.
    pub stop: watch::Receiver<()>,
}

impl Request {
    /// Waits for so long, and says whether the workers are still wanted.
    pub async fn is_wanted_after(&mut self, pause: Duration) -> bool {
        timeout(pause, self.stop.changed()).await.is_err()
    }
}
