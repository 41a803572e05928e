//! What the links share about each study.

use std::sync::{Arc, PoisonError, RwLock};

use phipack_model::{Problem, Score};
use phipack_proto::wire::{self, Brief};
use phipack_solver::Options;
use phipack_study::Ticket;

/// What the edge knows of one study.
pub struct Subject {
    id: u64,
    pub(super) problem: Arc<Problem>,
    pub(super) brief: Vec<Brief>,
    /// The worst score that is worth checking; `None` while any is.
    worst_wanted: RwLock<Option<Score>>,
}

impl Subject {
    pub fn new(id: u64, problem: Arc<Problem>, options: Options) -> Self {
        let brief = Brief::parts(&problem, options);
        Self { id, problem, brief, worst_wanted: RwLock::new(None) }
    }

    pub fn set_worst_wanted(&self, score: Option<Score>) {
        *self.worst_wanted.write().unwrap_or_else(PoisonError::into_inner) = score;
    }

    pub(super) fn wants(&self, score: Score) -> bool {
        self.worst_wanted.read().unwrap_or_else(PoisonError::into_inner).is_none_or(|worst| score <= worst)
    }
}

pub fn ticket_to_wire(ticket: Ticket, subjects: &[Subject]) -> wire::Ticket {
    wire::Ticket { study: subjects[ticket.study].id, index: ticket.index, stamp: ticket.stamp }
}

/// `None` for a task of a study that this coordinator does not have.
pub fn ticket_from_wire(ticket: Option<wire::Ticket>, subjects: &[Subject]) -> Option<Ticket> {
    let wire::Ticket { study, index, stamp } = ticket?;
    Some(Ticket { study: subjects.iter().position(|subject| subject.id == study)?, index, stamp })
}
