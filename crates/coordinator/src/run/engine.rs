//! The main loop: feeds the core its events and the time, and carries out its effects.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use phipack_study::{Dispatcher, Effect, Event, Order, Record, Stopwatch, Ticket, WorkerId};
use tokio::sync::{mpsc, watch};
use tokio::time::timeout;

use super::opening::Member;
use super::writer::{Entry, Writer};
use crate::folder::{Presence, WorkerView};
use crate::monitor::Progress;
use crate::monitor::metrics::{WORKERS, WORKERS_LOST};
use crate::service::{Input, Mail, Subject};
use crate::text::span;
use crate::view::{State, View};

/// The most by which a time limit is overrun.
const TICK: Duration = Duration::from_millis(40);
const SHOW_EVERY: Duration = Duration::from_millis(200);
const MOST_INPUTS_AT_ONCE: usize = 512;

pub struct Engine {
    dispatcher: Dispatcher,
    members: Vec<Member>,
    subjects: Arc<[Subject]>,
    inputs: mpsc::Receiver<Input>,
    writer: Writer,
    board: watch::Sender<Vec<View>>,
    progress: Progress,
    links: HashMap<WorkerId, Link>,
    /// For the writer, which gets them in batches.
    entries: Vec<Entry>,
    started: Stopwatch,
    shown: Instant,
}

struct Link {
    mailbox: mpsc::UnboundedSender<Mail>,
    /// Held back until the next assignment, so that the link's task is woken once for both.
    saved: Vec<Ticket>,
}

impl Engine {
    pub fn new(
        dispatcher: Dispatcher,
        members: Vec<Member>,
        subjects: Arc<[Subject]>,
        inputs: mpsc::Receiver<Input>,
        writer: Writer,
        board: watch::Sender<Vec<View>>,
        progress: Progress,
    ) -> Self {
        let mut engine = Self {
            dispatcher,
            members,
            subjects,
            inputs,
            writer,
            board,
            progress,
            links: HashMap::new(),
            entries: Vec::new(),
            started: Stopwatch::start(),
            shown: Instant::now(),
        };
        for (member, study) in engine.members.iter().zip(&engine.dispatcher.studies) {
            for warning in study.discarded.warnings() {
                tracing::warn!(study = member.identity.problem.name, "{warning}");
            }
        }
        engine.handle(Event::Tick);
        engine.board.send_replace((0..engine.members.len()).map(|study| engine.view(study)).collect());
        engine
    }

    /// Runs until every study is over, or saving fails. It is safe to cancel.
    pub async fn run(&mut self) -> anyhow::Result<()> {
        while !self.dispatcher.is_finished() {
            self.step().await?;
        }
        Ok(())
    }

    /// Sends the workers away, takes what they still hand in within `patience`, and saves everything.
    pub async fn close(mut self, resumes: bool, patience: Duration) -> anyhow::Result<()> {
        self.handle(Event::Stop { resumes });
        let since = Instant::now();
        while !self.links.is_empty() && since.elapsed() < patience {
            // An error in saving comes from `finish`, below.
            let _ = self.step().await;
        }
        let studies = self.members.iter().zip(&self.dispatcher.studies);
        let views = studies.map(|(member, study)| member.view(&study.ledger, Presence::Absent));
        self.board.send_replace(views.collect());
        let _ = self.writer.write(self.entries);
        self.writer.finish()
    }

    async fn step(&mut self) -> anyhow::Result<()> {
        let mut inputs = Vec::new();
        let _ = timeout(TICK, self.inputs.recv_many(&mut inputs, MOST_INPUTS_AT_ONCE)).await;
        inputs.into_iter().for_each(|input| self.receive(input));
        self.handle(Event::Tick);
        if self.shown.elapsed() >= SHOW_EVERY {
            self.show();
        }
        self.writer.write(std::mem::take(&mut self.entries))
    }

