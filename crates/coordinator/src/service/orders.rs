//! The stream of messages to one worker.

use std::collections::VecDeque;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};

use phipack_proto::wire::order::Command;
use phipack_proto::{task_to_wire, wire};
use phipack_study::{Assignment, Order, Ticket};
use tokio::sync::mpsc::UnboundedReceiver;
use tokio_stream::Stream;
use tonic::Status;

use super::subject::{Subject, ticket_to_wire};

pub enum Mail {
    Order(Order),
    /// Results that are on the disk. They travel with the next assignment, which halves the messages.
    Saved(Vec<Ticket>),
    /// Ends the call.
    Refused(Status),
}

/// Encodes an order only when the link has room for it, so a slow worker costs little memory.
pub struct Orders {
    mail: UnboundedReceiver<Mail>,
    subjects: Arc<[Subject]>,
    /// The study whose problem the worker has.
    briefed: Option<usize>,
    saved: Vec<wire::Ticket>,
    ready: VecDeque<Command>,
}

impl Orders {
    pub fn new(mail: UnboundedReceiver<Mail>, subjects: Arc<[Subject]>) -> Self {
        Self { mail, subjects, briefed: None, saved: Vec::new(), ready: VecDeque::new() }
    }

    fn translate(&mut self, order: Order) -> Command {
        match order {
            Order::Assign(Assignment { ticket, task, best }) => {
                let subject = &self.subjects[ticket.study];
                if self.briefed.replace(ticket.study) != Some(ticket.study) {
                    self.ready.extend(subject.brief.iter().cloned().map(Command::Brief));
                }
                Command::Assignment(wire::Assignment {
                    ticket: Some(ticket_to_wire(ticket, &self.subjects)),
                    best: best.map(Into::into),
                    saved: std::mem::take(&mut self.saved),
                    task: Some(task_to_wire(task, &subject.problem)),
                })
            }
            Order::Best(score) => Command::Best(score.into()),
            Order::Cancel => Command::Cancel(wire::Cancel {}),
            Order::Restart { .. } => Command::Restart(wire::Restart {}),
            Order::End { resumes } => Command::End(wire::End { resumes }),
        }
    }
}

impl Stream for Orders {
    type Item = Result<wire::Order, Status>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context) -> Poll<Option<Self::Item>> {
        let this = self.get_mut();
        while this.ready.is_empty() {
            match ready!(this.mail.poll_recv(context)) {
                Some(Mail::Order(order)) => {
                    let message = this.translate(order);
                    this.ready.push_back(message);
                }
                Some(Mail::Saved(tickets)) => {
                    this.saved.extend(tickets.into_iter().map(|ticket| ticket_to_wire(ticket, &this.subjects)));
                }
                Some(Mail::Refused(status)) => return Poll::Ready(Some(Err(status))),
                None => return Poll::Ready(None),
            }
        }
        Poll::Ready(this.ready.pop_front().map(|command| Ok(command.into())))
    }
}
