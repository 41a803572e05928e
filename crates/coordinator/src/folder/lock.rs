//! One coordinator for a folder.
//!
//! A file lock ends with its process, so a crash needs no clean-up. But some network file systems have no locks, or
//! keep them to one machine, so a coordinator also rewrites a heartbeat file, its pulse. One that finds another's pulse
//! watches whether it still changes. If that was only a stall, the [`Fence`] stops the first.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::path::Path;
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, ensure};
use phipack_process::host_name;
use serde::{Deserialize, Serialize};

use super::atomic::Care;
use super::errors::{CannotSave, Taken};
use super::fence::{Fence, batch_of};

pub const LOCK: &str = "lock";
pub const PULSE: &str = "pulse.json";
/// A pulse that has not beaten for this long has stopped.
const SILENCE: Duration = Duration::from_secs(4);
/// A process that was just killed, or a `status` command, holds the lock for a moment.
const PATIENCE: Duration = Duration::from_millis(700);
const LOCK_POLL: Duration = Duration::from_millis(20);
const PULSE_POLL: Duration = Duration::from_millis(200);
/// A pulse from another machine counts for this long, since the two clocks may differ.
const RECENT: Duration = SILENCE.saturating_mul(2);

pub struct Lock {
    pub fence: Fence,
    members: Vec<Fence>,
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
        let file = acquire(folder)?;
        if let Some(batch) = batch_of(folder) {
            acquire(&batch)?;
        }
        let fence = Fence::raise(folder).context(CannotSave)?;
        Pulse::remove(&fence);
        Ok(Self { fence, members: Vec::new(), _file: file })
    }

    /// Takes a folder inside a batch's own. The batch's lock stands for it, so that it keeps no file open.
    pub fn take_member(&mut self, folder: &Path) -> anyhow::Result<Fence> {
        let _file = acquire(folder)?;
        let fence = self.fence.extend_to(folder).context(CannotSave)?;
        Pulse::remove(&fence);
        self.members.push(fence.clone());
        Ok(fence)
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        for fence in self.members.iter().chain([&self.fence]).filter(|fence| fence.ensure_held().is_ok()) {
            Pulse::remove(fence);
            fence.lower();
        }
    }
}

/// Gives the locked file, unless a coordinator has the folder.
fn acquire(folder: &Path) -> anyhow::Result<File> {
    let open = |()| OpenOptions::new().read(true).write(true).create(true).truncate(false).open(folder.join(LOCK));
    let file =
        fs::create_dir_all(folder).and_then(open).with_context(|| format!("cannot write in {}", folder.display()))?;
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
    let who = last.map(|pulse| format!(" (process {} on {})", pulse.process, pulse.host)).unwrap_or_default();
    ensure!(!is_taken, Taken { who, folder: folder.to_owned() });
    Ok(file)
}

impl Pulse {
    pub fn beat(fence: &Fence, workers: Vec<WorkerView>) -> anyhow::Result<()> {
        let pulse = Self { host: host_name(), process: std::process::id(), time: SystemTime::now(), workers };
        fence.replace_with(PULSE, &serde_json::to_vec(&pulse)?, Care::Fleeting)
    }

    pub fn remove(fence: &Fence) {
        let _ = fs::remove_file(fence.folder().join(PULSE));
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
    if !is_held(batch_of(folder).as_deref().unwrap_or(folder)) {
        return Presence::Absent;
    }
    Pulse::read(folder).map_or(Presence::Waiting, |pulse| Presence::Running(pulse.workers))
}

fn is_held(folder: &Path) -> bool {
    let Ok(lock) = File::open(folder.join(LOCK)) else { return false };
    let recent = Pulse::read(folder).filter(|pulse| pulse.time.elapsed().unwrap_or_default() < RECENT);
    match lock.try_lock_shared() {
        Err(TryLockError::WouldBlock) => true,
        Ok(()) => recent.is_some_and(|pulse| pulse.host != host_name()),
        Err(TryLockError::Error(_)) => recent.is_some(),
    }
}
