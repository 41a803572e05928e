//! The stream of messages from one worker. Nothing in them is trusted: a layout reaches the core only through the check.

use std::sync::Arc;

use phipack_model::{Solution, check};
use phipack_proto::wire::report::Kind;
use phipack_proto::wire::{Done, Report};
use phipack_proto::{Bytes, decode};
use phipack_solver::tree::Explored;
use phipack_study::{Candidate, Event, Outcome, Packing, Ticket, WorkerId};
use tokio::sync::mpsc;
use tonic::{Code, Status, Streaming};

use super::{Input, Mail, Refusal, Subject, ticket_from_wire};
use crate::text::printable;

const LONGEST_CAUSE: usize = 500;
/// No task runs for thirty years. The bound keeps sums of seconds finite.
const LONGEST_SECONDS: f64 = 1e9;

pub struct Reader {
    worker: WorkerId,
    name: String,
    subjects: Arc<[Subject]>,
    /// A task's result is most often the layout that it last reported, which need not be checked twice.
    last_checked: Option<(usize, Bytes, Candidate)>,
}

impl Reader {
    pub fn new(worker: WorkerId, name: String, subjects: Arc<[Subject]>) -> Self {
        Self { worker, name, subjects, last_checked: None }
    }

    pub async fn run(
        mut self,
        mut reports: Streaming<Report>,
        inputs: mpsc::Sender<Input>,
        mailbox: mpsc::UnboundedSender<Mail>,
    ) {
        let worker = self.worker;
        let _ = inputs.send(Input::Joined { worker, name: self.name.clone(), mailbox: mailbox.clone() }).await;
        let fault = loop {
            let event = match reports.message().await {
                Ok(Some(Report { kind: Some(Kind::Leaving(_)) })) => break None,
                Ok(Some(report)) => self.translate(report.kind).await,
                Err(status) if status.code() == Code::OutOfRange => {
                    Err(Refusal::Oversized.refuse(&self.name, status.message()))
                }
                Err(status) if status.message().contains("Protobuf") => Err(self.malformed()),
                Ok(None) | Err(_) => break Some(format!("its worker {} was lost", self.name)),
            };
            match event {
                Ok(Some(event)) => drop(inputs.send(Input::Event(event)).await),
                Ok(None) => {}
                Err(status) => {
                    let fault = format!("a report of {} was refused: {}", self.name, status.message());
                    let _ = mailbox.send(Mail::Refused(status));
                    break Some(fault);
                }
            }
        };
        let _ = inputs.send(Input::Event(Event::Left { worker, fault })).await;
    }

    /// `None` for a report that is of no use, but does no harm.
    async fn translate(&mut self, report: Option<Kind>) -> Result<Option<Event>, Status> {
        let (worker, subjects) = (self.worker, self.subjects.clone());
        let known = |ticket| ticket_from_wire(ticket, &subjects);
        Ok(match report.ok_or_else(|| self.malformed())? {
            Kind::Ready(ready) => Some(Event::Ready { worker, holding: known(ready.holding) }),
            Kind::Found(found) => {
                let Some(ticket) = known(found.ticket) else { return Ok(None) };
                let candidate = self.verify(ticket, found.value, Some(found.layout)).await?;
                candidate.map(|candidate| Event::Found { ticket, candidate })
            }
            Kind::Checkpoint(checkpoint) => {
                known(checkpoint.ticket).map(|ticket| Event::Checkpoint { ticket, state: checkpoint.state.into() })
            }
            Kind::Done(Done { ticket, value, layout, work, seconds, resumed, explored }) => {
                let Some(ticket) = known(ticket) else { return Ok(None) };
                if !(0.0..LONGEST_SECONDS).contains(&seconds) {
                    return Err(Refusal::NotFinite.refuse(&self.name, &format!("a task took {seconds} seconds")));
                }
                let explored = explored.map(|bytes| self.read_explored(&bytes).map(Box::new)).transpose()?;
                let candidate = if let Some(value) = value { self.verify(ticket, value, layout).await? } else { None };
                Some(Event::Done {
                    worker,
                    ticket,
                    outcome: Outcome { value, candidate, work, seconds, resumed, explored },
                })
            }
            Kind::Failed(failed) => {
                let cause = printable(&format!("{:.LONGEST_CAUSE$}", failed.cause));
                known(failed.ticket).map(|ticket| Event::Failed { worker, ticket, cause })
            }
            Kind::Leaving(_) => None,
        })
    }

    /// Checks a layout if its claimed value could earn it a place. The claim counts for nothing after that.
    async fn verify(
        &mut self,
        ticket: Ticket,
        claimed: f64,
        layout: Option<Bytes>,
    ) -> Result<Option<Candidate>, Status> {
        if !claimed.is_finite() {
            return Err(Refusal::NotFinite.refuse(&self.name, &format!("a value is {claimed}")));
        }
        let subject = &self.subjects[ticket.study];
        let Some(bytes) = layout.filter(|_| subject.wants(claimed)) else { return Ok(None) };
        if let Some((.., candidate)) = self.last_checked.take_if(|last| last.0 == ticket.study && last.1 == bytes) {
            return Ok(Some(candidate));
        }
        let solution: Solution = decode(&bytes).map_err(|_| self.malformed())?;
        let problem = subject.problem.clone();
        let verify =
            move || check(&problem, &solution).map(|value| Candidate { value, packing: Packing::new(&solution) });
        // A check can take long, and must not hold up the other links.
        let cause = match tokio::task::spawn_blocking(verify).await {
            Ok(Ok(candidate)) => {
                self.last_checked = Some((ticket.study, bytes, candidate.clone()));
                return Ok(Some(candidate));
            }
            Ok(Err(violations)) => violations.first().map(ToString::to_string).unwrap_or_default(),
            Err(error) => error.to_string(),
        };
        Err(Refusal::InvalidLayout.refuse(&self.name, &format!("a layout failed the check: {cause:.LONGEST_CAUSE$}")))
    }

    /// The bounds themselves are taken on trust: to check them would be to prove them again.
    fn read_explored(&self, bytes: &[u8]) -> Result<Explored, Status> {
        let explored: Explored = decode(bytes).map_err(|_| self.malformed())?;
        let odd = explored.open.iter().map(|open| open.bound).chain(explored.floor).find(|bound| !bound.is_finite());
        odd.map_or(Ok(explored), |bound| Err(Refusal::NotFinite.refuse(&self.name, &format!("a bound is {bound}"))))
    }

    fn malformed(&self) -> Status {
        Refusal::Malformed.refuse(&self.name, "a message cannot be read")
    }
}
