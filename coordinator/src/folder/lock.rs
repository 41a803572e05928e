//! One coordinator for a folder.
//!
//! A file lock ends with its process, so a crash needs no clean-up. But some network file systems have no locks, or
//! keep them to one machine, so a coordinator also rewrites a heartbeat file, its pulse. One that finds another's pulse
//! watches whether it still changes.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, bail};
use phipack_process::host_name;
use serde::{Deserialize, Serialize};

use super::atomic::replace_fleeting;

pub const LOCK: &str = "lock";
const PULSE: &str = "pulse.json";
/// A pulse that has not beaten for this long has stopped.
const SILENCE: Duration = Duration::from_secs(4);
/// A process that was just killed, or a `status` command, holds the lock for a moment.
const PATIENCE: Duration = Duration::from_millis(700);
const LOCK_POLL: Duration = Duration::from_millis(20);
const PULSE_POLL: Duration = Duration::from_millis(200);
/// A pulse from another machine counts for this long, since the two clocks may differ.
const RECENT: Duration = SILENCE.saturating_mul(2);

pub struct Lock {
    folder: PathBuf,
    _file: File,
}

/// Who is running a study, and with which workers. It is rewritten every second.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Pulse {
    host: String,
    process: u32,
    time: SystemTime,
    workers: Vec<WorkerView>,
}

/// What a coordinator is doing about a study.
pub enum Presence {
    Absent,
    Waiting,
    Running(Vec<WorkerView>),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct WorkerView {
    /// `HOST:PROCESS`.
    pub name: String,
    /// The index of its task, if that belongs to this study.
    pub task: Option<u64>,
    /// Finished since it joined.
    pub starts: u64,
}

impl Lock {
    /// Makes the folder if it is not there.
    pub fn take(folder: &Path) -> anyhow::Result<Self> {
        let open = |()| OpenOptions::new().read(true).write(true).create(true).truncate(false).open(folder.join(LOCK));
        let file = fs::create_dir_all(folder)
            .and_then(open)
            .with_context(|| format!("cannot write in {}", folder.display()))?;
        let since = Instant::now();
        let locked = loop {
            match file.try_lock() {
                Err(TryLockError::WouldBlock) if since.elapsed() < PATIENCE => sleep(LOCK_POLL),
                other => break other,
            }
        };
        let last = Pulse::read(folder);
        let is_taken = match locked {
            Err(TryLockError::WouldBlock) => true,
            Ok(()) if last.as_ref().is_none_or(|pulse| pulse.host == host_name()) => false,
            _ => last.is_some() && beats(folder, &last),
        };
        if is_taken {
            let who = last.map(|pulse| format!(" (process {} on {})", pulse.process, pulse.host)).unwrap_or_default();
            bail!("another coordinator{who} is running in {}; stop it, or choose another --out", folder.display());
        }
        // Whatever pulse is there is a dead coordinator's.
        let _ = fs::remove_file(folder.join(PULSE));
        Ok(Self { folder: folder.to_owned(), _file: file })
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(self.folder.join(PULSE));
    }
}

impl Pulse {
    pub fn beat(folder: &Path, workers: Vec<WorkerView>) -> anyhow::Result<()> {
        let pulse = Self { host: host_name(), process: std::process::id(), time: SystemTime::now(), workers };
        replace_fleeting(&folder.join(PULSE), &serde_json::to_vec(&pulse)?)
    }

    fn read(folder: &Path) -> Option<Self> {
        serde_json::from_slice(&fs::read(folder.join(PULSE)).ok()?).ok()
    }
}

/// Compares no clocks, since those of two machines may differ.
fn beats(folder: &Path, last: &Option<Pulse>) -> bool {
    let since = Instant::now();
    while since.elapsed() < SILENCE {
        sleep(PULSE_POLL);
        match Pulse::read(folder) {
            None => return false,
            now if now != *last => return true,
            Some(_) => {}
        }
    }
    false
}

/// Whether a coordinator has the folder, as seen from another process.
pub fn presence(folder: &Path) -> Presence {
    let Ok(lock) = File::open(folder.join(LOCK)) else { return Presence::Absent };
    let last = Pulse::read(folder);
    let is_recent = |pulse: &Pulse| pulse.time.elapsed().unwrap_or_default() < RECENT;
    let is_live = match lock.try_lock_shared() {
        Err(TryLockError::WouldBlock) => true,
        Ok(()) => last.as_ref().is_some_and(|pulse| pulse.host != host_name() && is_recent(pulse)),
        Err(TryLockError::Error(_)) => last.as_ref().is_some_and(is_recent),
    };
    match last {
        _ if !is_live => Presence::Absent,
        Some(pulse) => Presence::Running(pulse.workers),
        None => Presence::Waiting,
    }
}
