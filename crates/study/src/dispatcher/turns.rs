//! Which studies are running, and what those of a table pass each other.

use super::Dispatcher;
use crate::study::Study;
use crate::table::Turn;

impl Dispatcher {
    pub(super) fn advance(&mut self, seconds: f64) {
        // While its workers wait in a cluster's queue, a table would spend the time of whole entries on nothing.
        let is_waiting = self.table.is_some() && self.workers.is_empty();
        if self.resumes.is_none() && !is_waiting {
            self.running.iter().for_each(|&study| self.studies[study].advance(seconds));
        }
    }

    /// Ends the turns that are over, and finds the idle workers something to do.
    pub(super) fn settle(&mut self) {
        self.make_monotone();
        for position in self.running.clone() {
            let study = &self.studies[position];
            if study.ending().is_some() || has_had_its_turn(study, study.turn_ends) {
                self.end_turn(position);
            }
            self.collect(position);
        }
        while self.resumes.is_none() && (self.running.is_empty() || !self.employ()) {
            let Some(turn) = self.queued.pop_front() else { break };
            self.begin_turn(turn);
        }
        self.make_monotone();
    }

    fn begin_turn(&mut self, Turn { study: position, ends }: Turn) {
        let study = &mut self.studies[position];
        if study.ending().is_some() || has_had_its_turn(study, ends) {
            return;
        }
        study.turn_ends = ends;
        // One that has no task left to give is still running when its next turn is called.
        if !self.running.contains(&position) {
            self.running.push(position);
            self.table.iter().for_each(|table| table.begin_turn(&mut self.studies, position));
            self.collect(position);
        }
    }

    /// A study that has another turn to come keeps the tasks that are out, since they are about to end.
    fn end_turn(&mut self, position: usize) {
        self.running.retain(|&other| other != position);
        self.studies[position].record_clock();
        if self.studies[position].ending().is_none() {
            return;
        }
        self.queued.retain(|turn| self.studies[turn.study].ending().is_none());
        // After the last study, the workers keep their tasks until they have handed in a checkpoint.
        if !self.is_finished() {
            self.studies[position].leases.release_all().into_iter().for_each(|holder| self.cancel(holder));
        }
    }

    /// Lends a study's new best to its running neighbours.
    pub(super) fn share(&mut self, position: usize) {
        let Some(table) = &mut self.table else { return };
        for borrower in table.share(&mut self.studies, position, &self.running) {
            self.collect(borrower);
        }
    }

    fn make_monotone(&mut self) {
        let is_ending = self.resumes.is_some() || self.is_finished();
        let Some(table) = &mut self.table else { return };
        for smaller in table.make_monotone(&mut self.studies, is_ending) {
            self.collect(smaller);
        }
    }
}

fn has_had_its_turn(study: &Study, ends: Option<f64>) -> bool {
    ends.is_some_and(|ends| study.elapsed >= ends)
}
