//! The stream of messages from one worker. Nothing in them is trusted: a solution reaches the core only through the check.

use std::sync::Arc;

use phipack_model::{Score, Solution};
use phipack_proto::wire::report::Content;
use phipack_proto::wire::{Claim, Done, Report};
use phipack_proto::{Bytes, decode};
use phipack_study::{Candidate, Detail, Event, Outcome, Ticket, WorkerId};
use tokio::sync::mpsc;
use tonic::{Code, Status, Streaming};

use super::input::Input;
use super::orders::Mail;
use super::refusal::Refusal;
use super::subject::{Subject, ticket_from_wire};
use crate::text::printable;

const LONGEST_CAUSE: usize = 500;
/// No task runs for thirty years. The bound keeps sums of seconds finite.
const LONGEST_SECONDS: f64 = 1e9;

pub struct Reader {
    worker: WorkerId,
    name: String,
    subjects: Arc<[Subject]>,
    /// A task's result is most often the solution that it last reported, which need not be checked twice.
    last_checked: Option<(usize, Bytes, Candidate)>,
}

impl Reader {
    pub fn new(worker: WorkerId, name: String, subjects: Arc<[Subject]>) -> Self {
        Self { worker, name, subjects, last_checked: None }
    }

    pub async fn run(
        mut self,
        node: String,
        mut reports: Streaming<Report>,
        inputs: mpsc::Sender<Input>,
        mailbox: mpsc::UnboundedSender<Mail>,
    ) {
        let worker = self.worker;
        let _ = inputs.send(Input::Joined { worker, name: self.name.clone(), node, mailbox: mailbox.clone() }).await;
        let fault = loop {
            let event = match reports.message().await {
                Ok(Some(Report { content: Some(Content::Leaving(_)) })) => break None,
                Ok(Some(report)) => self.translate(report.content).await,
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
    async fn translate(&mut self, report: Option<Content>) -> Result<Option<Event>, Status> {
        let worker = self.worker;
        let subjects = self.subjects.clone();
        let known = |ticket| ticket_from_wire(ticket, &subjects);
        Ok(match report.ok_or_else(|| self.malformed())? {
            Content::Ready(ready) => Some(Event::Ready { worker, holding: known(ready.holding) }),
            Content::Found(found) => {
                let Some(ticket) = known(found.ticket) else { return Ok(None) };
                let candidate = self.verify(ticket, found.claim).await?;
                candidate.map(|candidate| Event::Found { ticket, candidate })
            }
            Content::Checkpoint(checkpoint) => {
                known(checkpoint.ticket).map(|ticket| Event::Checkpoint { ticket, state: checkpoint.state.into() })
            }
            Content::Done(done) => {
                let Some(ticket) = known(done.ticket) else { return Ok(None) };
                let outcome = self.read_outcome(&done)?;
                let candidate = self.verify(ticket, done.claim).await?;
                Some(Event::Done { worker, ticket, outcome, candidate })
            }
            Content::Failed(failed) => {
                let cause = printable(&format!("{:.LONGEST_CAUSE$}", failed.cause));
                known(failed.ticket).map(|ticket| Event::Failed { worker, ticket, cause })
            }
            Content::Alive(_) => Some(Event::Alive { worker }),
            Content::Died(died) => {
                let cause = printable(&format!("{:.LONGEST_CAUSE$}", died.cause));
                tracing::warn!(worker = self.name, "the solver process before this one died: {cause}");
                None
            }
            Content::Leaving(_) => None,
        })
    }

    /// Checks a solution if its claimed score could earn it a place. The claim counts for nothing after that.
    async fn verify(&mut self, ticket: Ticket, claim: Option<Claim>) -> Result<Option<Candidate>, Status> {
        let Some(Claim { score, solution: bytes }) = claim else { return Ok(None) };
        let score = Score::from(score.ok_or_else(|| self.malformed())?);
        self.require_finite("a score", [score.cost, score.tie_break])?;
        let subject = &self.subjects[ticket.study];
        if !subject.wants(score) {
            return Ok(None);
        }
        if let Some((.., candidate)) = self.last_checked.take_if(|last| last.0 == ticket.study && last.1 == bytes) {
            return Ok(Some(candidate));
        }
        let solution: Solution = decode(&bytes).map_err(|_| self.malformed())?;
        let problem = subject.problem.clone();
        // A check can take long, and must not hold up the other links.
        let cause = match tokio::task::spawn_blocking(move || Candidate::check(&problem, &solution)).await {
            Ok(Ok(candidate)) => {
                self.last_checked = Some((ticket.study, bytes, candidate.clone()));
                return Ok(Some(candidate));
            }
            Ok(Err(violations)) => violations.first().map(ToString::to_string).unwrap_or_default(),
            Err(error) => error.to_string(),
        };
        Err(Refusal::InvalidLayout.refuse(&self.name, &format!("a layout failed the check: {cause:.LONGEST_CAUSE$}")))
    }

    /// The journal holds only finite numbers. Bounds are otherwise taken on trust: to check them would be to prove
    /// them again.
    fn read_outcome(&self, done: &Done) -> Result<Outcome, Status> {
        let outcome = done.outcome().ok_or_else(|| self.malformed())?;
        if !(0.0..LONGEST_SECONDS).contains(&outcome.seconds) {
            return Err(Refusal::NotFinite.refuse(&self.name, &format!("a task took {} seconds", outcome.seconds)));
        }
        self.require_finite("a value", outcome.value)?;
        if let Detail::Branch(explored) = &outcome.detail {
            self.require_finite("a bound", explored.open.iter().map(|open| open.bound).chain(explored.floor))?;
        }
        Ok(outcome)
    }

    fn require_finite(&self, what: &str, numbers: impl IntoIterator<Item = f64>) -> Result<(), Status> {
        let odd = numbers.into_iter().find(|number| !number.is_finite());
        odd.map_or(Ok(()), |number| Err(Refusal::NotFinite.refuse(&self.name, &format!("{what} is {number}"))))
    }

    fn malformed(&self) -> Status {
        Refusal::Malformed.refuse(&self.name, "a message cannot be read")
    }
}
