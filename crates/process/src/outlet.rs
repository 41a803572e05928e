//! Standard error behind a queue. A pipe that nobody reads, or a stopped terminal, costs lines and holds nothing up.

use std::io::{Write, stderr, stdout};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::Duration;

use rustix::fs::{FileType, fstat};

const QUEUE_LENGTH: usize = 4096;
/// How long the last lines may hold up the exit.
const FLUSH_PATIENCE: Duration = Duration::from_secs(2);

static QUEUE: OnceLock<SyncSender<Message>> = OnceLock::new();
static DROPPED: AtomicU64 = AtomicU64::new(0);
/// Set once a flush has waited in vain.
static IS_STUCK: AtomicBool = AtomicBool::new(false);

enum Message {
    Text(Vec<u8>),
    /// Is answered once all before it is written.
    Flush(SyncSender<()>),
}

/// Until this is called, and to a file, which waits for no reader, text is written at once.
pub(crate) fn open() {
    if fstat(stderr()).is_ok_and(|file| FileType::from_raw_mode(file.st_mode) == FileType::RegularFile) {
        return;
    }
    let (queue, messages) = sync_channel(QUEUE_LENGTH);
    if std::thread::Builder::new().name("log".into()).spawn(move || drain(&messages)).is_ok() {
        let _ = QUEUE.set(queue);
    }
}

/// A closed pipe or a full disk under the log must not end a study, so this cannot fail.
pub fn write(text: impl Into<Vec<u8>>) {
    let Some(queue) = QUEUE.get() else { return drop(stderr().write_all(&text.into())) };
    if queue.try_send(Message::Text(text.into())).is_err() {
        DROPPED.fetch_add(1, Ordering::Relaxed);
    }
}

/// Waits for the queued text to be written, but not for long, and not in vain twice.
pub fn flush() {
    let (done, wait) = sync_channel(1);
    if QUEUE.get().is_some_and(|queue| queue.try_send(Message::Flush(done)).is_ok()) {
        let is_stuck = IS_STUCK.load(Ordering::Relaxed) || wait.recv_timeout(FLUSH_PATIENCE).is_err();
        IS_STUCK.store(is_stuck, Ordering::Relaxed);
    }
}

/// Whether standard output goes to the same place, as after `2>&1`, and so is stuck whenever the log is.
pub fn is_also_stdout() -> bool {
    let files = fstat(stdout()).ok().zip(fstat(stderr()).ok());
    files.is_some_and(|(out, error)| (out.st_dev, out.st_ino) == (error.st_dev, error.st_ino))
}

fn drain(messages: &Receiver<Message>) {
    while let Ok(first) = messages.recv() {
        for message in std::iter::once(first).chain(messages.try_iter()) {
            match message {
                Message::Text(text) => drop(stderr().write_all(&text)),
                Message::Flush(done) => drop(done.send(())),
            }
        }
        let dropped = DROPPED.swap(0, Ordering::Relaxed);
        if dropped > 0 {
            tracing::warn!("{dropped} log lines were dropped, since the log was not being read");
        }
    }
}
