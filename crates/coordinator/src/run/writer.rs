//! The thread that writes the folders, so that the main loop never waits for a disk. One `fsync` covers all the records
//! that came since the last.

use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow};
use phipack_study::{Record, Ticket, WorkerId};
use tokio::sync::mpsc;

use super::summary::Summary;
use crate::dashboard::Reports;
use crate::folder::{CannotSave, Folder, Lost, Pulse};
use crate::monitor::metrics::JOURNAL_SYNC;
use crate::service::Input;
use crate::view::{Board, State, View};

/// The batches that may wait for a slow disk before the main loop does.
const QUEUE_LENGTH: usize = 1024;
const SYNC_EVERY: Duration = Duration::from_millis(100);
const SHORTEST_PUBLISH_PAUSE: Duration = Duration::from_millis(250);
/// Drawing a large packing is slow, so it may take only one part in this many of the time.
const PUBLISH_SHARE: u32 = 50;
const LONGEST_PUBLISH_PAUSE: Duration = Duration::from_secs(10);
const PULSE_EVERY: Duration = Duration::from_secs(1);

pub enum Entry {
    Record(usize, Record),
    Acknowledge(WorkerId, Ticket),
}

pub struct Writer {
    entries: SyncSender<Vec<Entry>>,
    thread: JoinHandle<anyhow::Result<()>>,
}

struct WriterThread {
    folders: Vec<Folder>,
    /// Of a batch.
    summary: Option<Summary>,
    /// Of each study, as it was last reported.
    reported: Vec<Reported>,
    board: Board,
    inputs: mpsc::Sender<Input>,
    unacknowledged: Vec<(WorkerId, Ticket)>,
}

#[derive(Default)]
struct Reported {
    is_running: bool,
    best: Option<f64>,
    reports: Reports,
}

impl Writer {
    pub fn start(
        folders: Vec<Folder>,
        summary: Option<Summary>,
        board: Board,
        inputs: mpsc::Sender<Input>,
    ) -> anyhow::Result<Self> {
        let (entries, received) = sync_channel(QUEUE_LENGTH);
        let reported = folders.iter().map(|_| Reported::default()).collect();
        let state = WriterThread { folders, summary, reported, board, inputs, unacknowledged: Vec::new() };
        let thread = std::thread::Builder::new().name("writer".into()).spawn(move || state.work(&received))?;
        Ok(Self { entries, thread })
    }

    /// Fails once the thread has failed; `finish` then says why.
    pub fn write(&self, entries: Vec<Entry>) -> anyhow::Result<()> {
        let is_taken = if entries.is_empty() { !self.thread.is_finished() } else { self.entries.send(entries).is_ok() };
        is_taken.then_some(()).context(CannotSave)
    }

    /// Returns once everything is on the disk.
    pub fn finish(self) -> anyhow::Result<()> {
        drop(self.entries);
        let written = self.thread.join().unwrap_or_else(|_| Err(anyhow!("writing panicked")));
        written.map_err(|error| if error.is::<Lost>() { error } else { error.context(CannotSave) })
    }
}

impl WriterThread {
    fn work(mut self, received: &Receiver<Vec<Entry>>) -> anyhow::Result<()> {
        let mut next_publish = Instant::now();
        let mut next_pulse = Instant::now();
        loop {
            let is_last = self.gather(received);
            self.sync()?;
            let now = Instant::now();
            if is_last || now >= next_publish {
                self.folders.iter_mut().try_for_each(Folder::publish)?;
                next_publish =
                    now + (PUBLISH_SHARE * now.elapsed()).clamp(SHORTEST_PUBLISH_PAUSE, LONGEST_PUBLISH_PAUSE);
            }
            if is_last || now >= next_pulse {
                self.report(is_last)?;
                next_pulse = now + PULSE_EVERY;
            }
            if is_last {
                return Ok(());
            }
        }
    }

    /// Takes entries until the next sync is due. True if no more will come.
    fn gather(&mut self, received: &Receiver<Vec<Entry>>) -> bool {
        let due = Instant::now() + SYNC_EVERY;
        while let Some(left) = due.checked_duration_since(Instant::now()) {
            let entries = match received.recv_timeout(left) {
                Ok(entries) => entries,
                Err(error) => return error == RecvTimeoutError::Disconnected,
            };
            for entry in entries {
                match entry {
                    Entry::Record(study, record) => self.folders[study].journal.append(&record),
                    Entry::Acknowledge(worker, ticket) => self.unacknowledged.push((worker, ticket)),
                }
            }
        }
        false
    }

    fn sync(&mut self) -> anyhow::Result<()> {
        let since = Instant::now();
        self.folders.iter_mut().try_for_each(|folder| folder.journal.sync())?;
        if !self.unacknowledged.is_empty() {
            metrics::gauge!(JOURNAL_SYNC).set(since.elapsed());
            // The main loop may be waiting for this thread, so this must not wait for it. What finds no room goes next time.
            if let Ok(room) = self.inputs.try_reserve() {
                room.send(Input::Saved(std::mem::take(&mut self.unacknowledged)));
            }
        }
        Ok(())
    }

    /// Writes the pulses, the reports and the summary.
    fn report(&mut self, is_last: bool) -> anyhow::Result<()> {
        let views = self.board.borrow().clone();
        if let Some(summary) = &mut self.summary {
            Pulse::beat(&summary.fence, Vec::new())?;
            summary.renew(&views, is_last)?;
        }
        let mut studies = self.reported.iter_mut().zip(&views).zip(&self.folders);
        studies.try_for_each(|((reported, view), folder)| reported.renew(view, folder))
    }
}

impl Reported {
    fn renew(&mut self, view: &View, folder: &Folder) -> anyhow::Result<()> {
        let is_running = view.state == State::Running;
        if is_running {
            Pulse::beat(&folder.fence, view.connected.clone())?;
        } else if self.is_running {
            // It may have another turn to wait for.
            folder.fence.ensure_held()?;
            Pulse::remove(&folder.fence);
        }
        // An entry of a table can improve after its end, and its report is then due again.
        if !is_running && view.best != self.best {
            self.reports = Reports::default();
        }
        self.is_running = is_running;
        self.best = view.best;
        self.reports.renew(std::slice::from_ref(view), std::slice::from_ref(folder))
    }
}
