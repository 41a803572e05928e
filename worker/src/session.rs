//! What a worker does while it has a link. Its task and its unsaved results outlast the link.

use std::sync::{Arc, mpsc};
use std::time::Duration;

use anyhow::Context;
use phipack_process::exit;
use phipack_proto::decode;
use phipack_proto::wire::report::Content;
use phipack_proto::wire::{self, Alive, Assignment, Died, Done, Leaving, Order, Ready, Report, order};
use phipack_study::Brief;
use tokio::sync::mpsc::{Sender, UnboundedReceiver};
use tokio::sync::{Notify, watch};
use tokio::time::{MissedTickBehavior, interval, timeout};
use tonic::{Code, Status, Streaming};

use crate::attempt::Attempt;
use crate::solving::{self, Ended};

const FAREWELL: Duration = Duration::from_millis(400);
const ALIVE_EVERY: Duration = Duration::from_secs(2);
/// Beyond this many unsaved results the oldest is forgotten; the coordinator would issue its task again.
const MOST_UNSAVED: usize = 256;

pub struct Link {
    pub reports: Sender<Report>,
    pub orders: Streaming<Order>,
}

pub enum Parting {
    Exit(u8),
    Rejoin(String),
}

pub struct Session {
    attempts: mpsc::Sender<Arc<Attempt>>,
    ended: UnboundedReceiver<Ended>,
    has_news: Arc<Notify>,
    /// The parts of a problem that have come so far.
    parts: Vec<u8>,
    brief: Option<Arc<Brief>>,
    attempt: Option<Arc<Attempt>>,
    unsaved: Vec<Done>,
    /// Of the process before this one, until a coordinator has been told.
    died: Option<Died>,
}

impl Session {
    pub fn new(died: Option<String>) -> std::io::Result<Self> {
        let (attempts, ended) = solving::spawn()?;
        Ok(Self {
            attempts,
            ended,
            has_news: Arc::default(),
            parts: Vec::new(),
            brief: None,
            attempt: None,
            unsaved: Vec::new(),
            died: died.map(|cause| Died { cause }),
        })
    }

    pub async fn attend(&mut self, mut link: Link, leave: &mut watch::Receiver<()>) -> Parting {
        let mut outbox = self.greeting();
        let mut looks = interval(ALIVE_EVERY);
        looks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let parting = loop {
            for report in outbox.drain(..) {
                // If the link is gone, the orders say why.
                let _ = link.reports.send(report.into()).await;
            }
            tokio::select! {
                order = link.orders.message() => match order {
                    Ok(Some(order)) => match self.obey(order.command) {
                        Ok(None) => {}
                        Ok(Some(parting)) => break parting,
                        Err(error) => {
                            tracing::error!("{error:#}");
                            break Parting::Exit(exit::BAD_INPUT);
                        }
                    },
                    Ok(None) => return Parting::Rejoin("it closed the link".into()),
                    Err(status) => return self.broken(&status),
                },
                Some(ended) = self.ended.recv() => outbox.extend(self.conclude(ended)),
                () = self.has_news.notified() => outbox.extend(self.news(false)),
                _ = looks.tick() => outbox.extend(self.sign_of_life()),
                _ = leave.changed() => break Parting::Exit(exit::INTERRUPTED),
            }
        };
        let _ = timeout(FAREWELL, self.take_leave(link)).await;
        parting
    }

    /// Catches the coordinator up with what happened since the last link.
    fn greeting(&mut self) -> Vec<Content> {
        self.parts.clear();
        while let Ok(ended) = self.ended.try_recv() {
            self.conclude(ended);
        }
        let ready = Content::Ready(Ready { holding: self.attempt.as_ref().and_then(|attempt| attempt.ticket) });
        let died = self.died.take().map(Content::Died);
        self.unsaved.iter().cloned().map(Content::Done).chain(self.news(true)).chain(died).chain([ready]).collect()
    }

    fn sign_of_life(&self) -> Option<Content> {
        self.attempt.as_ref()?.job.take_sign_of_life().then_some(Content::Alive(Alive {}))
    }

    async fn take_leave(&mut self, mut link: Link) {
        let result = self.ended.try_recv().ok().and_then(|ended| self.conclude(ended));
        for report in result.into_iter().chain(self.news(true)).chain([Content::Leaving(Leaving {})]) {
            let _ = link.reports.send(report.into()).await;
        }
        // The coordinator closes the link once it has read everything.
        while let Ok(Some(_)) = link.orders.message().await {}
    }

    fn obey(&mut self, order: Option<order::Command>) -> anyhow::Result<Option<Parting>> {
        match order.context("the coordinator sent an unknown order")? {
            order::Command::Brief(brief) => self.learn(&brief)?,
            order::Command::Assignment(assignment) => self.begin(assignment)?,
            order::Command::Best(score) => self.attempt.iter().for_each(|attempt| attempt.job.set_best(score.into())),
            order::Command::Cancel(_) => self.drop_attempt(),
            order::Command::Restart(_) => return Ok(Some(Parting::Exit(exit::HUNG))),
            order::Command::End(end) if end.resumes => return Ok(Some(Parting::Rejoin("it was interrupted".into()))),
            order::Command::End(_) => return Ok(Some(Parting::Exit(exit::DONE))),
        }
        Ok(None)
    }

    fn learn(&mut self, brief: &wire::Brief) -> anyhow::Result<()> {
        self.parts.extend_from_slice(&brief.part);
        if brief.last {
            let problem = decode(&std::mem::take(&mut self.parts)).context("cannot read the coordinator's problem")?;
            brief.options().backend.probe()?;
            self.brief = Some(Arc::new(Brief { problem, options: brief.options() }));
        }
        Ok(())
    }

    fn begin(&mut self, assignment: Assignment) -> anyhow::Result<()> {
        self.drop_attempt();
        self.unsaved.retain(|done| done.ticket.is_some_and(|ticket| !assignment.saved.contains(&ticket)));
        let brief = self.brief.clone().context("the coordinator sent a task before its problem")?;
        let attempt = Arc::new(Attempt::new(assignment, brief, self.has_news.clone())?);
        self.attempts.send(attempt.clone()).ok().context("the solver's thread has ended")?;
        self.attempt = Some(attempt);
        Ok(())
    }

    fn conclude(&mut self, (attempt, report): Ended) -> Option<Content> {
        self.attempt.take_if(|current| Arc::ptr_eq(current, &attempt))?;
        if let Content::Done(done) = &report {
            self.unsaved.drain(..self.unsaved.len().saturating_sub(MOST_UNSAVED));
            self.unsaved.push(done.clone());
        }
        Some(report)
    }

    fn broken(&mut self, status: &Status) -> Parting {
        if status.code() == Code::InvalidArgument {
            // Sending the same again would be refused again.
            tracing::warn!("the coordinator refused a report: {}", status.message());
            self.unsaved.clear();
            self.drop_attempt();
        }
        Parting::Rejoin(status.message().to_owned())
    }

    fn news(&self, urgent: bool) -> Vec<Content> {
        self.attempt.iter().flat_map(|attempt| attempt.take_news(urgent)).collect()
    }

    fn drop_attempt(&mut self) {
        if let Some(attempt) = self.attempt.take() {
            attempt.job.stop();
        }
    }
}