    fn receive(&mut self, input: Input) {
        match input {
            Input::Joined { worker, name, node, mailbox } => {
                tracing::debug!(worker = name, "a worker joined");
                self.links.insert(worker, Link { mailbox, saved: Vec::new() });
                self.handle(Event::Joined { worker, name, node });
            }
            Input::Event(event) => {
                if let Event::Left { worker, fault } = &event {
                    self.links.remove(worker);
                    if let Some(name) = fault.as_ref().and(self.dispatcher.workers.get(worker)).map(|gone| &gone.name) {
                        metrics::counter!(WORKERS_LOST).increment(1);
                        tracing::info!(worker = name, "a worker was lost");
                    }
                }
                self.handle(event);
            }
            Input::Saved(results) => {
                for (worker, ticket) in results {
                    self.links.entry(worker).and_modify(|link| link.saved.push(ticket));
                }
            }
        }
    }

    fn handle(&mut self, event: Event) {
        for effect in self.dispatcher.handle(event, self.started.elapsed().as_secs_f64()) {
            match effect {
                Effect::Send(worker, order) => self.send(worker, order),
                Effect::Acknowledge(worker, ticket) => self.entries.push(Entry::Acknowledge(worker, ticket)),
                // One fault may be a pre-emption.
                Effect::Blamed { faults: 1, .. } => {}
                Effect::Blamed { node, faults, rest, cause } => tracing::warn!(
                    node,
                    "a node has failed {faults} times in a row, so it is blamed and not its task, and gets none for {}: {cause}",
                    span(rest)
                ),
                Effect::Record(study, record) => {
                    self.notice(study, &record);
                    self.entries.push(Entry::Record(study, record));
                }
            }
        }
    }

    fn send(&mut self, worker: WorkerId, order: Order) {
        // If the link is gone, the event that says so is on its way.
        let Some(link) = self.links.get_mut(&worker) else { return };
        if let Order::Restart { cause } = &order {
            tracing::warn!("{cause}; it is restarted");
        }
        if matches!(order, Order::Assign(_)) && !link.saved.is_empty() {
            let _ = link.mailbox.send(Mail::Saved(std::mem::take(&mut link.saved)));
        }
        let _ = link.mailbox.send(Mail::Order(order));
    }

    fn notice(&self, study: usize, record: &Record) {
        match record {
            Record::Opened { .. } | Record::Kept { .. } => {
                self.subjects[study].set_worst_wanted(self.dispatcher.studies[study].worst_wanted());
            }
            Record::SetAside { index, cause } => {
                tracing::warn!(
                    study = self.members[study].identity.problem.name,
                    "start {index} is set aside: {cause}"
                );
            }
            _ => {}
        }
    }

    /// Renews the views of the studies that are running, were at the last look, or have changed since.
    fn show(&mut self) {
        self.shown = Instant::now();
        self.board.send_modify(|views| {
            for (study, view) in views.iter_mut().enumerate() {
                let own = &self.dispatcher.studies[study];
                let has_changed = view.ending != own.ending() || view.best != own.ledger.best_value();
                if has_changed || view.state == State::Running || self.dispatcher.running.contains(&study) {
                    *view = self.view(study);
                }
            }
        });
        metrics::gauge!(WORKERS).set(self.links.len() as f64);
        self.progress.show(&self.board.borrow());
    }

    fn view(&self, position: usize) -> View {
        let member = &self.members[position];
        let study = &self.dispatcher.studies[position];
        let connected = self.dispatcher.workers.values().map(|worker| WorkerView {
            name: worker.name.clone(),
            task: worker.holding.filter(|ticket| ticket.study == position).map(|ticket| ticket.index),
            starts: worker.starts,
        });
        let presence = if self.dispatcher.running.contains(&position) {
            Presence::Running(connected.collect())
        } else {
            Presence::Waiting
        };
        View { elapsed_seconds: study.elapsed, ..member.view(&study.ledger, presence) }
    }
}
