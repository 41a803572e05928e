//! The stream of messages to one worker.

use std::collections::VecDeque;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};

use phipack_proto::wire::order::Kind;
use phipack_proto::{Bytes, encode, wire};
use phipack_study::{Assignment, Order, Ticket};
use tokio::sync::mpsc::UnboundedReceiver;
use tokio_stream::Stream;
use tonic::Status;

use super::{Subject, ticket_to_wire};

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
    ready: VecDeque<Kind>,
}

impl Orders {
    pub fn new(mail: UnboundedReceiver<Mail>, subjects: Arc<[Subject]>) -> Self {
        Self { mail, subjects, briefed: None, saved: Vec::new(), ready: VecDeque::new() }
    }

    fn translate(&mut self, order: Order) -> Kind {
        match order {
            Order::Assign(Assignment { ticket, seed, work, from, checkpoint, best, repeatable, descent }) => {
                if self.briefed.replace(ticket.study) != Some(ticket.study) {
                    self.ready.extend(self.subjects[ticket.study].brief.iter().cloned().map(Kind::Brief));
                }
                Kind::Assignment(wire::Assignment {
                    ticket: Some(ticket_to_wire(ticket, &self.subjects)),
                    seed,
                    work,
                    from: from.map(|packing| encode(&packing.solution(&self.subjects[ticket.study].problem))),
                    checkpoint: checkpoint.map(|state| Bytes::from_owner(state.0)),
                    best,
                    repeatable,
                    descent: descent.as_ref().map(encode),
                    saved: std::mem::take(&mut self.saved),
                })
            }
            Order::Best(value) => Kind::Best(value),
            Order::Cancel => Kind::Cancel(wire::Cancel {}),
            Order::End { resumes } => Kind::End(wire::End { resumes }),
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
        Poll::Ready(this.ready.pop_front().map(|kind| Ok(kind.into())))
    }
}
