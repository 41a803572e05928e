//! A share of a task's work.

use crate::run::Run;

/// The run is asked whether to stop after so many counted nanoseconds.
const BETWEEN_POLLS: u64 = 20_000;

pub struct Effort<'a, 'b> {
    pub run: &'a mut Run<'b>,
    /// The run's work at the start and at the end of the share.
    begun: u64,
    end: u64,
    /// Nanoseconds that are not yet booked to the run.
    unbooked: u64,
    is_stopped: bool,
}

impl<'a, 'b> Effort<'a, 'b> {
    pub fn new(run: &'a mut Run<'b>, work: u64) -> Self {
        Self { begun: run.record.work, end: run.record.work + work, unbooked: 0, is_stopped: run.should_stop(), run }
    }

    pub fn spend(&mut self, nanoseconds: u64) {
        self.unbooked += nanoseconds;
        if self.unbooked >= BETWEEN_POLLS {
            self.run.record.work += self.unbooked / 1000;
            self.unbooked %= 1000;
            self.is_stopped = self.run.should_stop();
        }
    }

    pub fn is_spent(&self) -> bool {
        self.is_stopped || self.run.record.work >= self.end
    }

    pub fn share_spent(&self) -> f64 {
        (self.run.record.work - self.begun) as f64 / (self.end - self.begun) as f64
    }
}
